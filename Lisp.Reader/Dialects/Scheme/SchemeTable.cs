using System.Numerics;
using System.Text;

namespace Lisp.Reader;

/// <summary>Builds a readtable of the Scheme family. It starts with what all of them share.</summary>
internal sealed class SchemeTable
{
    private readonly Dictionary<string, Func<LispReader, Datum?>> _words = new(StringComparer.Ordinal);
    private readonly bool _wordsIgnoreCase;

    public SchemeTable(
        TokenRules tokens,
        ReadtableCase letterCase = ReadtableCase.Preserve,
        bool wordsIgnoreCase = true
    )
    {
        _wordsIgnoreCase = wordsIgnoreCase;
        Table = new Readtable(tokens, letterCase) { StringEscape = '\\' };
        Table.SetSyntax(
            SyntaxType.Whitespace,
            " \t\n\v\f\r\u0085\u00A0\u1680\u2000\u2001\u2002"
                + "\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A\u2028\u2029\u202F\u205F\u3000"
        );
        Table.SetSyntax(SyntaxType.SingleEscape, '\\');
        Table.SetSyntax(SyntaxType.MultipleEscape, '|');
        foreach (char reserved in "[]{}")
            Table.SetMacroCharacter(reserved, SchemeMacros.Reserved);
        Brackets("()", DotSyntax.Tail);
        Table.SetMacroCharacter('\'', StandardMacros.Abbreviation(StandardSymbols.SchemeQuote));
        Table.SetMacroCharacter(';', StandardMacros.LineComment);
        Strings(SchemeMacros.StringEscape);
        Table.SetMacroCharacter('`', StandardMacros.Backquote);
        Table.SetMacroCharacter(',', StandardMacros.Comma);
        Table.SetBackquoteHandler(BackquoteMark.Backquote, (_, template) =>
            StandardMacros.Wrap(LispSymbol.Quasiquote, template)
        );
        Table.SetBackquoteHandler(BackquoteMark.Comma, (_, operand) =>
            StandardMacros.Wrap(LispSymbol.Unquote, operand)
        );
        Table.SetBackquoteHandler(BackquoteMark.CommaAt, (_, operand) =>
            StandardMacros.Wrap(LispSymbol.UnquoteSplicing, operand)
        );

        Table.MakeDispatchMacroCharacter('#', nonTerminating: true);
        Sharp('(', (reader, _, _) => new LispVector(reader.ReadDelimitedList(')')));
        Sharp('|', StandardMacros.SharpsignVerticalBar);
        Sharp(';', SchemeMacros.DatumComment);
        Sharp('!', SchemeMacros.Directive);
        foreach (char prefix in "bodxei")
            Sharp(prefix, SchemeMacros.PrefixedNumber);
        Word("lang", SchemeMacros.Lang);
        foreach (string word in (string[])["t", "true", "T", "f", "false", "F"])
            Word(word, reader =>
                SchemeMacros.Delimited(reader, LispBoolean.Of(word[0] is 't' or 'T'), sharpDelimits: wordsIgnoreCase)
            );
    }

    public Readtable Table { get; }

    public SchemeTable Brackets(string pairs, DotSyntax dots)
    {
        for (int i = 0; i < pairs.Length; i += 2)
        {
            Table.SetMacroCharacter(pairs[i], StandardMacros.List(pairs[i + 1], dots));
            Table.SetMacroCharacter(pairs[i + 1], StandardMacros.Closer);
        }

        return this;
    }

    public SchemeTable Sharp(char subCharacter, DispatchHandler handler)
    {
        Table.SetDispatchMacroCharacter('#', subCharacter, StandardMacros.WithoutArgument(handler));
        return this;
    }

    /// <summary>
    /// Gives some sub-characters a meaning after a number, as in <c>#2a</c>. Without one they keep what they have.
    /// </summary>
    public SchemeTable Numbered(string subCharacters, Func<LispReader, int, Datum?> read)
    {
        foreach (char subCharacter in subCharacters)
        {
            DispatchHandler? plain = Table.GetDispatchMacroCharacter('#', subCharacter);
            Table.SetDispatchMacroCharacter('#', subCharacter, (reader, letter, argument) =>
            {
                if (argument is { } number)
                    return read(reader, number);
                return plain is null
                    ? reader.Report(Problems.UnknownDispatch(reader.MacroText))
                    : plain(reader, letter, null);
            });
        }

        return this;
    }

    /// <summary>Adds SRFI 4's vectors of one numeric type, but for <c>#u8</c>.</summary>
    public SchemeTable UniformVectors(params string[] inexactTags)
    {
        foreach (int bits in (ReadOnlySpan<int>)[8, 16, 32, 64])
        {
            BigInteger range = BigInteger.One << bits;
            Uniform(
                $"s{bits}",
                item => item is LispInteger(var n) && n >= -range / 2 && n < range / 2,
                $"signed {bits}-bit integers"
            );
            if (bits > 8)
                Uniform(
                    $"u{bits}",
                    item => item is LispInteger(var n) && n >= 0 && n < range,
                    $"unsigned {bits}-bit integers"
                );
        }

        foreach (string tag in inexactTags)
            Uniform(tag, tag[0] == 'f' ? Reals.IsReal : Reals.IsNumber, tag[0] == 'f' ? "real numbers" : "numbers");
        return this;
    }

    public SchemeTable Uniform(string tag, Func<Datum, bool> fits, string what) =>
        Word(tag, reader => new LispUniformVector(tag, SchemeMacros.ReadNumbers(reader, "(", fits, what) ?? []));

    public SchemeTable Strings(Action<LispReader, Rune, StringBuilder> escape)
    {
        Table.SetMacroCharacter('"', (reader, quote) =>
            new LispString(StandardMacros.ReadString(reader, quote, escape))
        );
        return this;
    }

    /// <summary>
    /// Adds syntax that starts with <c>#</c> and a word, such as <c>#true</c> or <c>#vu8</c>. Several words may share a
    /// first letter.
    /// </summary>
    public SchemeTable Word(string word, Func<LispReader, Datum?> read)
    {
        _words[word] = read;
        return Sharp(word[0], ReadWord);
    }

    public SchemeTable Characters(params (string Name, int Code)[] names)
    {
        Dictionary<string, Rune> table = CharacterNames.Read(StringComparer.Ordinal, names);
        return Sharp('\\', (reader, _, _) => SchemeMacros.Character(reader, table));
    }

    public SchemeTable DatumLabels()
    {
        Table.SetDispatchMacroCharacter('#', '=', Labels.Define);
        Table.SetDispatchMacroCharacter('#', '#', Labels.Refer);
        return this;
    }

    public SchemeTable SyntaxAbbreviations() =>
        Sharp('\'', (reader, _, _) => StandardMacros.Wrap(StandardSymbols.Syntax, reader.Read()))
            .Sharp('`', (reader, _, _) => StandardMacros.Wrap(StandardSymbols.Quasisyntax, reader.Read()))
            .Sharp(',', (reader, _, _) =>
                StandardMacros.Wrap(
                    reader.TryReadChar('@') ? StandardSymbols.UnsyntaxSplicing : StandardSymbols.Unsyntax,
                    reader.Read()
                )
            );

    public Readtable Freeze() => Table.FreezeAsStandard();

    private Datum? ReadWord(LispReader reader, Rune subCharacter, int? argument)
    {
        long start = reader.Offset - 1;
        while (reader.PeekChar() is { IsAscii: true } next && Rune.IsLetterOrDigit(next))
            reader.ReadChar();
        string word = reader.GetText(start).ToString();
        if (_words.TryGetValue(_wordsIgnoreCase ? word.ToLowerInvariant() : word, out Func<LispReader, Datum?>? read))
            return read(reader);
        bool isCut =
            reader.PeekChar() is null && _words.Keys.Any(known => known.StartsWith(word, StringComparison.Ordinal));
        reader.Report(Problems.UnknownDispatch(reader.MacroText) with { IsIncomplete = isCut });
        return null;
    }
}
