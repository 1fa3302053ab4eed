namespace Lisp.Backquote;

/// <summary>
/// Sketches the value of one special form or macro call in a macro's body, by the roles of its parts. A <c>let</c>
/// gives its last form's value, an <c>if</c> a choice of two, and <c>(loop for x in xs collect `(f ,x))</c> copies of
/// <c>(f X)</c>.
/// </summary>
/// <param name="sketcher">Gives the values of the parts.</param>
/// <param name="form">The form.</param>
/// <param name="outer">The macro's variables around it.</param>
internal sealed class SpecialFormSketcher(Sketcher sketcher, Datum form, MacroVariable? outer)
{
    // The roles say all there is to say about these. Any other form may do more.
    private static readonly string[] Understood =
    [
        "progn",
        "let",
        "let*",
        "if",
        "when",
        "unless",
        "cond",
        "and",
        "or",
        "function",
    ];

    private readonly string _name = sketcher.Operators.Table.Spell((LispSymbol)((Cons)form).Car);
    private readonly Dictionary<FormPart, MacroVariable?> _scopeAfter = [];
    private readonly List<Datum> _alternatives = [];
    private readonly List<Datum> _collected = [];

    // The values that the form is given and does who knows what with.
    private readonly List<Datum> _inputs = [];
    private MacroVariable? _scope = outer;
    private Datum? _result;

    /// <summary>The name without the prefix that Emacs gives to Common Lisp's macros.</summary>
    private string PlainName => _name.StartsWith("cl-", StringComparison.Ordinal) ? _name[3..] : _name;

    public Datum ValueOf(Operator meaning)
    {
        sketcher.Sketch.IsExact &= meaning.Kind == OperatorKind.Standard && Understood.Contains(_name);
        Piece[] operands = Piece.Of(form).Elements()[1..];
        List<FormPart> parts = FormSplitter.Split(operands, meaning.Slots, sketcher.Operators.Marks);
        DeclareFunctions(parts);
        foreach (FormPart binder in parts.Where(part => part.Role.BindsVariables()))
            DeclareVariables(binder);
        if (PlainName is "push" or "pushnew" && parts is [var item, { Form: LispSymbol } place, ..])
            return Push(item, place);

        foreach (FormPart part in parts)
        {
            if (part.Role.IsEvaluated() && part.Role != Role.Deferred)
                Read(part);
            else if (part.Role == Role.Unknown)
                ReadUnknown(part);
            else if (part.Role == Role.Name && PlainName == "check-type")
                sketcher.Inspect(ValueOf(part));
            else if (part.Role.IsSet() && part.Source is null)
                Assign(part, PlainName == "pop" ? ValueOf(part) : new ComputedBlank().AsDatum());
        }

        if (_collected.Count > 0)
            return new CopiesBlank(Datum.List(_collected)).AsDatum();
        if (_alternatives.Count > 0)
            return new ChoiceBlank([.. _alternatives]).AsDatum();
        return _result ?? new ComputedBlank([.. _inputs]).AsDatum();
    }

    private MacroVariable? ScopeAt(FormPart part) => part.Binder is { } binder ? _scopeAfter[binder] : _scope;

    private void DeclareFunctions(List<FormPart> parts)
    {
        var functions = new List<(MacroVariable Function, Datum Parameters, Datum[] Body)>();
        foreach (FormPart part in parts.Where(part => part.Role is Role.Function or Role.Recursive))
        {
            Datum definition = part.Piece.Holder;
            if (definition == form || definition.AsList() is not [LispSymbol name, var parameters, .. var body])
                continue;
            _scope = new MacroVariable(name, _scope) { IsFunction = true };
            functions.Add((_scope, parameters, body));
        }

        foreach ((MacroVariable function, Datum parameters, Datum[] body) in functions)
            function.Value = new ClosureBlank(parameters, body, _scope).AsDatum();
    }

    private void DeclareVariables(FormPart binder)
    {
        MacroVariable? scope = ScopeAt(binder);
        foreach (Piece name in FormScope.NamesBoundBy(binder, sketcher.Operators.Marks))
            scope = sketcher.Parameters.Declare(name.Form, FirstValueOf(binder), scope);
        _scopeAfter[binder] = scope;
    }

    private Datum FirstValueOf(FormPart binder)
    {
        if (binder.Role == Role.Fresh)
            return LispSymbol.Uninterned("g");
        bool startsAsNil = PlainName is "let" or "let*" || binder.Word is "with";
        return startsAsNil ? LispSymbol.Nil : new ComputedBlank().AsDatum();
    }

    private Datum ValueOf(FormPart part) => sketcher.ValueOf(part.Form, part.Piece.Holder, ScopeAt(part));

    private void Read(FormPart part)
    {
        bool isLoop = part.Role is Role.Repeated or Role.Step;
        if (isLoop)
            sketcher.Under(CircumstanceKind.Copied, form, 0, () => ReadInBranch(part));
        else
            ReadInBranch(part);
    }

    private Datum ReadInBranch(FormPart part)
    {
        Datum value = part.Arm is { } arm
            ? sketcher.Under(CircumstanceKind.Chosen, form, arm, () => ValueOfBranch(part))
            : ValueOf(part);
        Take(value, part);
        return value;
    }

    private Datum ValueOfBranch(FormPart branch)
    {
        foreach (Datum name in LiteralTests.KnownIn(branch, form, sketcher.Operators.Table))
        {
            if (MacroVariable.Find(_scope, name)?.Value is { } value && Blank.Of(value) is ArgumentBlank literal)
                sketcher.Sketch.Looks.Add(new Look(literal.Argument, LookKind.Literal, sketcher.When));
        }

        return ValueOf(branch);
    }

    /// <summary>Does with a part's value what the form does.</summary>
    private void Take(Datum value, FormPart part)
    {
        bool endsBody = (part.EndOfBody ?? part) == part;
        if (part.Target is { } target)
            Give(value, target, part.Word);
        else if (part.Word is "collect" or "collecting")
            Collect(Datum.List(value), part);
        else if (part.Word is "append" or "appending" or "nconc" or "nconcing")
            Collect(value, part);
        else if (endsBody && (part.Role == Role.Branch || _name is "and" or "or"))
            _alternatives.Add(value);
        else if (endsBody && (part.Role == Role.Result || part.Word == "finally return"))
            _result = value;
        else
            Test(value, part);
    }

    /// <summary>
    /// Adds elements to a loop's list. Those of a clause after <c>if</c> or <c>else</c> are there only perhaps.
    /// </summary>
    private void Collect(Datum elements, FormPart clause)
    {
        Datum added = clause.Arm is null ? elements : new ChoiceBlank(elements).AsDatum();
        _collected.Add(new SplicedBlank(added).AsDatum());
    }

    private void Test(Datum value, FormPart part)
    {
        bool asksOnlyIfTrue = part.Role != Role.Value || Understood.Contains(_name);
        if (asksOnlyIfTrue)
            sketcher.Glance(value);
        else
            sketcher.Inspect(value);

        if (_name == "or")
            _alternatives.Add(value);
        else
            _inputs.Add(value);
    }

    private void Give(Datum value, FormPart target, string? word)
    {
        if (target.Role.IsSet())
        {
            bool replaces = PlainName is "setq" or "setf" or "psetq" or "psetf" or "set!";
            Assign(target, replaces ? value : sketcher.Compute(value));
            return;
        }

        if (target.Role == Role.Fresh)
            return;
        if (PlainName is "dolist" or "pcase-dolist" || word is "in" or "across")
            value = sketcher.Select(value, Selector.Each);
        else if (target.Role == Role.Counter || target.Word is "for" or "as")
            value = word == "=" ? value : sketcher.Compute(value);

        foreach ((Datum name, Datum part) in Distribute(value, target))
        {
            if (MacroVariable.Find(_scopeAfter[target], name) is { } variable)
                sketcher.Parameters.Initialize(variable, part);
        }
    }

    /// <summary>What each variable of a binder gets of a value.</summary>
    private IEnumerable<(Datum Name, Datum Value)> Distribute(Datum value, FormPart binder)
    {
        if (binder.Form is LispSymbol)
            return [(binder.Form, value)];
        sketcher.Sketch.IsExact = false;
        if (PlainName is "destructuring-bind" or "loop")
            return sketcher.Parameters.Destructure(sketcher.Parameters.Parse(binder.Form), value);
        Datum computed = sketcher.Compute(value);
        return FormScope.NamesBoundBy(binder, sketcher.Operators.Marks).Select(name => (name.Form, computed));
    }

    /// <summary>
    /// After an assignment in a branch or a loop, a variable holds either its new value or its old one.
    /// </summary>
    private void Assign(FormPart place, Datum value)
    {
        if (MacroVariable.Find(ScopeAt(place), place.Form) is not { } variable)
        {
            sketcher.Inspect(value);
            return;
        }

        if (PlainName == "pop")
        {
            _result = sketcher.Select(value, Selector.Element);
            value = sketcher.Select(value, Selector.Tail, 1);
        }

        bool isCertain = sketcher.When == variable.BoundWhen;
        variable.Value = isCertain ? value : new ChoiceBlank(value, variable.Value).AsDatum();
    }

    private Datum Push(FormPart item, FormPart place)
    {
        Datum value = ValueOf(item);
        if (MacroVariable.Find(_scope, place.Form) is not { } variable)
            return sketcher.Compute(value);

        Datum added = Datum.List(value);
        foreach (Circumstance since in Circumstance.All(sketcher.When).TakeWhile(next => next != variable.BoundWhen))
        {
            Blank perhaps = since.Kind == CircumstanceKind.Copied ? new CopiesBlank(added) : new ChoiceBlank(added);
            added = perhaps.AsDatum();
        }

        variable.Value = Datum.List(new SplicedBlank(added).AsDatum(), new SplicedBlank(variable.Value).AsDatum());
        return variable.Value;
    }

    /// <summary>
    /// An unknown macro may bind the names among its operands anew, as <c>once-only</c> does. Its templates mostly end
    /// up in the expansion.
    /// </summary>
    private void ReadUnknown(FormPart part)
    {
        bool hasTemplate = part
            .Form.DescendantsAndSelf()
            .Any(inner => sketcher.Operators.Marks.TemplateOf(inner) is not null);
        if (hasTemplate)
        {
            Datum value = sketcher.ValueOf(part.Form, part.Piece.Holder, ScopeAt(part));
            sketcher.Glance(value);
            _inputs.Add(value);
            return;
        }

        foreach (Datum name in part.Form.DescendantsAndSelf().Where(inner => inner is LispSymbol))
        {
            if (MacroVariable.Find(_scope, name) is null)
                continue;
            Datum computed = sketcher.Compute(sketcher.ValueOf(name, part.Piece.Holder, _scope));
            _scope = sketcher.Parameters.Declare(name, computed, _scope);
        }
    }
}
