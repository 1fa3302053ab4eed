namespace Lisp.Backquote;

/// <summary>
/// Takes a template apart into <see cref="Form"/>s, and refuses a malformed one. <c>(a ,@b)</c> gives a
/// <see cref="ListForm"/> of a <see cref="Basic"/> and a <see cref="Splice"/>.
/// </summary>
internal sealed class FormParser(Expansion expansion)
{
    private static readonly Basic Nil = new(LispSymbol.Nil) { Source = LispSymbol.Nil };

    private readonly Expander _expander = expansion.Expander;
    private readonly Notation _notation = expansion.Notation;

    // What the dialect makes of this backquote's symbols.
    private Func<LispSymbol, Datum>? _replaceSymbol;

    // How many parts so far are not the same each time that the template is evaluated.
    private int _varyingParts;

    /// <summary>If set, it is given each comma from left to right, and says what stands for its operand.</summary>
    public Func<Datum, MarkReading, Datum>? ReplaceOperand { get; init; }

    /// <summary>The expressions that a template evaluates, up to any place where it is malformed.</summary>
    public static List<Datum> OperandsOf(Datum template, Expander expander)
    {
        var operands = new List<Datum>();
        try
        {
            var limits = new Limits(expander, template, template, mayHideOperands: false);
            var expansion = new Expansion(expander, ExpansionStyle.Canonical, Seam.OfData, limits);
            new FormParser(expansion) { ReplaceOperand = Note }.ParseAsWritten(template);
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
        if (_notation.IsBackquote)
            _replaceSymbol = _expander.Dialect.Quasiquote.ReplaceSymbols?.Invoke();
        return ParseAsWritten(template);
    }

    public Form Parse(Sight sight, MarkReading reading, int level) =>
        sight.Seen switch
        {
            _ when reading.IsEscape => Escape(sight.Part, reading),
            LispSymbol symbol => Symbol(sight.Part, level == 0 ? Replacement(symbol) : null),
            LispTagged { IsMacro: true } macro when Operands.HasFreeComma(macro, _expander.Dialect.Quasiquote) =>
                throw Problems.CommaInDeclaredMacro(macro.Open).At(sight.Part),
            _ when expansion.Limits.IsStackLow => StackGuard.Continue(Parse, sight, reading, level),
            Cons => reading.LevelChange switch
            {
                0 => List(sight, 0, level),
                > 0 => new InnerQuasiquote(List(sight, 1, level)) { Source = sight.Part },
                < 0 => new InnerUnquote(List(sight, -1, level)) { Source = sight.Part },
            },
            var other when _notation.LooksInto(other, _expander.Constructors) => Container(sight, level),
            _ => AsItStands(sight.Part),
        };

    private static Basic AsItStands(Datum part) => new(part) { Source = part };

    /// <summary>Leaves the symbols as they are, and so does not ask the dialect about them.</summary>
    private Form ParseAsWritten(Datum template) => Whole(template, 0);

    private Form Whole(Datum part, int level)
    {
        Sight sight = expansion.SeeExpanded(part);
        return Parse(sight, _notation.Read(sight, Position.Whole, level), level);
    }

    /// <summary>A dialect may turn a symbol into code, which is then like the operand of a comma.</summary>
    private Form Symbol(Datum written, Datum? replacement) =>
        replacement switch
        {
            Comma { Splices: true } splice => throw Problems
                .MisplacedSplice(splice.Mark, Position.Whole, _expander.Dialect)
                .At(written),
            Comma code => Escape(written, new MarkReading(code.Operand)),
            _ => new Basic(replacement ?? written) { Source = written },
        };

    /// <summary>What the dialect makes of a symbol, or null if it stays.</summary>
    private Datum? Replacement(LispSymbol symbol)
    {
        if (_replaceSymbol is null || symbol.IsNil || _expander.Dialect.Quasiquote.MarkOf(symbol) is not null)
            return null;
        Datum replacement = _replaceSymbol(symbol);
        return replacement == symbol ? null : replacement;
    }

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
            _ => new CommaDot(operand, expansion.MayModify(reading.Operand!)) { Source = comma },
        };
    }

    private Operand OperandOf(Datum comma, MarkReading reading) =>
        expansion.OperandOf(comma, ReplaceOperand?.Invoke(comma, reading) ?? reading.Operand!);

    private ManyOperands Many(Datum unquote, MarkReading reading)
    {
        Datum[] operands = expansion.Seam.ElementsOf(reading.Operand!)!;
        Form[] each = Array.ConvertAll(operands, operand => Escape(unquote, new MarkReading(operand, reading.Mark)));
        return new ManyOperands(each) { Source = unquote };
    }

    private ListForm List(Sight list, int levelChange, int level)
    {
        var elements = new List<Form>();
        Sight cell = list;
        Form tail;
        while (true)
        {
            (Datum car, Datum cdr) = (Cons)cell.Seen;
            Sight element = expansion.SeeExpanded(car);
            MarkReading reading = _notation.Read(element, Position.Element, level);
            Sight rest = expansion.SeeExpanded(cdr);
            bool isLastSplice = rest.Seen.IsNil && reading is { Mark: BackquoteMark.CommaAt, HasMany: false };
            if (isLastSplice && _expander.LastSpliceIsTail)
            {
                tail = SpliceAsTail(element.Part, reading);
                break;
            }

            // A host may have several empty lists, and the rules know only one.
            bool endsInOtherNil = rest.Seen.IsNil && !cdr.IsNil;
            Form form = Element(element, reading, level);
            form.Cell = endsInOtherNil ? cell with { Seen = new Cons(car, LispSymbol.Nil) } : cell;
            elements.Add(form);

            // In (quasiquote x) and (unquote x), the level changes after the head.
            level += levelChange;
            MarkReading restReading = _notation.Read(rest, Position.Tail, level);
            if (rest.Seen is not Cons || restReading.IsEscape)
            {
                tail = Tail(rest, restReading, level);
                break;
            }

            cell = rest;
            levelChange = restReading.LevelChange;
        }

        return new ListForm([.. elements], tail) { Source = list.Part };
    }

    private Splice SpliceAsTail(Datum splice, MarkReading reading)
    {
        // Its value need not be a list, so to whoever fills it in, it is a plain comma.
        Operand operand = OperandOf(splice, reading with { Mark = BackquoteMark.Comma });
        return new Splice(operand) { Source = splice };
    }

    private Form Tail(Sight tail, MarkReading reading, int level)
    {
        if (tail.Seen.IsNil)
            return Nil;

        int varyingBefore = _varyingParts;
        Form form = Parse(tail, reading, level);
        bool isConstant = _replaceSymbol is null && _varyingParts == varyingBefore;

        // A host's container may hold an inner backquote that has only now been expanded.
        bool isQuotedWhole =
            form is Container && isConstant && _notation.QuotesConstantTails && !expansion.Seam.IsHosts;
        return isQuotedWhole ? AsItStands(tail.Part) : form;
    }

    private Form Element(Sight element, MarkReading reading, int level)
    {
        expansion.Limits.CountElement();
        return Parse(element, reading, level);
    }

    private Container Container(Sight sight, int level)
    {
        Datum container = sight.Seen;
        if (Construct.IsCopied(container))
            _varyingParts++;

        // A box or a hash table has a fixed number of parts. In a structure, only the name is fixed.
        IReadOnlyList<Datum> parts = container.Parts;
        bool maySplice =
            container is LispVector or LispStructure or HostObject && !Construct.IsOwnConstructor(container);

        var fixedParts = new List<Code>();
        for (int i = 0; i < parts.Count; i++)
        {
            if (_notation.IsLiteralPart(container, i))
                fixedParts.Add(new Quote(parts[i]));
            else if (maySplice)
                break;
            else
                fixedParts.Add(FixedPart(parts[i], level));
        }

        Form? elements = maySplice ? Elements(parts, fixedParts.Count, level) : null;
        return new Container(sight, [.. fixedParts], elements) { Source = sight.Part };
    }

    private Form FixedPart(Datum part, int level)
    {
        expansion.Limits.CountElement();
        return Whole(part, level);
    }

    // A container's elements are not parsed as a list, since in #(a unquote x) nothing is a tail.
    private Form Elements(IReadOnlyList<Datum> parts, int first, int level)
    {
        if (parts.Count == first)
            return Nil;

        var elements = new Form[parts.Count - first];
        for (int i = 0; i < elements.Length; i++)
        {
            Sight element = expansion.SeeExpanded(parts[first + i]);
            elements[i] = Element(element, _notation.Read(element, Position.Element, level), level);
        }

        Datum written = LispSymbol.Nil;
        for (int i = parts.Count - 1; i >= first; i--)
            written = new Cons(parts[i], written);
        return new ListForm(elements, Nil) { Source = written };
    }
}
