using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Lisp.Cli;

namespace Lisp.Tests;

internal sealed record Outcome(int Status, byte[] Bytes, string Errors)
{
    public string Output => Encoding.UTF8.GetString(Bytes);
}

/// <summary>Runs the tool and other programs.</summary>
internal static partial class Programs
{
    public static string ToolPath => Path.Combine(AppContext.BaseDirectory, "lispkit.dll");

    /// <summary>The tool, in this process.</summary>
    public static Outcome Lispkit(params string[] arguments) => LispkitOn([], arguments);

    public static Outcome LispkitOn(byte[] input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter { NewLine = "\n" };
        int status = CommandLine.Run(arguments, new Terminal(new TrickleStream(input, 7), output, errors));
        return new Outcome(status, output.ToArray(), errors.ToString());
    }

    /// <summary>
    /// Skips the test where something from outside is missing, unless LISPKIT_REQUIRE_TOOLS says that it must be there.
    /// </summary>
    public static string Require(string commandOrFolder)
    {
        string? found = Directory.Exists(commandOrFolder)
            ? commandOrFolder
            : (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, commandOrFolder))
                .FirstOrDefault(File.Exists);
        if (found is null && Environment.GetEnvironmentVariable("LISPKIT_REQUIRE_TOOLS") is { Length: > 0 })
            Assert.Fail($"{commandOrFolder} is not installed.");
        if (found is null)
            Assert.Ignore($"{commandOrFolder} is not installed.");
        return found;
    }

    public static Outcome Run(string command, string[] arguments, string? folder = null)
    {
        var start = new ProcessStartInfo(command, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        start.Environment["LC_ALL"] = "C.UTF-8";
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        using var output = new MemoryStream();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        process.StandardOutput.BaseStream.CopyTo(output);
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.ToArray(), errors.Result);
    }

    public static Outcome Sample(string name, params string[] arguments) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, $"{name}.dll"), .. arguments]);

    /// <summary>A shell command in which <c>lispkit</c> is the tool, with its errors among its output.</summary>
    public static Outcome Shell(string script, string folder)
    {
        if (PlainCall().Match(script) is not { Success: true } call)
            return Run(
                Require("bash"),
                ["-c", $"lispkit() {{ dotnet '{ToolPath}' \"$@\"; }}\nexec 2>&1\n{script}"],
                folder
            );

        // It needs neither a shell nor a process of its own.
        using var output = new MemoryStream();
        using var errors = new StreamWriter(output) { AutoFlush = true, NewLine = "\n" };
        string[] words = [.. call.Groups["word"].Captures.Select(word => word.Value)];
        return new Outcome(CommandLine.Run(words, new Terminal(Stream.Null, output, errors)), output.ToArray(), "");
    }

    [GeneratedRegex(@"\Alispkit(?=.* -e | exercises)( +('(?<word>[^']*)'|(?<word>[\w=,-]+)))+\n?\z")]
    private static partial Regex PlainCall();
}
