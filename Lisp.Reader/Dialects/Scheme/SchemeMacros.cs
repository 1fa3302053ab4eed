using System.Buffers;
using System.Text;

namespace Lisp.Reader;

/// <summary>The reader macros of the Scheme reports.</summary>
internal static class SchemeMacros
{
    private static readonly SearchValues<char> UnicodeLineEnds = SearchValues.Create("\n\r\u0085\u2028\u2029");

    public static Datum Reserved(LispReader reader, Rune character)
    {
        // When recovering, a bracketed list is read as one, so that its other end is no second error.
        Datum placeholder = reader.Report(Problems.Reserved(character));
        return character.Value is '[' or '{' ? reader.ReadList(CloserOf(character)) : placeholder;
    }

    public static char CloserOf(Rune opener) =>
        opener.Value switch
        {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };

    public static Datum? DatumComment(LispReader reader, Rune subCharacter, int? argument)
    {
        reader.Read();
        return null;
    }

    public static Datum? CommentToUnicodeLineEnd(LispReader reader, Rune semicolon)
    {
        reader.SkipUntil(UnicodeLineEnds);
        return null;
    }

    public static Datum? Directive(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;

        switch (reader.ReadToken().Text)
        {
            case "fold-case":
                reader.Readtable = Folding(reader.Readtable, true);
                break;
            case "no-fold-case":
                reader.Readtable = Folding(reader.Readtable, false);
                break;
            case not ("r6rs" or "r7rs" or "chezscheme"):
                long end = reader.Offset;
                reader.Rewind(start);
                if (StandardMacros.TrySkipScriptLine(reader))
                    return null;
                reader.MoveTo(end);
                return reader.Report(Problems.UnknownDispatch(reader.MacroText));
        }

        return null;
    }

    public static Readtable Folding(Readtable table, bool folds)
    {
        ReadtableCase letterCase = folds ? ReadtableCase.Downcase : ReadtableCase.Preserve;
        if (table.Case == letterCase)
            return table;
        Readtable copy = table.Copy();
        copy.Case = letterCase;
        copy.Tokens = table.Tokens with { FoldsCase = folds };
        return copy;
    }

    public static Datum? Lang(LispReader reader)
    {
        ReadOnlySpan<char> name = reader.TryReadChar(' ') ? reader.ReadToken().Text : [];
        if (name.IsEmpty)
            return reader.Report(Problems.Malformed("#lang needs a space and a language", "#lang racket"));

        // These take another language as an argument.
        if (name is "s-exp" or "at-exp" or "reader")
            reader.SkipUntil('\n', '\r');
        return null;
    }

    public static Datum PrefixedNumber(LispReader reader, Rune subCharacter, int? argument)
    {
        // Where # ends a token, a second prefix has to be stepped over.
        string prefix = reader.TryReadChar('#') ? $"#{subCharacter}#" : $"#{subCharacter}";
        LispToken token = reader.ReadToken();
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        Datum? number = token.HasEscapes
            ? null
            : reader.Readtable.Tokens.Numbers($"{prefix}{token.Text}", reader.Options);
        if (number is null)
            return reader.Report(
                Problems.BadNumber(reader.MacroText, "a number") with
                {
                    IsIncomplete = token.Text is "" or [.., '+' or '-' or '/'] && reader.PeekChar() is null,
                }
            );

        // #e1e99999 is short to write and long to hold.
        double bits = Bits(number is LispComplex z ? z.Real : number) + Bits((number as LispComplex)?.Imaginary);
        return bits / 16 <= token.Text.Length || ImpliedElements.Allow(reader, bits / 4) ? number : LispSymbol.Nil;

        static long Bits(Datum? real) =>
            real is LispInteger or LispRatio && Reals.Fraction(real) is var (n, d)
                ? n.GetBitLength() + d.GetBitLength()
                : 0;
    }

    /// <summary>The text of the macro so far, as a literal.</summary>
    public static LispLiteral Verbatim(LispReader reader) => new(LiteralKind.Verbatim, reader.MacroText.ToString());

    /// <summary>The value, if a delimiter comes next.</summary>
    public static Datum Delimited(LispReader reader, Datum value, bool sharpDelimits) =>
        (sharpDelimits && reader.PeekChar()?.Value == '#')
        || reader.ReadToken() is { Text.IsEmpty: true, HasEscapes: false }
            ? value
            : reader.Report(Problems.UnknownDispatch(reader.MacroText));

    public static Datum Character(LispReader reader, Dictionary<string, Rune> names)
    {
        long start = reader.Offset;
        if (reader.ReadChar() is not { } first)
            return reader.Report(Problems.NothingFollows(reader.MacroText, atEnd: true));

        long afterFirst = reader.Offset;
        while (reader.PeekChar() is { } next && reader.Readtable.GetSyntaxType(next) == SyntaxType.Constituent)
            reader.ReadChar();
        if (reader.Offset == afterFirst)
            return CharacterNames.Single(reader, first);

        string name = LetterCase.Convert(reader.GetText(start).ToString(), reader.Readtable.Case);
        Rune? byCode = name switch
        {
            ['x', .. var digits] => Escapes.ToRune(CharacterNames.FromHex(digits)),
            [< '4', _, _] when Reals.CountDigits(name, 8) == 3 => new Rune((int)Reals.ParseDigits(name, 8)),
            _ => null,
        };
        return CharacterNames.Resolve(reader, name, names, byCode);
    }

    public static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = BackslashBefore(reader);
        if (letter.Value is not (' ' or '\t' or '\n' or '\r' or 0x85 or 0x2028))
        {
            text.AppendRune(Escapes.ReadScheme(reader, letter, isQuoted: true) ?? Escapes.Refuse(reader, backslash));
            return;
        }

        // A line continuation: blanks, one line end, blanks.
        reader.UnreadChar();
        SkipBlanks();
        if (!TryReadLineEnd(reader))
            Escapes.Refuse(reader, backslash);
        SkipBlanks();

        void SkipBlanks()
        {
            while (reader.TryReadChar(' ') || reader.TryReadChar('\t')) { }
        }
    }

    /// <summary>R6RS 4.2.1: LF, NEL or LS; or a CR, perhaps with an LF or a NEL after it.</summary>
    private static bool TryReadLineEnd(LispReader reader)
    {
        bool hasReturn = reader.TryReadChar('\r');
        bool hasFeed = reader.TryReadChar('\n') || reader.TryReadChar('\u0085');
        return hasReturn || hasFeed || reader.TryReadChar('\u2028');
    }

    /// <summary>The offset of the backslash before the character that was just read.</summary>
    public static long BackslashBefore(LispReader reader)
    {
        reader.UnreadChar();
        long backslash = reader.Offset - 1;
        reader.ReadChar();
        return backslash;
    }

    public static bool IsByte(Datum item) => item is LispInteger(var n) && n >= 0 && n <= 255;

    public static Datum ByteVector(LispReader reader) => ByteVector(reader, null);

    public static Datum ByteVector(LispReader reader, int? length) =>
        ReadNumbers(reader, "(", IsByte, "integers from 0 to 255") is { } items
            ? new LispByteVector([.. Pad(reader, items, length).Select(item => (byte)((LispInteger)item).Value)])
            : LispSymbol.Nil;

    /// <summary>Repeats the last item, or else a zero, up to a length.</summary>
    public static IEnumerable<Datum> Pad(LispReader reader, IReadOnlyList<Datum> items, int? length) =>
        ImpliedElements.Pad(reader, items.Count == 0 && length > 0 ? [0] : items, length);

    /// <summary>
    /// The bracketed numbers after a word such as <c>#u8</c>. Null, after a report, if they are not what it holds.
    /// </summary>
    public static IReadOnlyList<Datum>? ReadNumbers(
        LispReader reader,
        string openers,
        Func<Datum, bool> fits,
        string what
    )
    {
        string word = reader.MacroText.ToString();
        if (
            ReadOpener(reader, openers) is { } closer
            && reader.ReadToInspect(inner => inner.ReadList(closer, DotSyntax.None)).AsList() is { } items
            && (reader.IsSuppressed || items.All(fits))
        )
            return reader.IsSuppressed ? [] : items;
        reader.Report(
            Problems.Malformed($"{word} needs a list of {what}", $"{word}(...)") with
            {
                IsIncomplete = reader.MacroText.Length == word.Length && reader.PeekChar() is null,
            }
        );
        return null;
    }

    public static Datum[] Inspected(LispReader reader, IEnumerable<Datum> items) => [.. items.Select(reader.Inspect)];

    /// <summary>Consumes one of these opening brackets if it comes next, and gives its closer.</summary>
    public static char? ReadOpener(LispReader reader, string openers) =>
        reader.PeekChar() is { IsAscii: true } next && openers.Contains((char)next.Value, StringComparison.Ordinal)
            ? CloserOf(reader.ReadChar()!.Value)
            : null;
}
