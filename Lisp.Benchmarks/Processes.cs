using System.Diagnostics;
using System.Text;
using static Lisp.Benchmarks.Suites;

namespace Lisp.Benchmarks;

/// <summary>Whole processes, with their start-up.</summary>
/// <param name="nativeTool">A natively compiled tool to measure too.</param>
internal sealed class Processes(string? nativeTool)
{
    private static readonly string[] Features = ["--features", string.Join(',', Corpus.LispOptions.Features)];

    private static readonly string[] Quietly = ["sh", "-c", "exec \"$@\" >/dev/null", "-"];

    private readonly (string Kind, string[] Command)[] _tools = nativeTool is null
        ? [("portable", Dll("lispkit"))]
        : [("portable", Dll("lispkit")), ("native", [nativeTool])];

    public void LargeFile()
    {
        string path = WriteLarge(Corpus.Lisp.Text);

        foreach ((string kind, string[] tool) in _tools)
            Count($"read --count, {kind}", [.. tool, "read", "--count"]);
        Count("HostLisp --count", [.. Dll("HostLisp"), "--count"]);
        Count("HostLisp --count --positions", [.. Dll("HostLisp"), "--count", "--positions"]);
        Measure("check", path);

        // After a file that may change the readtable, expand would leave or refuse the templates of all others.
        string[] signs = ["readtable", "macro-character", "-syntax", "(load"];
        IEnumerable<string> harmless = Corpus.Lisp.Files.Where(file =>
            !signs.Any(sign => file.Contains(sign, StringComparison.OrdinalIgnoreCase))
        );
        Measure("expand", WriteLarge(string.Join('\n', harmless)));
        File.Delete(path);

        void Count(string work, string[] command)
        {
            (Timing ours, Timing sbcl) = Timing.InTurns(
                3,
                () => Time([.. command, .. Features, path]),
                () => Peer.Sbcl.Time("file", Corpus.Lisp.Path, path)
            );
            Versus(work, ours, Peer.Sbcl, sbcl, time =>
                $"{time.Nanoseconds / 1e9:F2} s"
                + (time.AllocatedBytes > 0 ? $", {time.AllocatedBytes / 1e6:F0} MB" : "")
            );
        }
    }

    public void LargeTemplate()
    {
        string path = Corpus
            .Save("template.lisp", $"`({string.Concat(Enumerable.Repeat("a ,b ", 500_000))})", Corpus.LispOptions)
            .Path;
        foreach (string command in (string[])["read --count", "read", "check", "expand"])
            Measure(command, path);
    }

    public void StartUp()
    {
        string script = Corpus.Save("script.lisp", "(macroexpand-1 '`(a ,b))", Corpus.LispOptions).Path;
        Timing sbcl = Median(15, () => Time(["sbcl", "--script", script]));
        foreach ((string kind, string[] tool) in _tools)
        {
            Timing ours = Median(15, () => Time([.. tool, "expand", "-e", "`(a ,b)"], "0,1"));
            Row(
                $"expand -e, {kind}",
                $"{ours.Nanoseconds / 1e6:F0} ms",
                $"SBCL {sbcl.Nanoseconds / 1e6:F0} ms",
                $"{ours.Nanoseconds / sbcl.Nanoseconds:F2}x the time"
            );
        }
    }

    public void Cores()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Corpus.Folder, "many")).FullName;
        string[] paths =
        [
            .. Corpus
                .Lisp.OfSize(20e6)
                .Files.Where(file => !LispSource.Expand(file, Corpus.LispOptions).HasErrors)
                .Select((file, i) => Corpus.Save($"many/{i}.lisp", file, Corpus.LispOptions).Path),
        ];
        (string kind, string[] tool) = _tools[^1];
        foreach (string command in (string[])["check", "expand"])
        {
            (Timing one, Timing two) = Timing.InTurns(9, () => On("0"), () => On("0,1"));
            Row(
                $"{command} of {paths.Length} files, {kind}",
                $"two cores {two.Nanoseconds / 1e9:F2} s",
                $"one {one.Nanoseconds / 1e9:F2} s",
                $"{one.Nanoseconds / two.Nanoseconds:F2}x"
            );

            Timing On(string cores) => Time([.. Quietly, .. tool, command, .. Features, .. paths], cores);
        }

        Directory.Delete(folder, recursive: true);
    }

    private static string WriteLarge(string text)
    {
        string path = Path.Combine(Corpus.Folder, "large.lisp");
        byte[] bytes = Encoding.UTF8.GetBytes($"{text}\n");
        using FileStream file = File.Create(path);
        while (file.Length < 200e6)
            file.Write(bytes);
        return path;
    }

    private void Measure(string command, string path)
    {
        Timing run = Time([.. Quietly, .. _tools[^1].Command, .. command.Split(' '), .. Features, path]);
        Row(
            $"{command} {Path.GetFileName(path)}, {_tools[^1].Kind}",
            $"{run.Nanoseconds / 1e9:F2} s, {run.AllocatedBytes / 1e6:F0} MB"
        );
    }

    private static string[] Dll(string name) => ["dotnet", Path.Combine(AppContext.BaseDirectory, $"{name}.dll")];

    private static Timing Median(int runs, Func<Timing> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(timing => timing.Nanoseconds).ElementAt(runs / 2);

    /// <summary>The count that a command prints, if any, its time, and its peak resident memory.</summary>
    private static Timing Time(string[] command, string cores = "0")
    {
        var clock = Stopwatch.StartNew();
        (string[] words, string errors) = Peer.Run(["time", "-f", "%M", .. command], cores: cores);
        return new Timing(
            words is [var count] ? Peer.Number(count) : 0,
            clock.Elapsed.TotalNanoseconds,
            1024 * Peer.Number(errors.TrimEnd().Split('\n')[^1])
        );
    }
}
