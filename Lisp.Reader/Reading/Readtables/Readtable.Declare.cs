using System.Text;

namespace Lisp.Reader;

public sealed partial class Readtable
{
    /// <summary>The characters of each macro that <see cref="Declare"/> has added, such as <c>#L</c>.</summary>
    public IReadOnlyList<string> Declared { get; private set; } = [];

    /// <summary>
    /// Declares how much text a library's reader macro takes, so that code which uses it can be read without running
    /// any. A use of it reads as a <see cref="LispTagged"/>, or for a token as a <see cref="LispLiteral"/>.
    /// </summary>
    /// <param name="macro">
    /// A character, or a dispatch character and a sub-character, and then <c>=form</c> for one datum, <c>=token</c> for
    /// a token, or <c>=list</c> and a closer for data up to that: <c>#L=form</c>, <c>#_=token</c>, <c>[=list]</c>.
    /// </param>
    /// <exception cref="FormatException">It is none of these.</exception>
    public void Declare(string macro)
    {
        ArgumentNullException.ThrowIfNull(macro);
        int split = Math.Max(macro.AsSpan(0, Math.Max(macro.Length - 1, 0)).LastIndexOf('='), 0);
        Rune[] characters = [.. macro[..split].EnumerateRunes()];
        Rune? closer =
            macro[split..].StartsWith("=list", StringComparison.Ordinal)
            && macro[(split + 5)..].EnumerateRunes().ToArray() is [var only]
                ? only
                : null;
        Func<LispReader, Datum>? read = macro[split..] switch
        {
            "=form" => reader => new LispTagged(reader.MacroText.ToString(), [reader.Read()]) { IsMacro = true },
            "=token" => ReadDeclaredToken,
            _ when closer is { } end => reader => new LispTagged(
                reader.MacroText.ToString(),
                reader.ReadDelimitedList(end),
                $"{end}"
            )
            {
                IsMacro = true,
            },
            _ => null,
        };
        if (
            read is null
            || characters is not ([_] or [_, not { Value: >= '0' and <= '9' }])
            || macro.Any(char.IsWhiteSpace)
        )
            throw new FormatException($"'{macro}' declares no macro. Write it as '#L=form', '#_=token' or '[=list]'.");

        if (closer is { } last && GetSyntaxType(last) != SyntaxType.TerminatingMacro)
            SetMacroCharacter(last, StandardMacros.Closer);
        if (characters is [var dispatch, var subCharacter])
        {
            if (At(dispatch.Value).Dispatcher is null)
                MakeDispatchMacroCharacter(dispatch, nonTerminating: true);
            SetDispatchMacroCharacter(dispatch, subCharacter, (reader, _, _) => read(reader));
        }
        else
        {
            // A prefix may still stand inside a name, as in set!.
            SetMacroCharacter(
                characters[0],
                (reader, _) => read(reader),
                nonTerminating: closer is null && !At(characters[0].Value).EndsToken
            );
        }

        Declared = [.. Declared, macro[..split]];
    }

    private static LispLiteral ReadDeclaredToken(LispReader reader)
    {
        reader.ReadToken();
        return new LispLiteral(LiteralKind.Verbatim, reader.MacroText.ToString());
    }
}
