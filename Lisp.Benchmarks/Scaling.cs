using System.Diagnostics;

namespace Lisp.Benchmarks;

/// <summary>
/// The time of each kind of long input at two sizes. Linear work takes about ten times as long at ten times the size.
/// </summary>
internal static class Scaling
{
    private const int Small = 100_000;

    public static void Run()
    {
        Measure("long list", n => $"({Repeat("a ", n)})", Read);
        Measure("long token", n => Repeat("abcdefghij", n), Read);
        Measure("long string", n => $"\"{Repeat("abcdefgh\\\"", n)}\"", Read);
        Measure(
            "many labels",
            n => $"({string.Concat(Enumerable.Range(1, n).Select(i => $"#{i}=(#{i}# . #{Math.Max(i - 1, 1)}#) "))})",
            Read
        );
        Measure(
            "long template, expand and print",
            n => $"`({Repeat("a ,b ,@c d ", n / 4)})",
            text => LispPrinter.Print(Expander.CommonLisp.Expand(LispReader.Parse(text))).Length
        );

        static long Read(string text) => Corpus.Count(text, Dialect.CommonLisp);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static void Measure(string kind, Func<int, string> make, Func<string, long> work)
    {
        string small = make(Small);
        string large = make(10 * Small);
        (double Total, double Own) one = Time(() => work(small));
        (double Total, double Own) ten = Time(() => work(large));
        Suites.Row(
            kind,
            $"{ten.Total:F0} ms",
            $"{ten.Total / one.Total:F1}x a tenth's time",
            $"{ten.Own / one.Own:F1}x without GC pauses"
        );
    }

    /// <summary>
    /// Median milliseconds, with and without the collector's pauses. A small result dies in the nursery and a large one
    /// is copied out of it, which is a step in the cost of each element and no sign of more than linear work.
    /// </summary>
    private static (double Total, double Own) Time(Func<long> work)
    {
        var runs = new List<(double Total, double Own)>();
        for (var warm = Stopwatch.StartNew(); runs.Count < 7 || warm.ElapsedMilliseconds < 2000; )
        {
            long start = Stopwatch.GetTimestamp();
            TimeSpan paused = GC.GetTotalPauseDuration();
            work();
            TimeSpan total = Stopwatch.GetElapsedTime(start);
            runs.Add((total.TotalMilliseconds, (total - (GC.GetTotalPauseDuration() - paused)).TotalMilliseconds));
        }

        return runs.TakeLast(5).OrderBy(run => run.Own).ElementAt(2);
    }
}
