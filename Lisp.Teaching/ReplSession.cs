using System.Text.RegularExpressions;

namespace Lisp.Teaching;

/// <summary>
/// The logic of an interactive loop, for any front end: give it entries, and it evaluates them or runs their commands.
/// </summary>
/// <param name="options">How entries are read, and in which dialect at first.</param>
/// <param name="output">Where values and explanations go.</param>
/// <param name="report">Gets each error. The session goes on after it.</param>
public sealed partial class ReplSession(ReaderOptions options, TextWriter output, Action<Diagnostic> report)
{
    private const string Help = """
        FORM             evaluate it
        :expand FORM     show it with its backquotes expanded
        :explain FORM    derive its expansion step by step, with your variables' values
        :dialect [NAME]  show the dialect, or switch to cl, r5rs, r6rs, r7rs, racket, gauche, guile, chez or elisp
        :help            show this
        :quit            leave
        """;

    // Each dialect keeps its own definitions.
    private readonly Dictionary<Dialect, Evaluator> _evaluators = [];
    private ReaderOptions _options = options ?? throw new ArgumentNullException(nameof(options));
    private long _line = 1;

    /// <summary>The dialect in force.</summary>
    public Dialect Dialect => _options.Dialect;

    /// <summary>The width that output is laid out for.</summary>
    public int Width { get; set; } = 80;

    /// <summary>Whether explanations use ANSI colours.</summary>
    public bool Color { get; set; }

    private Evaluator Evaluator
    {
        get
        {
            if (!_evaluators.ContainsKey(Dialect))
                _evaluators[Dialect] = new Evaluator(Dialect);
            return _evaluators[Dialect];
        }
    }

    /// <summary>Whether an entry ends inside a form, so that the front end should ask for another line.</summary>
    public bool IsUnfinished(string entry)
    {
        // Only the program's own reader macros know how far they read. So they run, and what they assign is undone.
        Machine machine = Evaluator.Machine;
        Action restore = machine.Globals.Remember();
        int gensyms = machine.Gensyms;
        ReaderOptions reading = machine.Reading.Current is { } table
            ? _options with
            {
                Readtable = table,
            }
            : _options with
            {
                Symbols = new SymbolTable(),
            };
        try
        {
            machine.Start(() => LispReader.ParseAll(Split(entry).Text, reading));
            return false;
        }
        catch (LispException failure)
        {
            return failure.Diagnostic.IsIncomplete;
        }
        finally
        {
            restore();
            machine.Gensyms = gensyms;
            machine.Output.Take();
        }
    }

    /// <summary>Carries out one entry, which is one or more whole lines.</summary>
    /// <returns>False after <c>:quit</c>.</returns>
    public bool Submit(string entry)
    {
        (string command, string rest) = Split(entry);
        ReaderOptions reading = _options with { Start = new SourcePosition(0, _line, 1) };
        _line += entry.AsSpan().Count('\n') + (entry.EndsWith('\n') ? 0 : 1);

        // Blanks take the command's place, so that columns stay right.
        if (command != "" && Evaluator.Machine.Reading.Current is { } table)
            reading = reading with { Readtable = table };
        RunAndReport(command, rest.PadLeft(entry.Length), reading);
        return command != "quit";
    }

    /// <summary>Evaluates a file's text, which has no commands and counts its own lines.</summary>
    public void Load(string text, string sourceName) =>
        RunAndReport("", text, _options with { SourceName = sourceName });

    // Any other word after a colon is a keyword to evaluate.
    [GeneratedRegex(@"\A[ \t]*:(expand|explain|dialect|help|quit)(?![^\s(`'#])")]
    private static partial Regex Command();

    private static (string Command, string Text) Split(string entry) =>
        Command().Match(entry) is { Success: true } match
            ? (match.Groups[1].Value, entry[match.Length..])
            : ("", entry);

    private void RunAndReport(string command, string text, ReaderOptions reading)
    {
        try
        {
            Run(command, text, reading);
        }
        catch (LispException failure)
        {
            report(failure.Diagnostic);
        }
    }

    private void Run(string command, string text, ReaderOptions reading)
    {
        switch (command)
        {
            case "expand" or "explain" when text.Trim().Length == 0:
            case "help":
                output.WriteLine(Help);
                break;
            case "dialect":
                SwitchDialect(text.Trim());
                break;
            case "expand":
                Expand(text, reading);
                break;
            case "explain":
                var explainer = new Explainer(reading) { Values = ValuesFor(text, reading) };
                output.Write(new Handout(explainer.ExplainAll(text)).ToText(Width, Color));
                break;
            case "":
                using (var reader = new LispReader(text, reading))
                    Evaluator.Print(reader, output, Printing(PrintCase.AsNamed));
                break;
        }
    }

    private void SwitchDialect(string name)
    {
        if (name.Length > 0)
        {
            Dialect dialect = Dialect.Find(name) ?? throw new LispException(Problems.UnknownDialect(name));
            _options = _options with { Dialect = dialect };
        }

        output.WriteLine(Dialect.Name);
    }

    private void Expand(string text, ReaderOptions reading)
    {
        SourceExpansion expansion = LispSource.Expand(text, reading);
        foreach (Diagnostic diagnostic in expansion.Diagnostics)
            report(diagnostic);
        if (expansion.HasErrors)
            return;

        foreach (Datum form in LispReader.ParseAll(expansion.Text, reading))
            output.WriteLine(LispPrinter.Print(form, Printing(PrintCase.Lower)));
    }

    private PrinterOptions Printing(PrintCase letterCase) =>
        new()
        {
            Dialect = Dialect,
            Case = letterCase,
            Width = Width,
            Sharing = Sharing.WhenNeeded,
        };

    /// <summary>
    /// The variables that a text names, and those that their values name. As text, so that explaining changes none of
    /// them.
    /// </summary>
    private Dictionary<string, string> ValuesFor(string text, ReaderOptions reading)
    {
        var values = new Dictionary<string, string>();
        HashSet<Datum> seen = new(ReferenceEqualityComparer.Instance);
        var pending = new Queue<Datum>(LispReader.ParseAll(text, reading));
        while (pending.TryDequeue(out Datum? datum))
        {
            foreach (LispSymbol name in datum.DescendantsAndSelf().OfType<LispSymbol>().Where(seen.Add))
            {
                if (Evaluator.Machine.Globals[name] is not { } value)
                    continue;

                // A function or a stream has no text that can be read again.
                if (value.DescendantsAndSelf().Any(part => part is HostObject))
                    continue;

                values[name.Name] = value.ToString(Dialect);
                pending.Enqueue(value);
            }
        }

        return values;
    }
}
