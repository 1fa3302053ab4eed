namespace Lisp.Backquote;

/// <summary>
/// The inside of one special form or macro call: which variables and local operators each of its parts sees, and what
/// decides whether that part is evaluated.
/// </summary>
internal sealed class FormScope
{
    private readonly List<FormPart> _parts;
    private readonly Use _form;
    private readonly KnownOperators _operators;
    private readonly Dictionary<FormPart, Variable?> _scopeAfter = [];
    private readonly LocalOperators _operatorsEverywhere;
    private readonly LocalOperators _operatorsInBody;
    private readonly bool _hasBranches;
    private readonly bool _definesFunction;

    public FormScope(List<FormPart> parts, Use form, KnownOperators operators)
    {
        _parts = parts;
        _form = form;
        _operators = operators;
        _operatorsEverywhere = form.Around.Operators;
        _operatorsInBody = form.Around.Operators;
        foreach (FormPart part in parts)
        {
            if (part.Role.BindsVariables())
                _scopeAfter[part] = Bind(part, ScopeAt(part));
            if (part.Role.NamesOperator())
                _operatorsInBody = _operatorsInBody.With(part, operators.Marks);
            if (part.Role is Role.Recursive or Role.Macro)
                _operatorsEverywhere = _operatorsInBody;
            _hasBranches |= part.Arm is not null;
            _definesFunction |= part.Role == Role.Public;
        }
    }

    /// <summary>
    /// What the choice among the form's branches depends on: the names and the arguments in its tests, apart from the
    /// standard operators.
    /// </summary>
    public HashSet<object> Tested =>
        field ??= [
            .. _parts
                .Where(part => part.Role is Role.Value or Role.Inner)
                .SelectMany(test => test.Form.DescendantsAndSelf())
                .Select(SubjectOf)
                .OfType<object>(),
        ];

    /// <summary>The names that a part binds: itself, or those in a lambda list or a pattern.</summary>
    public static IEnumerable<Piece> NamesBoundBy(FormPart binder, Marks marks)
    {
        if (binder.Form is not Cons && Blank.Of(binder.Form) is null or ArgumentBlank or ComputedBlank)
            return binder.Form.IsNil ? [] : [binder.Piece];
        if (binder.Role != Role.Pattern)
            return LambdaList.Parse(binder.Piece, marks).Variables.Select(parameter => parameter.Written);
        IEnumerable<Datum> operands = binder.Form.DescendantsAndSelf().Select(marks.OperandOf).OfType<LispSymbol>();
        return operands.Select(name => binder.Piece with { Form = name });
    }

    public Surroundings Around(FormPart part) =>
        _form.Around with
        {
            Scope = ScopeAt(part),
            Operators = part.Role is Role.Result or Role.Repeated ? _operatorsInBody : _operatorsEverywhere,
            Destination = DestinationOf(part),
            Function = _definesFunction ? _form.Form : _form.Around.Function,
        };

    public Circumstance? CircumstanceOf(FormPart part)
    {
        Circumstance? when = part.Piece.When;

        // Clauses that a macro writes for each of some keys are still branches, of which only one runs.
        if (part.Role == Role.Branch && part.Piece.Holder != _form.Form && !IsCopiedInside(part.Piece.Holder, when))
            when = WithoutCopies(when);

        object body = part.EndOfBody ?? part;
        when = part.Role switch
        {
            Role.Repeated => new Circumstance(CircumstanceKind.Loop, this, when),
            Role.Step => new Circumstance(CircumstanceKind.Step, this, when),
            Role.Deferred when IsCallback(part) => new Circumstance(CircumstanceKind.Callback, body, when),
            Role.Deferred => new Circumstance(CircumstanceKind.Function, body, when),
            _ => when,
        };
        if (part.Arm is { } arm)
            when = new Circumstance(CircumstanceKind.Branch, this, when, arm);
        else if (_hasBranches)
            when = new Circumstance(CircumstanceKind.Test, this, when);
        return Leaves(part) ? new Circumstance(CircumstanceKind.Leaving, body, when) : when;
    }

    /// <summary>Whether the innermost copying is of forms within a list, and not of the list itself.</summary>
    private static bool IsCopiedInside(Datum list, Circumstance? when) =>
        when is { Kind: CircumstanceKind.Copied, Owner: CopiesBlank copies } && copies.Items == list;

    private Circumstance? WithoutCopies(Circumstance? when)
    {
        IEnumerable<Circumstance> inside = Circumstance.All(when).TakeWhile(next => next != _form.Piece.When);
        Circumstance? copied = inside.LastOrDefault(next => next.Kind == CircumstanceKind.Copied);
        return copied is null ? when : copied.Outer;
    }

    // A whole body of the caller's is mostly put in a lambda to be kept for later, as for a hook.
    private bool IsCallback(FormPart part) =>
        _form.Around.Destination is { IsReturned: false } && part.Piece.Amount == Amount.One;

    private bool Leaves(FormPart part)
    {
        if (part.Word == "return")
            return true;
        return part.EndOfBody?.Piece is { Amount: Amount.One, Form: Cons(LispSymbol last, _) }
            && _operators.Table.Leaves(last.Name);
    }

    // Any two values that the macro computes may be the same one.
    private object? SubjectOf(Datum part) =>
        Blank.Of(part) switch
        {
            ArgumentBlank blank => blank.Argument,
            not null => typeof(ComputedBlank),
            _ when part is LispSymbol { IsNil: false } name && !_operators.Table.Standard.IsOperator(name.Name) => name,
            _ => null,
        };

    private Variable? ScopeAt(FormPart part) => part.Binder is { } binder ? _scopeAfter[binder] : _form.Around.Scope;

    private Variable? Bind(FormPart binder, Variable? scope)
    {
        foreach (Piece name in NamesBoundBy(binder, _operators.Marks))
            scope = new Variable(name, binder, scope);
        return scope;
    }

    private Destination? DestinationOf(FormPart part)
    {
        if (part.Word is "nconc" or "nconcing")
            return new Destination([Piece.Of(LispSymbol.Intern("nconc")), part.Piece, part.Piece], 1);
        if (_form.Around.Destination is not { } destination || (part.EndOfBody ?? part) != part)
            return null;
        return part.Role switch
        {
            Role.Result or Role.Branch => destination,
            Role.Deferred when !destination.IsReturned => destination with { IsReturned = true },
            _ => null,
        };
    }
}
