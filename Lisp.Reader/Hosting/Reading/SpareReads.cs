using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The reads of a host that are not running. Making one takes longer than reading a short form, so a few are kept: for
/// the next read, for reads inside reads, and for other threads.
/// </summary>
internal sealed class SpareReads<T>
{
    private const int Capacity = 8;

    private Slots _slots;

    public OutermostRead<T> Rent(LispHost<T> host)
    {
        for (int slot = 0; slot < Capacity; slot++)
        {
            if (Interlocked.Exchange(ref _slots[slot], null) is { } spare)
                return spare;
        }

        return new OutermostRead<T>(host);
    }

    public void Return(OutermostRead<T> read)
    {
        read.Restart();
        for (int slot = 0; slot < Capacity; slot++)
        {
            if (Interlocked.CompareExchange(ref _slots[slot], read, null) is null)
                return;
        }
    }

    /// <summary>Lets go of them all, and so of the symbols that they remember.</summary>
    public void Clear()
    {
        for (int slot = 0; slot < Capacity; slot++)
            Volatile.Write(ref _slots[slot], null);
    }

    [InlineArray(Capacity)]
    private struct Slots
    {
        private OutermostRead<T>? _first;
    }
}
