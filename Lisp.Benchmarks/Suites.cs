using System.Diagnostics;
using System.Globalization;

namespace Lisp.Benchmarks;

/// <summary>Each measurement of LispKit, with its peer's right beside it.</summary>
internal sealed class Suites
{
    private readonly ReaderOptions _options = Corpus.LispOptions;

    private static Corpus Lisp => Corpus.Lisp;

    public static void Scheme()
    {
        Corpus slib = Corpus.FromPackages("slib.scm", ["slib"], ".scm", Dialect.R7RS, Peer.Chez, Peer.Racket);
        Reading("read slib", slib, Peer.Chez, Peer.Racket);
    }

    public static void Fill()
    {
        Template template = Template.Parse("`(let ((,name ,value)) (when ,name ,@body (values)))");
        Datum let = LispSymbol.Intern("LET");
        Datum when = LispSymbol.Intern("WHEN");
        Datum tail = LispReader.Parse("((values))");
        Datum name = LispSymbol.Intern("X");
        Datum value = LispReader.Parse("(f 1)");
        Datum body = LispReader.Parse("((a) (b) (c))");
        Datum ByHand() => List(let, List(List(name, value)), new Cons(when, new Cons(name, Append(body, tail))));
        Datum InOrder() => template.FillInOrder(name, value, name, body);
        Datum ByName() => template.Fill(("name", name), ("value", value), ("body", body));
        Datum Interpolated() => Template.Build($"(let (({name} {value})) (when {name} {body:@} (values)))");

        Timing hand = Stopclock.Time(() => Keep(ByHand()));
        foreach (
            (string how, Func<Datum> fill) in ((string, Func<Datum>)[])
                [("in order", InOrder), ("by name", ByName), ("by interpolation", Interpolated)]
        )
        {
            Timing ours = DatumComparer.Equal.Equals(fill(), ByHand())
                ? Stopclock.Time(() => Keep(fill()))
                : throw new InvalidDataException(how);
            Row(
                $"fill {how}",
                $"{ours.Nanoseconds:F0} ns, {ours.AllocatedBytes} B",
                $"by hand {hand.Nanoseconds:F0} ns, {hand.AllocatedBytes} B",
                $"{ours.Nanoseconds / hand.Nanoseconds:F2}x the time"
            );
        }

        static Datum List(params ReadOnlySpan<Datum> items) => Datum.List(items);

        static Datum Append(Datum list, Datum rest) =>
            list is Cons cell ? new Cons(cell.Car, Append(cell.Cdr, rest)) : rest;

        static long Keep(Datum result)
        {
            GC.KeepAlive(result);
            return 1;
        }
    }

    public static void Row(string work, string ours, string theirs = "", string ratio = "") =>
        Console.WriteLine($"{work, -34} {ours, -26} {theirs, -26} {ratio}".TrimEnd());

    public void Read()
    {
        Timing standard = Reading("read Common Lisp", Lisp, Peer.Sbcl);
        Row("allocation", $"{standard.AllocatedBytes / (double)Lisp.Text.Length:F2} B per character");

        Readtable table = Readtable.CommonLisp.Copy();
        foreach (char unused in "\u0001\u0002\u0003⟦".Where(c => !Lisp.Text.Contains(c, StringComparison.Ordinal)))
            table.SetMacroCharacter(unused, (reader, _) => reader.Read());
        ReaderOptions options = _options with { Readtable = table };
        Timing custom = Stopclock.Time(() => Corpus.Count(Lisp.Text, options));
        Row(
            "read with unused macro characters",
            Speed(Lisp, custom),
            $"standard {Speed(Lisp, standard)}",
            $"{custom.Nanoseconds / standard.Nanoseconds:F2}x the time"
        );
    }

    public void Expand()
    {
        Datum[] templates =
        [
            .. LispReader
                .ParseAll(Lisp.Text, _options)
                .SelectMany(form => OutermostTemplates(form, new HashSet<Datum>(ReferenceEqualityComparer.Instance))),
        ];
        Timing Ours() =>
            Workloads.Time(() => templates.Count(template => Expander.CommonLisp.Expand(template) is not null));

        using Process sbcl = Peer.Sbcl.Begin("expand", Lisp.Path);
        _ = Workloads.Repeat(Ours, seconds: 3);
        (Timing ours, Timing theirs) = Timing.InTurns(
            11,
            () => Workloads.Repeat(Ours),
            () => Workloads.Repeat(() => Workloads.Ask(sbcl, "expand"))
        );
        sbcl.StandardInput.Close();
        Versus($"expand {templates.Length} templates", ours, Peer.Sbcl, theirs, time =>
            $"{time.Nanoseconds / time.Count:F0} ns each"
        );
    }

    public void Print()
    {
        var plain = new PrinterOptions { Sharing = Sharing.WhenNeeded };

        // Without labels, SBCL would never finish a circular form.
        IEnumerable<SyntaxNode> acyclic = SyntaxTree
            .Parse(Lisp.Text, _options)
            .Nodes.Where(node =>
                node.Datum is { } form && !LispPrinter.Print(form, plain).Contains("#1=", StringComparison.Ordinal)
            );
        Corpus corpus = Corpus.Save("acyclic.lisp", string.Join('\n', acyclic), _options);
        IReadOnlyList<Datum> forms = LispReader.ParseAll(corpus.Text, _options);
        foreach (
            (string work, string task, PrinterOptions options) in ((string, string, PrinterOptions)[])
                [("print", "print", plain), ("print with sharing", "print-shared", new())]
        )
        {
            Timing ours = Stopclock.Time(() => forms.Count(form => LispPrinter.Print(form, options).Length > 0));
            Versus(work, ours, Peer.Sbcl, Peer.Sbcl.Time(task, corpus.Path), time => $"{time.Nanoseconds / 1e6:F1} ms");
        }
    }

    public void Inputs()
    {
        var random = new Random(1);
        Reading(
            "read numbers",
            Generate("numbers.lisp", () =>
                $"{random.Next()} -{random.Next(999)} {random.NextDouble() * 1000:F4} {random.NextDouble():F12}d0 "
                + $"{random.Next(99)}/7"
            ),
            Peer.Sbcl
        );
        Reading(
            "read strings",
            Generate("strings.lisp", () =>
                $"\"{new string('x', random.Next(200))}\" \"say \\\"{random.Next()}\\\" twice\""
            ),
            Peer.Sbcl
        );
        Reading(
            "read non-ASCII",
            Generate("unicode.lisp", () =>
                $"größe-{random.Next(500)} λ переменная-{random.Next(500)} \"日本語のテキスト 😀\" #\\é"
            ),
            Peer.Sbcl
        );

        Timing tiny = Stopclock.Time(() => LispReader.Parse("(add x 1)").IsNil ? 0 : 1);
        Row("Parse of (add x 1)", $"{tiny.Nanoseconds:F0} ns, {tiny.AllocatedBytes} B");
        Timing one = Stopclock.Time(() => Corpus.Count(Lisp.Text, _options));
        Timing two = Stopclock.Time(() =>
            Task.WhenAll(Enumerable.Range(0, 2).Select(_ => Task.Run(() => Corpus.Count(Lisp.Text, _options))))
                .Result.Sum()
        );
        Row(
            "two threads, shared symbols",
            Speed(Lisp, two with { Nanoseconds = two.Nanoseconds / 2 }),
            $"one {Speed(Lisp, one)}",
            $"{2 * one.Nanoseconds / two.Nanoseconds:F2}x"
        );

        Corpus Generate(string name, Func<string> items) =>
            Corpus.Save(name, string.Concat(Enumerable.Range(0, 20_000).Select(_ => $"({items()})\n")), _options);
    }

    public static string Speed(Corpus corpus, Timing timing) =>
        (corpus.Bytes * 1e3 / timing.Nanoseconds).ToString("F0", CultureInfo.InvariantCulture) + " MB/s";

    public static void Versus(string work, Timing ours, Peer peer, Timing theirs, Func<Timing, string> show)
    {
        if (ours.Count != theirs.Count)
            throw new InvalidDataException($"{work}: LispKit counted {ours.Count}, and {peer.Name} {theirs.Count}.");
        Row(work, show(ours), $"{peer.Name} {show(theirs)}", $"{theirs.Nanoseconds / ours.Nanoseconds:F2}x");
    }

    private static Timing Reading(string work, Corpus corpus, params Peer[] peers)
    {
        Timing ours = Stopclock.Time(() => Corpus.Count(corpus.Text, corpus.Options));
        foreach (Peer peer in peers)
            Versus(work, ours, peer, peer.Time("read", corpus.Path), timing => Speed(corpus, timing));
        return ours;
    }

    private static IEnumerable<Datum> OutermostTemplates(Datum form, HashSet<Datum> seen)
    {
        var pending = new Stack<Datum>([form]);
        while (pending.TryPop(out Datum? datum))
        {
            if (datum is Backquoted && seen.Add(datum))
                yield return datum;
            foreach (
                Datum part in datum switch
                {
                    Cons cell when seen.Add(cell) => [cell.Cdr, cell.Car],
                    LispVector vector => vector.Items,
                    ReadTimeEval eval => [eval.Form],
                    _ => [],
                }
            )
                pending.Push(part);
        }
    }
}
