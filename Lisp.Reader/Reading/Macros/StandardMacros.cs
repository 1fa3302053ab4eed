using System.Text;

namespace Lisp.Reader;

/// <summary>
/// The macro characters that all dialects share. Each is an ordinary entry of a readtable. A handler that returns null
/// has read no datum, which is how comments are skipped.
/// </summary>
internal static class StandardMacros
{
    /// <summary>A closing character that no list was waiting for.</summary>
    public static readonly MacroHandler Closer = (reader, character) =>
    {
        reader.Report(
            reader.AwaitedDelimiter is { } wanted && wanted != character
                ? Problems.Mismatched(character, wanted)
                : Problems.Unmatched(character)
        );
        return null;
    };

    /// <summary>The ordinary list.</summary>
    public static readonly MacroHandler Parentheses = (reader, _) => reader.ReadList(')');

    public static MacroHandler List(char closer, DotSyntax dots) =>
        (closer, dots) is (')', DotSyntax.Tail) ? Parentheses : (reader, _) => reader.ReadList(closer, dots);

    /// <summary>Common Lisp's <c>'</c>.</summary>
    public static readonly MacroHandler SingleQuote = Abbreviation(StandardSymbols.Quote);

    /// <summary>Common Lisp's <c>"</c>.</summary>
    public static readonly MacroHandler DoubleQuote = (reader, delimiter) =>
        new LispString(ReadPlainString(reader, delimiter));

    public static MacroHandler Abbreviation(LispSymbol name) => (reader, _) => Wrap(name, reader.Read());

    /// <summary>Reads the rest of a string in which an escaped character stands for itself.</summary>
    public static string ReadPlainString(LispReader reader, Rune delimiter) =>
        ReadString(reader, delimiter, static (_, escaped, text) => text.AppendRune(escaped));

    public static Datum Wrap(LispSymbol name, Datum operand) => new Cons(name, new Cons(operand, LispSymbol.Nil));

    /// <summary>
    /// CLHS 2.4.4: a comment includes its newline. That matters only to a host's stream, or if a newline is no
    /// whitespace. Otherwise the newline is left unread, so that a syntax tree shows it as whitespace.
    /// </summary>
    public static Datum? LineComment(LispReader reader, Rune character)
    {
        bool keepsReturn = reader.Options.KeepLineEnds;
        if (!reader.SkipUntil('\n', keepsReturn ? '\n' : '\r'))
            return null;
        if (reader.Settings.Host is not null || reader.Readtable.At('\n').Syntax != SyntaxType.Whitespace)
            reader.ReadChar();
        else if (keepsReturn && reader.MacroText is [_, .., '\r'] && reader.Readtable.Scanner.IsBlank('\r'))
            reader.Rewind(reader.Offset - 1);
        return null;
    }

    public static Datum Backquote(LispReader reader, Rune character) =>
        reader.ReadBackquoteForm(BackquoteMark.Backquote);

    public static Datum Comma(LispReader reader, Rune character)
    {
        BackquoteMark mark = reader.PeekChar()?.Value switch
        {
            '@' => BackquoteMark.CommaAt,
            '.' => BackquoteMark.CommaDot,
            _ => BackquoteMark.Comma,
        };
        if (mark == BackquoteMark.Comma || reader.Readtable.GetBackquoteHandler(mark) is null)
            return reader.ReadBackquoteForm(BackquoteMark.Comma);
        reader.ReadChar();
        return reader.ReadBackquoteForm(mark);
    }

    /// <summary>CLHS 2.4.8.19: a comment that nests.</summary>
    public static Datum? SharpsignVerticalBar(LispReader reader, Rune subCharacter, int? argument)
    {
        long openerEnd = reader.Offset;
        for (int open = 1; open > 0; )
        {
            if (!reader.SkipUntil('|', '#'))
            {
                reader.Report(Problems.UnclosedText("comment", "|#"), reader.MacroStart, openerEnd);
                break;
            }

            bool isBar = reader.ReadChar()?.Value == '|';
            if (reader.TryReadChar(isBar ? '#' : '|'))
                open += isBar ? -1 : 1;
        }

        return null;
    }

    /// <summary>Makes a handler refuse a numeric argument.</summary>
    public static DispatchHandler WithoutArgument(DispatchHandler handler) =>
        (reader, subCharacter, argument) =>
        {
            if (argument is not null && !reader.IsSuppressed)
                reader.Report(Problems.BadArgument($"#{subCharacter} takes no number"));
            return handler(reader, subCharacter, null);
        };

    /// <summary>Reads the rest of a string whose opening delimiter was just consumed.</summary>
    /// <param name="reader">The reader.</param>
    /// <param name="delimiter">What ends the string.</param>
    /// <param name="escape">
    /// Given the character after a single escape, reads the rest of the escape and appends what it stands for.
    /// </param>
    /// <param name="plain">Changes the text between escapes.</param>
    public static string ReadString(
        LispReader reader,
        Rune delimiter,
        Action<LispReader, Rune, StringBuilder> escape,
        Func<string, string>? plain = null
    )
    {
        long openerEnd = reader.Offset;
        LispCharacter end = delimiter;
        string text = plain is null ? reader.ReadUntil(end).ToString() : plain(reader.ReadUntil(end).ToString());
        StringBuilder? longer = null;
        while (reader.ReadChar() is { } stop)
        {
            if (stop == delimiter)
                return longer?.ToString() ?? text;
            if (reader.ReadChar() is not { } escaped)
                break;
            longer ??= new StringBuilder(text);
            escape(reader, escaped, longer);
            longer.Append(plain is null ? reader.ReadUntil(end) : plain(reader.ReadUntil(end).ToString()));
        }

        reader.Report(
            Problems.UnclosedText("string", delimiter.ToString()),
            openerEnd - delimiter.Utf16SequenceLength,
            openerEnd
        );
        return longer?.ToString() ?? text;
    }

    public static StringBuilder AppendRune(this StringBuilder text, Rune rune) =>
        rune.IsBmp ? text.Append((char)rune.Value) : text.Append(rune.ToString());

    /// <summary>
    /// After <c>#!</c>: skips the line if it is a script's first. A bare word that ends the input is more likely
    /// another dialect's syntax.
    /// </summary>
    public static bool TrySkipScriptLine(LispReader reader)
    {
        long start = reader.Offset;
        if (!IsAtStartOfFile(reader))
            return false;
        bool endsLine = reader.SkipUntil('\n', '\r');
        if (endsLine || LooksLikeCommand(reader.GetText(start)))
            return true;
        reader.Rewind(start);
        return false;
    }

    private static bool LooksLikeCommand(ReadOnlySpan<char> line) =>
        line.Contains('/') || line.StartsWith(' ') || line.Contains(" -", StringComparison.Ordinal);

    /// <summary>A byte-order mark may come first, but not the start of a form, as in <c>(#!eof</c>.</summary>
    private static bool IsAtStartOfFile(LispReader reader)
    {
        if (!reader.IsFileText)
            return false;
        SourcePosition place = reader.GetPosition(reader.MacroStart);
        return place.Line == 1 && (place.Offset == 0 || (place.Offset == 1 && reader.IsInOutermostHandler));
    }
}
