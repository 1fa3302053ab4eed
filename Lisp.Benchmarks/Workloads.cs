namespace Lisp.Benchmarks;

/// <summary>What people do with a text of Common Lisp, at two sizes, against SBCL's <c>read</c>.</summary>
internal static class Workloads
{
    public static void Run()
    {
        foreach (double size in (double[])[0.9e6, 9e6])
        {
            Corpus corpus = Corpus.Lisp.OfSize(size);
            (string text, ReaderOptions options) = (corpus.Text, corpus.Options);
            (Timing drops, Timing keeps) = (Peer.Sbcl.Time("read", corpus.Path), Peer.Sbcl.Time("keep", corpus.Path));
            Compare("ReadAll, dropping", drops, () => Corpus.Count(text, options));
            Compare("ParseAll, keeping", keeps, () => LispReader.ParseAll(text, options).Count);
            Compare("TryReadSyntax", drops, () => CountSyntax(text, options));
            Compare("SyntaxTree.Parse", drops, () =>
                SyntaxTree.Parse(text, options).Nodes.Count(node => node.Kind == SyntaxKind.Datum)
            );
            Compare("the same, every node made", drops, () =>
                SyntaxTree.Parse(text, options).Nodes.Count(node => node.Datum is not null)
            );

            // What one file does to its readtable or package must not reach the next, so these go file by file.
            Compare("LispSource.Check", drops, () => ForEachFile(file => LispSource.Check(file, options)));
            Compare("LispSource.Expand", drops, () => ForEachFile(file => LispSource.Expand(file, options)));

            void Compare(string work, Timing sbcl, Func<long> run) =>
                Suites.Versus($"{work}, {corpus.Bytes / 1e6:F1} MB", Stopclock.Time(run), Peer.Sbcl, sbcl, timing =>
                    Suites.Speed(corpus, timing)
                );

            long ForEachFile(Func<string, object> work)
            {
                foreach (string file in corpus.Files)
                    GC.KeepAlive(work(file));
                return drops.Count;
            }
        }
    }

    private static long CountSyntax(string text, ReaderOptions options)
    {
        using var reader = new LispReader(text, options);
        long count = 0;
        while (reader.TryReadSyntax(out SyntaxNode? node))
            count += node.Kind == SyntaxKind.Datum ? 1 : 0;
        return count;
    }
}
