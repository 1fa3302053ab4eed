namespace Lisp.Backquote;

/// <summary>Binds the variables of the lambda lists that the <see cref="Sketcher"/> meets.</summary>
internal sealed class ParameterBinder(Sketcher sketcher)
{
    /// <summary>Binds the macro's own parameters, each to a blank for what the caller gives.</summary>
    public MacroVariable? BindToCall(LambdaList parameters)
    {
        MacroVariable? scope = null;
        foreach (Parameter parameter in parameters.Variables)
        {
            Piece name = parameter.Written;
            Datum initial = DefaultOf(parameter, scope);
            sketcher.Glance(initial);
            var argument = new Argument(parameter, Selector.Whole);
            Datum value =
                parameter.Kind == ParameterKind.Other
                    ? new ComputedBlank(initial).AsDatum()
                    : new ArgumentBlank(argument, name.Form, name.Holder).AsDatum();
            scope = Declare(name.Form, value, scope);
        }

        return scope;
    }

    /// <summary>Binds a function's parameters to its arguments.</summary>
    public MacroVariable? Bind(Datum lambdaList, Datum[] arguments, MacroVariable? scope)
    {
        int next = 0;
        foreach (Parameter parameter in Parse(lambdaList).Entries)
        {
            Datum[] remaining = arguments[Math.Min(next, arguments.Length)..];
            Datum? given = parameter.Kind switch
            {
                ParameterKind.Required or ParameterKind.Optional => remaining.FirstOrDefault(),
                ParameterKind.Rest => Datum.List(remaining),
                ParameterKind.Key => ValueOfKey(parameter, remaining),
                _ => sketcher.Compute(DefaultOf(parameter, scope)),
            };
            if (parameter.Kind is ParameterKind.Required or ParameterKind.Optional)
                next++;
            scope = Bind(parameter, given ?? DefaultOf(parameter, scope), scope);
        }

        return scope;
    }

    public MacroVariable? BindToUnknown(Datum lambdaList, MacroVariable? scope)
    {
        foreach (Parameter parameter in Parse(lambdaList).Variables)
            scope = Declare(parameter.Written.Form, new ComputedBlank().AsDatum(), scope);
        return scope;
    }

    /// <summary>Gives each variable of a lambda list its part of a list, as <c>destructuring-bind</c> does.</summary>
    public IEnumerable<(Datum Name, Datum Value)> Destructure(LambdaList parameters, Datum list)
    {
        int next = 0;
        foreach (Parameter parameter in parameters.Entries)
        {
            Datum value = parameter.Kind switch
            {
                ParameterKind.Required or ParameterKind.Optional => sketcher.Select(list, Selector.Element, next),
                ParameterKind.Rest => sketcher.Select(list, Selector.Tail, next),
                _ => new ComputedBlank().AsDatum(),
            };
            if (parameter.Kind is ParameterKind.Required or ParameterKind.Optional)
                next++;

            if (parameter.Nested is null)
            {
                yield return (parameter.Written.Form, value);
                continue;
            }

            foreach ((Datum Name, Datum Value) inner in Destructure(parameter.Nested, value))
                yield return inner;
        }
    }

    public LambdaList Parse(Datum lambdaList) => LambdaList.Parse(Piece.Of(lambdaList), sketcher.Operators.Marks);

    public MacroVariable? Declare(Datum name, Datum value, MacroVariable? scope)
    {
        if (name is not LispSymbol symbol)
            return scope;
        var variable = new MacroVariable(symbol, scope) { BoundWhen = sketcher.When };
        Initialize(variable, value);
        return variable;
    }

    /// <summary>Gives a variable its first value. Any function may read a global one.</summary>
    public void Initialize(MacroVariable variable, Datum value)
    {
        // An example reads better if a new gensym is named after its variable.
        variable.Value = value is LispSymbol("g") { IsInterned: false }
            ? LispSymbol.Uninterned(variable.Name.Name)
            : value;
        if (sketcher.Operators.MustBeSure && sketcher.Operators.Index.IsVariable(variable.Name.Name))
            sketcher.Inspect(value);
    }

    private Datum? ValueOfKey(Parameter parameter, Datum[] arguments)
    {
        foreach (Datum[] pair in arguments.Chunk(2))
        {
            if (pair is not [LispSymbol { IsKeyword: true } key, var value])
                return sketcher.Guess(arguments);
            if (key.Name == parameter.Keyword)
                return value;
        }

        return null;
    }

    private Datum DefaultOf(Parameter parameter, MacroVariable? scope) =>
        parameter.Default is { } initial ? sketcher.ValueOf(initial.Form, initial.Holder, scope) : LispSymbol.Nil;

    private MacroVariable? Bind(Parameter parameter, Datum value, MacroVariable? scope)
    {
        if (parameter.Nested is null)
            return Declare(parameter.Written.Form, value, scope);
        sketcher.Sketch.IsExact = false;
        foreach ((Datum name, Datum part) in Destructure(parameter.Nested, value))
            scope = Declare(name, part, scope);
        return scope;
    }
}
