using System.Text;
using System.Text.Unicode;

namespace Lisp.Benchmarks;

/// <summary>A text to measure with, also saved to a file for the peers.</summary>
internal sealed record Corpus(string Text, string Path, ReaderOptions Options)
{
    public static readonly string Folder = Directory
        .CreateDirectory(System.IO.Path.Combine("artifacts", "corpus"))
        .FullName;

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

        var text = new StringBuilder();
        int kept = 0;
        for (int i = 0; i < paths.Length; i++)
        {
            string source = File.ReadAllText(paths[i]);
            if (counts.Any(peer => peer[i] < 0) || TryCount(source, options) is not { } count)
                continue;
            if (counts.Any(peer => peer[i] != count))
                throw new InvalidDataException($"The readers disagree on the number of forms in {paths[i]}.");
            text.Append(source).Append('\n');
            kept++;
        }

        Corpus corpus = Save(name, text.ToString(), options);
        Console.WriteLine(
            $"{name}: {corpus.Bytes / 1e6:F1} MB, from {kept} of the {paths.Length} files of {installed.Length} "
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
