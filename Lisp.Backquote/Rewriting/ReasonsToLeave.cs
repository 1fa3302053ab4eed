using System.Globalization;

namespace Lisp.Backquote;

/// <summary>A reason not to replace a template.</summary>
/// <param name="Name">What docs/rewriting.md calls it.</param>
/// <param name="Sentence">What the warning says after "because", with {0} for the cause.</param>
/// <param name="FindCause">Gives null if the reason does not hold.</param>
internal sealed record Reason(string Name, string Sentence, Func<Candidate, object?> FindCause)
{
    /// <summary>The hazard that it reports, if it is for one.</summary>
    public HazardKind? Kind { get; init; }

    public string Say(object cause) => string.Format(CultureInfo.InvariantCulture, Sentence, cause);
}

/// <summary>
/// Why <c>expand</c> leaves a template as it is. They are asked in this order, and the first that holds is reported.
/// To add one, add an entry here, and a row with an example in docs/rewriting.md.
/// </summary>
internal static class ReasonsToLeave
{
    public static readonly Reason[] All =
    [
        // The template may not be what it was read as.
        Line("own macro character", "the text up to its end uses a macro character that line {0} may define", site =>
            site.Reader.MacroUsedBy(site.Original)
        ),
        Line("readtable case", "line {0} sets the readtable case", site => site.Reader.CaseChangeFor(site.Original)),
        Line("read base", "line {0} sets the base of numbers", site => site.Reader.BaseChangeFor(site.Original)),
        When("case folding", "it switches the folding of letter case", site =>
            ReaderChanges.SwitchesFolding(site.Original)
        ),
        When("lone CR", "a CR in it decides what a backslash and a CR mean", site =>
            site.Form.LineEnds.DecidesEscapes(site.Original)
        ),
        When("match pattern", "it is a pattern to match", site => site.IsPattern),
        When(
            "foreign brackets",
            "it has a comma between [ ] or {{ }}, which are letters in Common Lisp; name its dialect",
            site => site.Source.Options.IsDialectGuessed && ForeignBrackets.EncloseComma(site.Original)
        ),
        From(
            HazardKind.CharacterSetEscape,
            "character set escape",
            "the file has an escape sequence that Emacs may take for a change of character set"
        ),
        // The program around it may give its expansion another meaning.
        From(HazardKind.Macro, "own macro", "the macro {0} may take it apart"),
        From(HazardKind.PossibleMacro, "possible macro", "{0} may be a macro that takes it apart"),
        From(HazardKind.PossibleMatcher, "possible pattern", "{0} may take it for a pattern"),
        From(HazardKind.UnknownOperator, "unknown operator", "{0} is not known to evaluate it"),
        From(HazardKind.UnknownLanguage, "unknown language", "the language {0} may have other constructors"),
        From(HazardKind.OtherLists, "other lists", "the module {0} may bring other constructors"),
        From(HazardKind.ReboundMark, "rebound mark", "{0} is rebound here"),
        From(
            HazardKind.OperandOrder,
            "order of effects",
            "its operands may have effects, and its expansion might evaluate them in another order"
        ),
        From(
            HazardKind.MissingConstructor,
            "missing constructor",
            "its expansion would use {0}, which may not serve in this language"
        ),
        From(
            HazardKind.ReboundConstructor,
            "rebound constructor",
            "its expansion would use {0}, which may be rebound here"
        ),
        From(
            HazardKind.IrregularMark,
            "irregular mark",
            "it has a mark in a place where only Emacs gives it a meaning"
        ),
        // Its text cannot be taken apart and put together again.
        When(
            "unreadable branch",
            "a part of it is for another implementation or package, and could not be read by itself",
            site => !site.IsReadable
        ),
        When("undecided shape", "its shape depends on a feature test that is not decided here", site =>
            UndecidedTests.DecideShape(site.Parts, site.Form.File)
        ),
        When("package prefix", "a package prefix before a form changes what its names mean", site =>
            PackagePrefixes.Affect(site.Parts, site.Prefixed)
        ),
        When("crowded @ form", "its expansion could not stand after this @", site =>
            AtForms.IsCrowded(site.Parts, site.Source)
        ),
        When("@ text", "it would move @ text whose indentation counts", site =>
            AtForms.WouldMove(site.Parts, site.Form.AtTexts)
        ),
        When("labelled code", "a datum label may make it data as well", site =>
            site.Form.Labels.Any && !site.Form.Templates.Program.AllowsLabels
        ),
        // Its expansion cannot be written there.
        When("lost label", "other text refers to a label inside it, which its expansion has no place for", site =>
            site.Replacement is null
        ),
        Line(
            "macro character in the expansion",
            "its expansion would use a macro character that line {0} may define",
            site => site.Reader.MacroUsedBy(site.Replacement!.NewText)
        ),
        When("atom after @", "its expansion could not stand after this @", site =>
            AtForms.IsAtForm(site.Original, site.Source) && !site.Replacement!.IsList
        ),
    ];

    /// <summary>The sentence of the first reason that holds, or null if the template can be replaced.</summary>
    public static string? Find(Candidate site)
    {
        foreach (Reason reason in All)
        {
            if (reason.FindCause(site) is { } cause)
                return reason.Say(cause);
        }

        return null;
    }

    /// <summary>The sentence for a hazard.</summary>
    public static string For(Hazard hazard) =>
        All.First(reason => reason.Kind == hazard.Kind).Say(TerminalText.Shorten(hazard.Name));

    private static Reason When(string name, string sentence, Func<Candidate, bool> holds) =>
        new(name, sentence, site => holds(site) ? site : null);

    /// <summary>A reason whose cause is an earlier form.</summary>
    private static Reason Line(string name, string sentence, Func<Candidate, SyntaxNode?> findForm) =>
        new(name, sentence, site => findForm(site)?.Span.Start.Line);

    private static Reason From(HazardKind kind, string name, string sentence) =>
        new(name, sentence, site => site.Hazard?.Kind == kind ? TerminalText.Shorten(site.Hazard.Name) : null)
        {
            Kind = kind,
        };
}
