namespace Lisp.Backquote;

/// <summary>A place where some of the caller's code stands in a macro's expansion.</summary>
internal sealed record ArgumentUse(ArgumentBlank Blank, Use Use)
{
    public Argument Argument => Blank.Argument;

    public Role Role => Use.Role;

    public bool IsSpliced => Use.Piece.Amount == Amount.Spliced;

    /// <summary>Whether the expansion binds or defines it, so that it can only be a name.</summary>
    public bool IsName => Role == Role.Name || Role.BindsVariables() || Role.NamesOperator();
}

/// <summary>What the checks know about one macro: its sketch, and the role of each form in that.</summary>
internal sealed class MacroFacts
{
    private const int MostCalls = 200;

    private readonly Func<MacroFacts, IEnumerable<CallSite>> _findCalls;

    /// <param name="macro">The definition.</param>
    /// <param name="operators">Says what the operators in it do.</param>
    /// <param name="local">The local operators around it.</param>
    /// <param name="findCalls">Finds its calls. It is asked only if there may be a mistake.</param>
    public MacroFacts(
        Routine macro,
        KnownOperators operators,
        LocalOperators local,
        Func<MacroFacts, IEnumerable<CallSite>> findCalls
    )
    {
        _findCalls = findCalls;
        Operators = operators;
        Sketch = Sketcher.Of(macro, operators);
        Uses = Sketch.Uses(operators, local);
        var arguments = new List<ArgumentUse>();
        foreach (Use use in Uses)
        {
            if (Blank.Of(use.Form) is ArgumentBlank blank && blank.Argument.Parameter.Kind != ParameterKind.Whole)
                arguments.Add(new ArgumentUse(blank, use));
        }

        Arguments = arguments.ToLookup(use => use.Argument);
        Inspections = Sketch.Looks.Where(look => look.Kind != LookKind.Glance).ToLookup(look => look.Argument);
    }

    public KnownOperators Operators { get; }

    public Sketch Sketch { get; }

    /// <summary>Every form of the expansion, in order.</summary>
    public List<Use> Uses { get; }

    /// <summary>The places of each of the caller's forms, in order.</summary>
    public ILookup<Argument, ArgumentUse> Arguments { get; }

    /// <summary>Where the macro asks what kind of form each of them is.</summary>
    public ILookup<Argument, Look> Inspections { get; }

    /// <summary>
    /// Whether it is defined by <c>macrolet</c>, so that it has no other calls than those that are seen.
    /// </summary>
    public bool IsLocal { get; init; }

    /// <summary>
    /// Whether its calls in the project say all about how it is used. That is so for a local macro, and for a private
    /// one that takes no body and is called here and there, which is its author's way to write an inline function.
    /// </summary>
    public bool IsJudgedByCalls => IsLocal || (IsPrivate && !TakesBody && Calls.Length > 1);

    public CallSite[] Calls => field ??= [.. _findCalls(this).Take(MostCalls)];

    public Dialect Dialect => Operators.Marks.Dialect;

    public string Documentation => Sketch.Macro.Body.Take(2).OfType<LispString>().FirstOrDefault()?.Value ?? "";

    private bool IsPrivate => Sketch.Macro.Name is LispSymbol name && Operators.Index.IsPrivate(name.Name);

    private bool TakesBody => Sketch.Parameters.Entries.Any(parameter => parameter.Kind == ParameterKind.Rest);

    /// <summary>Where a piece of the expansion is written, if that is in a template of the macro itself.</summary>
    public Origin? OriginOf(Piece piece) => Sketch.Origins.GetValueOrDefault(piece.Holder);

    /// <summary>The macro's own variable that has the same name as a symbol in one of its templates.</summary>
    public MacroVariable? VariableNamedLike(Piece name) =>
        name.Form.IsNil ? null : MacroVariable.Find(OriginOf(name)?.Scope, name.Form);

    public string Show(Datum datum) => Example.Show(datum, Dialect);

    /// <summary>What a message calls some of the caller's code.</summary>
    public string NameOf(Argument argument)
    {
        string name = Show(argument.Parameter.Written.Form);
        return argument.Selector == Selector.Whole ? $"the argument {name}" : $"a part of the argument {name}";
    }

    /// <summary>A mistake at the comma or the variable that inserts the caller's code.</summary>
    public Mistake At(ArgumentUse use, Diagnostic problem)
    {
        bool hasComma = Operators.Marks.OperandOf(use.Blank.Holder) is not null;
        return new Mistake(
            problem,
            hasComma ? use.Blank.Holder : use.Blank.Written,
            use.Blank.Holder,
            Sketch.Macro.Form
        );
    }

    /// <summary>A mistake at a name in a template.</summary>
    public Mistake At(Piece name, Diagnostic problem) =>
        new(problem, name.Form, OriginOf(name)?.Source ?? name.Holder, Sketch.Macro.Form);
}
