using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Lisp.Reader;

/// <summary>
/// Decodes a stream. A byte-order mark decides how, then the caller, then a <see cref="Declaration"/>; the rest is
/// UTF-8. A byte that is not valid becomes a lone surrogate: a comment can hold that, and the reader refuses it in
/// data.
/// </summary>
internal sealed class StreamSource(Stream stream, Encoding? chosen) : CharSource
{
    // UTF-32 comes first: its little-endian mark starts with UTF-16's.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    // What every encoding that can be declared reads alike: ASCII, but for the characters that shift in some.
    private static readonly SearchValues<byte> Neutral = SearchValues.Create([
        .. Enumerable.Range(0, 128).Where(code => code is not ('\e' or 0x0E or '~')).Select(code => (byte)code),
    ]);

    private readonly byte[] _bytes = new byte[stream.CanSeek ? Math.Clamp(stream.Length, 4096, 64_000) : 64_000];
    private int _start;
    private int _end;
    private bool _isExhausted;
    private bool _hasStarted;
    private CharacterDecoder? _decoder;
    private Declaration? _declaration;

    // The last bytes of a stream that cannot seek, for as long as they might still name its encoding.
    private ClosingBlock? _closingBlock;

    /// <summary>Null until it matters, or the stream has ended.</summary>
    public Encoding? Encoding { get; private set; }

    public bool HasByteOrderMark { get; private set; }

    public override bool MayWait { get; } = !stream.CanSeek;

    private Span<byte> Head => _bytes.AsSpan(0, _end);

    private Span<byte> Unread => _bytes.AsSpan(_start.._end);

    public override int Read(Span<char> buffer)
    {
        if (!_hasStarted)
            ReadMark();
        while (true)
        {
            if (Encoding is null)
                ReadDeclaration();
            if ((_declaration?.Refuse(Unread) ?? FindLateDeclaration()) is { } problem)
            {
                _start = _end;
                _isExhausted = true;
                _declaration = null;
                throw new LispException(problem);
            }

            int count = _decoder is null ? DecodeUtf8(buffer) : Decode(_decoder, buffer);
            if (count > 0 || _isExhausted)
                return count;
            Fill();
        }
    }

    private void ReadMark()
    {
        while (
            !_isExhausted
            && Array.Exists(Marked, encoding => encoding.Preamble.Length > _end && encoding.Preamble.StartsWith(Head))
        )
            Fill();
        _hasStarted = true;
        Encoding? marked = Array.Find(Marked, encoding => Head.StartsWith(encoding.Preamble));
        HasByteOrderMark = marked is not null;
        _start = marked?.Preamble.Length ?? 0;
        if ((marked ?? chosen) is { } encoding)
            Use(encoding);
    }

    /// <summary>
    /// Looks for a declaration in the first two lines. A person at a terminal expects an answer after the first form,
    /// so there it waits for more only in a comment, or when the bytes so far cannot be decoded without one.
    /// </summary>
    private void ReadDeclaration()
    {
        while (!_isExhausted && Declaration.IsOpen(Head))
        {
            if (MayWait && !Unread.ContainsAnyExcept(Neutral))
                return;
            if (MayWait && !Declaration.EndsOutsideForms(Head) && Utf8.IsValid(Head) && !Head.Contains((byte)'\e'))
            {
                if (Ascii.IsValid(Head) && Declaration.Find(Head) is null)
                    return;
                break;
            }

            Fill();
        }

        _declaration = Declaration.Find(Head) ?? FindClosingBlock();
        Use(_declaration?.Encoding ?? Encoding.UTF8);
    }

    private Declaration? FindClosingBlock()
    {
        if (stream.CanSeek)
            return ClosingBlock.Find(stream, start: stream.Position - _end);
        _closingBlock = new ClosingBlock();
        _closingBlock.Add(Head);
        return null;
    }

    /// <summary>The error if a stream ends by naming another encoding than the one that it has been read in.</summary>
    private Diagnostic? FindLateDeclaration()
    {
        if (_closingBlock is not { } block || !_isExhausted)
            return null;
        _closingBlock = null;
        return block.FindTooLate();
    }

    private void Use(Encoding encoding)
    {
        Encoding = encoding;
        _decoder = encoding.CodePage == Encoding.UTF8.CodePage ? null : CharacterDecoder.For(encoding);
    }

    private void Fill()
    {
        // The head stays for as long as a declaration is looked for in it.
        if (Encoding is not null)
        {
            Unread.CopyTo(_bytes);
            _end -= _start;
            _start = 0;
        }

        int count = stream.Read(_bytes, _end, _bytes.Length - _end);
        _closingBlock?.Add(_bytes.AsSpan(_end, count));
        _end += count;
        _isExhausted = count == 0;
    }

    private int DecodeUtf8(Span<char> buffer)
    {
        int count = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(
                Unread,
                buffer[count..],
                out int read,
                out int written,
                false,
                _isExhausted
            );
            _start += read;
            count += written;
            if (status != OperationStatus.InvalidData || count == buffer.Length)
                return count;
            buffer[count] = (char)(0xDC00 + _bytes[_start]);
            count++;
            _start++;
        }
    }

    private int Decode(CharacterDecoder decoder, Span<char> buffer)
    {
        int count = 0;
        while (
            _start < _end
            && count <= buffer.Length - 4
            && decoder.Next(Unread, _isExhausted, out string text) is > 0 and int length
        )
        {
            text.CopyTo(buffer[count..]);
            _start += length;
            count += text.Length;
        }

        return count;
    }
}
