namespace Lisp.Cli;

/// <summary>The tool is for .NET 10 only. This has its name, and skips each test that would run it.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal) =>
        throw new IgnoreException("The tool is not built for .NET 8.");
}

internal sealed record Terminal(Stream Input, Stream Output, TextWriter Errors);
