using System.Runtime.ExceptionServices;

[assembly: Parallelizable(ParallelScope.Fixtures)]

namespace Lisp.Tests;

internal static class Helpers
{
    /// <summary>The category of the runs against real Lisps and libraries, which only a filter asks for.</summary>
    public const string LongRun = "Long";

    public static readonly string[] DialectNames = [.. Dialect.All.Select(dialect => dialect.Name)];

    /// <summary>The folder of LispKit.sln.</summary>
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static Dialect DialectNamed(string name) => Dialect.Find(name) ?? throw new ArgumentException(name);

    public static ReaderOptions In(string dialect) =>
        new()
        {
            Dialect = DialectNamed(dialect),
            Features = ["yes", "also"],
            ReadEval = ReadTimeEval.Keep,
        };

    public static Datum Parse(string text, string dialect = "cl") => LispReader.Parse(text, In(dialect));

    public static string Show(Datum datum, string dialect = "cl") =>
        LispPrinter.Print(datum, new PrinterOptions { Dialect = DialectNamed(dialect), Case = PrintCase.Lower });

    public static string Reprint(string text, string dialect = "cl") => Reprint(text, In(dialect));

    public static string Reprint(string text, ReaderOptions options) =>
        string.Join(' ', LispReader.ParseAll(text, options).Select(datum => datum.ToString(options.Dialect)));

    public static void ShouldEqual(this Datum actual, Datum expected, string? context = null)
    {
        if (!DatumComparer.Equal.Equals(actual, expected))
            throw new ShouldAssertException($"{context}\n  expected {expected}\n  but was  {actual}");
    }

    public static Diagnostic ErrorOf(Action action) => Should.Throw<LispException>(action).Diagnostic;

    /// <summary>A diagnostic's code and place, such as <c>LK0101 1:1</c>.</summary>
    public static string Brief(this Diagnostic diagnostic) => $"{diagnostic.Code} {diagnostic.Span?.Start}".TrimEnd();

    public static string Brief(this IEnumerable<Diagnostic> diagnostics) =>
        string.Join(", ", diagnostics.Select(Brief));

    public static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    public static ReaderOptions Customized(Action<Readtable> change, string dialect = "cl")
    {
        Readtable table = DialectNamed(dialect).Readtable.Copy();
        change(table);
        return In(dialect) with { Readtable = table };
    }

    /// <summary>Runs on a thread with a 256 KB stack, where an unguarded recursion ends the process.</summary>
    public static T OnSmallStack<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = work();
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            256 << 10
        );
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "LispKit.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}

/// <summary>
/// Gives so many bytes at a time, like a pipe. If <paramref name="staysOpen"/>, a read past the end fails the test,
/// since it would wait.
/// </summary>
internal sealed class TrickleStream(byte[] bytes, int chunk = 1, bool staysOpen = false) : MemoryStream(bytes)
{
    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count) =>
        base.Read(buffer, offset, Math.Min(count, chunk)) is var read && (read > 0 || !staysOpen)
            ? read
            : throw new IOException("The reader waited for more input.");
}

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("lispkit-").FullName;

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        var file = new FileInfo(System.IO.Path.Combine(Path, name));
        file.Directory!.Create();
        File.WriteAllBytes(file.FullName, bytes);
        return file.FullName;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
