using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Lisp.Reader;

/// <summary>
/// Decodes a stream. A byte that is not valid becomes the lone surrogate U+DC00 plus its value: a comment can hold
/// that, the reader refuses it in data, and UTF-8 text can be written back exactly.
/// </summary>
internal sealed class StreamSource(Stream stream, Encoding? encoding) : CharSource
{
    private const char Undecodable = '\uFDEF';

    private readonly byte[] _bytes = new byte[stream.CanSeek ? Math.Clamp(stream.Length, 4096, 64_000) : 64_000];
    private int _start, _end;
    private bool _isExhausted;
    private Decoder? _decoder;

    /// <summary>Known once the first text has been read.</summary>
    public Encoding? Encoding { get; private set; }

    public bool HasByteOrderMark { get; private set; }

    public override bool MayWait { get; } = !stream.CanSeek;

    public override int Read(Span<char> buffer)
    {
        if (Encoding is null)
            Detect();
        while (true)
        {
            int count = _decoder is null ? DecodeUtf8(buffer) : Decode(_decoder, buffer);
            if (count > 0 || _isExhausted)
                return count;
            Fill();
        }
    }

    private void Detect()
    {
        try
        {
            Fill();
            while (!_isExhausted && Encodings.NeedsMore(_bytes.AsSpan(0, _end)))
                Fill();
            (Encoding, _start) = Encodings.Detect(_bytes.AsSpan(0, _end), encoding);
        }
        catch (LispException)
        {
            (Encoding, _start, _isExhausted) = (Encoding.UTF8, _end, true);
            throw;
        }

        HasByteOrderMark = _start > 0;
        if (Encoding.CodePage != Encoding.UTF8.CodePage)
        {
            var lenient = (Encoding)Encoding.Clone();
            lenient.DecoderFallback = new DecoderReplacementFallback(Undecodable.ToString());
            _decoder = lenient.GetDecoder();
        }
    }

    private void Fill()
    {
        _bytes.AsSpan(_start.._end).CopyTo(_bytes);
        (_start, _end) = (0, _end - _start);
        int count = stream.Read(_bytes, _end, _bytes.Length - _end);
        _end += count;
        _isExhausted = count == 0;
    }

    private int DecodeUtf8(Span<char> buffer)
    {
        int count = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(_bytes.AsSpan(_start.._end), buffer[count..], out int read, out int written, false, _isExhausted);
            _start += read;
            count += written;
            if (status != OperationStatus.InvalidData || count == buffer.Length)
                return count;
            buffer[count++] = (char)(0xDC00 + _bytes[_start++]);
        }
    }

    private int Decode(Decoder decoder, Span<char> buffer)
    {
        decoder.Convert(_bytes.AsSpan(_start.._end), buffer, _isExhausted, out int read, out int written, out _);
        _start += read;
        buffer[..written].Replace(Undecodable, '\uDC00');
        return written;
    }
}
