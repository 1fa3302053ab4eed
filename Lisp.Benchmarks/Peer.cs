using System.Diagnostics;
using System.Globalization;

namespace Lisp.Benchmarks;

/// <summary>How many things were done, and in how long.</summary>
internal readonly record struct Timing(long Count, double Nanoseconds, long AllocatedBytes = 0)
{
    /// <summary>
    /// A machine's speed drifts. So two things take turns, and the pair with the median ratio is given.
    /// </summary>
    public static (Timing First, Timing Second) InTurns(int turns, Func<Timing> first, Func<Timing> second) =>
        Enumerable
            .Range(0, turns)
            .Select(_ => (First: first(), Second: second()))
            .OrderBy(pair => pair.First.Nanoseconds / pair.Second.Nanoseconds)
            .ElementAt(turns / 2);
}

/// <summary>Another implementation, run through its script in peers/.</summary>
internal sealed class Peer(string name, params string[] command)
{
    public static readonly Peer Sbcl = new("SBCL", "sbcl", "--script", Script("sbcl.lisp"));
    public static readonly Peer Chez = new("Chez", "chezscheme", "--script", Script("chez.scm"));
    public static readonly Peer Racket = new("Racket", "racket", Script("racket.rkt"));

    public string Name => name;

    /// <summary>
    /// Runs a command, by default on one core, and gives the words of its output and the lines of its errors.
    /// </summary>
    public static (string[] Words, string Errors) Run(
        IEnumerable<string> command,
        Action<Stream>? feed = null,
        string cores = "0"
    )
    {
        using Process process = Start(command, cores);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        feed?.Invoke(process.StandardInput.BaseStream);
        process.StandardInput.Close();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output.Result.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries), errors.Result)
            : throw new InvalidOperationException(
                $"{command.First()} failed. docs/performance.md lists the packages to install.\n{errors.Result}"
            );
    }

    public static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    public string[] Ask(string task, params IEnumerable<string> paths) => Run([.. command, task, .. paths]).Words;

    public Timing Time(string task, params IEnumerable<string> paths) =>
        Ask(task, paths) is [var count, var time]
            ? new(Number(count), Number(time))
            : throw new InvalidDataException(task);

    /// <summary>Starts a task that goes on for as long as it gets input.</summary>
    public Process Begin(string task, string path) => Start([.. command, task, path], "0");

    private static Process Start(IEnumerable<string> command, string cores)
    {
        var start = new ProcessStartInfo("taskset", ["-c", cores, .. command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["LC_ALL"] = "C.UTF-8";
        return Process.Start(start)!;
    }

    private static string Script(string file) => Path.Combine(AppContext.BaseDirectory, "peers", file);
}
