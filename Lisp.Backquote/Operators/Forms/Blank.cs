namespace Lisp.Backquote;

/// <summary>
/// A part of a macro's expansion that depends on the call. The sketch of <c>(defmacro m (x) `(f ,x ,(g)))</c> is the
/// list of <c>f</c>, an <see cref="ArgumentBlank"/> and a <see cref="ComputedBlank"/>. In such a list, a blank stands
/// inside a <see cref="HostObject"/>.
/// </summary>
internal abstract class Blank
{
    public static Blank? Of(Datum datum) => (datum as HostObject)?.Value as Blank;

    /// <summary>The sketches that it holds.</summary>
    public virtual IEnumerable<Datum> Contents => [];

    public Datum AsDatum() => new HostObject(this);
}

/// <summary>Code that the caller wrote.</summary>
/// <param name="argument">Which code.</param>
/// <param name="written">The comma or the variable that puts it here, in the macro's definition.</param>
/// <param name="holder">The list that this stands in.</param>
internal sealed class ArgumentBlank(Argument argument, Datum written, Datum holder) : Blank
{
    public Argument Argument => argument;

    public Datum Written => written;

    public Datum Holder => holder;
}

/// <summary>A value that only running the macro would show.</summary>
/// <param name="inputs">What it is computed from.</param>
internal sealed class ComputedBlank(params Datum[] inputs) : Blank
{
    public override IEnumerable<Datum> Contents => inputs;
}

/// <summary>One of several values, or none of them, as the macro decides while it expands.</summary>
internal sealed class ChoiceBlank(params Datum[] alternatives) : Blank
{
    public Datum[] Alternatives => alternatives;

    public override IEnumerable<Datum> Contents => alternatives;
}

/// <summary>A list that has some elements again and again, as the value of <c>mapcar</c> does.</summary>
/// <param name="items">The list of the elements for one round.</param>
internal sealed class CopiesBlank(Datum items) : Blank
{
    public Datum Items => items;

    public override IEnumerable<Datum> Contents => [items];
}

/// <summary>The elements of a list, in the place of one element of another.</summary>
internal sealed class SplicedBlank(Datum list) : Blank
{
    public Datum List => list;

    public override IEnumerable<Datum> Contents => [list];
}
