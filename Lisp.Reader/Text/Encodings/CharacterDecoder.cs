using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Decodes one character at a time. So a stray byte takes nothing with it, and each character's bytes are known.
/// A byte that is not valid becomes the lone surrogate U+DC00 plus its value.
/// </summary>
internal abstract class CharacterDecoder
{
    /// <summary>The escape sequence in force, in an encoding that has such.</summary>
    public virtual string Shift => "";

    /// <summary>The <see cref="Shift"/> under which ASCII is itself.</summary>
    public virtual string AsciiShift => "";

    public static CharacterDecoder For(Encoding encoding) =>
        encoding.CodePage switch
        {
            50220 or 50221 or 50222 => new Iso2022JpDecoder(),
            932 or 936 or 949 or 950 or 1361 or 20932 or 20936 or 51932 or 51936 or 51949 or 54936 => new TableDecoder(
                encoding
            ),
            1200 or 1201 or 12000 or 12001 or 65001 => new TableDecoder(encoding),
            _ => encoding.IsSingleByte ? new TableDecoder(encoding) : new PlatformDecoder(encoding),
        };

    /// <summary>Decodes the start of some bytes: one character, or no text for an escape sequence.</summary>
    /// <returns>How many bytes it took; none if it needs to see more.</returns>
    public abstract int Next(ReadOnlySpan<byte> bytes, bool isAll, out string text);

    protected static string Invalid(byte value) => ((char)(0xDC00 + value)).ToString();

    protected static Encoding Replacing(Encoding encoding, string replacement)
    {
        var lenient = (Encoding)encoding.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback(replacement);
        return lenient;
    }

    /// <summary>For the rare encodings whose state only .NET knows.</summary>
    private sealed class PlatformDecoder(Encoding encoding) : CharacterDecoder
    {
        private readonly Decoder _decoder = Replacing(encoding, "\uFDEF").GetDecoder();

        public override int Next(ReadOnlySpan<byte> bytes, bool isAll, out string text)
        {
            Span<char> characters = stackalloc char[8];
            characters = characters[.._decoder.GetChars(bytes[..1], characters, flush: isAll && bytes.Length == 1)];

            // An escape sequence that comes through chooses a character set which .NET does not have.
            text = characters
                .ToString()
                .Replace('\uFDEF', '\uDC00')
                .Replace("\e", Invalid(0x1B), StringComparison.Ordinal);
            return 1;
        }
    }
}
