using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Applies edits of a text to the bytes that it was decoded from. Decoding and encoding are not each other's inverse
/// in every encoding, so all that the file already has is copied: the bytes around an edit, and the characters in it.
/// </summary>
internal sealed class BytePatcher(ReadOnlyMemory<byte> original, Encoding encoding)
{
    private readonly CharacterDecoder _decoder = CharacterDecoder.For(encoding);
    private readonly Dictionary<string, (string Shift, ReadOnlyMemory<byte> Bytes)> _spellings = [];
    private readonly List<byte> _output = new(original.Length);
    private ReadOnlyMemory<byte> _rest = original;
    private long _offset;

    /// <summary>
    /// The new bytes. A character that the encoding lacks is left for the caller to find, by decoding them.
    /// </summary>
    public byte[] Apply(IEnumerable<TextEdit> edits)
    {
        foreach (TextEdit edit in edits)
        {
            while (_offset < edit.Start)
                _output.AddRange(Take(out _).Span);

            string shift = _decoder.Shift;
            _spellings.Clear();
            while (_offset < edit.Start + edit.Length)
            {
                ReadOnlyMemory<byte> bytes = Take(out string character);
                _spellings.TryAdd(character, (_decoder.Shift, bytes));

                // An escape sequence before the edit's first character is still outside it.
                if (_offset == edit.Start)
                {
                    _output.AddRange(bytes.Span);
                    shift = _decoder.Shift;
                }
            }

            Write(edit.NewText, shift);
        }

        return [.. _output, .. _rest.Span];
    }

    private ReadOnlyMemory<byte> Take(out string character)
    {
        ReadOnlyMemory<byte> bytes = _rest[.._decoder.Next(_rest.Span, isAll: true, out character)];
        _rest = _rest[bytes.Length..];
        _offset += character.Length;
        return bytes;
    }

    private void Write(string text, string shift)
    {
        for (int i = 0, length; i < text.Length; i += length)
        {
            length = char.IsSurrogatePair(text, i) ? 2 : 1;
            string character = text.Substring(i, length);
            if (!_spellings.TryGetValue(character, out (string Shift, ReadOnlyMemory<byte> Bytes) spelling))
            {
                spelling = (_decoder.AsciiShift, encoding.GetBytes(character));
                _spellings[character] = spelling;
            }

            ShiftTo(spelling.Shift);
            _output.AddRange(spelling.Bytes.Span);
        }

        ShiftTo(_decoder.Shift);

        void ShiftTo(string wanted)
        {
            // No escape sequence undoes a shift-out; a shift-in does.
            if (wanted != shift)
                _output.AddRange(Encoding.Latin1.GetBytes(shift.EndsWith('\x0E') ? $"\x0F{wanted}" : wanted));
            shift = wanted;
        }
    }
}
