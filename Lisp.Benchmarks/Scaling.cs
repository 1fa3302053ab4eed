namespace Lisp.Benchmarks;

/// <summary>The time of each kind of long input at two sizes. Linear work takes about ten times as long at ten times the size.</summary>
internal static class Scaling
{
    private const int Small = 100_000;

    public static void Run()
    {
        Measure("long list", n => $"({Repeat("a ", n)})", Read);
        Measure("long token", n => Repeat("abcdefghij", n), Read);
        Measure("long string", n => $"\"{Repeat("abcdefgh\\\"", n)}\"", Read);
        Measure("many labels", n => $"({string.Concat(Enumerable.Range(1, n).Select(i => $"#{i}=(#{i}# . #{Math.Max(i - 1, 1)}#) "))})", Read);
        Measure("long template, expand and print", n => $"`({Repeat("a ,b ,@c d ", n / 4)})", text => LispPrinter.Print(Expander.CommonLisp.Expand(LispReader.Parse(text))).Length);

        static long Read(string text) => Corpus.Count(text, Dialect.CommonLisp);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void Measure(string kind, Func<int, string> make, Func<string, long> work)
    {
        (string small, string large) = (make(Small), make(10 * Small));
        (Timing one, Timing ten) = (Stopclock.Time(() => work(small)), Stopclock.Time(() => work(large)));
        Suites.Row(kind, $"{ten.Nanoseconds / 1e6:F1} ms", $"a tenth: {one.Nanoseconds / 1e6:F1} ms", $"{ten.Nanoseconds / one.Nanoseconds:F1}x the time");
    }
}
