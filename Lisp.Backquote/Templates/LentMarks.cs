using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Lends the usual marks to the text of a template or pattern in a dialect that has none, as a data format has not.
/// Without them, the <c>,x</c> of <c>(at ,x)</c> would be a symbol.
/// </summary>
internal static class LentMarks
{
    /// <summary>The options themselves, if their readtable has a comma of its own.</summary>
    public static ReaderOptions AddTo(ReaderOptions options)
    {
        Readtable own = options.Readtable;
        if (own.GetBackquoteHandler(BackquoteMark.Comma) is not null)
            return options;

        Readtable table = own.Copy();
        bool isInSymbols = own.GetSyntaxType(',') is SyntaxType.Constituent or SyntaxType.NonTerminatingMacro;
        table.SetMacroCharacter(',', (reader, comma) => ReadComma(reader, comma, own), nonTerminating: isInSymbols);
        if (own.GetSyntaxType('`') == SyntaxType.Constituent)
            table.SetMacroCharacter('`', (reader, _) => new Backquoted(reader.Read()), nonTerminating: true);
        return options with { Readtable = table };
    }

    /// <summary>Where the format has a use for commas, only one that a name follows at once is a hole.</summary>
    private static Datum? ReadComma(LispReader reader, Rune comma, Readtable own)
    {
        if (reader.TryReadChar('@'))
            return new Comma(reader.Read(), BackquoteMark.CommaAt);

        bool nameFollows = reader.PeekChar() is { } next && (Rune.IsLetter(next) || next.Value == '_');
        if (nameFollows || own.GetSyntaxType(comma) == SyntaxType.Constituent)
            return new Comma(reader.Read());
        return own.GetMacroCharacter(comma)?.Invoke(reader, comma);
    }
}
