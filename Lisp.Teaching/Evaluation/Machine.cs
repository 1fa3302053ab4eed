namespace Lisp.Teaching;

/// <summary>
/// The evaluator's core: eval and apply, with tail calls, limits, and the place of the form in hand. A step turns a
/// form into a value or into the next form: <c>(if t (f) 2)</c> becomes <c>(f)</c>, and that the last form of f's body.
/// <see cref="Finish"/> takes steps until there is a value, so a tail call needs no stack.
/// </summary>
internal sealed class Machine
{
    // Throwing and catching an exception takes about as long as this many steps.
    private const int StepsForAnExit = 50;

    private static readonly HostObject Unspecified = new("unspecified");

    private long _steps;
    private int _depth;

    public Machine(Dialect dialect)
    {
        Dialect = dialect;
        IsScheme = dialect.Constructors.Function is null;
        IsEmacs = !IsScheme && dialect.Quasiquote.CountsLevels;
        Variables = new Variables(this);
        Library = new Library(this);
        Names = new Names(this);
        Macros = new Macros(this);
        Packages = new Packages(this);
        Reading = new Reading(this);
        Quasiquotes = new Quasiquotes(this);
        Compiler = new Compiler(this);
    }

    public Dialect Dialect { get; }

    /// <summary>Whether functions and variables share one namespace, and the operators are Scheme's.</summary>
    public bool IsScheme { get; }

    public bool IsEmacs { get; }

    public bool IsCommonLisp => !IsScheme && !IsEmacs;

    public Variables Variables { get; }

    public Bindings Globals => Variables.Globals;

    public Library Library { get; }

    public Names Names { get; }

    public Macros Macros { get; }

    public Packages Packages { get; }

    public Reading Reading { get; }

    public Quasiquotes Quasiquotes { get; }

    public Compiler Compiler { get; }

    public Places Places { get; } = new();

    /// <summary>What the program has printed, until it is taken.</summary>
    public OutputStream Output { get; } = new();

    /// <summary>The <c>catch</c> forms that are running, from the outermost.</summary>
    public List<Catcher> Catchers { get; } = [];

    public ChangedSequences Changed { get; } = new();

    /// <summary>The value of a form that has none to give, such as an <c>if</c> without an alternative.</summary>
    public Datum NoValue => IsScheme ? Unspecified : LispSymbol.Nil;

    /// <summary>The number in the name of the next gensym.</summary>
    public int Gensyms
    {
        get => StandardVariables.GensymCount(this) is LispInteger(var n) ? int.CreateSaturating(n) : 1;
        set => Globals.Define(StandardVariables.GensymCounter(this), value);
    }

    /// <summary>Is told of each macro call, with its macro and its scope, before that is expanded.</summary>
    public Action<Cons, Closure, Bindings>? OnMacroCall { get; set; }

    public int MaxSteps { get; set; } = 5_000_000;

    public int MaxDepth { get; set; } = 10_000;

    public CancellationToken CancellationToken { get; set; }

    /// <summary>An error that stops the program. <see cref="Condition.Signal"/> makes one that it can handle.</summary>
    public static LispException Fail(Diagnostic diagnostic, Datum? subject = null) =>
        new(diagnostic with { Subject = subject });

    /// <summary>The error for what a real Lisp can do, and the evaluator cannot do exactly.</summary>
    public static LispException Refuse(string what) => Fail(Problems.NotImplemented(what));

    /// <summary>Evaluates a top-level form, which <paramref name="node"/> is the text of.</summary>
    public Datum Run(Datum form, SyntaxNode? node)
    {
        if (node is not null)
            Places.Add(node);
        return Start(() => Changed.LatestThroughout(SeveralValues.First(EvaluateAtTopLevel(form))), node);
    }

    /// <summary>Does some work from the top level, with all of the limits left.</summary>
    public T Start<T>(Func<T> work, SyntaxNode? node = null)
    {
        Places.Current = node;
        _steps = 0;
        _depth = 0;
        try
        {
            return work();
        }
        catch (LispException failure) when (failure.Diagnostic.Span is null && Places.Current is not null)
        {
            throw new LispException(Places.Current.PlaceAtSubject(failure.Diagnostic));
        }
        finally
        {
            Variables.UnbindTo(0);
        }
    }

    /// <summary>All the values of a form, as <c>eval</c> gives them.</summary>
    public Datum EvaluateAtTopLevel(Datum form)
    {
        Globals.FormNumber++;
        return Finish(new Outcome(form, Globals));
    }

    public Datum Evaluate(Datum form, Bindings scope) => SeveralValues.First(Finish(new Outcome(form, scope)));

    /// <summary>What is run for a top-level form: its expansion if it is a backquote, or else the form.</summary>
    public Datum CodeOf(Datum form) => Quasiquotes.ExpansionOf(form, Globals) ?? form;

    public Datum Apply(Datum function, params Datum[] arguments) =>
        SeveralValues.First(ApplyForValues(function, arguments));

    public Datum ApplyForValues(Datum function, Datum[] arguments) => Nest(() => Call(function, arguments));

    /// <summary>Runs something to its end, and undoes its bindings of special variables.</summary>
    public Datum Nest(Func<Outcome> start)
    {
        int dynamicDepth = Variables.DynamicDepth;
        Datum value = Finish(start());
        Variables.UnbindTo(dynamicDepth);
        return value;
    }

    /// <summary>
    /// Runs something to its end, or until it throws an exception that <paramref name="stops"/> picks. That one is
    /// returned, and the machine is put back as it was before.
    /// </summary>
    public (Datum? Value, Exception? Stopped) Attempt(Func<Outcome> start, Func<Exception, bool> stops)
    {
        SyntaxNode? place = Places.Current;
        int depth = _depth;
        int dynamicDepth = Variables.DynamicDepth;
        try
        {
            return (Nest(start), null);
        }
        catch (Exception exception) when (stops(exception))
        {
            Spend(StepsForAnExit);
            Variables.UnbindTo(dynamicDepth);
            Exception placed = Places.Placed(exception);
            Places.Current = place;
            _depth = depth;
            return (null, placed);
        }
    }

    public void Spend(long steps)
    {
        CancellationToken.ThrowIfCancellationRequested();
        _steps += steps;
        if (_steps > MaxSteps)
            throw Fail(Problems.TooLong(MaxSteps));
    }

    public string Show(Datum datum) => LispPrinter.Abridge(datum, Dialect);

    /// <summary>
    /// The error for an argument of the wrong type. It is a refusal for a kind of object that the evaluator does not
    /// compute with, since the real function may take that.
    /// </summary>
    public LispException Wrong(string function, string wanted, Datum got) =>
        Types.IsForeign(got)
            ? Refuse($"{function} for {Show(got)}")
            : Condition.Signal("type-error", Problems.WrongType(function, wanted, Show(got)));

    /// <summary>
    /// An error whose type the standard leaves open, such as bounds that are out of range. Emacs accepts much that
    /// Common Lisp does not, so there it stops the program.
    /// </summary>
    public LispException Unclassified(Diagnostic diagnostic) =>
        IsCommonLisp ? Condition.Signal(Condition.AnyError, diagnostic) : Fail(diagnostic);

    /// <summary>The elements of a proper list. Copying must count, or a list could double without end.</summary>
    public Datum[] Elements(string function, Datum list)
    {
        Datum[] elements = list.AsList() ?? throw Wrong(function, "a proper list", list);
        Spend(elements.Length);
        return elements;
    }

    public bool IsTrue(Datum value) => value != Dialect.False;

    public bool Holds(Datum test, Bindings scope) => IsTrue(Evaluate(test, scope));

    public Datum Truth(bool value) => value ? Dialect.True : Dialect.False;

    /// <summary>Evaluates all of a body but its last form, which is left in tail position.</summary>
    public Outcome Body(ReadOnlySpan<Datum> forms, Bindings scope)
    {
        for (int i = 0; i < forms.Length - 1; i++)
            Evaluate(forms[i], scope);
        return forms.IsEmpty ? new Outcome(NoValue) : new Outcome(forms[^1], scope);
    }

    /// <summary>The macro that a form is a call of, or null.</summary>
    public Closure? MacroOf(Datum form, Bindings scope)
    {
        Datum? meaning = form is Cons(LispSymbol head, _) ? Names.FindOperator(head, scope) : null;
        return meaning is HostObject(Closure { IsMacro: true } macro) ? macro : null;
    }

    public Datum Expand(Closure macro, Cons call, Bindings scope)
    {
        OnMacroCall?.Invoke(call, macro, scope);
        return SeveralValues.First(Nest(() => new LambdaList(this, macro, scope).Enter(call.Cdr, call)));
    }

    /// <summary>Gives all of a form's values.</summary>
    public Datum Finish(Outcome outcome)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Finish, outcome);
        _depth++;
        if (_depth > MaxDepth)
            throw Fail(Problems.TooDeep(MaxDepth));
        SyntaxNode? place = Places.Current;
        int dynamicDepth = Variables.DynamicDepth;
        while (outcome.Scope is not null)
            outcome = Step(outcome.Datum, outcome.Scope);
        Variables.UnbindTo(dynamicDepth);
        Places.Current = place;
        _depth--;
        return Changed.Latest(outcome.Datum);
    }

    private Outcome Step(Datum form, Bindings scope)
    {
        Spend(1);
        switch (form)
        {
            case LispSymbol name:
                Datum value = Variables.ValueOf(name, scope);
                return value is HostObject(SymbolMacro(var meaning)) ? new Outcome(meaning, scope) : new Outcome(value);
            case Comma comma:
                throw Fail(Problems.StrayUnquote(comma.Mark == BackquoteMark.Comma ? "," : ",@"), form);
            case ReadTimeEval:
                throw Fail(Problems.Malformed("#. is kept unevaluated here, so it has no value"), form);
            case HostObject(IHostContainer { Constructor: HostObject(IHostContainer) } container):
                return new Outcome(form.WithParts(container.Items.Select(item => Evaluate(item, scope))));
            case not (Cons or Backquoted):
                return new Outcome(form);
        }

        Places.Enter(form);
        if (Quasiquotes.ExpansionOf(form, scope) is { } expansion)
            return new Outcome(expansion, scope);
        return form is Cons list
            ? StepCompound(list, scope)
            : throw Fail(Problems.Malformed($"{Show(form)} is no template of this dialect"));
    }

    private Outcome StepCompound(Cons form, Bindings scope)
    {
        Datum head = OperatorOf(form.Car, scope);
        if (head is HostObject(Closure { IsMacro: true } macro))
            return new Outcome(Macros.CodeFor(Compiler.SourceOf(form), macro, scope), scope);
        Datum[] operands = form.Cdr.AsList()
            ?? throw Fail(Problems.Malformed($"{Show(form)} is no proper list, so it cannot be evaluated"));
        if (head is HostObject(SpecialForm special))
        {
            if (scope.IsGlobal)
                operands = Compiler.AtTopLevel(form, special, operands);
            return special.Run(this, operands, scope)
                ?? throw Fail(Problems.Malformed($"this {special.Name} form is malformed"));
        }

        for (int i = 0; i < operands.Length; i++)
            operands[i] = Evaluate(operands[i], scope);
        return Call(head, operands);
    }

    private Datum OperatorOf(Datum head, Bindings scope)
    {
        if (head is LispSymbol name)
            return Names.OperatorNamed(name, scope);
        bool isLambda = head is Cons(var first, _) && Names.Is(first, "lambda");
        return IsScheme || isLambda || head is HostObject
            ? Evaluate(head, scope)
            : throw Fail(Problems.WrongType("a call", "the name of a function or a lambda", Show(head)));
    }

    private Outcome Call(Datum designator, Datum[] arguments)
    {
        Datum function = designator is LispSymbol name && !IsScheme ? Names.OperatorNamed(name, Globals) : designator;
        return function switch
        {
            HostObject(Primitive primitive) => new Outcome(primitive.Call(this, arguments)),
            HostObject(Closure { IsMacro: false } closure) => new LambdaList(this, closure, Globals).Enter(
                Datum.List(arguments)
            ),
            _ => throw Unclassified(Problems.WrongType("a call", "a function", Show(designator))),
        };
    }
}
