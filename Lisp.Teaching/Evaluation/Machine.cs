using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>The evaluator's core: eval and apply, with tail calls, limits, and the place of the form in hand.</summary>
internal sealed class Machine
{
    private readonly ConditionalWeakTable<Datum, SyntaxNode> _places = [];
    private readonly Stack<(LispSymbol Name, Datum Value)> _shadowedSpecials = new();
    private readonly Quasiquotes _quasiquotes;

    // A local function of Common Lisp is kept among the variables, under a name that no program can write.
    private readonly Dictionary<LispSymbol, LispSymbol> _localNames = [];
    private SyntaxNode? _place;
    private long _steps;
    private int _depth;

    public Machine(Dialect dialect)
    {
        Dialect = dialect;
        Functions = IsCommonLisp ? new Bindings(null) : Globals;
        SpecialForms.Install(this);
        Iteration.Install(this);
        ListPrimitives.Install(this);
        Arithmetic.Install(this);
        _quasiquotes = new Quasiquotes(this);
    }

    public Dialect Dialect { get; }

    /// <summary>Whether functions have a namespace of their own, and the names are Common Lisp's.</summary>
    public bool IsCommonLisp => Dialect.Constructors.Function is not null;

    public Bindings Globals { get; } = new(null);

    public Bindings Functions { get; }

    /// <summary>The names of <c>defparameter</c>, which are bound dynamically.</summary>
    public HashSet<LispSymbol> Specials { get; } = [];

    /// <summary>The names of <c>define-constant</c>.</summary>
    public HashSet<LispSymbol> Constants { get; } = [];

    public int MaxSteps { get; set; } = 5_000_000;

    public int MaxDepth { get; set; } = 10_000;

    public static LispException Fail(Diagnostic diagnostic, Datum? subject = null) =>
        new(diagnostic with { Subject = subject });

    /// <summary>Evaluates a top-level form, which <paramref name="node"/> is the text of.</summary>
    public Datum Run(Datum form, SyntaxNode? node)
    {
        foreach (SyntaxNode part in node?.DescendantsAndSelf().Where(part => part.Datum is Cons or Backquoted) ?? [])
            _places.TryAdd(part.Datum!, part);
        (_place, _steps, _depth) = (node, 0, 0);
        try
        {
            return Evaluate(form, Globals);
        }
        catch (LispException failure) when (failure.Diagnostic.Span is null && _place is not null)
        {
            throw new LispException(_place.PlaceAtSubject(failure.Diagnostic));
        }
        finally
        {
            RestoreSpecials(0);
        }
    }

    public Datum Evaluate(Datum form, Bindings scope) => Finish(new Outcome(form, scope));

    /// <summary>What is run for a top-level form: its expansion if it is a backquote, or else the form.</summary>
    public Datum CodeOf(Datum form) => _quasiquotes.ExpansionOf(form, Globals) ?? form;

    public Datum Apply(Datum function, Datum[] arguments) => Nest(() => Call(function, arguments));

    public void Spend(long steps)
    {
        if ((_steps += steps) > MaxSteps)
            throw Fail(Problems.TooLong(MaxSteps));
    }

    public string Show(Datum datum) => LispPrinter.Abridge(datum, Dialect);

    /// <summary>The elements of a proper list. Copying must count, or a list could double without end.</summary>
    public Datum[] Elements(string function, Datum list)
    {
        Datum[] elements = list.AsList() ?? throw Fail(Problems.WrongType(function, "a proper list", Show(list)));
        Spend(elements.Length);
        return elements;
    }

    public bool IsTrue(Datum value) => value != Dialect.False;

    public Datum Truth(bool value) => value ? Dialect.True : Dialect.False;

    /// <summary>
    /// Defines an operator under its names in this dialect: Common Lisp's before the bar, and Scheme's after it.
    /// </summary>
    public void Install(string names, Func<string, Operator> make)
    {
        string[] spellings = names.Split('|');
        foreach (string name in spellings[IsCommonLisp ? 0 : ^1].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            Functions.Define(Dialect.Intern(name), new HostObject(make(name)));
    }

    public void Bind(Bindings scope, Datum variable, Datum value)
    {
        LispSymbol name = Variable(variable);
        if (Specials.Contains(name))
            _shadowedSpecials.Push((name, Globals[name]!));
        (Specials.Contains(name) ? Globals : scope).Define(name, value);
    }

    public LispSymbol Variable(Datum name) =>
        name is LispSymbol { IsNil: false } symbol && !Dialect.SelfEvaluates(symbol)
            ? Plain(symbol)
            : throw Fail(Problems.Malformed($"{Show(name)} cannot be the name of a variable"));

    /// <summary>What a name means at the head of a form, if anything.</summary>
    public Datum? OperatorNamed(LispSymbol name, Bindings scope) =>
        (_localNames.TryGetValue(name, out LispSymbol? local) ? scope[local] : null)
        ?? (IsCommonLisp ? Functions : scope)[Plain(name)];

    public void BindFunction(Bindings scope, LispSymbol name, Datum function) =>
        scope.Define(
            _localNames.GetValueOrDefault(name) ?? (_localNames[name] = LispSymbol.Uninterned(name.Name)),
            function
        );

    public Datum FunctionNamed(LispSymbol name, Bindings scope) =>
        OperatorNamed(name, scope) ?? throw Fail(Problems.Unbound(Show(name), isFunction: true), name);

    /// <summary>Evaluates all of a body but its last form, which is left in tail position.</summary>
    public Outcome Body(ReadOnlySpan<Datum> forms, Bindings scope)
    {
        for (int i = 0; i < forms.Length - 1; i++)
        {
            if (!(IsCommonLisp && forms[i] is Cons(LispSymbol("DECLARE"), _)))
                Evaluate(forms[i], scope);
        }

        return forms.IsEmpty ? new Outcome(Dialect.False) : new Outcome(forms[^1], scope);
    }

    /// <summary>The form that a macro call stands for, or null if this is no macro call.</summary>
    public Datum? ExpandMacro(Datum form, Bindings scope) =>
        form is Cons(LispSymbol head, var operands)
        && OperatorNamed(head, scope) is HostObject(Closure { IsMacro: true } macro)
            ? Nest(() => Enter(macro, operands))
            : null;

    // cl:list is list.
    private static LispSymbol Plain(LispSymbol name) =>
        name.Package is "CL" or "COMMON-LISP" ? LispSymbol.Intern(name.Name) : name;

    private Datum Nest(Func<Outcome> start)
    {
        int specials = _shadowedSpecials.Count;
        Datum value = Finish(start());
        RestoreSpecials(specials);
        return value;
    }

    private Datum Finish(Outcome outcome)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Finish, outcome);
        if (++_depth > MaxDepth)
            throw Fail(Problems.TooDeep(MaxDepth));

        (SyntaxNode? place, int specials) = (_place, _shadowedSpecials.Count);
        while (outcome.Scope is not null)
            outcome = Step(outcome.Datum, outcome.Scope);
        RestoreSpecials(specials);
        (_place, _depth) = (place, _depth - 1);
        return outcome.Datum;
    }

    private Outcome Step(Datum form, Bindings scope)
    {
        Spend(1);
        if (form is LispSymbol symbol)
            return new Outcome(Dialect.SelfEvaluates(Plain(symbol)) ? Plain(symbol) : ValueOf(symbol, scope));
        if (form is Comma or ReadTimeEval)
            throw Fail(
                form is Comma comma
                    ? Problems.StrayUnquote(
                        comma.Mark switch
                        {
                            BackquoteMark.CommaAt => ",@",
                            BackquoteMark.CommaDot => ",.",
                            _ => ",",
                        }
                    )
                    : Problems.Malformed("#. is kept unevaluated here, so it has no value"),
                form
            );
        if (form is not (Cons or Backquoted))
            return new Outcome(form);

        _place = _places.TryGetValue(form, out SyntaxNode? place) ? place : _place;
        if (_quasiquotes.ExpansionOf(form, scope) is { } expansion)
            return new Outcome(expansion, scope);

        Datum[] parts = form.AsList()
            ?? throw Fail(Problems.Malformed($"{Show(form)} is no proper list, so it cannot be evaluated"));
        Datum head = parts[0] is LispSymbol name ? FunctionNamed(name, scope) : Evaluate(parts[0], scope);
        Datum[] operands = parts[1..];
        if (head is HostObject(SpecialForm special))
            return special.Run(operands, scope)
                ?? throw Fail(Problems.Malformed($"this {special.Name} form is malformed"));
        if (head is HostObject(Closure { IsMacro: true } macro))
            return new Outcome(Nest(() => Enter(macro, ((Cons)form).Cdr)), scope);

        for (int i = 0; i < operands.Length; i++)
            operands[i] = Evaluate(operands[i], scope);
        return Call(head, operands);
    }

    private Datum ValueOf(LispSymbol name, Bindings scope) =>
        scope[Plain(name)] switch
        {
            null when name.IsNil => throw Fail(
                Problems.Malformed("() is no expression; write '() for the empty list"),
                name
            ),
            null => throw Fail(Problems.Unbound(Show(name), isFunction: false), name),
            HostObject(SpecialForm or Closure { IsMacro: true }) => throw Fail(
                Problems.Malformed($"{Show(name)} is syntax, not a value"),
                name
            ),
            var value => value,
        };

    private Outcome Call(Datum function, Datum[] arguments) =>
        (function is LispSymbol name && IsCommonLisp ? FunctionNamed(name, Globals) : function) switch
        {
            HostObject(Primitive primitive) => new Outcome(primitive.Call(arguments)),
            HostObject(Closure { IsMacro: false } closure) => Enter(closure, Datum.List(arguments)),
            _ => throw Fail(Problems.WrongType("a call", "a function", Show(function))),
        };

    public Outcome Enter(Closure closure, Datum arguments)
    {
        var scope = new Bindings(closure.Scope);
        Destructure(closure, closure.Parameters, arguments, scope);
        return Body(closure.Body, scope);
    }

    /// <summary>
    /// Binds a lambda list: required parameters, <c>&amp;optional</c>, <c>&amp;rest</c> or <c>&amp;body</c> or a dotted
    /// tail, and in a macro nested lists.
    /// </summary>
    private void Destructure(Closure closure, Datum parameters, Datum arguments, Bindings scope, int depth = 0)
    {
        for (bool isOptional = false; parameters is Cons(var parameter, var more); parameters = more)
        {
            Spend(1);
            if (parameter is LispSymbol("&REST" or "&BODY") && more is Cons(var rest, { IsNil: true }))
            {
                parameters = rest;
                break;
            }

            if (parameter is LispSymbol { Name: ['&', ..] } keyword && IsCommonLisp)
            {
                isOptional =
                    keyword.Name == "&OPTIONAL"
                        ? true
                        : throw Fail(Problems.Malformed($"the evaluator does not have {Show(keyword)} here"));
                continue;
            }

            (Datum variable, Datum? initial) =
                isOptional && parameter.AsList() is [var name, var form] ? (name, form) : (parameter, null);
            Datum value =
                arguments is Cons given ? given.Car
                : !isOptional ? throw Fail(Problems.WrongCount(closure.Name, "few"))
                : initial is null ? LispSymbol.Nil
                : Evaluate(initial, scope);
            arguments = (arguments as Cons)?.Cdr ?? arguments;
            if (closure.IsMacro && (variable is Cons || variable.IsNil) && depth < 50)
                Destructure(closure, variable, value, scope, depth + 1);
            else
                Bind(scope, variable, value);
        }

        if (!parameters.IsNil)
            Bind(scope, parameters, arguments);
        else if (!arguments.IsNil)
            throw Fail(Problems.WrongCount(closure.Name, "many"));
    }

    private void RestoreSpecials(int count)
    {
        while (_shadowedSpecials.Count > count && _shadowedSpecials.Pop() is var (name, value))
            Globals.Define(name, value);
    }
}
