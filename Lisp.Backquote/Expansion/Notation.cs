namespace Lisp.Backquote;

/// <summary>Where a datum stands in a template. Only an element can splice.</summary>
internal enum Position
{
    Whole,
    Element,
    Tail,
}

/// <summary>
/// What a datum of a template is: an escape to the outside, a step between quasiquote levels, or neither.
/// </summary>
/// <param name="Operand">The operand of an escape, or the list of them if it <paramref name="HasMany"/>.</param>
/// <param name="Mark">The kind of an escape.</param>
/// <param name="HasMany">Whether an escape has none or several operands.</param>
/// <param name="LevelChange">How the level changes after the head of this list.</param>
internal readonly record struct MarkReading(
    Datum? Operand = null,
    BackquoteMark Mark = BackquoteMark.Comma,
    bool HasMany = false,
    sbyte LevelChange = 0
)
{
    public bool IsEscape => Operand is not null;
}

/// <summary>How a template marks its escapes. The rules are the same for every notation.</summary>
internal abstract class Notation(Dialect dialect)
{
    public static Notation Of(Expander expander) =>
        expander.Dialect.Quasiquote.CountsLevels ? new LevelNotation(expander) : new CommaNotation(expander.Dialect);

    /// <summary>False if the holes are marked in another way, and the text around them is plain data.</summary>
    public virtual bool IsBackquote => true;

    public abstract MarkReading Read(Datum datum, Position position, int level);

    public virtual bool LooksInto(Datum container, Constructors constructors) =>
        constructors.For(container) is not null;

    /// <summary>Whether a container's part is taken as it stands: a structure's name, or a hash table's key.</summary>
    public virtual bool IsLiteralPart(Datum container, int index) =>
        container switch
        {
            LispStructure => index == 0,
            LispHashTable => index % 2 == 0,
            _ => false,
        };

    /// <summary>Whether a constant container after a dot is quoted whole, as the standard does with any atom.</summary>
    public virtual bool QuotesConstantTails => false;

    protected MarkReading Escape(Datum datum, Datum operand, BackquoteMark mark, Position position) =>
        mark == BackquoteMark.Comma || position == Position.Element
            ? new MarkReading(operand, mark)
            : throw Problems.MisplacedSplice(mark, position, dialect).At(datum);
}

/// <summary>Common Lisp. Inner backquotes are gone by now, so every comma belongs to this template.</summary>
internal sealed class CommaNotation(Dialect dialect) : Notation(dialect)
{
    public override MarkReading Read(Datum datum, Position position, int level) =>
        datum is Comma comma ? Escape(datum, comma.Operand, comma.Mark, position) : default;

    public override bool QuotesConstantTails => true;
}

/// <summary>The Scheme family. Only an unquote at level zero escapes; the others stay data.</summary>
internal sealed class LevelNotation(Expander expander) : Notation(expander.Dialect)
{
    private readonly QuasiquoteRules _rules = expander.Dialect.Quasiquote;

    public override MarkReading Read(Datum datum, Position position, int level)
    {
        if (position == Position.Tail && !expander.HasTails)
            return default;
        if (datum is not Cons(LispSymbol head, var operands) || _rules.MarkOf(head) is not { } mark)
            return default;
        if (expander.IsRebound?.Invoke(head) == true)
            return default;

        bool hasOneOperand = operands is Cons { Cdr.IsNil: true };
        if (mark == BackquoteMark.Backquote)
        {
            bool takesAnyOperands = _rules is { ChecksEveryLevel: true, AllowsManyOperands: false };
            return hasOneOperand || takesAnyOperands ? new MarkReading(LevelChange: 1) : default;
        }

        bool isWellFormed = hasOneOperand || (MayHaveManyOperands(position, level) && operands.AsList() is not null);
        if (!isWellFormed)
        {
            bool passesForData = !_rules.ChecksEveryLevel && (level > 0 || position == Position.Tail);
            if (passesForData)
                return default;
            throw Problems.OperandCount(head.Name, _rules.AllowsManyOperands).At(datum);
        }

        // A misplaced splice is refused at every level.
        Datum operand = hasOneOperand ? ((Cons)operands).Car : operands;
        if (level == 0 && hasOneOperand && SplicedInsideComma(operand, _rules.Names) is { } spliced)
            return Escape(datum, spliced, BackquoteMark.CommaAt, position);

        MarkReading escape = Escape(datum, operand, mark, position);
        return level == 0 ? escape with { HasMany = !hasOneOperand } : new MarkReading(LevelChange: -1);
    }

    /// <summary>The <c>x</c> of an operand <c>(splice x)</c>, in a dialect that writes a splice so.</summary>
    public static Datum? SplicedInsideComma(Datum operand, MarkNames names) =>
        names.SpliceIsInsideComma
        && operand is Cons(LispSymbol head, Cons(var spliced, { IsNil: true }))
        && (head.Name, head.Package) == (names.CommaAt.Name, names.CommaAt.Package)
            ? spliced
            : null;

    private bool MayHaveManyOperands(Position position, int level)
    {
        bool isUnchecked = level > 0 && !_rules.ChecksEveryLevel;
        return position == Position.Element && (_rules.AllowsManyOperands || isUnchecked);
    }
}
