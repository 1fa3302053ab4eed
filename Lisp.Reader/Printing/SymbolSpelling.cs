using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>Finds the plainest text that a readtable reads back as a given symbol (CLHS 22.1.3.3).</summary>
internal static class SymbolSpelling
{
    public static string Of(LispSymbol symbol, Readtable table, PrintRules rules, PrintCase letterCase)
    {
        if (symbol.IsNil && !table.Tokens.NilIsEmptyList)
            return rules.ListBrackets.Open + rules.ListBrackets.Close;
        string prefix = symbol switch
        {
            { IsKeyword: true } => rules.KeywordPrefix,
            { IsInterned: false } => table.HasDispatch('#', ':') && rules.KeywordPrefix != "#:" ? "#:" : "",
            { Package: { } package } => Name(package, table, rules, letterCase, startsToken: true)
                + (symbol.IsInternal ? "::" : ":"),
            _ => "",
        };
        return prefix
            + Name(
                symbol.Name,
                table,
                rules,
                letterCase,
                startsToken: symbol.IsKeyword ? rules.EscapeName is not null : prefix is "" or "#:"
            );
    }

    public static bool IsVisible(Rune c) =>
        !Rune.IsWhiteSpace(c)
        && !TerminalText.IsControl(c)
        && Rune.GetUnicodeCategory(c)
            is not (UnicodeCategory.Surrogate or UnicodeCategory.PrivateUse or UnicodeCategory.OtherNotAssigned);

    private static string Name(string name, Readtable table, PrintRules rules, PrintCase letterCase, bool startsToken)
    {
        ReadtableCase conversion =
            table.Case == ReadtableCase.Invert
                ? ReadtableCase.Invert
                : letterCase switch
                {
                    PrintCase.Lower => ReadtableCase.Downcase,
                    PrintCase.Upper => ReadtableCase.Upcase,
                    _ => ReadtableCase.Preserve,
                };
        string cased = LetterCase.Convert(name, conversion);
        if (LetterCase.Convert(cased, table.Case) != name)
            cased = name;

        bool startsBadly = startsToken && StartsBadly(name, table);
        bool keepsCase = LetterCase.Convert(cased, table.Case) == name;
        if (!startsBadly && keepsCase && name.Length > 0 && Characters.In(name).All(c => IsPlain(c, table)))
            return cased;
        return rules.EscapeName is { } escape ? escape(name) : WithEscapes(name, table, startsBadly);
    }

    /// <summary>A name between bars, or with a backslash before some characters where the table has no bars.</summary>
    private static string WithEscapes(string name, Readtable table, bool startsBadly)
    {
        bool hasBars = table.At('|').Syntax == SyntaxType.MultipleEscape;
        var text = new StringBuilder(hasBars ? "|" : "");
        bool afterReturn = false;
        foreach (Rune c in Characters.In(name))
        {
            bool isSpecial =
                table.At(c.Value).Syntax is SyntaxType.SingleEscape or SyntaxType.MultipleEscape
                || c.Value == '\r'
                || (afterReturn && c.Value == '\n');
            bool needsEscape = hasBars
                ? isSpecial || (table.Tokens.HasStringEscapes && TerminalText.IsControl(c))
                : !IsPlain(c, table)
                    || (text.Length == 0 && startsBadly)
                    || LetterCase.Convert(c.ToString(), table.Case) != c.ToString();
            afterReturn = c.Value == '\r';
            if (!needsEscape)
                text.AppendRune(c);
            else if (table.Tokens.HasStringEscapes && !(hasBars && c.Value == '|'))
                text.Append(CultureInfo.InvariantCulture, $"\\x{c.Value:x};");
            else
                text.Append(hasBars && !table.Tokens.EscapesBetweenBars ? $"|\\{c}|" : $"\\{c}");
        }

        if (hasBars)
            return text.Append('|').ToString();
        return name.Length == 0 ? "||" : text.ToString();
    }

    // R6RS gives a bar no meaning, but its implementations do.
    private static bool IsPlain(Rune c, Readtable table) =>
        table.ContinuesToken(c.Value)
        && IsVisible(c)
        && c.Value != '|'
        && !(c.Value == ':' && table.Tokens.Colons == ColonSyntax.PackageMarker);

    /// <summary>
    /// Whether the name, though made of constituents, would read as a macro, a keyword, a dot or a number.
    /// </summary>
    private static bool StartsBadly(string name, Readtable table)
    {
        if (Rune.DecodeFromUtf16(name, out Rune first, out _) != System.Buffers.OperationStatus.Done)
            return false;
        if (table.At(first.Value).Handler is not null)
            return !(name.StartsWith("#%", StringComparison.Ordinal) && table.HasDispatch('#', '%'));
        if (
            (name == "." && !table.Tokens.DotIsSymbol)
            || (first.Value == ':' && table.Tokens.Colons != ColonSyntax.Constituent)
            || (table.Tokens.ReservesDots && name.Length > 1 && !name.AsSpan().ContainsAnyExcept('.'))
        )
            return true;
        try
        {
            return TokenRules.MayStartNumber(first.Value, 10)
                && table.Tokens.Numbers(name, ReaderOptions.Default) is not null;
        }
        catch (LispException)
        {
            return true;
        }
    }
}
