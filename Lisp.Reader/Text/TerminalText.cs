using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Makes text from a program fit to show in a message.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TerminalText
{
    /// <summary>The text, or its start and an ellipsis if it has more than 60 characters.</summary>
    public static string Shorten(ReadOnlySpan<char> text) => text.Length <= 60 ? text.ToString() : $"{text[..57]}...";

    /// <summary>Spells out whatever could move the cursor, reorder the line or pass unseen.</summary>
    public static string Escape(ReadOnlySpan<char> text)
    {
        var safe = new StringBuilder(text.Length);
        for (int length; !text.IsEmpty; text = text[length..])
        {
            if (Rune.DecodeFromUtf16(text, out Rune rune, out length) != OperationStatus.Done)
                safe.Append('\uFFFD');
            else if (IsControl(rune))
                safe.Append(CultureInfo.InvariantCulture, $"<U+{rune.Value:X4}>");
            else
                safe.Append(text[..length]);
        }

        return safe.ToString();
    }

    internal static bool IsControl(Rune rune) =>
        Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.Control
                or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;

    /// <summary>The columns that a text of one line takes.</summary>
    public static int Width(ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
            return text.Length;
        int width = 0;
        foreach (Rune rune in text.EnumerateRunes())
            width += Width(rune);
        return width;
    }

    // Combining marks and the noncharacters that mark places in printed text take none; East Asian wide characters and
    // emoji take two.
    private static int Width(Rune rune) =>
        rune.Value switch
        {
            >= 0xFDD0 and <= 0xFDEF => 0,
            _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark =>
                0,
            (>= 0x1100 and <= 0x115F)
            or (>= 0x2E80 and <= 0xA4CF)
            or (>= 0xAC00 and <= 0xD7A3)
            or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF00 and <= 0xFF60)
            or (>= 0x1F300 and <= 0x1FAFF)
            or (>= 0x20000 and <= 0x3FFFD) => 2,
            _ => 1,
        };
}
