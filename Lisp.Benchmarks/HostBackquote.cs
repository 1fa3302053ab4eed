using static Lisp.Benchmarks.Workloads;

namespace Lisp.Benchmarks;

/// <summary>
/// Backquote on a host's objects, in turns with a quasiquote that is written by hand for the same objects. The
/// templates are SLIB's, but for those with more than lists and commas, which the one by hand does not know.
/// </summary>
internal static class HostBackquote
{
    public static void Run()
    {
        Corpus slib = Corpus.FromPackages("slib.scm", ["slib"], ".scm", Dialect.R7RS);
        var expander = new Expander(Dialect.R7RS);
        string[] texts =
        [
            .. LispReader
                .ParseAll(slib.Text, slib.Options)
                .SelectMany(form => form.DescendantsAndSelf(part => !expander.IsBackquote(part)))
                .Where(part => expander.TemplateOf(part) is Cons template && IsPlain(template))
                .Select(form => form.ToString(Dialect.R7RS)),
        ];

        Readtable table = Dialect.R7RS.Readtable.Copy();
        table.Tokens = table.Tokens with { DotIsSymbol = true };
        Compare("conses", new SmallLisp.OfConses(Dialect.R7RS), texts);
        Compare("arrays", new SmallLisp.OfArrays(Dialect.R7RS with { Readtable = table }), texts);
    }

    private static bool IsPlain(Datum template) =>
        !template.ToString(Dialect.R7RS).Contains(" . ", StringComparison.Ordinal)
        && !template.DescendantsAndSelf().Any(part => part is LispVector || part == LispSymbol.Quasiquote);

    private static void Compare(string lists, SmallLisp lisp, string[] texts)
    {
        HostExpander<object> backquote = new Expander(lisp.Syntax).For(lisp);
        object[] forms = Array.ConvertAll(texts, text => lisp.CreateReader(text).Read());
        Func<object, object> valueOf = lisp.ValueOfOperand;
        foreach (object form in forms)
        {
            var printing = new PrinterOptions { Sharing = Sharing.WhenNeeded };
            if (
                lisp.Print(backquote.Evaluate(form, valueOf), printing)
                != lisp.Print(lisp.Run(lisp.ExpandByHand(form)), printing)
            )
                throw new InvalidDataException($"The two differ on {lisp.Print(form)}.");
        }

        InTurns("Expand", form => backquote.Expand(form), lisp.ExpandByHand);
        InTurns("Evaluate", form => backquote.Evaluate(form, valueOf), form => lisp.Run(lisp.ExpandByHand(form)));

        void InTurns(string work, Func<object, object> ours, Func<object, object> byHand)
        {
            _ = Repeat(() => Time(() => Each(ours) + Each(byHand)), seconds: 3);
            (Timing mine, Timing theirs) = Timing.InTurns(
                11,
                () => Repeat(() => Time(() => Each(ours))),
                () => Repeat(() => Time(() => Each(byHand)))
            );
            Suites.Row(
                $"{work}, {forms.Length} on {lists}",
                $"{mine.Nanoseconds / forms.Length:F0} ns each",
                $"by hand {theirs.Nanoseconds / forms.Length:F0} ns each",
                $"{theirs.Nanoseconds / mine.Nanoseconds:F2}x"
            );
        }

        long Each(Func<object, object> work)
        {
            foreach (object form in forms)
                GC.KeepAlive(work(form));
            return forms.Length;
        }
    }
}
