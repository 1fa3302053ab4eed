using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Case as Common Lisp has it (CLHS 13.1.4.3): only for letters that pair one to one, and in no culture.
/// </summary>
internal static class LetterCase
{
    public static Rune Upper(Rune c)
    {
        Rune upper = Rune.ToUpperInvariant(c);
        return Rune.IsLower(c) && Rune.ToLowerInvariant(upper) == c ? upper : c;
    }

    public static Rune Lower(Rune c)
    {
        Rune lower = Rune.ToLowerInvariant(c);
        return Rune.IsUpper(c) && Rune.ToUpperInvariant(lower) == c ? lower : c;
    }

    /// <summary>Converts a token in place, but for the code units that <paramref name="escaped"/> marks.</summary>
    public static void Convert(Span<char> text, ReadtableCase mode, ReadOnlySpan<bool> escaped = default)
    {
        if (mode == ReadtableCase.Invert)
        {
            bool hasLower = Map(text, escaped, upward: true, write: false);
            bool hasUpper = Map(text, escaped, upward: false, write: false);
            if (hasLower == hasUpper)
                return;
            mode = hasLower ? ReadtableCase.Upcase : ReadtableCase.Downcase;
        }

        if (mode != ReadtableCase.Preserve)
            Map(text, escaped, mode == ReadtableCase.Upcase, write: true);
    }

    public static string Convert(string text, ReadtableCase mode)
    {
        if (mode == ReadtableCase.Preserve)
            return text;
        char[] converted = text.ToCharArray();
        Convert(converted, mode);
        return new string(converted);
    }

    /// <summary>Whether any unescaped letter has another form in that direction.</summary>
    private static bool Map(Span<char> text, ReadOnlySpan<bool> escaped, bool upward, bool write)
    {
        if (write && escaped.IsEmpty && Ascii.IsValid(text))
            return (upward ? Ascii.ToUpperInPlace(text, out _) : Ascii.ToLowerInPlace(text, out _))
                == System.Buffers.OperationStatus.Done;

        bool changes = false;
        for (int i = 0, length; i < text.Length; i += length)
        {
            Rune.DecodeFromUtf16(text[i..], out Rune c, out length);
            Rune mapped = upward ? Upper(c) : Lower(c);
            if (mapped == c || (i < escaped.Length && escaped[i]))
                continue;
            changes = true;
            if (write)
                mapped.EncodeToUtf16(text[i..]);
        }

        return changes;
    }
}
