using System.Text.Unicode;

namespace Lisp.Benchmarks;

/// <summary>A text to measure with, also saved to a file for the peers.</summary>
internal sealed record Corpus(string Text, string Path, ReaderOptions Options)
{
    public static readonly string Folder = Directory
        .CreateDirectory(System.IO.Path.Combine("artifacts", "corpus"))
        .FullName;

    public static readonly ReaderOptions LispOptions = new()
    {
        Features = Peer.Sbcl.Ask("features"),
        ReadEval = ReadTimeEval.Keep,
    };

    private static readonly Lazy<Corpus> RealLisp = new(() =>
        FromPackages(
            "lisp.lisp",
            [
                "maxima-src",
                "cl-alexandria",
                "cl-ppcre",
                "cl-esrap",
                "cl-fiveam",
                "cl-iterate",
                "cl-hunchentoot",
                "cl-named-readtables",
            ],
            ".lisp",
            LispOptions,
            Peer.Sbcl
        )
    );

    public static Corpus Lisp => RealLisp.Value;

    /// <summary>The texts that were joined, if it was made so.</summary>
    public IReadOnlyList<string> Files { get; private init; } = [];

    /// <summary>As many of the files as make up a size, in a fixed random order, and again if need be.</summary>
    public Corpus OfSize(double bytes)
    {
        string[] shuffled = [.. Files];
        new Random(1).Shuffle(shuffled);
        long total = 0;
        string[] files =
        [
            .. Enumerable
                .Repeat(shuffled, 1000)
                .SelectMany(all => all)
                .TakeWhile(file => (total += file.Length) - file.Length < bytes),
        ];
        return Save("sized.lisp", string.Join('\n', files), Options) with { Files = files };
    }

    public long Bytes => new FileInfo(Path).Length;

    public static Corpus Save(string name, string text, ReaderOptions options)
    {
        var corpus = new Corpus(text, System.IO.Path.Combine(Folder, name), options);
        File.WriteAllText(corpus.Path, text);
        return corpus;
    }

    /// <summary>
    /// The files of installed Debian packages that every reader takes, joined. A file on which the counts differ is an
    /// error.
    /// </summary>
    public static Corpus FromPackages(
        string name,
        string[] packages,
        string extension,
        ReaderOptions options,
        params Peer[] peers
    )
    {
        string[] installed =
        [
            .. Peer.Run(["dpkg-query", "-W", "-f", "${db:Status-Status}:${Package}\n", .. packages])
                .Words.Where(line => line.StartsWith("installed:", StringComparison.Ordinal))
                .Select(line => line["installed:".Length..]),
        ];
        string[] paths =
        [
            .. Peer.Run(["dpkg", "-L", .. installed])
                .Words.Where(path =>
                    path.EndsWith(extension, StringComparison.Ordinal)
                    && File.Exists(path)
                    && IsCleanText(File.ReadAllBytes(path))
                )
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        long[][] counts = [.. peers.Select(peer => Array.ConvertAll(peer.Ask("survey", paths), Peer.Number))];

        var kept = new List<string>();
        for (int i = 0; i < paths.Length; i++)
        {
            string source = File.ReadAllText(paths[i]);
            if (counts.Any(peer => peer[i] < 0) || TryCount(source, options) is not { } count)
                continue;
            if (counts.Any(peer => peer[i] != count))
                throw new InvalidDataException($"The readers disagree on the number of forms in {paths[i]}.");
            kept.Add(source);
        }

        Corpus corpus = Save(name, string.Join('\n', kept) + "\n", options) with { Files = kept };
        Console.WriteLine(
            $"{name}: {corpus.Bytes / 1e6:F1} MB, from {kept.Count} of the {paths.Length} files of {installed.Length} "
                + $"packages"
        );
        return corpus;
    }

    public static long Count(string text, ReaderOptions options)
    {
        using var reader = new LispReader(text, options);
        long count = 0;
        while (reader.TryRead(out _))
            count++;
        return count;
    }

    // A CR or a #! line means something else in the middle of a joined file, or to a peer.
    private static bool IsCleanText(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) && !bytes.Contains((byte)'\r') && !bytes.StartsWith("#!"u8);

    private static long? TryCount(string text, ReaderOptions options)
    {
        try
        {
            return Count(text, options);
        }
        catch (LispException)
        {
            return null;
        }
    }
}
