using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>Reads lists straight into a host's objects.</summary>
internal sealed class HostLists<T>(
    HostLink<T> link,
    LispHost<T> host,
    Input input,
    Settings settings,
    OpenMacros macros
)
{
    private readonly T _nil = host.Nil;

    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>Where the current macro starts, if anyone wants to know.</summary>
    public SourcePosition PlaceOfOpener() => OnList is null ? default : input.PositionAt(macros.Start);

    /// <summary>Reads the rest of the list that the current macro has opened.</summary>
    public T Read(ListReader lists, RunFinder runs, int closer, DotSyntax dots)
    {
        (int outerCloser, long opener, long openerEnd, int depth) = (
            macros.AwaitedCloser,
            macros.Start,
            input.Offset,
            macros.Depth
        );
        SourcePosition start = PlaceOfOpener();
        macros.AwaitedCloser = closer;

        var room = default(Room);
        Span<T> items = room;
        int count = 0;
        Datum? item;
        for (; ; count++)
        {
            T value;
            int next = runs.SkipWhitespace();
            if (next == '(' && next != closer && MayOpenDirectly(depth))
            {
                (macros.Start, macros.Depth) = (input.Offset, depth + 1);
                input.Index++;
                value = Read(lists, runs, ')', DotSyntax.Tail);
                (macros.Start, macros.Depth) = (opener, depth);
            }
            else if ((item = lists.Next(closer, openerEnd, next)) is not null && item != TokenReader.ConsingDot)
                value = LispHost<T>.IsWrapped(item, out T wrapped) ? wrapped : link.Unwrap(item);
            else
                break;

            if (count == items.Length)
                items = Doubled(items);
            items[count] = value;
        }

        T list =
            item is not null ? Dotted(lists, items[..count], dots, openerEnd)
            : count == 0 ? _nil
            : host.List(items[..count], _nil);
        macros.AwaitedCloser = outerCloser;
        if (count > 0)
            OnList?.Invoke(list, start);
        return list;
    }

    private static T[] Doubled(ReadOnlySpan<T> items)
    {
        var larger = new T[2 * items.Length];
        items.CopyTo(larger);
        return larger;
    }

    /// <summary>
    /// A list in a list needs no wrapper, if its handler is not called. The levels at which <see cref="ItemReader"/>
    /// checks the depth and the stack still go through it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayOpenDirectly(int depth) =>
        settings.Table.At('(').Handler == StandardMacros.Parentheses
        && !settings.IsCareful
        && !ItemReader.IsCheckedAt(depth, settings);

    private T Dotted(ListReader lists, ReadOnlySpan<T> items, DotSyntax dots, long openerEnd)
    {
        // One cons stands for all that came before the dot.
        Cons? before = items.IsEmpty ? null : new Cons(LispSymbol.Nil, LispSymbol.Nil);
        var result = (Cons)lists.FinishDotted(before, before, TokenReader.ConsingDot, dots, openerEnd);
        T list = host.List(items, link.Unwrap(before!.Cdr));
        return result == before ? list : host.List([link.Unwrap(result.Car)], list);
    }

    [InlineArray(8)]
    private struct Room
    {
        private T _first;
    }
}
