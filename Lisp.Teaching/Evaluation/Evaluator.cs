namespace Lisp.Teaching;

/// <summary>
/// A small evaluator that is there to show what templates, macros and reader macros do. It is no full Lisp, and has no
/// access to files or the system. What it does not implement is an error that names it, and that no handler in the
/// program can catch. It evaluates a backquote by running its simplified expansion. An instance is for one thread at a
/// time.
/// </summary>
/// <param name="dialect">Whose spelling and backquote rules to use.</param>
public sealed class Evaluator(Dialect dialect)
{
    private readonly Machine _machine = new(dialect ?? throw new ArgumentNullException(nameof(dialect)));

    /// <summary>Whose spelling and backquote rules it uses.</summary>
    public Dialect Dialect => _machine.Dialect;

    /// <summary>How much work one top-level form may take: a step is a form evaluated or a cons made.</summary>
    public int MaxSteps
    {
        get => _machine.MaxSteps;
        init => _machine.MaxSteps = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>How deep evaluation may nest. A call in tail position does not count.</summary>
    public int MaxDepth
    {
        get => _machine.MaxDepth;
        init => _machine.MaxDepth = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>
    /// Stops an evaluation with <see cref="OperationCanceledException"/>, which the program cannot catch. With another
    /// token, the evaluator can go on.
    /// </summary>
    public CancellationToken CancellationToken
    {
        get => _machine.CancellationToken;
        set => _machine.CancellationToken = value;
    }

    internal Machine Machine => _machine;

    /// <summary>Gives a global variable a value.</summary>
    public void Define(LispSymbol name, Datum value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        _machine.Globals.Define(name, value);
    }

    /// <summary>The value of a form.</summary>
    /// <exception cref="LispException">The evaluation fails or passes a limit.</exception>
    public Datum Evaluate(Datum form)
    {
        ArgumentNullException.ThrowIfNull(form);
        return _machine.Run(form, null);
    }

    /// <summary>
    /// Reads and evaluates each remaining form when its value is asked for. So a form is read with the reader macros
    /// that those before it have set. An error carries its place in the text.
    /// </summary>
    /// <exception cref="LispException">Reading or evaluation fails.</exception>
    public IEnumerable<Datum> EvaluateAll(LispReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        foreach (SyntaxNode node in _machine.Reading.Forms(reader))
            yield return _machine.Run(node.Datum!, node);
    }

    /// <summary>
    /// As <see cref="EvaluateAll"/>, and writes what each form prints and then its value, on a new line.
    /// </summary>
    /// <exception cref="LispException">
    /// Reading or evaluation fails. What was printed until then has been written.
    /// </exception>
    public void Print(LispReader reader, TextWriter output, PrinterOptions printing)
    {
        ArgumentNullException.ThrowIfNull(output);
        try
        {
            foreach (Datum value in EvaluateAll(reader))
            {
                WriteOutput();
                output.WriteLine(LispPrinter.Print(value, printing));
            }
        }
        finally
        {
            WriteOutput();
        }

        void WriteOutput()
        {
            string text = TakeOutput();
            if (text.Length > 0)
                output.WriteLine(text.EndsWith('\n') ? text[..^1] : text);
        }
    }

    /// <summary>What the program has printed since this was last called. It can hold a million characters.</summary>
    public string TakeOutput() => _machine.Output.Take();
}
