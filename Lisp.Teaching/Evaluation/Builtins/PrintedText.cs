using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>
/// A value as the dialect's real implementation prints it: <c>("a" #\b)</c> with escapes, as by <c>prin1</c>, and
/// <c>(a b)</c> without. The library's printer aims only at text that reads back, so some atoms are spelled here.
/// </summary>
/// <param name="machine">The evaluator.</param>
/// <param name="escapes">Whether the text is to read back.</param>
/// <param name="isForPeople">
/// Whether the text is only shown, and the program cannot compute with it. Then the evaluator's wording of an error
/// will do.
/// </param>
internal sealed partial class PrintedText(Machine machine, bool escapes, bool isForPeople)
{
    public string Of(Datum value)
    {
        var spellings = new Dictionary<Datum, string>(ReferenceEqualityComparer.Instance);
        value = machine.Changed.LatestThroughout(value);
        foreach (Datum part in value.DescendantsAndSelf())
        {
            if (SpellingOf(part) is { } spelling)
                spellings[part] = spelling;
        }

        var options = new PrinterOptions
        {
            Dialect = DialectInForce(),
            Abbreviate = Abbreviates(),
            Sharing = Sharing.WhenNeeded,
            Spellings = spellings,
            MaxLength = OutputStream.MaxLength,
        };
        string text = LispPrinter.Print(value, options);
        machine.Spend(text.Length);
        return text;
    }

    /// <summary>
    /// How a symbol is printed depends on the letter case of the current readtable (CLHS 22.1.3.3.2).
    /// </summary>
    private Dialect DialectInForce()
    {
        ReadtableCase? letterCase = machine.Reading.Current?.Case;
        if (letterCase is null || letterCase == machine.Dialect.Readtable.Case)
            return machine.Dialect;

        Readtable table = machine.Dialect.Readtable.Copy();
        table.Case = letterCase.Value;
        return machine.Dialect with { Readtable = table };
    }

    /// <summary>
    /// Whether <c>(quote x)</c> is printed as <c>'x</c>. Of the Schemes, only Chez's display does so.
    /// </summary>
    private bool Abbreviates()
    {
        if (machine.IsScheme)
            return !escapes && machine.Library.ListName is not ("guile" or "racket");
        return machine.Globals[machine.Dialect.Intern("*print-pretty*")] is not { IsNil: true };
    }

    private string? SpellingOf(Datum part) =>
        part switch
        {
            HostObject(Condition condition) when !escapes && (isForPeople || condition.HasProgramsWords) =>
                condition.Message,
            HostObject(not IHostContainer) => throw Unprintable(part),
            LispFloat number => SpellingOf(number),
            LispString(var text) when !escapes => text,
            LispString(var text) when machine.IsEmacs => $"\"{Escaped(Escaped(text, '\\'), '"')}\"",
            LispCharacter(var character) when !escapes => character.ToString(),
            LispCharacter({ Value: ' ' }) when machine.IsCommonLisp => "#\\ ",
            LispCharacter(var character) when HasOwnName(character) => throw Unprintable(part),
            LispHashTable { Parts.Count: > 2 } => throw Unprintable(part),
            LispSymbol { IsNil: false } symbol => SpellingOf(symbol),
            _ => null,
        };

    /// <summary>
    /// Whether each implementation has its own way to write a character. SBCL names all beyond ASCII.
    /// </summary>
    private bool HasOwnName(Rune character)
    {
        if (character.Value == 0)
            return machine.IsCommonLisp;
        if (character.IsAscii)
            return Rune.IsControl(character) && character.Value is not ('\n' or '\t' or '\r');
        return machine.IsCommonLisp || !Rune.IsLetter(character);
    }

    private string? SpellingOf(LispSymbol symbol)
    {
        if (symbol.IsKeyword && !machine.IsCommonLisp)
            return null;
        bool changesCase =
            machine.IsCommonLisp && machine.Reading.Current?.Case is ReadtableCase.Invert or ReadtableCase.Downcase;
        if (!escapes)
            return changesCase ? throw Unprintable(symbol) : symbol.Name;
        if (machine.Library.ListName is "r6rs" or "chez")
            return HexDigits().Replace(symbol.ToString(machine.Dialect), digits => digits.Value.ToUpperInvariant());
        if (!machine.IsEmacs)
            return null;

        // Emacs 28 does not mark an uninterned symbol, and escapes every dot and question mark.
        string text = new SymbolTable().Intern(symbol.Name).ToString(machine.Dialect);
        string bare = text.Replace("\\.", ".", StringComparison.Ordinal).Replace("\\?", "?", StringComparison.Ordinal);
        return symbol.Name.AsSpan().ContainsAny('.', '?') || !symbol.IsInterned
            ? Escaped(Escaped(bare, '.'), '?')
            : null;
    }

    private string? SpellingOf(LispFloat number)
    {
        if (machine.IsCommonLisp)
            return Arithmetic.InUsualFormat(number).ToString(machine.Dialect);

        // Each implementation has its own rule for when and how it writes an exponent.
        (double least, double limit) = machine.Library.ListName switch
        {
            "elisp" => (1e-4, 1e15),
            "racket" => (1e-7, 1e13),
            "guile" => (1e-3, 1e7),
            _ => (1e-3, 1e10),
        };
        double size = Math.Abs(number.Value);
        bool hasNoExponent = size == 0 || double.IsInfinity(size) || (size >= least && size < limit);
        bool isSchemesNaN = machine.IsScheme && double.IsNaN(size);
        return hasNoExponent || isSchemesNaN ? null : throw Unprintable(number);
    }

    /// <summary>The digits of an escape in a symbol, which Chez Scheme writes in upper case.</summary>
    [GeneratedRegex(@"(?<=\\x)[0-9a-f]+")]
    private static partial Regex HexDigits();

    private static string Escaped(string text, char special) =>
        text.Replace($"{special}", $"\\{special}", StringComparison.Ordinal);

    private LispException Unprintable(Datum part) =>
        Machine.Refuse($"the text that a real Lisp prints for {machine.Show(part)}");
}
