using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Emacs Lisp's strings and characters. A character is an integer, whose high bits are modifier keys.
/// </summary>
internal static class EmacsText
{
    private const string Letters = "abtnvfreds";
    private const string Meanings = "\a\b\t\n\v\f\r\e\x7F ";
    private const string Modifiers = "AsHSCM";

    private const int FirstModifier = 1 << 22;
    private const int Control = FirstModifier << 4;
    private const int RawBytes = 0x3FFF00;

    public static Datum AsWritten(LispReader reader) =>
        new LispLiteral(LiteralKind.Verbatim, reader.GetText(reader.MacroStart).ToString());

    public static Datum ReadCharacter(LispReader reader)
    {
        int? code = ReadCode(reader);
        bool isBlank = code is ' ' or '\t';
        if (code == '\\' && TrySkipLineEnd(reader))
            return -1;
        if (code == '\\')
            code = ReadEscape(reader, isInString: false);
        if (code is null || !(isBlank || IsAtDelimiter(reader)))
        {
            reader.ReadToken();

            // Bytes that are no text have been reported.
            return code is 0xFFFD or (>= 0xDC80 and <= 0xDCFF)
                ? 0
                : Refuse(reader, reader.MacroStart, "is not a character");
        }

        return (code & (FirstModifier - 1)) >= RawBytes + 128 ? code.Value - RawBytes : code.Value;
    }

    /// <summary>
    /// A string with a raw byte or a modifier in it is no .NET string, and is kept as it was written.
    /// </summary>
    public static Datum ReadString(LispReader reader)
    {
        var text = new StringBuilder();
        bool isText = true;
        long opened = reader.Offset;
        for (int? code = ReadCode(reader); code != '"'; code = ReadCode(reader))
        {
            if (code is null)
            {
                var unclosed = new Diagnostic(
                    DiagnosticCodes.UnclosedText,
                    "this string is never closed",
                    "add the missing \""
                );
                return reader.Report(unclosed with { IsIncomplete = true }, opened - 1, opened);
            }

            long start = reader.Offset - 1;
            if (code == '\\' && (reader.TryReadChar(' ') || TrySkipLineEnd(reader)))
                continue;
            if (code == '\\')
                code = ReadEscape(reader, isInString: true);
            if (code is null)
                Refuse(reader, start, "is not a valid escape here");
            else if (Rune.IsValid(code.Value))
                text.Append(new Rune(code.Value).ToString());
            else
                isText = false;
        }

        return isText ? new LispString(text.ToString()) : AsWritten(reader);
    }

    public static string? WriteString(Datum datum) =>
        datum is LispString(var text) ? $"\"{string.Concat(text.Select(Escape))}\"" : null;

    private static bool IsAtDelimiter(LispReader reader) =>
        reader.PeekChar() is not { } next || next.Value <= ' ' || IsIn(next.Value, "\"';()[]#?`,.");

    private static string Escape(char c) =>
        c switch
        {
            '"' or '\\' => $"\\{c}",
            '\n' or '\t' or '\r' or '\e' => $"\\{Letters[Meanings.IndexOf(c, StringComparison.Ordinal)]}",
            < ' ' or '\x7F' => $"\\{Convert.ToString(c, 8).PadLeft(3, '0')}",
            _ => char.IsControl(c) ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}") : $"{c}",
        };

    // The reader takes a lone CR for a line end, which Emacs does not.
    private static int? ReadCode(LispReader reader)
    {
        long start = reader.Offset;
        int? code = reader.ReadChar()?.Value;
        return code == '\n' && reader.GetText(start) is "\r" ? '\r' : code;
    }

    private static bool TrySkipLineEnd(LispReader reader)
    {
        long start = reader.Offset;
        if (ReadCode(reader) == '\n')
            return true;
        reader.Rewind(start);
        return false;
    }

    /// <summary>Reads what follows a backslash. Null if it is malformed.</summary>
    private static int? ReadEscape(LispReader reader, bool isInString)
    {
        var modifiers = new Stack<int>();
        int? code;
        while (true)
        {
            code = ReadCode(reader);
            bool isSpace = code == 's' && isInString && modifiers.Count == 0;
            if (code == '^')
                modifiers.Push(Control);
            else if (IsIn(code, Modifiers) && !isSpace && reader.TryReadChar('-'))
                modifiers.Push(FirstModifier << Modifiers.IndexOf((char)code!, StringComparison.Ordinal));
            else
                return modifiers.Aggregate(ReadPlainEscape(reader, code), Modify);
            code = ReadCode(reader);
            if (code != '\\')
                return modifiers.Aggregate(code, Modify);
        }
    }

    private static int? Modify(int? code, int modifier) =>
        (modifier, code & (FirstModifier - 1)) switch
        {
            (Control, '?') => code | 0x7F,
            (Control, < 256) when (code & 0x7F) is (>= '@' and <= '_') or (>= 'a' and <= 'z') => code & ~0x60,
            _ => code | modifier,
        };

    private static int? ReadPlainEscape(LispReader reader, int? letter)
    {
        long start = reader.Offset;
        switch (letter)
        {
            case >= '0' and <= '7':
                reader.UnreadChar();
                return AsByte(ReadDigits(reader, 8, 3));
            case 'x':
                int code = ReadDigits(reader, 16);
                if (code >= FirstModifier << Modifiers.Length)
                    return null;
                return reader.Offset - start < 3 ? AsByte(code) : code;
            case 'u' or 'U':
                int count = letter == 'u' ? 4 : 8;
                return ReadDigits(reader, 16, count) is <= 0x10FFFF and int scalar && reader.Offset == start + count
                    ? scalar
                    : null;
            case 'N':
                return reader.TryReadChar('{') ? ReadName(reader) : null;
            default:
                if (IsIn(letter, Letters))
                    return Meanings[Letters.IndexOf((char)letter!, StringComparison.Ordinal)];
                return letter == '\n' || IsIn(letter, Modifiers) ? null : letter;
        }

        static int AsByte(int code) => code is >= 128 and < 256 ? RawBytes + code : code;
    }

    private static int? ReadName(LispReader reader)
    {
        string name = string.Join(
            ' ',
            reader.ReadUntil('}').ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        if (!reader.TryReadChar('}'))
            return null;
        return
            name is ['U', '+', .. var digits]
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int code)
            ? (Rune.IsValid(code) ? code : null)
            : LispCharacter.Named(name)?.Value.Value;
    }

    private static int ReadDigits(LispReader reader, int radix, int? most = null)
    {
        long value = 0;
        for (int count = 0; count != most && reader.PeekChar() is { IsAscii: true } next; count++)
        {
            int digit = "0123456789abcdef".IndexOf(char.ToLowerInvariant((char)next.Value), StringComparison.Ordinal);
            if (digit < 0 || digit >= radix)
                break;
            reader.ReadChar();
            value = Math.Min((value * radix) + digit, int.MaxValue);
        }

        return (int)value;
    }

    private static bool IsIn(int? code, string characters) =>
        code < 128 && characters.Contains((char)code, StringComparison.Ordinal);

    private static Datum Refuse(LispReader reader, long start, string what)
    {
        var problem = new Diagnostic(
            DiagnosticCodes.BadEscape,
            $"{TerminalText.Shorten(reader.GetText(start))} {what}"
        );
        return reader.Report(problem with { IsIncomplete = reader.PeekChar() is null }, start, reader.Offset);
    }
}
