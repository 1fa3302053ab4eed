namespace Lisp.Backquote;

internal enum Op : byte
{
    /// <summary><c>`datum</c>, not derived yet.</summary>
    Pending,

    /// <summary><c>[datum]</c>, not derived yet.</summary>
    Bracket,

    /// <summary><c>'datum</c>.</summary>
    Quote,

    /// <summary>A constant that is its own value.</summary>
    Literal,

    /// <summary>An operand of a comma. The rules never look inside it for calls to improve.</summary>
    Form,
    List,

    /// <summary><c>list*</c>, or <c>cons</c> when there are two arguments.</summary>
    ListStar,
    Append,
    Nconc,

    /// <summary>Makes a container like the datum from its arguments.</summary>
    Build,

    /// <summary>As <see cref="Build"/>, through <c>apply</c>: the last argument is a list of further ones.</summary>
    Apply,
}

/// <summary>
/// An expansion in progress. The rules rewrite it in place, so that at any moment the whole can be shown as Lisp.
/// A call's arguments are chained from <see cref="First"/> through <see cref="Next"/>.
/// </summary>
internal sealed class Code(Op op, Datum datum, int level = 0)
{
    /// <summary>
    /// How deep a flat template may nest the calls that it expands to. Beyond it a few conses are wasted,
    /// since no compiler could take a call nested a million deep.
    /// </summary>
    public const int MaxChain = 200;

    public Op Op { get; set; } = op;

    public Datum Datum { get; set; } = datum;

    /// <summary>How many inner quasiquotes enclose a pending datum.</summary>
    public int Level { get; set; } = level;

    /// <summary>For a form, its comma; for a list element, the template's cons that holds it.</summary>
    public Datum? Source { get; set; }

    /// <summary>For a form, the kind of its comma.</summary>
    public BackquoteMark Mark { get; set; }

    public Code? First { get; set; }

    public Code? Next { get; set; }

    public bool IsEmptyList => Op == Op.Quote && Datum.IsNil;

    /// <summary>Whether an outer <c>,@</c> will put any number of forms here, as in <c>,,@x</c>.</summary>
    public bool IsManyForms => Op == Op.Form && Splices(Datum);

    public IEnumerable<Code> Arguments
    {
        get
        {
            for (Code? argument = First; argument is not null; argument = argument.Next)
                yield return argument;
        }
    }

    public static Code Call(Op op, Code? first) => new(op, Symbol.Nil) { First = first };

    public static bool Splices(Datum form)
    {
        while (form is Comma { Splices: false } comma)
            form = comma.Operand;
        return form is Comma;
    }

    /// <summary>Turns into another piece of code, and keeps its own place among its neighbours.</summary>
    public void Become(Code other) => (Op, Datum, Source, Mark, First) = (other.Op, other.Datum, other.Source, other.Mark, other.First);

    public void BecomeQuote(Datum constant) => (Op, Datum, First) = (Op.Quote, constant, null);
}
