using System.Text;

namespace Lisp.Reader;

/// <summary>The syntax of section 1.3 of The Racket Reference that the Scheme reports do not have.</summary>
internal static class RacketMacros
{
    private const string Openers = "([{";

    private static readonly Dictionary<string, Rune> Names = CharacterNames.Read(
        StringComparer.OrdinalIgnoreCase,
        CharacterList
    );

    public static (string Name, int Code)[] CharacterList =>
        [
            ("nul", 0),
            ("null", 0),
            ("backspace", 8),
            ("tab", 9),
            ("newline", 10),
            ("linefeed", 10),
            ("vtab", 11),
            ("page", 12),
            ("return", 13),
            ("space", 32),
            ("rubout", 127),
        ];

    public static Readtable Table()
    {
        var tokens = new TokenRules(new SchemeNumbers(NumberExtras.Racket | NumberExtras.AnyScale).Parse)
        {
            Escapes = EscapeSyntax.QuotingOutsideBars,
        };
        SchemeTable racket = new SchemeTable(tokens, wordsIgnoreCase: false)
            .Brackets("()[]{}", DotSyntax.TailOrInfix)
            .DatumLabels()
            .SyntaxAbbreviations()
            .Sharp('\\', Character)
            .Sharp('%', Percent)
            .Sharp(':', Keyword)
            .Sharp('<', HereString)
            .Sharp('!', Bang)
            .Sharp('c', CaseSwitch)
            .Sharp('&', (reader, _, _) => new LispBox(reader.Read()))
            .Sharp('"', (reader, _, _) => new LispByteVector(Encoding.Latin1.GetBytes(ReadBytes(reader))))
            .Word("s", Prefab)
            .Sharp('h', Hash)
            .Word("lang", RacketLanguages.Lang)
            .Strings(StringEscape)
            .Word("rx", reader => Regexp(reader, LiteralKind.Regexp, LiteralKind.ByteRegexp))
            .Word("px", reader => Regexp(reader, LiteralKind.PerlRegexp, LiteralKind.BytePerlRegexp));
        DispatchHandler word = racket.Table.GetDispatchMacroCharacter('#', 'f')!;
        racket.Sharp('r', (reader, letter, _) =>
            AtText.TryRead(reader, "eader") ? RacketLanguages.Reader(reader) : word(reader, letter, null)
        );
        racket.Sharp('f', (reader, letter, _) =>
        {
            if (reader.TryReadChar('l'))
                return Flonums(reader);
            return reader.TryReadChar('x') ? Fixnums(reader) : word(reader, letter, null);
        });
        racket.Table.SetSyntax(SyntaxType.Whitespace, '\uFEFF');
        foreach (char opener in Openers)
            racket.Table.SetDispatchMacroCharacter('#', opener, Vector);
        return racket.Freeze();
    }

    private static LispVector Vector(LispReader reader, Rune opener, int? length) =>
        new(SchemeMacros.Pad(reader, reader.ReadDelimitedList(SchemeMacros.CloserOf(opener)), length));

    private static LispUniformVector Flonums(LispReader reader) =>
        new("fl", Numbers(reader, Reals.IsReal, "real numbers").Select(real => Reals.ToFloat(real)));

    private static LispUniformVector Fixnums(LispReader reader) =>
        new("fx", Numbers(reader, item => item is LispInteger(var n) && n.GetBitLength() <= 60, "fixnums"));

    private static IEnumerable<Datum> Numbers(LispReader reader, Func<Datum, bool> fits, string what)
    {
        int? length = Escapes.ReadDigits(reader, 10);
        return SchemeMacros.ReadNumbers(reader, Openers, fits, what) is { } items
            ? SchemeMacros.Pad(reader, items, length)
            : [];
    }

    private static Datum Percent(LispReader reader, Rune subCharacter, int? argument)
    {
        reader.Rewind(reader.MacroStart);
        return reader.ReadAtom();
    }

    private static Datum Keyword(LispReader reader, Rune subCharacter, int? argument) =>
        reader.Intern(reader.ReadToken().Text, LispSymbol.KeywordPackage);

    private static Datum CaseSwitch(LispReader reader, Rune subCharacter, int? argument)
    {
        if (reader.PeekChar()?.Value is not ('i' or 'I' or 's' or 'S'))
            return reader.Report(Problems.UnknownDispatch(reader.MacroText));
        bool folds = reader.ReadChar()?.Value is 'i' or 'I';
        using (reader.Use(reader.Options with { Readtable = SchemeMacros.Folding(reader.Readtable, folds) }))
            return reader.Read();
    }

    /// <summary>
    /// A comment that a backslash continues on the next line, or else a directive such as <c>#!racket</c>.
    /// </summary>
    private static Datum? Bang(LispReader reader, Rune subCharacter, int? argument)
    {
        if (reader.PeekChar()?.Value is not (' ' or '/'))
        {
            ReadOnlySpan<char> name = reader.ReadToken().Text;
            bool isKnown = name.StartsWith("racket") || name is "r5rs" or "r6rs" or "r7rs" or "chezscheme";
            return isKnown ? null : reader.Report(Problems.UnknownDispatch(reader.MacroText));
        }

        while (reader.SkipUntil('\n', '\r') && reader.MacroText is [.., '\\'])
            reader.ReadChar();
        return null;
    }

    private static Datum Character(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset;
        if (reader.ReadChar() is not { } first)
            return reader.Report(Problems.NothingFollows(reader.MacroText, atEnd: true));

        Rune? byCode = null;
        if (first.Value is 'u' or 'U' && Escapes.ReadDigits(reader, 16, first.Value == 'u' ? 4 : 8) is { } code)
        {
            byCode = Escapes.ToRune(code);
        }
        else if (Reals.Weight(first.Value) < 8 && Escapes.ReadDigits(reader, 8, 2) is { } low)
        {
            byCode =
                reader.Offset == start + 3 && first.Value < '4'
                    ? new Rune((Reals.Weight(first.Value) * 64) + low)
                    : null;
        }
        else
        {
            long afterFirst = reader.Offset;
            while (Rune.IsLetter(first) && reader.PeekChar() is { } next && Rune.IsLetter(next))
                reader.ReadChar();
            if (reader.Offset == afterFirst)
                return CharacterNames.Single(reader, first);
        }

        return CharacterNames.Resolve(reader, reader.GetText(start).ToString(), Names, byCode);
    }

    private static void StringEscape(LispReader reader, Rune letter, StringBuilder text)
    {
        long backslash = SchemeMacros.BackslashBefore(reader);
        if (letter.Value == '\r')
            reader.TryReadChar('\n');
        if (letter.Value is not ('\n' or '\r'))
            text.AppendRune(Meaning(reader, letter) ?? Escapes.Refuse(reader, backslash));
    }

    private static Rune? Meaning(LispReader reader, Rune letter)
    {
        switch (letter.Value)
        {
            case '\\' or '"' or '\'':
                return letter;
            case 'e':
                return new Rune('\e');
            case >= '0' and <= '7':
                reader.UnreadChar();
                return Escapes.ReadDigits(reader, 8, 3) is <= 255 and int octal ? new Rune(octal) : null;
            case 'x' or 'U':
                return Escapes.ToRune(Escapes.ReadDigits(reader, 16, letter.Value == 'x' ? 2 : 8));
            case 'u':
                int? unit = Escapes.ReadDigits(reader, 16, 4);
                return
                    unit is >= 0xD800 and <= 0xDBFF
                    && reader.TryReadChar('\\')
                    && reader.TryReadChar('u')
                    && Escapes.ReadDigits(reader, 16, 4) is >= 0xDC00 and <= 0xDFFF and int low
                    ? new Rune((char)unit, (char)low)
                    : Escapes.ToRune(unit);
            default:
                return Escapes.Mnemonic(letter);
        }
    }

    /// <summary>The rest of a byte string, one character for each byte.</summary>
    private static string ReadBytes(LispReader reader)
    {
        string text = StandardMacros.ReadString(reader, new Rune('"'), static (reader, letter, text) =>
        {
            if (letter.Value is 'u' or 'U')
                Escapes.Refuse(reader, reader.Offset - 2);
            else
                StringEscape(reader, letter, text);
        });
        if (text.AsSpan().ContainsAnyExceptInRange('\0', '\xFF'))
            reader.Report(Problems.Malformed("a byte string holds only characters up to 255", "#\"caf\\303\\251\""));
        return text;
    }

    private static Datum Regexp(LispReader reader, LiteralKind ofText, LiteralKind ofBytes)
    {
        bool isBytes = reader.TryReadChar('#');
        if (!reader.TryReadChar('"'))
            return reader.Report(Problems.Malformed("a regular expression is a string or a byte string", "#rx\"a+\""));
        return isBytes
            ? new LispLiteral(ofBytes, ReadBytes(reader))
            : new LispLiteral(ofText, StandardMacros.ReadString(reader, new Rune('"'), StringEscape));
    }

    private static Datum HereString(LispReader reader, Rune subCharacter, int? argument)
    {
        if (!reader.TryReadChar('<'))
            return reader.Report(Problems.Unreadable(reader.MacroText));

        long openerEnd = reader.Offset;
        var lines = new List<string>();
        bool hasMore = ReadLine(reader, out string terminator);
        while (hasMore)
        {
            hasMore = ReadLine(reader, out string line);
            if (line == terminator)
                return string.Join('\n', lines);
            lines.Add(line);
        }

        return reader.Report(Problems.UnclosedText("here string", $"line {terminator}"), reader.MacroStart, openerEnd);
    }

    /// <summary>False if the input ends the line.</summary>
    private static bool ReadLine(LispReader reader, out string line)
    {
        var text = new StringBuilder();
        Rune? next = reader.ReadChar();
        while (next is { Value: not '\n' } character)
        {
            text.AppendRune(character);
            next = reader.ReadChar();
        }

        line = text.ToString();
        return next is not null;
    }

    private static Datum Prefab(LispReader reader)
    {
        IReadOnlyList<Datum> parts = SchemeMacros.ReadOpener(reader, Openers) is { } closer
            ? reader.ReadDelimitedList(closer)
            : [];
        bool hasKey =
            parts.Count > 0
            && parts[0] switch
            {
                LispSymbol name => !name.IsNil && !name.IsKeyword,
                Cons key when key.AsList() is [LispSymbol, LispInteger count] => count.Value == parts.Count - 1,
                Cons key => key.AsList() is [LispSymbol, ..],
                var other => other is HostObject,
            };
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (!hasKey)
            return reader.Report(
                Problems.Malformed("a prefab structure starts with a key that fits its fields", "#s(point 1 2)")
            );
        var structure = new LispStructure(parts[0], parts.Skip(1));
        return reader.Options.BuildStructure?.Invoke(structure) ?? structure;
    }

    // An entry is not read as a datum, because (a 1) and (a . (1)) are the same list and only the second is an entry.
    private static Datum Hash(LispReader reader, Rune subCharacter, int? argument)
    {
        HashKind? named = reader.ReadToken().Text.ToString().ToUpperInvariant() switch
        {
            "ASH" => HashKind.Equal,
            "ASHEQ" => HashKind.Eq,
            "ASHEQV" => HashKind.Eqv,
            "ASHALW" => HashKind.EqualAlways,
            _ => null,
        };
        if (named is not { } kind)
            return reader.Report(
                Problems.UnknownDispatch(reader.MacroText) with
                {
                    IsIncomplete = reader.PeekChar() is null,
                }
            );
        Diagnostic malformed = Problems.Malformed("a hash table is a list of dotted pairs", "#hash((key . value))");
        if (SchemeMacros.ReadOpener(reader, Openers) is not { } closer)
            return reader.Report(malformed);

        long openerEnd = reader.Offset;
        var entries = new List<KeyValuePair<Datum, Datum>>();
        while (reader.PeekChar(skipWhitespace: true)?.Value != closer)
        {
            long start = reader.Offset;
            if (SchemeMacros.ReadOpener(reader, Openers) is { } entryCloser)
            {
                if (reader.ReadList(entryCloser, DotSyntax.Pair) is Cons entry)
                    entries.Add(new(entry.Car, entry.Cdr));
            }
            else if (!reader.TryReadItem(out Datum? stray))
            {
                return reader.Report(
                    Problems.Unclosed(reader.MacroText[..(int)(openerEnd - reader.MacroStart)], new Rune(closer)),
                    reader.MacroStart,
                    openerEnd
                );
            }
            else if (stray is not null)
            {
                reader.Report(malformed, start, reader.Offset);
            }
        }

        reader.ReadChar();
        return new LispHashTable(kind, entries);
    }
}
