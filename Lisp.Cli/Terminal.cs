using System.Text;

namespace Lisp.Cli;

/// <summary>The three standard streams, what is at their other ends, and whether an error has been reported.</summary>
internal sealed class Terminal(Stream input, Stream output, TextWriter errors)
{
    private static readonly UTF8Encoding Utf8 = new(false);

    public Stream Input => input;

    public TextWriter Out { get; } = new StreamWriter(output, Utf8, 1 << 14) { NewLine = "\n" };

    public TextWriter Errors => errors;

    public bool InputIsTerminal { get; init; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorsIsTerminal { get; init; }

    public bool AllowsColor { get; init; }

    public bool Color => AllowsColor && OutputIsTerminal;

    public int Width => OutputIsTerminal && Console.WindowWidth > 0 ? Console.WindowWidth : 80;

    public bool HasFailed { get; set; }

    /// <summary>Standard output as bytes, after what has been written as text.</summary>
    public Stream Bytes
    {
        get
        {
            Out.Flush();
            return output;
        }
    }

    public static Terminal OfProcess() =>
        new(
            Open(0, Console.IsInputRedirected, Console.OpenStandardInput),
            new OutputStream(Open(1, Console.IsOutputRedirected, Console.OpenStandardOutput)),
            new StreamWriter(
                new OutputStream(Open(2, Console.IsErrorRedirected, Console.OpenStandardError), ignoresFailure: true),
                Utf8
            )
            {
                AutoFlush = true,
            }
        )
        {
            InputIsTerminal = !Console.IsInputRedirected,
            OutputIsTerminal = !Console.IsOutputRedirected,
            ErrorsIsTerminal = !Console.IsErrorRedirected,
            AllowsColor =
                string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
                && Environment.GetEnvironmentVariable("TERM") != "dumb",
        };

    public void Report(Diagnostic diagnostic)
    {
        Out.Flush();
        errors.WriteLine(diagnostic.Render(AllowsColor && ErrorsIsTerminal));
        HasFailed |= diagnostic.Severity == DiagnosticSeverity.Error;
    }

    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
            Report(diagnostic);
    }

    private static Stream Open(int descriptor, bool isRedirected, Func<Stream> console) =>
        isRedirected && !OperatingSystem.IsWindows() ? new DescriptorStream(descriptor) : console();
}
