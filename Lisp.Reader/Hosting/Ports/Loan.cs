namespace Lisp.Reader;

/// <summary>
/// Copies text from a stream without consuming it. For <c>(a) rest</c> a stream that lends gives all eight characters
/// at once, and is advanced by three when the read is over. One that does not lend gives the character that it peeks
/// at, which is consumed when the next is wanted.
/// </summary>
internal sealed class Loan
{
    /// <summary>Whether the text on loan came from <c>Lend</c>, and not from <c>Peek</c>.</summary>
    private bool _isLent;

    /// <summary>Whether a run has met the end, which a terminal would not tell of again.</summary>
    private bool _hasMetEnd;

    /// <summary>
    /// How many UTF-16 units the reader has looked at without consuming them. The host must still find them in its
    /// stream.
    /// </summary>
    public int Length { get; private set; }

    /// <summary>Whether more can be borrowed without waiting, and without consuming anything.</summary>
    public bool CanGrow(ICharacterSource stream) => _isLent && stream.Lend().Length > Length;

    /// <inheritdoc cref="CharSource.Read(Span{char})"/>
    public int Borrow(ICharacterSource stream, Span<char> buffer)
    {
        ReadOnlySpan<char> lent = _isLent ? stream.Lend()[Length..] : default;
        if (lent.IsEmpty)
        {
            // The stream can show what comes next only once all before it is consumed.
            bool hasMetEnd = _hasMetEnd;
            End(stream, unused: 0);
            int next = hasMetEnd ? -1 : stream.Peek();
            if (next < 0)
                return 0;
            lent = stream.Lend();
            _isLent = !lent.IsEmpty;
            if (!_isLent)
            {
                Length = Characters.Of(next).EncodeToUtf16(buffer);
                return Length;
            }
        }

        int count = Math.Min(lent.Length, buffer.Length);
        lent[..count].CopyTo(buffer);
        Length += count;
        return count;
    }

    /// <summary>
    /// The same, but a stream that does not lend gives a whole run. Each character of the run is consumed at once, and
    /// the one that ends it stays on loan.
    /// </summary>
    public int Borrow(ICharacterSource stream, Span<char> buffer, SureRun run)
    {
        int count = Borrow(stream, buffer);
        if (_isLent || count != 1)
            return count;

        int wanted = SureRun.Blank | SureRun.StartsToken;
        int last = buffer[0];
        while (last != run.First && last != run.Second && count < buffer.Length)
        {
            if (run.Classes is { } classes)
            {
                if (last >= classes.Length || (classes[last] & wanted) == 0)
                    break;
                if (classes[last] != SureRun.Blank)
                    wanted = SureRun.ContinuesToken;
            }

            Length = 0;
            stream.Read();
            last = stream.Peek();
            _hasMetEnd = last < 0;
            if (last is < 0 or > char.MaxValue)
                break;
            buffer[count] = (char)last;
            count++;
            Length = 1;
        }

        return count;
    }

    /// <summary>Consumes the text on loan, but for so many units at its end.</summary>
    public void End(ICharacterSource stream, int unused)
    {
        int used = Length - unused;
        _hasMetEnd = false;
        Length = 0;
        if (used == 0)
            return;
        if (_isLent)
            stream.Advance(used);
        else
            stream.Read();
    }

    /// <summary>Gives up a loan that an exception has left open.</summary>
    public void Forget()
    {
        Length = 0;
        _isLent = false;
        _hasMetEnd = false;
    }
}
