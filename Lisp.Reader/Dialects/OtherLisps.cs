using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>
/// Knows the files of Lisps that are neither Common Lisp nor a Scheme, which would read as those without an error, and
/// wrongly.
/// </summary>
internal static partial class OtherLisps
{
    /// <summary>The only one of them that is a dialect here.</summary>
    public const string Emacs = "Emacs Lisp";

    /// <summary>Each with the ends of its files' names, and the names of its editor modes and programs.</summary>
    private static readonly (string Language, string Endings, string Names)[] All =
    [
        (Emacs, ".el .eld .emacs", "emacs-lisp elisp lisp-interaction lisp-data emacs"),
        (
            "Clojure",
            ".clj .cljs .cljc .cljd .cljr .cljx .edn .bb .boot .jank .joke .lpy",
            "clojure clojurescript clojurec clojure-ts clj edn bb nbb lumo planck joker jank basilisp"
        ),
        ("Fennel", ".fnl .fnlm", "fennel"),
        ("Hy", ".hy", "hy"),
        ("Janet", ".janet .jdn", "janet janet-ts"),
        ("LFE", ".lfe", "lfe lfescript"),
        ("Arc", ".arc", "arc"),
        ("Carp", ".carp", "carp"),
        ("Lissp", ".lissp", "lissp"),
        ("Mal", ".mal", "mal"),
        ("newLISP", ".nl", "newlisp"),
        ("Phel", ".phel", "phel"),
        ("PicoLisp", ".pil", "picolisp pil"),
        ("Shen", ".shen", "shen"),
        ("TXR Lisp", ".tl", "txr txrlisp"),
        ("Wisp", ".wisp", "wisp"),
    ];

    public static (string Language, string Reason)? Find(string head, string? extension)
    {
        foreach ((string evidence, string? name) in NamesIn(head).Prepend(("its name ends in", extension)))
        {
            foreach ((string language, string endings, string names) in All)
            {
                if ($"{endings} {names}".Split(' ').Contains(name, StringComparer.OrdinalIgnoreCase))
                    return (language, $"{evidence} {name}");
            }
        }

        return LexicalBinding().IsMatch(head) ? (Emacs, "its mode line sets lexical-binding") : null;
    }

    private static IEnumerable<(string Evidence, string? Name)> NamesIn(string head) =>
        [
            ("its mode line names", EmacsMode().Match(head).Groups["name"].Value),
            ("its mode line names", VimMode().Match(head).Groups["name"].Value),
            ("its script line runs", Interpreter().Match(head).Groups["name"].Value),
        ];

    /// <summary>Either <c>-*- name -*-</c> or <c>-*- mode: name; ... -*-</c>, in the first two lines.</summary>
    [GeneratedRegex(
        @"\A(.*\n)?.*?-\*-(\s*(?<name>[\w-]+?)\s*-\*-|(.*;)?\s*mode:\s*(?<name>[\w-]+?)\s*(;|-\*-))",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
    )]
    public static partial Regex EmacsMode();

    [GeneratedRegex(@"\A(.*\n){0,4}.*\bvim?:(.*[\s:])?(ft|filetype)=(?<name>\w+)", RegexOptions.ExplicitCapture)]
    private static partial Regex VimMode();

    [GeneratedRegex(@"\A#!\s*\S*/(env\s+(-\S+\s+)*)?(?<name>[\w-]+)(\s|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex Interpreter();

    [GeneratedRegex(@"\A(.*\n)?.*-\*-.*\blexical-binding:.*-\*-", RegexOptions.ExplicitCapture)]
    private static partial Regex LexicalBinding();
}
