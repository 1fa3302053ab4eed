using System.Buffers;
using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// What a file has done to its own reading so far. Either the text of a template or that of its expansion may then mean
/// something else.
/// </summary>
/// <param name="declared">
/// The macros whose shapes are known. If there are any, they are taken for all that another readtable adds.
/// </param>
internal sealed partial class ReaderChanges(IReadOnlyList<string> declared)
{
    // Above this base, list and nil are numbers.
    private const int HighestSafeBase = 23;

    private static readonly SearchValues<string> Words = SearchValues.Create(
        ["READ", "SYNTAX", "MACRO-CHARACTER", "CASE-SENSITIVE"],
        StringComparison.Ordinal
    );

    private readonly Dictionary<string, SyntaxNode> _macros = new(StringComparer.OrdinalIgnoreCase);
    private (SyntaxNode Cause, long Offset)? _macroUse;
    private (SyntaxNode Cause, bool IsInverted)? _case;
    private (SyntaxNode Cause, bool IsSafe)? _base;

    /// <summary>The form that made a readtable current of which nothing is known.</summary>
    public SyntaxNode? UnknownReadtable { get; private set; }

    /// <summary>Whether <see cref="Note"/> may have a use for calls of this name.</summary>
    public static bool Watches(string name) => name is "LOAD" || (name.Length > 8 && name.AsSpan().ContainsAny(Words));

    /// <summary>Notes an effect of a top-level form. Says whether it brought back the standard readtable.</summary>
    public bool Note(Effect effect, SyntaxNode form, bool mayBeSwitch)
    {
        switch (effect)
        {
            case ("IN-READTABLE", [LispSymbol("STANDARD" or "COMMON-LISP") { IsKeyword: true }], var isCertain):
                return isCertain && Reset();
            case ("IN-READTABLE", [LispSymbol("CURRENT") { IsKeyword: true }], _):
                break;
            case (
                "SET-MACRO-CHARACTER"
                    or "MAKE-DISPATCH-MACRO-CHARACTER"
                    or "SET-SYNTAX-FROM-CHAR",
                [LispCharacter(var character), ..],
                _
            ):
                _macros.TryAdd($"{character}", form);
                break;
            case ("SET-DISPATCH-MACRO-CHARACTER", [LispCharacter(var character), LispCharacter(var sub), ..], _):
                _macros.TryAdd($"{character}{sub}", form);
                break;
            case ("READ-HASH-EXTEND", [LispCharacter(var sub), ..], _):
                _macros.TryAdd($"#{sub}", form);
                break;

            // Another file may define the characters that the standard leaves to the programmer (CLHS 2.1.4).
            case ("LOAD", [_, ..], _):
                foreach (char reserved in "[]{}")
                    _macros.TryAdd($"{reserved}", form);
                break;
            case ("IN-READTABLE", [LispSymbol("MODERN")], _):
            case ("MAKE-DISPATCH-MACRO-CHARACTER", [_, ..], _) or ("COPY-READTABLE", [_, LispSymbol("*READTABLE*")], _):
            case (
                "READ-ENABLE"
                    or "READ-DISABLE",
                [
                    Cons
                    (
                        _,
                        Cons
                        (LispSymbol("case-insensitive" or "curly-infix" or "square-brackets" or "r7rs-symbols"), _)
                    ),
                    ..,
                ],
                _
            ):
            case (
                "CASE-SENSITIVE"
                    or "READ-CASE-SENSITIVE"
                    or "CURRENT-READTABLE"
                    or "SET-READ-SYNTAX!",
                [not LispBoolean { Value: true }, ..],
                _
            ):
            case var _ when mayBeSwitch && declared.Count == 0 && Switch().IsMatch(effect.Name):
                UnknownReadtable ??= form;
                break;
        }

        return false;
    }

    /// <inheritdoc cref="Note"/>
    public bool Assign(Datum place, Datum value, bool isCertain, SyntaxNode form)
    {
        switch (place, value)
        {
            case (
                LispSymbol
                ("*READTABLE*"),
                Cons
                (LispSymbol("COPY-READTABLE"), Cons({ IsNil: true }, { IsNil: true }))
            ):
                return isCertain && Reset();
            case (
                LispSymbol
                ("*READTABLE*"),
                not Cons
                (LispSymbol("COPY-READTABLE"), { IsNil: true } or Cons(LispSymbol("*READTABLE*"), { IsNil: true }))
            ):
                UnknownReadtable ??= form;
                break;
            case (Cons(LispSymbol("READTABLE-CASE"), _), not LispSymbol("UPCASE")):
                _case = (form, value is LispSymbol("INVERT") { IsKeyword: true } && _case?.IsInverted != false);
                break;

            // Under another base, 10 is not ten; so nothing brings the standard base back for certain.
            case (LispSymbol("*READ-BASE*"), _) when _base is not null || !value.Equals(LispInteger.Of(10)):
                _base = (
                    form,
                    _base is null && value is LispInteger(var radix) && radix > 10 && radix <= HighestSafeBase
                );
                break;
        }

        return false;
    }

    /// <summary>
    /// Looks through a top-level node for the first use of a macro character of the file's own. Nobody knows how far
    /// that reads.
    /// </summary>
    public void Scan(SyntaxNode form)
    {
        if (_macroUse is not null || _macros.Count == 0 || !_macros.Keys.Any(macro => MayUse(form, macro)))
            return;
        foreach (SyntaxNode leaf in form.DescendantsAndSelf().Where(node => node.Children.Count == 0))
        {
            if (MacroIn(SyntaxOf(leaf)) is { } cause)
            {
                _macroUse = (cause, leaf.StartOffset);
                return;
            }
        }
    }

    /// <summary>Why a template may not be what it was read as, or null.</summary>
    public string? WhyLeft(SyntaxNode template)
    {
        if (_macroUse is var (definition, offset) && offset < template.EndOffset)
            return $"the text up to its end uses a macro character that {Line(definition)} may define";
        if (
            _case is var (caseChange, isInverted)
            && (
                !isInverted
                || Has(node => node is { Datum: LispSymbol, Children.Count: 0 } && node.Text.Any(char.IsUpper))
            )
        )
            return $"{Line(caseChange)} sets the readtable case";
        if (
            _base is var (baseChange, isSafe)
            && (!isSafe || Has(node => node.Datum is LispInteger or LispRatio && node.TextSpan.ContainsAny('.', '#')))
        )
            return $"{Line(baseChange)} sets the base of numbers";
        return
            template.TextSpan.Contains('#')
            && Has(node =>
                node.TextSpan is ['#', 'c' or 'C', 'i' or 'I' or 's' or 'S', ..] or "#!fold-case" or "#!no-fold-case"
            )
            ? "it switches the folding of letter case"
            : null;

        bool Has(Func<SyntaxNode, bool> test) => template.Read().Any(test);
    }

    /// <summary>Why the text of an expansion may not be read as it is meant, or null.</summary>
    public string? WhyUnwritable(string text) =>
        _macros.Count > 0 && MacroIn(Strings().Replace(text, "\"")) is { } cause
            ? $"its expansion would use a macro character that {Line(cause)} may define"
            : null;

    // Digits may stand between the two characters of a dispatch macro.
    private static bool MayUse(SyntaxNode form, string macro) =>
        form.TextSpan.Contains(macro, StringComparison.OrdinalIgnoreCase)
        || (
            macro.Length > 1
            && form.TextSpan.Contains(macro[0])
            && form.TextSpan.Contains(macro.AsSpan(1), StringComparison.OrdinalIgnoreCase)
            && form.MayHaveLabel()
        );

    private static string Line(SyntaxNode cause) => FormattableString.Invariant($"line {cause.Span.Start.Line}");

    /// <summary>The characters of a leaf that the readtable is asked about.</summary>
    private static string SyntaxOf(SyntaxNode leaf) =>
        leaf.TextSpan switch
        {
            ['"' or ';', ..] => leaf.Text[..1],
            ['#', '\\' or '|', ..] => leaf.Text[..2],
            ['#', ..] => string.Concat(leaf.Text.Where(c => !char.IsAsciiDigit(c))),
            _ => leaf.Text,
        };

    [GeneratedRegex(
        """
            "(\\.|[^"\\])*"
            """,
        RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Strings();

    /// <summary>
    /// The standard's own operators, and libraries' in the manner of enable-sql-reader-syntax, in-readtable and
    /// use-syntax.
    /// </summary>
    [GeneratedRegex(
        @"(^|-)(ENABLE|USE|IN|INSTALL|SET|SETUP|MERGE)-(.*-)?(SYNTAX|READER|READTABLES?|READ-MACROS?|"
            + @"MACRO-CHARACTERS?)(-|$)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Switch();

    private SyntaxNode? MacroIn(string text) =>
        _macros
            .FirstOrDefault(macro =>
                text.Contains(macro.Key, StringComparison.OrdinalIgnoreCase) && !IsDeclared(macro.Key)
            )
            .Value;

    private bool IsDeclared(string macro) =>
        declared.Any(known =>
            known.StartsWith(macro, StringComparison.OrdinalIgnoreCase)
            || (known, macro) is ("[", "]") or ("{", "}") or ("<", ">")
        );

    private bool Reset()
    {
        bool wasChanged = UnknownReadtable is not null || _case is not null || _macros.Count > 0;
        (UnknownReadtable, _macroUse, _case) = (null, null, null);
        _macros.Clear();
        return wasChanged;
    }
}
