namespace Lisp.Backquote;

/// <summary>
/// Takes a template apart into <see cref="Form"/>s, and refuses a malformed one. <c>(a ,@b)</c> gives a
/// <see cref="ListForm"/> of a <see cref="Basic"/> and a <see cref="Splice"/>.
/// </summary>
/// <param name="expander">Whose rules say what is a comma and what is a container.</param>
/// <param name="notation">How commas are marked.</param>
/// <param name="limits">What the template has been checked against.</param>
internal sealed class FormParser(Expander expander, Notation notation, Limits limits)
{
    private readonly Func<Func<LispSymbol, Datum>>? _startReplacing = notation.IsBackquote
        ? expander.Dialect.Quasiquote.ReplaceSymbols
        : null;

    // What the dialect makes of this backquote's symbols.
    private Func<LispSymbol, Datum>? _replaceSymbol;

    // How many parts so far are not the same each time that the template is evaluated.
    private int _varyingParts;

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
                .MisplacedSplice(splice.Mark, Position.Whole, expander.Dialect)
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
        _varyingParts++;
        if (reading.HasMany)
            return Many(comma, reading);
        Operand operand = OperandOf(comma, reading);
        return reading.Mark switch
        {
            BackquoteMark.Comma => new Unquote(operand) { Source = comma },
            BackquoteMark.CommaAt => new Splice(operand) { Source = comma },
            _ => new CommaDot(operand, MayModify(reading.Operand!)) { Source = comma },
        };
    }

    private Operand OperandOf(Datum comma, MarkReading reading) =>
        new(ReplaceOperand?.Invoke(comma, reading) ?? reading.Operand!);

    private ManyOperands Many(Datum unquote, MarkReading reading)
    {
        Datum[] operands = reading.Operand!.AsList()!;
        Form[] each = Array.ConvertAll(operands, operand => Escape(unquote, new MarkReading(operand, reading.Mark)));
        return new ManyOperands(each) { Source = unquote };
    }

    private bool MayModify(Datum operand) =>
        expander is { UseNconc: true, HasTails: true, Constructors.Nconc: not null }
        && !Operands.IsLiteral(operand)
        && InnerExpansions?.Contains(operand) != true;

    private ListForm List(Cons list, int levelChange, int level)
    {
        var elements = new Form[list.CountConses(out _)];
        int count = 0;
        Cons cell = list;
        Form tail;
        while (true)
        {
            MarkReading element = notation.Read(cell.Car, Position.Element, level);
            bool isLastSplice = cell.Cdr.IsNil && element is { Mark: BackquoteMark.CommaAt, HasMany: false };
            if (isLastSplice && expander.LastSpliceIsTail)
            {
                tail = SpliceAsTail(cell.Car, element);
                break;
            }

            elements[count] = Element(cell.Car, element, cell, level);
            count++;

            // In (quasiquote x) and (unquote x), the level changes after the head.
            level += levelChange;
            MarkReading rest = notation.Read(cell.Cdr, Position.Tail, level);
            if (cell.Cdr is not Cons next || rest.IsEscape)
            {
                tail = Tail(cell.Cdr, rest, level);
                break;
            }

            cell = next;
            levelChange = rest.LevelChange;
        }

        Array.Resize(ref elements, count);
        return new ListForm(elements, tail) { Source = list };
    }

    private Splice SpliceAsTail(Datum splice, MarkReading reading)
    {
        // Its value need not be a list, so to whoever fills it in, it is a plain comma.
        Operand operand = OperandOf(splice, reading with { Mark = BackquoteMark.Comma });
        return new Splice(operand) { Source = splice };
    }

    private Form Tail(Datum tail, MarkReading reading, int level)
    {
        int varyingBefore = _varyingParts;
        Form form = Parse(tail, reading, level);
        bool isConstant = _replaceSymbol is null && _varyingParts == varyingBefore;
        bool isQuotedWhole = form is Container && isConstant && notation.QuotesConstantTails;
        return isQuotedWhole ? new Basic(tail) { Source = tail } : form;
    }

    private Form Element(Datum element, MarkReading reading, Cons? cell, int level)
    {
        limits.CountElement();
        Form form = Parse(element, reading, level);
        form.Cell = cell;
        return form;
    }

    private Container Container(Datum container, int level)
    {
        if (Construct.IsCopied(container))
            _varyingParts++;

        // A box or a hash table has a fixed number of parts. In a structure, only the name is fixed.
        IReadOnlyList<Datum> parts = container.Parts;
        bool maySplice =
            container is LispVector or LispStructure or HostObject && !Construct.IsOwnConstructor(container);

        var fixedParts = new List<Code>();
        for (int i = 0; i < parts.Count; i++)
        {
            if (notation.IsLiteralPart(container, i))
                fixedParts.Add(new Quote(parts[i]));
            else if (maySplice)
                break;
            else
                fixedParts.Add(Parse(parts[i], notation.Read(parts[i], Position.Whole, level), level));
        }

        Form? elements = maySplice ? Elements([.. parts.Skip(fixedParts.Count)], level) : null;
        return new Container(container, [.. fixedParts], elements) { Source = container };
    }

    // A container's elements are not parsed as a list, since in #(a unquote x) nothing is a tail.
    private Form Elements(Datum[] parts, int level)
    {
        var nil = new Basic(LispSymbol.Nil) { Source = LispSymbol.Nil };
        if (parts.Length == 0)
            return nil;

        Form[] elements = Array.ConvertAll(parts, part =>
            Element(part, notation.Read(part, Position.Element, level), cell: null, level)
        );
        return new ListForm(elements, nil) { Source = Datum.List(parts) };
    }
}
