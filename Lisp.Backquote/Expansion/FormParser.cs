namespace Lisp.Backquote;

/// <summary>Takes a template apart into <see cref="Form"/>s, and refuses a malformed one.</summary>
/// <param name="expander">Whose rules say what is a comma and what is a container.</param>
/// <param name="notation">How commas are marked.</param>
/// <param name="limits">What the template has been checked against.</param>
internal sealed class FormParser(Expander expander, Notation notation, Limits limits)
{
    private readonly bool _lastSpliceIsTail = expander.Dialect.Quasiquote.LastSpliceIsTail;
    private readonly Func<Func<LispSymbol, Datum>>? _startReplacing = notation.IsBackquote
        ? expander.Dialect.Quasiquote.ReplaceSymbols
        : null;

    // What the dialect makes of this backquote's symbols.
    private Func<LispSymbol, Datum>? _replaceSymbol;

    /// <summary>
    /// The expansions of inner backquotes. They may share a literal, so <c>,.</c> must not change their values.
    /// </summary>
    public HashSet<Datum>? InnerExpansions { get; set; }

    /// <summary>If set, it is given each comma from left to right, and says what stands for its operand.</summary>
    public Func<Datum, MarkReading, Datum>? ReplaceOperand { get; init; }

    /// <summary>The expressions that a template evaluates, up to any place where it is malformed.</summary>
    public static List<Datum> OperandsOf(Datum template, Expander expander)
    {
        var operands = new List<Datum>();
        try
        {
            var limits = new Limits(expander, template, template, mayHideOperands: false);
            new FormParser(expander, Notation.Of(expander), limits) { ReplaceOperand = Note }.ParseAsWritten(template);
        }
        catch (LispException)
        {
            // It is reported when the template is expanded.
        }

        return operands;

        Datum Note(Datum comma, MarkReading escape)
        {
            operands.Add(escape.Operand!);
            return escape.Operand!;
        }
    }

    public Form Parse(Datum template)
    {
        _replaceSymbol = _startReplacing?.Invoke();
        return ParseAsWritten(template);
    }

    /// <summary>Leaves the symbols as they are, and so does not ask the dialect about them.</summary>
    private Form ParseAsWritten(Datum template) => Parse(template, notation.Read(template, Position.Whole, 0), 0);

    private Form Parse(Datum datum, MarkReading reading, int level) =>
        datum switch
        {
            _ when reading.IsEscape => Escape(datum, reading),
            LispSymbol symbol => Symbol(symbol, level == 0 ? Replaced(symbol) : symbol),
            LispTagged { IsMacro: true } macro when Operands.HasFreeComma(macro, expander.Dialect.Quasiquote) =>
                throw Problems.CommaInDeclaredMacro(macro.Open).At(macro),
            _ when limits.IsStackLow => StackGuard.Continue(Parse, datum, reading, level),
            Cons list => reading.LevelChange switch
            {
                0 => List(list, 0, level),
                > 0 => new InnerQuasiquote(List(list, 1, level)) { Source = list },
                < 0 => new InnerUnquote(List(list, -1, level)) { Source = list },
            },
            _ => notation.LooksInto(datum, expander.Constructors)
                ? Container(datum, level)
                : new Basic(datum) { Source = datum },
        };

    /// <summary>A dialect may turn a symbol into code, which is then like the operand of a comma.</summary>
    private Form Symbol(LispSymbol written, Datum replacement) =>
        replacement switch
        {
            Comma { Splices: true } splice => throw Problems
                .MisplacedSplice(splice.Mark.Text(), Position.Whole)
                .At(written),
            Comma code => Escape(written, new MarkReading(code.Operand)),
            _ => new Basic(replacement) { Source = written },
        };

    private Datum Replaced(LispSymbol symbol) =>
        _replaceSymbol is null || symbol.IsNil || expander.Dialect.Quasiquote.MarkOf(symbol) is not null
            ? symbol
            : _replaceSymbol(symbol);

    private Form Escape(Datum comma, MarkReading reading)
    {
        if (reading.HasMany)
            return Many(comma, reading);
        var operand = new Operand(ReplaceOperand?.Invoke(comma, reading) ?? reading.Operand!);
        return reading.Mark switch
        {
            BackquoteMark.Comma => new Unquote(operand) { Source = comma },
            BackquoteMark.CommaAt => new Splice(operand) { Source = comma },
            _ => new CommaDot(operand, MayModify(reading.Operand!)) { Source = comma },
        };
    }

    private ManyOperands Many(Datum unquote, MarkReading reading) =>
        new(
            Array.ConvertAll(reading.Operand!.AsList()!, operand =>
                Escape(unquote, new MarkReading(operand, reading.Mark))
            )
        )
        {
            Source = unquote,
        };

    private bool MayModify(Datum operand) =>
        expander is { UseNconc: true, Constructors.Nconc: not null }
        && !Operands.IsLiteral(operand)
        && InnerExpansions?.Contains(operand) != true;

    private ListForm List(Cons list, int levelChange, int level)
    {
        var elements = new Form[list.CountConses(out _)];
        int count = 0;
        Form? tail = null;
        for (Cons cell = list; tail is null; )
        {
            MarkReading element = notation.Read(cell.Car, Position.Element, level);
            if (_lastSpliceIsTail && cell.Cdr.IsNil && element is { Mark: BackquoteMark.CommaAt, HasMany: false })
            {
                // Its value need not be a list, so to whoever fills it in, it is a plain comma.
                tail = new Splice(((Unquote)Escape(cell.Car, element with { Mark = BackquoteMark.Comma })).Operand)
                {
                    Source = cell.Car,
                };
                break;
            }

            elements.AsSpan()[count++] = Element(cell.Car, element, cell, level);
            MarkReading rest = notation.Read(cell.Cdr, Position.Tail, level += levelChange);
            if (cell.Cdr is Cons next && !rest.IsEscape)
                (cell, levelChange) = (next, rest.LevelChange);
            else
                tail =
                    _replaceSymbol is null && notation.IsConstantTail(cell.Cdr)
                        ? new Basic(cell.Cdr) { Source = cell.Cdr }
                        : Parse(cell.Cdr, rest, level);
        }

        return new ListForm(count == elements.Length ? elements : elements[..count], tail) { Source = list };
    }

    private Form Element(Datum element, MarkReading reading, Cons? cell, int level)
    {
        limits.CountElement();
        Form form = Parse(element, reading, level);
        form.Cell = cell;
        return form;
    }

    // The elements are not parsed as a list, since in #(a unquote x) nothing is a tail.
    private Container Container(Datum container, int level)
    {
        // A box or a hash table has a fixed number of parts, and so has a structure's name.
        IReadOnlyList<Datum> parts = container.Parts;
        bool splices = container is LispVector or LispStructure or HostObject && !Construct.IsOwnConstructor(container);
        Code[] leading =
        [
            .. parts
                .TakeWhile((_, i) => !splices || notation.IsLiteralPart(container, i))
                .Select<Datum, Code>(
                    (part, i) =>
                        notation.IsLiteralPart(container, i)
                            ? new Quote(part)
                            : Parse(part, notation.Read(part, Position.Whole, level), level)
                ),
        ];
        Datum[] others = [.. parts.Skip(leading.Length)];
        var nil = new Basic(LispSymbol.Nil) { Source = LispSymbol.Nil };
        Form? elements =
            !splices ? null
            : others.Length == 0 ? nil
            : new ListForm(
                Array.ConvertAll(others, part =>
                    Element(part, notation.Read(part, Position.Element, level), null, level)
                ),
                nil
            )
            {
                Source = Datum.List(others),
            };
        return new Container(container, leading, elements) { Source = container };
    }
}
