using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Lisp.Backquote;

namespace Lisp.Cli;

/// <summary>
/// The commands and their options. Exit status 0 is success, 1 an error in the input, and 2 wrong usage.
/// </summary>
internal sealed class CommandLine
{
    private readonly Command _root = new(
        "lispkit",
        "Reads Common Lisp, Scheme and Emacs Lisp, expands and explains backquotes, and lints macros."
    );
    private readonly Dictionary<Command, string> _examples = [];
    private readonly Inputs _inputs = new();
    private readonly Terminal _terminal;

    private CommandLine(Terminal terminal)
    {
        _terminal = terminal;
        _examples[_root] = "lispkit explain -e '`(a ,b ,@c)' --let b=1 --let 'c=(2 3)'";
        var help = new HelpOption("-h", "--help");
        help.Action = new HelpWithExample((HelpAction)help.Action!, _examples);
        _root.Options.Add(help);
        _root.Options.Add(new VersionOption { Action = new ShowVersion() });

        AddRead();
        AddExpand();
        AddCheckAndLint();
        AddExplain();
        AddEvalAndRepl();
        AddExercises();
    }

    public static int Run(string[] arguments, Terminal terminal)
    {
        // A word that starts with @ is Lisp or a file's name, never a file of arguments.
        ParseResult parsed = new CommandLine(terminal)._root.Parse(
            Inputs.Protect(arguments),
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        try
        {
            if (parsed.Action is ParseErrorAction)
                throw new UsageException(
                    string.Join('\n', parsed.Errors.Select(error => error.Message).Distinct().Reverse())
                );
            parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = terminal.Out,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            terminal.Out.Flush();
            return terminal.HasFailed ? 1 : 0;
        }
        catch (UsageException wrong)
        {
            Command command = parsed.CommandResult.Command;
            string message = string.Join('\n', wrong.Message.Split('\n').Select(line => TerminalText.Escape(line)));
            string help = command.Subcommands.Count > 0 ? "lispkit --help" : $"lispkit {command.Name} --help";
            terminal.Errors.WriteLine($"lispkit: {message}\nSee {help}");
            return 2;
        }
        catch (OutputFailedException failure)
        {
            terminal.Errors.WriteLine(
                $"lispkit: error {DiagnosticCodes.OutputFailed}: cannot write the output: {failure.Message}"
            );
            return 1;
        }
    }

    private static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    private static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name)
        {
            Description = description,
            DefaultValueFactory = _ => choices[0],
        }.AcceptOnlyFromAmong(choices);

    private static Option<string> Medium() =>
        Choice("--format", "Write for a terminal, a handout or a browser.", "text", "markdown", "html");

    private void AddRead()
    {
        Option<bool> count = Flag("--count", "Build every datum, but print only how many there are.");
        Option<string> notation = Choice("--format", "Print the data, or the lossless syntax tree.", "lisp", "json");
        Add(
            "read",
            "Print each datum readably.",
            "lispkit read --features sbcl macros.lisp",
            [count, notation],
            (job, parsed) => ReadCommand.Run(job, parsed.GetValue(count), parsed.GetValue(notation) == "json")
        );
    }

    private void AddExpand()
    {
        Option<string> style = Choice(
            "--style",
            "Use the fewest conses, or the formal rules to the letter.",
            "simplified",
            "canonical"
        );
        Option<bool> noNconc = Flag("--no-nconc", "Treat ,. as ,@");
        Option<bool> qualify = Flag("--qualify", "Write cl:list and so on, for packages that shadow such names.");
        Option<bool> inPlace = Flag("--in-place", "Replace each file, unless it has errors.");
        Add(
            "expand",
            "Print the source with each backquote form replaced by its expansion.",
            "lispkit expand -e '`((,a b) ,c ,@d)'",
            [style, noNconc, qualify, inPlace],
            (job, parsed) =>
                new ExpandCommand(
                    parsed.GetValue(style) == "canonical" ? ExpansionStyle.Canonical : ExpansionStyle.Simplified,
                    !parsed.GetValue(noNconc),
                    parsed.GetValue(qualify)
                ).Run(job, parsed.GetValue(inPlace))
        );
    }

    private void AddCheckAndLint()
    {
        Option<string> report = Choice(
            "--format",
            "Report to standard error, or as JSON to standard output.",
            "text",
            "json"
        );
        Add(
            "check",
            "Report every error and warning in files and folders.",
            "lispkit check src tests",
            [report],
            (job, parsed) => CheckCommand.Check(job, parsed.GetValue(report) == "json")
        );

        Option<string[]> ignored = new("--ignore")
        {
            Description = "Do not report this kind, such as LK1002.",
            HelpName = "CODE",
        };
        Add(
            "lint",
            "Report what check does, and the mistakes that people make in macros.",
            "lispkit lint src --ignore LK1003",
            [report, ignored],
            (job, parsed) =>
            {
                string[] codes = [.. (parsed.GetValue(ignored) ?? []).SelectMany(list => list.Split(','))];
                if (Array.Find(codes, code => code is not ['L' or 'l', 'K' or 'k', _, _, _, _]) is { } wrong)
                    throw new UsageException($"--ignore takes a code such as LK1002, not '{wrong}'.");
                CheckCommand.Lint(job, parsed.GetValue(report) == "json", codes);
            }
        );
    }

    private void AddExplain()
    {
        Option<string> medium = Medium();
        Option<string[]> values = new("--let")
        {
            Description = "Give a variable a value, which is read but not evaluated.",
            HelpName = "NAME=VALUE",
        };
        Option<bool> compare = Flag("--compare", "Put the template side by side in all dialects.");
        Option<string> steps = Choice(
            "--steps",
            "Fold the steps that teach nothing new, or show each use of a rule.",
            "folded",
            "all"
        );
        Option<int?> width = new("--width")
        {
            Description = "The width of text. By default the terminal's, or 80.",
            HelpName = "COLUMNS",
        };
        Option<bool> reading = new("--reading") { Description = "Show how the text is read, character by character." };
        Add(
            "explain",
            "Derive each template's expansion, rule by rule.",
            _examples[_root],
            [medium, values, compare, steps, reading, width],
            (job, parsed) =>
            {
                if (parsed.GetValue(width) < 24)
                    throw new UsageException("--width must be at least 24.");
                if (!parsed.GetValue(reading))
                    TeachingCommands.Explain(
                        job,
                        parsed.GetValue(medium)!,
                        parsed.GetValue(values) ?? [],
                        parsed.GetValue(compare),
                        parsed.GetValue(steps) == "all",
                        parsed.GetValue(width)
                    );
                else if (parsed.GetValue(compare) || parsed.GetValue(values) is [_, ..])
                    throw new UsageException("--reading goes with neither --compare nor --let.");
                else
                    TeachingCommands.ExplainReading(job, parsed.GetValue(medium)!, parsed.GetValue(width));
            }
        );
    }

    private void AddEvalAndRepl()
    {
        Add(
            "eval",
            "Print the value of each form, using a small evaluator.",
            "lispkit eval -e '(let ((x (list 1 2))) `(0 ,@x))'",
            [],
            (job, _) => TeachingCommands.Evaluate(job)
        );
        Add(
            "repl",
            "Evaluate, expand and explain interactively, after loading any files.",
            "lispkit repl --dialect racket",
            [],
            (job, _) => ReplCommand.Run(job)
        );
    }

    private void AddExercises()
    {
        Command command = TeachingCommands.Exercises(_terminal, Medium());
        _examples[command] = "lispkit exercises --level 2 --seed 7 --format html";
        _root.Subcommands.Add(command);
    }

    private void Add(string name, string description, string example, Option[] options, Action<Job, ParseResult> run)
    {
        var command = new Command(name, description);
        foreach (Option option in options)
            command.Options.Add(option);
        _inputs.AddTo(command);
        bool takesFolders = name is "check" or "lint";
        command.SetAction(parsed => run(_inputs.JobOf(parsed, _terminal, takesFolders), parsed));
        _examples[command] = example;
        _root.Subcommands.Add(command);
    }

    private sealed class HelpWithExample(HelpAction help, Dictionary<Command, string> examples)
        : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"Example:\n  {examples[parseResult.CommandResult.Command]}"
            );
            return 0;
        }
    }

    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(
                $"lispkit {typeof(CommandLine).Assembly.GetName().Version!.ToString(3)}"
            );
            return 0;
        }
    }
}
