using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>The evaluator's core: eval and apply, with tail calls, limits, and the place of the form in hand.</summary>
internal sealed class Machine
{
    private readonly ConditionalWeakTable<Datum, SyntaxNode> _places = [];

    // A macro call is expanded once, as a compiler would.
    private readonly ConditionalWeakTable<Datum, Tuple<Closure, Datum>> _expansions = [];
    private readonly Quasiquotes _quasiquotes;
    private SyntaxNode? _place;
    private long _steps;
    private int _depth;

    public Machine(Dialect dialect)
    {
        Dialect = dialect;
        Names = new Names(this);
        Reading = new Reading(this);
        _quasiquotes = new Quasiquotes(this);
    }

    public Dialect Dialect { get; }

    /// <summary>Whether functions have a namespace of their own, and the names are Common Lisp's.</summary>
    public bool IsCommonLisp => Dialect.Constructors.Function is not null;

    public bool IsEmacs => IsCommonLisp && Dialect.Quasiquote.CountsLevels;

    public Names Names { get; }

    public Bindings Globals => Names.Globals;

    public Reading Reading { get; }

    /// <summary>What the program has printed, until it is taken.</summary>
    public OutputStream Output { get; } = new();

    public int Gensyms { get; set; }

    /// <summary>Is told of each macro call, with its macro and its scope, before that is expanded.</summary>
    public Action<Cons, Closure, Bindings>? OnMacroCall { get; set; }

    public int MaxSteps { get; set; } = 5_000_000;

    public int MaxDepth { get; set; } = 10_000;

    public static LispException Fail(Diagnostic diagnostic, Datum? subject = null) =>
        new(diagnostic with { Subject = subject });

    /// <summary>Evaluates a top-level form, which <paramref name="node"/> is the text of.</summary>
    public Datum Run(Datum form, SyntaxNode? node)
    {
        foreach (SyntaxNode part in node?.DescendantsAndSelf().Where(part => part.Datum is Cons or Backquoted) ?? [])
            _places.TryAdd(part.Datum!, part);
        return Start(() => Evaluate(form, Globals), node);
    }

    /// <summary>Does some work from the top level, with all of the limits left.</summary>
    public T Start<T>(Func<T> work, SyntaxNode? node = null)
    {
        (_place, _steps, _depth) = (node, 0, 0);
        try
        {
            return work();
        }
        catch (LispException failure) when (failure.Diagnostic.Span is null && _place is not null)
        {
            throw new LispException(_place.PlaceAtSubject(failure.Diagnostic));
        }
        finally
        {
            Names.UnbindSpecials(0);
        }
    }

    public Datum Evaluate(Datum form, Bindings scope) => SeveralValues.First(Finish(new Outcome(form, scope)));

    /// <summary>What is run for a top-level form: its expansion if it is a backquote, or else the form.</summary>
    public Datum CodeOf(Datum form) => _quasiquotes.ExpansionOf(form, Globals) ?? form;

    public Datum Apply(Datum function, params Datum[] arguments) =>
        SeveralValues.First(ApplyForValues(function, arguments));

    public Datum ApplyForValues(Datum function, Datum[] arguments) => Nest(() => Call(function, arguments));

    /// <summary>Runs something to its end, and undoes its bindings of special variables.</summary>
    public Datum Nest(Func<Outcome> start)
    {
        int specials = Names.BoundSpecials;
        Datum value = Finish(start());
        Names.UnbindSpecials(specials);
        return value;
    }

    /// <summary>
    /// The same, but it gives an exception that <paramref name="stops"/> picks, and is then as it was before.
    /// </summary>
    public (Datum? Value, Exception? Stopped) Attempt(Func<Outcome> start, Func<Exception, bool> stops)
    {
        (SyntaxNode? place, int depth, int specials) = (_place, _depth, Names.BoundSpecials);
        try
        {
            return (Nest(start), null);
        }
        catch (Exception exception) when (stops(exception))
        {
            // It takes as long as this many steps.
            Spend(50);
            Names.UnbindSpecials(specials);
            Exception placed =
                exception is LispException { Diagnostic: { Span: null } error } && _place is not null
                    ? new LispException(_place.PlaceAtSubject(error))
                    : exception;
            (_place, _depth) = (place, depth);
            return (null, placed);
        }
    }

    public void Spend(long steps)
    {
        if ((_steps += steps) > MaxSteps)
            throw Fail(Problems.TooLong(MaxSteps));
    }

    public string Show(Datum datum) => LispPrinter.Abridge(datum, Dialect);

    public LispException Wrong(string function, string wanted, Datum got) =>
        Fail(Problems.WrongType(function, wanted, Show(got)));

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
        return forms.IsEmpty ? new Outcome(Dialect.False) : new Outcome(forms[^1], scope);
    }

    /// <summary>The macro that a form is a call of, or null.</summary>
    public Closure? MacroOf(Datum form, Bindings scope) =>
        form is Cons(LispSymbol head, _)
        && Names.FindOperator(head, scope) is HostObject(Closure { IsMacro: true } macro)
            ? macro
            : null;

    /// <summary>The form that a macro call or a symbol macro stands for, or null if this is neither.</summary>
    public Datum? ExpandOnce(Datum form, Bindings scope) =>
        form is LispSymbol name && scope[name] is HostObject(SymbolMacro(var expansion)) ? expansion
        : MacroOf(form, scope) is { } macro ? Expand(macro, (Cons)form, scope)
        : null;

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
        if (++_depth > MaxDepth)
            throw Fail(Problems.TooDeep(MaxDepth));
        (SyntaxNode? place, int specials) = (_place, Names.BoundSpecials);
        while (outcome.Scope is not null)
            outcome = Step(outcome.Datum, outcome.Scope);
        Names.UnbindSpecials(specials);
        (_place, _depth) = (place, _depth - 1);
        return outcome.Datum;
    }

    private Outcome Step(Datum form, Bindings scope)
    {
        Spend(1);
        switch (form)
        {
            case LispSymbol name:
                Datum value = Names.ValueOf(name, scope);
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

        _place = _places.TryGetValue(form, out SyntaxNode? place) ? place : _place;
        if (_quasiquotes.ExpansionOf(form, scope) is { } expansion)
            return new Outcome(expansion, scope);
        if (form is not Cons list)
            throw Fail(Problems.Malformed($"{Show(form)} is no template of this dialect"));
        Datum head = list.Car is LispSymbol symbol ? Names.OperatorNamed(symbol, scope) : Evaluate(list.Car, scope);
        if (head is HostObject(Closure { IsMacro: true } macro))
            return new Outcome(ExpansionOf(list, macro, scope), scope);
        Datum[] operands = list.Cdr.AsList()
            ?? throw Fail(Problems.Malformed($"{Show(form)} is no proper list, so it cannot be evaluated"));
        if (head is HostObject(SpecialForm special))
            return special.Run(this, operands, scope)
                ?? throw Fail(Problems.Malformed($"this {special.Name} form is malformed"));
        for (int i = 0; i < operands.Length; i++)
            operands[i] = Evaluate(operands[i], scope);
        return Call(head, operands);
    }

    private Datum ExpansionOf(Cons call, Closure macro, Bindings scope)
    {
        if (!_expansions.TryGetValue(call, out Tuple<Closure, Datum>? known) || known.Item1 != macro)
            _expansions.AddOrUpdate(call, known = new(macro, Expand(macro, call, scope)));
        return known.Item2;
    }

    private Outcome Call(Datum function, Datum[] arguments) =>
        (function is LispSymbol name && IsCommonLisp ? Names.OperatorNamed(name, Globals) : function) switch
        {
            HostObject(Primitive primitive) => new Outcome(primitive.Call(this, arguments)),
            HostObject(Closure { IsMacro: false } closure) => new LambdaList(this, closure, Globals).Enter(
                Datum.List(arguments)
            ),
            _ => throw Wrong("a call", "a function", function),
        };
}
