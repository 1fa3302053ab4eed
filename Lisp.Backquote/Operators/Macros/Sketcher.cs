namespace Lisp.Backquote;

/// <summary>
/// Works out a macro's <see cref="Sketch"/> by reading its body, with a blank for each argument. It runs nothing: it
/// takes both ways at a test, and goes through a loop once. For
/// <c>(defmacro m (x) (let ((test `(f ,x))) `(if ,test ,x)))</c> it gives <c>(if (f X) X)</c>.
/// </summary>
internal sealed class Sketcher
{
    private const int MostSteps = 20_000;
    private const int DeepestHelper = 4;
    private const int MostHelperCalls = 60;
    private const int DeepestPart = 6;
    private const int LastElement = 20;

    private readonly Stack<Routine> _helpers = new();
    private readonly TemplateSketcher _templates;
    private readonly ListFunctions _functions;
    private int _stepsLeft = MostSteps;
    private int _helperCalls;

    private Sketcher(Routine macro, KnownOperators operators)
    {
        Operators = operators;
        Sketch = new Sketch(macro, LambdaList.Parse(Piece.Of(macro.Parameters), operators.Marks));
        Parameters = new ParameterBinder(this);
        _templates = new TemplateSketcher(this);
        _functions = new ListFunctions(this);
    }

    public KnownOperators Operators { get; }

    public Sketch Sketch { get; }

    public ParameterBinder Parameters { get; }

    /// <summary>The macro's own branches and loops around the form that is being read.</summary>
    public Circumstance? When { get; private set; }

    /// <summary>Whether that form is in the macro's own definition, and not in a helper's.</summary>
    public bool IsInOwnCode => _helpers.Count == 0;

    public static Sketch Of(Routine macro, KnownOperators operators)
    {
        var sketcher = new Sketcher(macro, operators);
        MacroVariable? scope = sketcher.Parameters.BindToCall(sketcher.Sketch.Parameters);
        sketcher.Sketch.Expansion = sketcher.ValueOfBody(macro.Body, macro.Form, scope);
        return sketcher.Sketch;
    }

    /// <summary>The sketch of a form's value.</summary>
    /// <param name="form">The form.</param>
    /// <param name="holder">The list or the comma that it stands in.</param>
    /// <param name="scope">The macro's variables there.</param>
    public Datum ValueOf(Datum form, Datum holder, MacroVariable? scope)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(ValueOf, form, holder, scope);
        if (!TakeStep())
            return new ComputedBlank().AsDatum();
        if (form is LispSymbol name)
            return ValueOfName(name, holder, scope);
        if (Operators.Marks.TemplateOf(form) is { } template)
            return _templates.Fill(template, scope);
        if (Operators.Marks.OperandOf(form) is not null || form is ReadTimeEval or LispTagged { IsMacro: true })
            return Guess(_templates.ValuesIn(form, scope));
        return form is Cons ? ValueOfList(form, scope) : form;
    }

    public Datum ValueOfBody(ReadOnlySpan<Datum> body, Datum holder, MacroVariable? scope)
    {
        Datum value = LispSymbol.Nil;
        foreach (Datum form in body)
        {
            Glance(value);
            value = ValueOf(form, holder, scope);
        }

        return value;
    }

    /// <summary>Reads something in one of the macro's own branches or loops.</summary>
    public Datum Under(CircumstanceKind kind, object owner, int arm, Func<Datum> read)
    {
        When = new Circumstance(kind, owner, When, arm);
        Datum value = read();
        When = When.Outer;
        return value;
    }

    /// <summary>The sketch of what a function, given by its name or as a closure, returns.</summary>
    public Datum Call(Datum function, Datum[] arguments, MacroVariable? scope)
    {
        if (Blank.Of(function) is ClosureBlank closure)
            return Enter(closure, arguments);
        if (function is not LispSymbol name)
            return Compute([function, .. arguments]);
        if (MacroVariable.Find(scope, name, isFunction: true) is { } local)
            return CallLocal(local, arguments);
        if (_functions.ValueOf(Operators.Table.Spell(name), arguments, scope) is { } known)
            return known;
        if (Operators.HelperNamed(name.Name) is not { } helper || !MayFollow(helper))
            return Compute(arguments);
        return CallHelper(helper, arguments);
    }

    /// <summary>The sketch of a part of a list. Only the parts of the caller's code are followed.</summary>
    public Datum Select(Datum list, Selector selector, int index = 0)
    {
        if (Blank.Of(list) is not ArgumentBlank { Argument.Depth: < DeepestPart } whole || index > LastElement)
            return Compute(list);
        if (!whole.Argument.IsOperandList)
            Inspect(list);
        return new ArgumentBlank(whole.Argument.Select(selector, index), whole.Written, whole.Holder).AsDatum();
    }

    /// <summary>The value of a function that is not understood.</summary>
    public Datum Compute(params Datum[] inputs)
    {
        var seen = new List<Datum>();
        foreach (Datum input in inputs)
        {
            // The function may call a closure any number of times, and may change a list.
            bool isClosure = Blank.Of(input) is ClosureBlank;
            seen.Add(isClosure ? Under(CircumstanceKind.Copied, input, 0, () => CallBlindly(input)) : input);
            Sketch.IsExact &= !isClosure && !MayBeBuiltList(input);
            Inspect(seen[^1]);
        }

        return new ComputedBlank([.. seen]).AsDatum();
    }

    /// <summary>The value of a form that is not understood, and that may do anything.</summary>
    public Datum Guess(Datum[] inputs)
    {
        Sketch.IsExact = false;
        return Compute(inputs);
    }

    /// <summary>Notes that the macro tests a value, or drops it. That tells nothing about a list of operands.</summary>
    public void Glance(Datum value)
    {
        if (Blank.Of(value) is not ArgumentBlank { Argument.IsOperandList: true })
            LookInside(value);
    }

    /// <summary>Notes that the macro asks what a value is.</summary>
    public void Inspect(Datum value)
    {
        if (Blank.Of(value) is ArgumentBlank blank)
            Sketch.Looks.Add(new Look(blank.Argument, LookKind.Inspection, When));
        else
            LookInside(value);
    }

    /// <summary>Counts a step. When there are none left, the sketch is no longer exact.</summary>
    public bool TakeStep()
    {
        if (_stepsLeft == 0)
        {
            Sketch.IsExact = false;
            return false;
        }

        _stepsLeft--;
        return true;
    }

    private static bool MayBeBuiltList(Datum value) => value is Cons || Blank.Of(value) is ChoiceBlank or CopiesBlank;

    private void LookInside(Datum value)
    {
        var pending = new Stack<Datum>([value]);
        while (pending.TryPop(out Datum? part) && (part is LispSymbol || TakeStep()))
        {
            Blank? blank = Blank.Of(part);
            if (blank is ArgumentBlank found)
                Sketch.Looks.Add(new Look(found.Argument, LookKind.Glance, When));

            // What went into a computed value has been looked at already.
            if (blank is ComputedBlank)
                continue;
            foreach (Datum inner in blank?.Contents ?? part.Parts)
                pending.Push(inner);
        }
    }

    private bool MayFollow(Routine helper) =>
        _helperCalls < MostHelperCalls && _helpers.Count < DeepestHelper && !_helpers.Contains(helper);

    private Datum CallHelper(Routine helper, Datum[] arguments)
    {
        _helperCalls++;
        _helpers.Push(helper);
        Datum value = Enter(new ClosureBlank(helper.Parameters, helper.Body, null), arguments);
        _helpers.Pop();
        return value;
    }

    private Datum Enter(ClosureBlank function, Datum[] arguments)
    {
        MacroVariable? scope = Parameters.Bind(function.Parameters, arguments, function.Scope);
        return ValueOfBody(function.Body, function.Parameters, scope);
    }

    private Datum CallBlindly(Datum closure)
    {
        var function = (ClosureBlank)Blank.Of(closure)!;
        MacroVariable? scope = Parameters.BindToUnknown(function.Parameters, function.Scope);
        return ValueOfBody(function.Body, function.Parameters, scope);
    }

    // While a local function is being read, its name stands for nothing, so that a recursion ends.
    private Datum CallLocal(MacroVariable local, Datum[] arguments)
    {
        Datum function = local.Value;
        local.Value = new ComputedBlank().AsDatum();
        Datum value = Call(function, arguments, null);
        local.Value = function;
        return value;
    }

    private Datum ValueOfName(LispSymbol name, Datum holder, MacroVariable? scope)
    {
        if (name.IsNil || Operators.Marks.Dialect.SelfEvaluates(name))
            return name;
        if (MacroVariable.Find(scope, name) is not { } variable)
        {
            // Where variables are dynamic, a helper can see the macro's own.
            Sketch.IsExact &= !Sketch.Parameters.Variables.Any(parameter => parameter.Written.Form == name);
            return Operators.Table == OperatorTable.Scheme && IsFunction(name) ? name : new ComputedBlank().AsDatum();
        }

        if (Blank.Of(variable.Value) is not ArgumentBlank blank)
            return variable.Value;
        Sketch.IsExact &= blank.Argument.Parameter.Kind != ParameterKind.Whole;
        return IsInOwnCode ? new ArgumentBlank(blank.Argument, name, holder).AsDatum() : variable.Value;
    }

    private bool IsFunction(LispSymbol name) => Operators.Find(name.Name, LocalOperators.None) == Operator.Function;

    private Datum ValueOfList(Datum form, MacroVariable? scope)
    {
        if (form.AsList() is not [var head, .. var operands])
            return Guess(_templates.ValuesIn(form, scope));
        if (head is not LispSymbol name)
            return Call(ValueOf(head, form, scope), ValuesOf(operands, form, scope), scope);

        switch (Operators.Table.Spell(name), operands)
        {
            case ("quote", [var datum]):
                return datum;
            case ("function", [LispSymbol function]):
                return MacroVariable.Find(scope, function, isFunction: true)?.Value ?? function;
            case ("lambda", [var parameters, .. var body]):
                return new ClosureBlank(parameters, body, scope).AsDatum();
            case ("declare", _):
                return LispSymbol.Nil;
        }

        Operator meaning = OperatorOf(name, form, scope);
        return meaning.Kind == OperatorKind.Function
            ? Call(name, ValuesOf(operands, form, scope), scope)
            : new SpecialFormSketcher(this, form, scope).ValueOf(meaning);
    }

    private Operator OperatorOf(LispSymbol name, Datum form, MacroVariable? scope)
    {
        if (MacroVariable.Find(scope, name, isFunction: true) is not null)
            return Operator.Function;

        // What is given a list of the macro's variables, as in (evaluate-once (x y) ...), is not guessed to be a
        // function.
        Piece[] elements = Piece.Of(form).Elements();
        bool listsVariables = elements is [_, { Form: Cons list }, ..] && AreVariables(list, scope);
        return listsVariables
            ? Operators.Find(name.Name, LocalOperators.None)
            : Operators.FindOrGuess(elements, LocalOperators.None);
    }

    private static bool AreVariables(Cons list, MacroVariable? scope) =>
        list.AsList()?.All(name => MacroVariable.Find(scope, name) is not null) == true;

    private Datum[] ValuesOf(Datum[] forms, Datum holder, MacroVariable? scope) =>
        Array.ConvertAll(forms, form => ValueOf(form, holder, scope));
}
