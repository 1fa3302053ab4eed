using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A library's reader macro, of which only the shape is known. See <see cref="Readtable.Declare"/>. <c>#L=form</c> has
/// the prefix <c>#L</c>, and reads one datum after it.
/// </summary>
/// <param name="Prefix">The macro character, or a dispatch character and a sub-character.</param>
/// <param name="Read">Reads what follows the prefix.</param>
/// <param name="Closer">The character that ends it, if it is a list.</param>
internal sealed record DeclaredMacro(string Prefix, Func<LispReader, Datum> Read, Rune? Closer = null)
{
    private const string ListShape = "=list";

    /// <summary>The macro that a declaration describes, or null if it is malformed.</summary>
    public static DeclaredMacro? Parse(string declaration)
    {
        if (declaration.Length == 0 || declaration.Any(char.IsWhiteSpace))
            return null;

        // The last character may be a closer, and so an equals sign too.
        int equals = declaration.AsSpan(..^1).LastIndexOf('=');
        if (equals < 0 || !IsPrefix(declaration[..equals]))
            return null;

        string prefix = declaration[..equals];
        string shape = declaration[equals..];
        if (shape == "=form")
            return new DeclaredMacro(prefix, ReadForm);
        if (shape == "=token")
            return new DeclaredMacro(prefix, ReadToken);
        if (shape.StartsWith(ListShape, StringComparison.Ordinal) && RunesOf(shape[ListShape.Length..]) is [var closer])
            return new DeclaredMacro(prefix, reader => ReadList(reader, closer), closer);
        return null;
    }

    public void AddTo(Readtable table)
    {
        if (Closer is { } closer && table.GetSyntaxType(closer) != SyntaxType.TerminatingMacro)
            table.SetMacroCharacter(closer, StandardMacros.Closer);

        Rune[] characters = RunesOf(Prefix);
        if (characters is [var dispatch, var subCharacter])
        {
            if (!table.IsDispatchMacroCharacter(dispatch))
                table.MakeDispatchMacroCharacter(dispatch, nonTerminating: true);
            table.SetDispatchMacroCharacter(dispatch, subCharacter, (reader, _, _) => Read(reader));
            return;
        }

        // A prefix may still stand inside a name, as in set!.
        bool nonTerminating = Closer is null && !table.At(characters[0].Value).EndsToken;
        table.SetMacroCharacter(characters[0], (reader, _) => Read(reader), nonTerminating);
    }

    private static Rune[] RunesOf(string text) => [.. text.EnumerateRunes()];

    private static bool IsPrefix(string text) => RunesOf(text) is [_] or [_, not { Value: >= '0' and <= '9' }];

    private static LispTagged ReadForm(LispReader reader) =>
        new(reader.MacroText.ToString(), [reader.Read()]) { IsMacro = true };

    private static LispTagged ReadList(LispReader reader, Rune closer) =>
        new(reader.MacroText.ToString(), reader.ReadDelimitedList(closer), $"{closer}") { IsMacro = true };

    private static LispLiteral ReadToken(LispReader reader)
    {
        reader.ReadToken();
        return new LispLiteral(LiteralKind.Verbatim, reader.MacroText.ToString());
    }
}
