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

    private readonly Dictionary<string, SyntaxNode> _macros = new(StringComparer.OrdinalIgnoreCase);
    private (SyntaxNode Cause, long Offset)? _macroUse;
    private (SyntaxNode Cause, bool IsInverted)? _case;
    private (SyntaxNode Cause, bool IsSafe)? _base;

    /// <summary>The form that made a readtable current of which nothing is known.</summary>
    public SyntaxNode? UnknownReadtable { get; private set; }

    /// <summary>Notes a macro character, or a dispatch character and its sub-character.</summary>
    public void SetMacro(string characters, SyntaxNode cause) => _macros.TryAdd(characters, cause);

    /// <summary>Another file may define the characters that are left to the programmer (CLHS 2.1.4).</summary>
    public void LoadFile(SyntaxNode cause)
    {
        foreach (char reserved in "[]{}")
            SetMacro($"{reserved}", cause);
    }

    public void SetUnknownReadtable(SyntaxNode cause) => UnknownReadtable ??= cause;

    public void SetCase(bool inverts, SyntaxNode cause)
    {
        bool wasOtherCase = _case is { IsInverted: false };
        _case = (cause, inverts && !wasOtherCase);
    }

    public void SetBase(Datum value, SyntaxNode cause)
    {
        // Under another base, 10 is not ten; so nothing brings the standard base back for certain.
        if (_base is not null)
        {
            _base = (cause, IsSafe: false);
        }
        else if (!value.Equals(LispInteger.Of(10)))
        {
            bool isSafe = value is LispInteger(var radix) && radix > 10 && radix <= HighestSafeBase;
            _base = (cause, isSafe);
        }
    }

    /// <summary>Brings back the standard readtable. Says whether that changed anything.</summary>
    public bool Reset()
    {
        bool wasChanged = UnknownReadtable is not null || _case is not null || _macros.Count > 0;
        UnknownReadtable = null;
        _macroUse = null;
        _case = null;
        _macros.Clear();
        return wasChanged;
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

    /// <summary>The form that defines a macro character which is used before a template's end, or null.</summary>
    public SyntaxNode? MacroUsedBy(SyntaxNode template) =>
        _macroUse is var (definition, offset) && offset < template.EndOffset ? definition : null;

    /// <summary>The form that defines a macro character which some new text would use, or null.</summary>
    public SyntaxNode? MacroUsedBy(IEnumerable<string> text) =>
        _macros.Count > 0 ? MacroIn(Strings().Replace(string.Join(' ', text), "\"")) : null;

    /// <summary>The form that sets a readtable case under which a template reads differently, or null.</summary>
    public SyntaxNode? CaseChangeFor(SyntaxNode template)
    {
        if (_case is not var (cause, isInverted))
            return null;

        bool readsTheSame = isInverted && !template.Read().Any(IsNameWithCapitals);
        return readsTheSame ? null : cause;
    }

    /// <summary>The form that sets a base under which a template reads differently, or null.</summary>
    public SyntaxNode? BaseChangeFor(SyntaxNode template)
    {
        if (_base is not var (cause, isSafe))
            return null;

        bool readsTheSame = isSafe && !template.Read().Any(IsNumberWithOwnBase);
        return readsTheSame ? null : cause;
    }

    public static bool SwitchesFolding(SyntaxNode template) =>
        template.TextSpan.Contains('#') && template.Read().Any(IsFoldingSwitch);

    private static bool IsFoldingSwitch(SyntaxNode node) =>
        node.TextSpan is "#!fold-case" or "#!no-fold-case"
        || node.TextSpan.StartsWith("#ci", StringComparison.OrdinalIgnoreCase)
        || node.TextSpan.StartsWith("#cs", StringComparison.OrdinalIgnoreCase);

    private static bool IsNameWithCapitals(SyntaxNode node) =>
        node is { Datum: LispSymbol, Children.Count: 0 } && node.Text.Any(char.IsUpper);

    private static bool IsNumberWithOwnBase(SyntaxNode node) =>
        node.Datum is LispInteger or LispRatio && node.TextSpan.ContainsAny('.', '#');

    private static bool MayUse(SyntaxNode form, string macro)
    {
        ReadOnlySpan<char> text = form.TextSpan;
        if (text.Contains(macro, StringComparison.OrdinalIgnoreCase))
            return true;

        // Digits may stand between the two characters of a dispatch macro, as they do in a label.
        bool hasBothCharacters =
            macro.Length > 1
            && text.Contains(macro[0])
            && text.Contains(macro.AsSpan(1), StringComparison.OrdinalIgnoreCase);
        return hasBothCharacters && form.MayHaveLabel();
    }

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

    private SyntaxNode? MacroIn(string text)
    {
        foreach ((string macro, SyntaxNode cause) in _macros)
        {
            if (text.Contains(macro, StringComparison.OrdinalIgnoreCase) && !IsDeclared(macro))
                return cause;
        }

        return null;
    }

    private bool IsDeclared(string macro) =>
        declared.Any(known =>
            known.StartsWith(macro, StringComparison.OrdinalIgnoreCase)
            || (known, macro) is ("[", "]") or ("{", "}") or ("<", ">")
        );
}
