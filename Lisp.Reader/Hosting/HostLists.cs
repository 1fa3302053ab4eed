using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Reads lists straight into a host's objects. Where a character has its standard handler, the commonest elements are
/// made without a datum in between; any other goes the plain way, and is unwrapped.
/// </summary>
internal sealed class HostLists<T>(HostLink<T> link)
{
    private readonly LispHost<T> _host = link.Host;
    private readonly Settings _settings = link.Reader.Settings;
    private readonly Input _input = link.Reader.Core.Input;
    private readonly OpenMacros _macros = link.Reader.Core.Macros;
    private readonly RunFinder _runs = link.Reader.Core.Runs;
    private readonly ListReader _lists = link.Reader.Core.Lists;
    private readonly HostTokens<T> _tokens = new(link);
    private readonly T _nil = link.Host.Nil;

    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>Where the current macro starts, if anyone wants to know.</summary>
    public SourcePosition PlaceOfOpener() => OnList is null ? default : _input.PositionAt(_macros.Start);

    /// <summary>Reads the rest of the list that the current macro has opened.</summary>
    public T Read(int closer, DotSyntax dots)
    {
        (int outerCloser, long openerEnd) = (_macros.AwaitedCloser, _input.Offset);
        SourcePosition start = PlaceOfOpener();
        _macros.AwaitedCloser = closer;

        var room = default(Room);
        Span<T> items = room;
        int count = 0;
        Datum? item = null;
        for (T value; ; items[count++] = value)
        {
            int next = _runs.SkipWhitespace();
            if (next == closer)
            {
                _input.Advance(next);
                item = null;
                break;
            }

            if (!TryReadDirectly(next, out value))
            {
                if ((item = _lists.Next(closer, openerEnd, next)) is null || item == TokenReader.ConsingDot)
                    break;
                value = link.Unwrap(item);
            }

            if (count == items.Length)
                items = Doubled(items);
        }

        T list =
            item is not null ? Dotted(items[..count], dots, openerEnd)
            : count == 0 ? _nil
            : _host.List(items[..count], _nil);
        _macros.AwaitedCloser = outerCloser;
        if (count > 0)
            OnList?.Invoke(list, start);
        if (link.MadeFrom is not null && item is null)
            Remember(list, items[..count]);
        return list;
    }

    private static T[] Doubled(ReadOnlySpan<T> items)
    {
        var larger = new T[2 * items.Length];
        items.CopyTo(larger);
        return larger;
    }

    private void Remember(T list, ReadOnlySpan<T> items) =>
        link.MadeFrom!.TryAdd(new(list), Datum.List(Array.ConvertAll(items.ToArray(), _host.Wrap)));

    /// <summary>
    /// The levels at which <see cref="ItemReader"/> checks the depth and the stack still go through it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadDirectly(int next, out T value)
    {
        value = default!;
        if (next < 0 || link.MadeFrom is not null)
            return false;
        MacroHandler? handler = _settings.Table.At(next).Handler;
        if (handler is null)
            return _tokens.TryRead(out value);
        (int depth, long outerStart) = (_macros.Depth, _macros.Start);
        if (
            next > char.MaxValue
            || !IsDirect(handler)
            || _settings.IsCareful
            || ItemReader.IsCheckedAt(depth, _settings)
        )
            return false;

        (_macros.Start, _macros.Depth) = (_input.Offset, depth + 1);
        _input.Index++;
        value = (object)handler == StandardMacros.Parentheses ? Read(')', DotSyntax.Tail) : ReadQuoted(handler, next);
        (_macros.Start, _macros.Depth) = (outerStart, depth);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDirect(object handler) =>
        handler == (object)StandardMacros.Parentheses
        || handler == (object)StandardMacros.SingleQuote
        || handler == (object)StandardMacros.DoubleQuote;

    private T ReadQuoted(MacroHandler handler, int quote)
    {
        if ((object)handler == StandardMacros.DoubleQuote)
            return _host.FromString(StandardMacros.ReadPlainString(link.Reader, Characters.Of(quote)));
        if (_input.PlainNext <= ' ' || !TryReadDirectly(_input.PlainNext, out T operand))
            operand = link.Unwrap(link.Reader.Read());
        return _host.List([_host.StandardFor(Known.Quote), operand], _nil);
    }

    private T Dotted(ReadOnlySpan<T> items, DotSyntax dots, long openerEnd)
    {
        // One cons stands for all that came before the dot.
        Cons? before = items.IsEmpty ? null : new Cons(LispSymbol.Nil, LispSymbol.Nil);
        var result = (Cons)_lists.FinishDotted(before, before, TokenReader.ConsingDot, dots, openerEnd);
        T list = _host.List(items, link.Unwrap(before!.Cdr));
        return result == before ? list : _host.List([link.Unwrap(result.Car)], list);
    }

    [InlineArray(8)]
    private struct Room
    {
        private T _first;
    }
}
