using System.Text;

namespace Lisp.Reader;

/// <summary>
/// The macro handler of a dispatch character, with its sub-characters. Immutable, so copies of a table share it.
/// </summary>
internal sealed class Dispatcher(Dictionary<Rune, DispatchHandler> handlers)
{
    private readonly DispatchHandler?[] _ascii = Spread(handlers);

    public IEnumerable<Rune> SubCharacters => handlers.Keys;

    public DispatchHandler? Get(Rune subCharacter) =>
        subCharacter.IsAscii ? _ascii[subCharacter.Value] : handlers.GetValueOrDefault(Normalize(subCharacter));

    public Dispatcher With(Rune subCharacter, DispatchHandler? handler)
    {
        var changed = new Dictionary<Rune, DispatchHandler>(handlers);
        if (handler is null)
            changed.Remove(Normalize(subCharacter));
        else
            changed[Normalize(subCharacter)] = handler;
        return new Dispatcher(changed);
    }

    public Datum? Read(LispReader reader, Rune character)
    {
        long? number = null;
        Rune? next = reader.ReadChar();
        while (next is { Value: >= '0' and <= '9' } digit)
        {
            number = Math.Min(((number ?? 0) * 10) + digit.Value - '0', int.MaxValue + 1L);
            next = reader.ReadChar();
        }

        if (next is not { } subCharacter)
            return reader.Report(Problems.NothingFollows(reader.MacroText, atEnd: true));
        if (Get(subCharacter) is { } handler)
        {
            // A label may have any number of digits, since it is looked up by its text.
            if (number > int.MaxValue && !reader.IsSuppressed && !IsForLabels(handler))
                reader.Report(Problems.ArgumentTooLarge);
            return handler(reader, subCharacter, number > int.MaxValue ? int.MaxValue : (int?)number);
        }

        if (subCharacter.Value == '!' && StandardMacros.TrySkipScriptLine(reader))
            return null;

        // Skipped code may use another implementation's syntax. As in SBCL, the form after it counts as the one
        // skipped.
        if (reader.IsSuppressed)
            return null;
        Datum placeholder = reader.Report(Problems.UnknownDispatch(reader.MacroText));
        if (reader.Readtable.GetSyntaxType(subCharacter) is SyntaxType.TerminatingMacro or SyntaxType.Whitespace)
            reader.UnreadChar();
        else
            reader.ReadToken();
        return reader.PeekChar()?.Value is '(' or '"' ? null : placeholder;
    }

    private static bool IsForLabels(DispatchHandler handler) => handler == Labels.Define || handler == Labels.Refer;

    /// <summary>The handlers of the ASCII sub-characters by their codes, in both cases.</summary>
    private static DispatchHandler?[] Spread(Dictionary<Rune, DispatchHandler> handlers)
    {
        var ascii = new DispatchHandler?[128];
        foreach ((Rune subCharacter, DispatchHandler handler) in handlers)
        {
            if (!subCharacter.IsAscii)
                continue;
            ascii[subCharacter.Value] = handler;
            ascii[Rune.ToLowerInvariant(subCharacter).Value] = handler;
        }

        return ascii;
    }

    private static Rune Normalize(Rune c) => c.IsAscii ? Rune.ToUpperInvariant(c) : LetterCase.Upper(c);
}
