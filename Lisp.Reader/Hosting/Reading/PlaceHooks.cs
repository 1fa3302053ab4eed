using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Tells the host where its objects were written. For <c>(a #+x b)</c>, <c>OnObject</c> gets <c>a</c>, <c>b</c> and the
/// list. It does not get <c>b</c> again as the value of the <c>#+</c>, or it would wrap it twice.
/// </summary>
internal sealed class PlaceHooks<T>(
    LispHost<T> host,
    LispReader reader,
    Input window,
    Converter<T> converter,
    CommaTracker<T> commas
)
{
    private Func<T, SourceSpan, T>? _onObject;

    /// <summary>The last object that <c>OnObject</c> gave or must not get, and the offset where it ended.</summary>
    private T? _placed;
    private long? _placedEnd;

    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>Takes the hooks that hold for one outermost read.</summary>
    public void Start(Action<T, SourcePosition>? onList)
    {
        OnList = onList;
        _onObject = host.OnObject;
        reader.Settings.PlacesObjects = _onObject is not null;
    }

    public void Clear()
    {
        _placed = default;
        _placedEnd = null;
    }

    /// <summary>The position of a list's opening bracket, if anyone wants to know. Counting lines takes time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SourcePosition StartOfList(long offset) => OnList is null ? default : window.PositionAt(offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReportList(T list, SourcePosition start) => OnList?.Invoke(list, start);

    /// <summary>Notes that the object which ends here must not be given to the hook again.</summary>
    public void NotePlaced(T value)
    {
        _placed = value;
        _placedEnd = window.Offset;
    }

    /// <inheritdoc cref="ReaderClient.Place"/>
    public Datum Place(Datum datum, SourcePosition start)
    {
        if (converter.IsInLiteral)
            return datum;
        Datum adopted = converter.Adopt(datum);
        T value = converter.Unwrap(adopted);
        if (_placedEnd == window.Offset && Identity<T>.AreSame(value, _placed!))
            return adopted;

        T placed = _onObject!(value, new SourceSpan(start, window.PositionAt(window.Offset)));
        NotePlaced(placed);
        commas.NoteWrapper(value, placed);
        return host.Wrap(placed);
    }
}
