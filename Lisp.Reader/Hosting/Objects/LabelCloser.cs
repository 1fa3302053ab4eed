namespace Lisp.Reader;

/// <summary>
/// Closes the cycles of <c>#n=</c> and <c>#n#</c> in a host's objects. In <c>#1=(a #1#)</c> the reference reads as a
/// stand-in, which is one of the host's conses. If the label is on a list, as here, the stand-in becomes that list's
/// first cons. Any other object is patched through <see cref="StandIns{T}"/>.
/// </summary>
/// <param name="host">The host.</param>
/// <param name="reader">The reader, which keeps the stand-ins for as long as it keeps the labels.</param>
/// <param name="converter">The converter of the same read.</param>
/// <param name="onList">Is told of a stand-in that has become a list, and where that list starts.</param>
internal sealed class LabelCloser<T>(
    LispHost<T> host,
    LispReader reader,
    Converter<T> converter,
    Action<T, SourcePosition> onList
)
{
    /// <summary>The list that was last read, while nothing of the host's can hold on to its first cons.</summary>
    private Datum? _freshList;
    private SourcePosition _freshListStart;

    private StandIns<T> StandIns => reader.GetFormState<StandIns<T>>();

    public void NoteFreshList(Datum list, SourcePosition start)
    {
        _freshList = list;
        _freshListStart = start;
    }

    public void Clear() => _freshList = null;

    public Datum NewStandIn() => host.Wrap(host.List([host.Nil], host.Nil));

    /// <inheritdoc cref="ReaderClient.Label"/>
    public Datum? Label(Datum datum, Datum? standIn)
    {
        bool isFreshList = datum == _freshList;
        _freshList = null;
        if (standIn is null)
            return datum;

        T value = converter.Unwrap(datum);
        T cell = converter.Unwrap(standIn);
        if (Identity<T>.AreSame(value, cell))
            return null;

        // This closes the cycle wherever the stand-in has got to, even inside an opaque object.
        if (isFreshList && host.View(value) is Cons(var car, var cdr))
        {
            host.Replace(cell, 0, converter.Unwrap(car));
            host.Replace(cell, 1, converter.Unwrap(cdr));
            onList(cell, _freshListStart);
            return standIn;
        }

        StandIns.Add(cell, value);
        return datum;
    }

    public Datum Resolve(Datum datum) => host.Wrap(StandIns.Resolve(converter.Unwrap(datum)));

    public void Patch()
    {
        if (!StandIns.Patch(host))
            reader.Report(Problems.BadLabel("a reader macro put a reference to this label inside an opaque object"));
    }
}
