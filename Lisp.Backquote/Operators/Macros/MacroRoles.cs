namespace Lisp.Backquote;

/// <summary>
/// Reads off a macro's definition what it does with each operand, from where each parameter lands in its expansion.
/// <c>(defmacro with-it ((var form) &amp;body body) `(let ((,var ,form)) ,@body))</c> has the slots
/// <c>(variable value) result *</c>, just as if it were in the table.
/// </summary>
internal sealed class MacroRoles
{
    private readonly KnownOperators _operators;
    private readonly Sketch _sketch;
    private readonly ILookup<Parameter, (Argument Argument, Use Use)> _uses;
    private readonly ILookup<Parameter, Look> _looks;

    private MacroRoles(Routine macro, KnownOperators operators, LocalOperators local)
    {
        _operators = operators;
        _sketch = Sketcher.Of(macro, operators);
        _looks = _sketch.Looks.ToLookup(look => look.Argument.Parameter);
        IEnumerable<(Argument Argument, Use Use)> uses =
            from use in _sketch.Uses(operators, local)
            let blank = Blank.Of(use.Form) as ArgumentBlank
            where blank is not null
            select (blank.Argument, use);
        _uses = uses.ToLookup(found => found.Argument.Parameter);
    }

    /// <inheritdoc cref="SlotReader"/>
    public static Slot[] Read(Routine macro, KnownOperators operators, LocalOperators local)
    {
        var roles = new MacroRoles(macro, operators, local);
        return roles.SlotsOf(roles._sketch.Parameters);
    }

    private static bool IsUnder(Use use, CircumstanceKind kind) =>
        Circumstance.All(use.Piece.When).Any(circumstance => circumstance.Kind == kind);

    /// <summary>Whether the caller's operands stand in the expansion as they were written.</summary>
    private static bool IsAsWritten(Argument argument, Use use) =>
        use.Piece.Amount == Amount.Spliced ? argument.IsOperandList : argument.IsOperand;

    private static Role TimingOf(Use[] evaluations, bool isBody)
    {
        if (Array.Exists(evaluations, use => IsUnder(use, CircumstanceKind.Loop)))
            return Role.Repeated;
        if (Array.TrueForAll(evaluations, use => IsUnder(use, CircumstanceKind.Branch)))
            return Role.Branch;
        if (isBody)
            return Role.Result;
        if (Array.TrueForAll(evaluations, IsInFunction))
            return Role.Deferred;
        return Array.Exists(evaluations, IsInsideCallersVariable) ? Role.Inner : Role.Value;
    }

    private static bool IsInFunction(Use use) =>
        IsUnder(use, CircumstanceKind.Function) || IsUnder(use, CircumstanceKind.Callback);

    private static bool IsInsideCallersVariable(Use use) =>
        Variable.InScope(use.Around.Scope).Any(variable => Blank.Of(variable.Name.Form) is ArgumentBlank);

    private Slot[] SlotsOf(LambdaList parameters)
    {
        var slots = new List<Slot>();
        foreach (Parameter parameter in parameters.Entries)
        {
            if (parameter.Kind is ParameterKind.Required or ParameterKind.Optional)
                slots.Add(SlotOf(parameter));
        }

        Parameter[] keys = [.. parameters.Entries.Where(parameter => parameter.Kind == ParameterKind.Key)];
        Parameter? rest = parameters.Entries.FirstOrDefault(parameter => parameter.Kind == ParameterKind.Rest);

        // With both, an operand has two uses, of which each parameter shows only one.
        if (keys.Length > 0 && (rest is null || !_operators.MustBeSure))
            slots.Add(
                new Slot(Role.Options) { Options = Array.ConvertAll(keys, key => (key.Keyword ?? "", RoleOf(key))) }
            );
        else if (rest is not null && keys.Length == 0)
            slots.Add(new Slot(RoleOf(rest)) { Repeats = true });
        return [.. slots];
    }

    private Slot SlotOf(Parameter parameter) =>
        parameter.Nested is { } nested
            ? new Slot(Role.Unknown) { Parts = SlotsOf(nested) }
            : new Slot(RoleOf(parameter));

    private Role RoleOf(Parameter parameter) => _operators.MustBeSure ? SureRoleOf(parameter) : LikelyRoleOf(parameter);

    private Role SureRoleOf(Parameter parameter)
    {
        bool isOnlyEvaluated =
            _sketch.IsExact
            && !_looks[parameter].Any()
            && _uses[parameter].Any()
            && _uses[parameter].All(found => IsAsWritten(found.Argument, found.Use) && IsPlainCode(found.Use));
        return isOnlyEvaluated ? Role.Inner : Role.Unknown;
    }

    private bool IsPlainCode(Use use) =>
        use.IsSurelyEvaluated && use.Around.Operators.FindConstructor(_operators.Marks.Dialect) is null;

    private Role LikelyRoleOf(Parameter parameter)
    {
        Use[] uses =
        [
            .. _uses[parameter].Where(found => IsAsWritten(found.Argument, found.Use)).Select(found => found.Use),
        ];
        Use[] evaluations = Array.FindAll(uses, use => use.Role.IsEvaluated());
        bool isBody = parameter.Kind == ParameterKind.Rest;
        if (!isBody && Array.Find(uses, use => use.Role.BindsVariables()) is { } binding)
            return binding.Role is Role.Parameters or Role.Public ? binding.Role : Role.Variable;
        if (Array.Exists(uses, use => use.Role.IsSet()))
            return Role.Place;
        if (Array.Exists(uses, use => use.Role == Role.Name))
            return Role.Name;
        if (evaluations.Length > 0)
            return TimingOf(evaluations, isBody);
        if (uses.Length > 0 && Array.TrueForAll(uses, use => use.Role == Role.Data))
            return Role.Data;
        return Guesses.IsBody(parameter) ? Role.Result : Role.Unknown;
    }
}
