namespace Lisp.Teaching;

/// <summary>
/// Reads and runs a learner's program, a form at a time, and tells what happened: each form's value, what was printed,
/// how reader macros read, and what each macro call became.
/// </summary>
internal sealed class ProgramRun(Machine machine, PrinterOptions printing, bool showsAllReading)
{
    private const int MaxCalls = 6;

    private readonly List<string[]> _values = [];
    private readonly List<Section> _reading = [];
    private readonly Dictionary<Datum, MacroCall> _expanded = new(ReferenceEqualityComparer.Instance);

    private Diagnostic? _failure;

    /// <summary>The forms that were run.</summary>
    public List<SyntaxNode> Forms { get; } = [];

    /// <summary>Gives the error that stopped the program, if one did.</summary>
    public Diagnostic? Run(string text, ReaderOptions options)
    {
        using var reader = new LispReader(text, options);
        machine.OnMacroCall = (form, macro, scope) =>
            _expanded.TryAdd(form, new MacroCall(form, macro, scope, machine.Gensyms));
        try
        {
            foreach ((int index, SyntaxNode item) in machine.Reading.Items(reader).Index())
            {
                NoteReading(item, index);
                if (item.Datum is not null && _failure is null)
                    Evaluate(item);

                // What follows an error can still be read, unless the rest of the program would have changed the
                // reader.
                if (_failure is not null && (!showsAllReading || Reading.MayBeChangedBy(text)))
                    break;
            }

            return _failure;
        }
        catch (LispException failure)
        {
            return _failure ?? failure.Diagnostic;
        }
        finally
        {
            machine.OnMacroCall = null;
        }
    }

    public IEnumerable<Section> Sections()
    {
        string output = machine.Output.Take();
        List<Section> sections = [new Heading(2, "The program's values"), new Table(["form", "value"], _values)];
        if (output.Length > 0)
            sections.AddRange([new Heading(2, "Output"), new Listing(_ => output)]);

        // Reading that the learner has asked to see comes first.
        sections.InsertRange(showsAllReading ? 0 : sections.Count, _reading);
        MacroCall[] calls =
        [
            .. Forms
                .SelectMany(CallsIn)
                .DistinctBy(call => (call.Macro, LispPrinter.Print(call.Form, printing)))
                .Take(MaxCalls + 1),
        ];
        sections.AddRange(calls.Take(MaxCalls).SelectMany(call => new MacroSteps(machine, printing, call).Sections()));
        if (calls.Length > MaxCalls)
            sections.Add(new Paragraph($"Only the first {MaxCalls} macro calls are shown."));
        return sections;
    }

    private static string FirstLine(string text) =>
        text.Split('\n', 2) is [var first, _] ? $"{first.TrimEnd()} …" : text;

    private void NoteReading(SyntaxNode item, int index)
    {
        if (showsAllReading)
        {
            ReadingSteps.RefuseTooMany(item, index);
            _reading.AddRange(new ReadingSteps(item, machine).Sections());
        }
        else if (item.Datum is not null && machine.Reading.Functions.Count > 0)
        {
            var steps = new ReadingSteps(item, machine);
            if (steps.UsesOwnHandler)
                _reading.AddRange(steps.Sections());
        }
    }

    private void Evaluate(SyntaxNode form)
    {
        Forms.Add(form);
        try
        {
            string value = LispPrinter.Print(machine.Run(form.Datum!, form), printing);
            _values.Add([Prose.Code(FirstLine(form.Text)), Prose.Code(value)]);
        }
        catch (LispException failure)
        {
            _failure = failure.Diagnostic;
        }
    }

    /// <summary>The calls that were expanded, and those in code that never ran.</summary>
    private IEnumerable<MacroCall> CallsIn(SyntaxNode form)
    {
        if (!TreeSize.Of(form.Datum!, 10_000, Workspace.MaxDepth).Fits)
            return [];
        HashSet<Datum> code = new(MacroCall.FormsIn(form.Datum!, head => head), ReferenceEqualityComparer.Instance);
        return from node in form.DescendantsAndSelf()
            let list = node.Datum as Cons
            where list is not null
            let call = _expanded.GetValueOrDefault(list) ?? (code.Contains(list) ? Unexpanded(list) : null)
            where call is { Macro.IsBuiltIn: false }
            select call;
    }

    private MacroCall? Unexpanded(Cons form) =>
        machine.MacroOf(form, machine.Globals) is { } macro
            ? new MacroCall(form, macro, machine.Globals, machine.Gensyms)
            : null;
}
