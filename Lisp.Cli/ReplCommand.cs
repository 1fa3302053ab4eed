using Lisp.Teaching;
using PrettyPrompt;
using PrettyPrompt.Consoles;

namespace Lisp.Cli;

internal static class ReplCommand
{
    public static void Run(Job job)
    {
        Terminal terminal = job.Terminal;
        ReplSession? session = null;
        if (job.Named.Length > 0)
            job.ForEachText(
                (text, options) =>
                {
                    session ??= Start(options.Dialect);
                    session.Load(text.Text, options.SourceName!);
                }
            );
        session ??= Start(job.Dialect ?? Dialect.CommonLisp);

        if (CanEditLines(terminal))
            RunWithEditor(session, terminal).GetAwaiter().GetResult();
        else
            RunOnLines(session, terminal, job.Options);

        // The session outlives its errors, so they are not its outcome.
        terminal.HasFailed = false;

        ReplSession Start(Dialect dialect) =>
            new(job.OptionsFor(dialect, job.Options) with { SourceName = "repl" }, terminal.Out, terminal.Report)
            {
                Width = terminal.Width,
                Color = terminal.Color,
            };
    }

    private static bool CanEditLines(Terminal terminal) =>
        terminal is { InputIsTerminal: true, OutputIsTerminal: true }
        && Console.WindowWidth > 0
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static void RunOnLines(ReplSession session, Terminal terminal, ReaderOptions options)
    {
        using var lines = new StreamReader(
            new ReplayStream(default, terminal.Input, terminal.Out.Flush),
            options.Encoding ?? System.Text.Encoding.UTF8
        );
        string entry = "";
        while (lines.ReadLine() is { } line)
        {
            entry += $"{line}\n";
            if (session.IsUnfinished(entry))
                continue;
            if (!session.Submit(entry))
                return;
            entry = "";
        }

        session.Submit(entry);
    }

    private static async Task RunWithEditor(ReplSession session, Terminal terminal)
    {
        terminal.Out.WriteLine("Type a form to evaluate it, or :help. Leave with :quit or Ctrl+D.");
        var configuration = new PromptConfiguration();
        await using var prompt = new Prompt(HistoryFile(), new Editing(session), configuration: configuration);
        while (true)
        {
            terminal.Out.Flush();
            configuration.Prompt = $"{session.Dialect.Name}> ";
            PromptResult entry = await prompt.ReadLineAsync();
            session.Width = terminal.Width;

            // Ctrl+D leaves. Ctrl+C only drops the entry.
            if (entry is KeyPressCallbackResult)
                return;
            if (entry.IsSuccess && !session.Submit(entry.Text))
                return;
        }
    }

    private static string? HistoryFile()
    {
        try
        {
            string folder = Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.Create
            );
            return folder.Length == 0
                ? null
                : Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "lispkit")).FullName, "history");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private sealed class Editing(ReplSession session) : PromptCallbacks
    {
        protected override IEnumerable<(
            KeyPressPattern Pattern,
            KeyPressCallbackAsync Callback
        )> GetKeyPressCallbacks() =>
            [
                (new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D), (text, _, _) =>
                    Task.FromResult(text.Length == 0 ? new KeyPressCallbackResult("", null) : null)
                ),
            ];

        // Enter inside an unfinished form starts a new line of the same entry.
        protected override Task<KeyPress> TransformKeyPressAsync(
            string text,
            int caret,
            KeyPress keyPress,
            CancellationToken cancellationToken
        ) =>
            Task.FromResult(
                keyPress.ConsoleKeyInfo is { Key: ConsoleKey.Enter, Modifiers: 0 } && session.IsUnfinished(text)
                    ? new KeyPress(new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false))
                    : keyPress
            );

        protected override Task<bool> ShouldOpenCompletionWindowAsync(
            string text,
            int caret,
            KeyPress keyPress,
            CancellationToken cancellationToken
        ) => Task.FromResult(false);
    }
}
