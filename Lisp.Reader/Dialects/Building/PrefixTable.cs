using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Puts prefixes of any length into a readtable. Where several match, the longest is taken: <c>~</c> and <c>~@</c>
/// become one handler for <c>~</c>, which first tries to read <c>@</c>.
/// </summary>
internal sealed class PrefixTable(Readtable table)
{
    // By the one or two characters that the readtable itself looks up.
    private readonly Dictionary<string, Choice> _choices = [];

    // The options that are about a prefix's first character. They are applied last, so that no later piece undoes them.
    private Dictionary<char, PrefixOptions>? _optionsOfCharacter;
    private (string Prefix, Func<LispReader, Datum?> Read)? _last;

    /// <param name="prefix">The text, which has been consumed when the handler is called.</param>
    /// <param name="read">The handler.</param>
    /// <param name="endsTokens">Whether its first character, if that is new as a macro, also ends a token.</param>
    public void Add(string prefix, Func<LispReader, Datum?> read, bool endsTokens)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(prefix);
        ArgumentNullException.ThrowIfNull(read);
        _last = (prefix, read);
        char first = prefix[0];
        if (prefix.Length == 1 && table.At(first).Dispatcher is { } dispatcher)
            read = AfterDispatch(read, dispatcher, table.GetMacroCharacter(first)!, first);
        if (prefix is ['#', _, ..] && table.GetMacroCharacter(first) is null)
            table.MakeDispatchMacroCharacter(first, nonTerminating: true);
        bool isDispatched = prefix.Length > 1 && table.At(first).Dispatcher is not null;
        string key = isDispatched ? prefix[..2].ToUpperInvariant() : prefix[..1];
        Choice earlier = _choices.GetValueOrDefault(key) ?? Start(key);
        Choice choice = earlier.With(prefix[key.Length..], read);
        _choices[key] = choice;
        if (isDispatched)
        {
            table.SetDispatchMacroCharacter(
                first,
                prefix[1],
                StandardMacros.WithoutArgument((reader, _, _) => choice.Read(reader))
            );
        }
        else
        {
            bool ends = table.At(first).Syntax == SyntaxType.TerminatingMacro || (endsTokens && prefix.Length == 1);
            table.SetMacroCharacter(first, (reader, _) => choice.Read(reader), nonTerminating: !ends);
        }
    }

    public void ChangeLast(PrefixOptions options)
    {
        if (_last is not var (prefix, read))
            throw new InvalidOperationException("Options follow a piece that has a prefix.");
        _optionsOfCharacter ??= [];
        _optionsOfCharacter[prefix[0]] = _optionsOfCharacter.GetValueOrDefault(prefix[0]) | options;
        if (options.HasFlag(PrefixOptions.AllowsCommas))
            Add(prefix, reader => reader.AllowingCommas(read), endsTokens: false);
    }

    /// <summary>A copy of the table, with every option in force.</summary>
    public Readtable Finish()
    {
        Readtable finished = table.Copy();
        if (_optionsOfCharacter is null)
            return finished;
        foreach ((char character, PrefixOptions options) in _optionsOfCharacter)
        {
            if (finished.GetMacroCharacter(character) is not { } handler)
                continue;
            bool ends = options.HasFlag(PrefixOptions.EndsSymbols) || finished.At(character).EndsToken;
            bool mayStandAlone = options.HasFlag(PrefixOptions.IsSymbolAlone);
            finished.SetMacroCharacter(character, mayStandAlone ? OrSymbol(handler) : handler, nonTerminating: !ends);
        }

        return finished;
    }

    private static MacroHandler OrSymbol(MacroHandler handler) =>
        (reader, character) =>
            IsAtEndOfForms(reader) ? reader.Intern(character.ToString()) : handler(reader, character);

    private static bool IsAtEndOfForms(LispReader reader) =>
        reader.PeekChar() is not { } next
        || reader.Readtable.GetSyntaxType(next) == SyntaxType.Whitespace
        || next == reader.AwaitedDelimiter
        || reader.Readtable.GetMacroCharacter(next) == StandardMacros.Closer;

    /// <summary>The longer prefixes that a dispatch character already has still come first.</summary>
    private static Func<LispReader, Datum?> AfterDispatch(
        Func<LispReader, Datum?> read,
        Dispatcher dispatcher,
        MacroHandler dispatch,
        char character
    ) =>
        reader =>
            reader.PeekChar() is { } next && dispatcher.Get(next) is not null
                ? dispatch(reader, new(character))
                : read(reader);

    /// <summary>If no prefix matches, the characters mean what they did before.</summary>
    private Choice Start(string key)
    {
        if (key is [var dispatch, var sub])
        {
            DispatchHandler? old = table.GetDispatchMacroCharacter(dispatch, sub);
            return new Choice(reader =>
                old is null ? reader.Report(Problems.UnknownDispatch(reader.MacroText)) : old(reader, new(sub), null)
            );
        }

        MacroHandler? handler = table.GetMacroCharacter(key[0]);
        return new Choice(reader => handler is null ? ReadAsToken(reader) : handler(reader, new(key[0])));
    }

    private static Datum ReadAsToken(LispReader reader)
    {
        reader.Rewind(reader.MacroStart);
        return reader.ReadAtom();
    }

    /// <summary>What a character means: the longest of its prefixes that matches, or else what it meant before.</summary>
    /// <param name="remainder">The rest of the longest prefix. Null if there is none.</param>
    /// <param name="read">The handler for that prefix, or the earlier meaning.</param>
    /// <param name="otherwise">The choice among the other prefixes.</param>
    private sealed class Choice(string? remainder, Func<LispReader, Datum?> read, Choice? otherwise)
    {
        public Choice(Func<LispReader, Datum?> earlier)
            : this(remainder: null, earlier, otherwise: null) { }

        public Choice With(string rest, Func<LispReader, Datum?> handler) =>
            remainder is not null && remainder.Length > rest.Length
                ? new Choice(remainder, read, otherwise!.With(rest, handler))
                : new Choice(rest, handler, this);

        public Datum? Read(LispReader reader) =>
            remainder is null || TryRead(reader, remainder) ? read(reader) : otherwise!.Read(reader);
    }

    /// <summary>Consumes a text if it comes next.</summary>
    public static bool TryRead(LispReader reader, string text)
    {
        long start = reader.Offset;
        foreach (Rune character in text.EnumerateRunes())
        {
            if (reader.TryReadChar(character))
                continue;
            if (reader.Offset > start)
                reader.Rewind(start);
            return false;
        }

        return true;
    }
}
