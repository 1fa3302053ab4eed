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
    public static Notation Of(Expander expander, Seam seam) =>
        expander.Dialect.Quasiquote.CountsLevels
            ? new LevelNotation(expander, seam)
            : new CommaNotation(expander.Dialect);

    /// <summary>False if the holes are marked in another way, and the text around them is plain data.</summary>
    public virtual bool IsBackquote => true;

    /// <summary>Whether a constant container after a dot is quoted whole, as the standard does with any atom.</summary>
    public virtual bool QuotesConstantTails => false;

    public abstract MarkReading Read(Sight sight, Position position, int level);

    /// <summary>Whether a list that starts with this symbol may be a mark.</summary>
    public virtual bool IsMark(LispSymbol head) => false;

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

    protected MarkReading Escape(Datum comma, Datum operand, BackquoteMark mark, Position position) =>
        mark == BackquoteMark.Comma || position == Position.Element
            ? new MarkReading(operand, mark)
            : throw Problems.MisplacedSplice(mark, position, dialect).At(comma);
}

/// <summary>Common Lisp. Inner backquotes are expanded first, so every comma belongs to this template.</summary>
internal sealed class CommaNotation(Dialect dialect) : Notation(dialect)
{
    public override bool QuotesConstantTails => true;

    public override MarkReading Read(Sight sight, Position position, int level) =>
        sight.Seen is Comma comma ? Escape(sight.Part, comma.Operand, comma.Mark, position) : default;
}
