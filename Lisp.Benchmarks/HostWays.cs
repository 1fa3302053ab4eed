using System.Reflection;
using static Lisp.Benchmarks.Workloads;

namespace Lisp.Benchmarks;

/// <summary>The ways into a host, each in turns with the usual one: a port that lends, with no hook.</summary>
internal static class HostWays
{
    public static void Run()
    {
        Run("Common Lisp", Corpus.Lisp);
        var scheme = new ReaderOptions { Dialect = Dialect.R7RS };
        Run("Scheme", Corpus.FromPackages("slib.scm", ["slib"], ".scm", scheme));
    }

    private static void Run(string language, Corpus corpus)
    {
        string text = corpus.Text;
        var usual = new PairHost(corpus.Options);
        var watching = new PairHost(corpus.Options) { OnObject = (value, _) => value };

        // The switch is internal, since only measuring and testing have a use for it.
        var plain = new PairHost(corpus.Options);
        typeof(LispHost<object?>)
            .GetProperty("UsesFastPath", BindingFlags.Instance | BindingFlags.NonPublic)!
            .SetValue(plain, false);

        Compare("CreateReader", () => Count(usual.CreateReader(text)));
        Compare("a port that does not lend", () => Count(usual, new PlainPort(text)));
        Compare("with OnObject", () => Count(watching, Lending(text)));
        Compare("without the fast path", () => Count(plain, Lending(text)));

        void Compare(string way, Func<long> work)
        {
            long Usual() => Count(usual, Lending(text));
            _ = Repeat(() => Time(() => Usual() + work()), seconds: 2);
            (Timing ours, Timing lending) = Timing.InTurns(
                11,
                () => Repeat(() => Time(work)),
                () => Repeat(() => Time(Usual))
            );
            if (ours.Count != lending.Count)
                throw new InvalidDataException($"{way}: {ours.Count} forms, and not {lending.Count}.");
            string ratio = $"{lending.Nanoseconds / ours.Nanoseconds:F2}x";
            Suites.Row($"{language}, {way}", Speed(ours), $"lending {Speed(lending)}", ratio);
        }

        string Speed(Timing timing) => $"{corpus.Bytes * 1e3 / timing.Nanoseconds:F0} MB/s";
    }

    private static BufferedCharacterSource Lending(string text) => new(new StringReader(text));

    private static long Count(PairHost host, ICharacterSource port)
    {
        long count = 0;
        while (host.TryRead(port, out _))
            count++;
        return count;
    }

    private static long Count(HostReader<object?> reader)
    {
        long count = 0;
        while (reader.TryRead(out _))
            count++;
        reader.Dispose();
        return count;
    }

    private sealed class PlainPort(string text) : ICharacterSource
    {
        private int _index;

        public int Peek() => _index < text.Length ? text[_index] : -1;

        public int Read() => _index < text.Length ? text[_index++] : -1;
    }
}
