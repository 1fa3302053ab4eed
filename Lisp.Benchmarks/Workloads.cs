using System.Diagnostics;

namespace Lisp.Benchmarks;

/// <summary>What people do with a text of Common Lisp, at two sizes, against SBCL's <c>read</c>.</summary>
internal static class Workloads
{
    public static void Run()
    {
        foreach (double size in (double[])[0.9e6, 9e6])
        {
            Corpus corpus = Corpus.Lisp.OfSize(size);
            string text = corpus.Text;
            ReaderOptions options = corpus.Options;
            long forms = Corpus.Count(text, options);
            using Process sbcl = Peer.Sbcl.Begin("turns", corpus.Path);
            Compare("ReadAll, dropping", () => Corpus.Count(text, options));
            Compare("ParseAll, keeping", () => LispReader.ParseAll(text, options).Count, "keep");
            Compare("TryReadSyntax", () => CountSyntax(text, options));
            Compare("SyntaxTree.Parse", () => SyntaxTree.Parse(text, options).Nodes.Count(IsForm), "keep");
            Compare("the same, every node made", () =>
                SyntaxTree
                    .Parse(text, options)
                    .Nodes.Count(node => node.DescendantsAndSelf().Last() is not null && IsForm(node))
            );

            // What one file does to its readtable or package must not reach the next, so these go file by file.
            Compare("LispSource.Check", () => ForEachFile(file => LispSource.Check(file, options)));
            Compare("LispSource.Expand", () => ForEachFile(file => LispSource.Expand(file, options)));
            sbcl.StandardInput.Close();

            void Compare(string work, Func<long> run, string task = "drop")
            {
                _ = Repeat(() => Time(run), seconds: 3);
                (Timing ours, Timing theirs) = Timing.InTurns(
                    11,
                    () => Repeat(() => Time(run)),
                    () => Repeat(() => Ask(sbcl, task))
                );
                Suites.Versus($"{work}, {corpus.Bytes / 1e6:F1} MB", ours, Peer.Sbcl, theirs, timing =>
                    Suites.Speed(corpus, timing)
                );
            }

            long ForEachFile(Func<string, object> work)
            {
                foreach (string file in corpus.Files)
                    GC.KeepAlive(work(file));
                return forms;
            }
        }
    }

    /// <summary>The sample Lisp's <c>read-from-string</c> of a short form, into its own objects.</summary>
    public static void ReadFromString()
    {
        const int Times = 100_000;
        Corpus form = Corpus.Save("short.lisp", "(a 1)", Corpus.LispOptions);
        var lisp = new HostLisp.Syntax();
        using Process sbcl = Peer.Sbcl.Begin("turns", form.Path);
        _ = Repeat(() => Time(ReadOften), seconds: 3);
        (Timing ours, Timing theirs) = Timing.InTurns(
            11,
            () => Repeat(() => Time(ReadOften)),
            () => Repeat(() => Ask(sbcl, "often"))
        );
        sbcl.StandardInput.Close();
        Suites.Versus("read-from-string", ours, Peer.Sbcl, theirs, timing => $"{timing.Nanoseconds / Times:F0} ns");

        long before = GC.GetAllocatedBytesForCurrentThread();
        ReadOften();
        Suites.Row("allocation, with the result", $"{(GC.GetAllocatedBytesForCurrentThread() - before) / Times} B");

        long ReadOften()
        {
            long lists = 0;
            for (int i = 0; i < Times; i++)
                lists += lisp.TryReadFromString(form.Text, out object? list, out _) && list is HostLisp.Pair ? 1 : 0;
            return lists;
        }
    }

    /// <summary>The mean time of work that is repeated for long enough to pay its share of collections.</summary>
    public static Timing Repeat(Func<Timing> work, double seconds = 0.25)
    {
        var runs = new List<Timing>();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds; )
            runs.Add(work());
        return runs[0] with { Nanoseconds = runs.Average(run => run.Nanoseconds) };
    }

    public static Timing Time(Func<long> work)
    {
        long start = Stopwatch.GetTimestamp();
        return new Timing(work(), Stopwatch.GetElapsedTime(start).TotalNanoseconds);
    }

    public static Timing Ask(Process peer, string task)
    {
        peer.StandardInput.WriteLine(task);
        return peer.StandardOutput.ReadLine()?.Split(' ') is [var count, var time]
            ? new Timing(Peer.Number(count), Peer.Number(time))
            : throw new InvalidDataException(peer.StandardError.ReadToEnd());
    }

    private static bool IsForm(SyntaxNode node) => node.Datum is not null;

    private static long CountSyntax(string text, ReaderOptions options)
    {
        using var reader = new LispReader(text, options);
        long count = 0;
        while (reader.TryReadSyntax(out SyntaxNode? node))
            count += IsForm(node) ? 1 : 0;
        return count;
    }
}
