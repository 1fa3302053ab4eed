namespace Lisp.Backquote;

/// <summary>A call of a macro, and what it gives for each parameter.</summary>
internal sealed class MacroCall
{
    private readonly Dictionary<Parameter, Datum> _given = [];

    public MacroCall(Cons form, LambdaList parameters)
    {
        Form = form;
        Bind(parameters, form.Cdr);
    }

    public Datum Form { get; }

    /// <summary>
    /// Makes up a call. It has some code in the place of one argument, and elsewhere the names of the parameters. What
    /// may be left out is.
    /// </summary>
    /// <param name="macro">The macro.</param>
    /// <param name="chosen">The argument, or null for any call.</param>
    /// <param name="code">The code. For a list of operands, it is a list.</param>
    public static MacroCall Invent(MacroFacts macro, Argument? chosen, Datum code)
    {
        Parameter? parameter = chosen?.Parameter;
        var values = new Dictionary<Parameter, Datum>();
        Datum twoElements = Datum.List(macro.Dialect.Intern("a"), macro.Dialect.Intern("b"));
        foreach (Argument looped in macro.Arguments.Select(uses => uses.Key).Where(argument => argument.Varies))
            values[looped.Parameter] = twoElements;
        for (; chosen?.List is not null; chosen = chosen.List)
        {
            IEnumerable<Datum> before = Enumerable.Repeat(Example.Ellipsis, chosen.Index);
            code = Datum.ListStar([.. before, chosen.Selector == Selector.Tail ? code : Datum.List(code)]);
        }

        if (parameter is not null)
            values[parameter] = code;
        LambdaList parameters = macro.Sketch.Parameters;
        Datum name = macro.Sketch.Macro.Name as LispSymbol ?? Example.Ellipsis;
        return new MacroCall(new Cons(name, OperandsFor(parameters, values)), parameters);
    }

    /// <summary>The code that this call gives for an argument: once, for each round of a loop, or not at all.</summary>
    public Datum[] CodeFor(Argument argument)
    {
        if (argument.List is null)
            return _given.TryGetValue(argument.Parameter, out Datum? given) ? [given] : [];
        IEnumerable<Datum[]> lists = CodeFor(argument.List).Select(list => list.AsList()).OfType<Datum[]>();
        return argument.Selector switch
        {
            Selector.Each => [.. lists.SelectMany(list => list)],
            Selector.Element => [.. lists.SelectMany(list => list.Skip(argument.Index).Take(1))],
            _ => [.. lists.Select(list => Datum.List(list.Skip(argument.Index)))],
        };
    }

    private static Datum OperandsFor(LambdaList parameters, Dictionary<Parameter, Datum> values)
    {
        Parameter[] entries = [.. parameters.Entries];
        int lastNeeded = Array.FindLastIndex(entries, entry => entry.Nested is not null || values.ContainsKey(entry));
        var operands = new List<Datum>();
        for (int i = 0; i < entries.Length; i++)
        {
            Parameter entry = entries[i];
            Datum? value = entry.Nested is { } nested ? OperandsFor(nested, values) : values.GetValueOrDefault(entry);
            if (entry.Kind == ParameterKind.Required || (entry.Kind == ParameterKind.Optional && i <= lastNeeded))
                operands.Add(value ?? entry.Written.Form);
            else if (entry.Kind == ParameterKind.Key && value is not null)
                operands.AddRange([LispSymbol.Keyword(entry.Keyword ?? ""), value]);
            else if (entry.Kind == ParameterKind.Rest)
                operands.AddRange(value?.AsList() ?? []);
        }

        return Datum.List(operands);
    }

    private static Datum? ValueOfKey(string? keyword, Datum options)
    {
        for (; options is Cons(var key, Cons(var value, var rest)); options = rest)
        {
            if (key is LispSymbol { IsKeyword: true } name && name.Name == keyword)
                return value;
        }

        return null;
    }

    private void Bind(LambdaList parameters, Datum operands)
    {
        foreach (Parameter parameter in parameters.Entries)
        {
            Datum? value = null;
            if (parameter.Kind is ParameterKind.Required or ParameterKind.Optional && operands is Cons next)
            {
                value = next.Car;
                operands = next.Cdr;
            }
            else if (parameter.Kind == ParameterKind.Rest)
            {
                value = operands;
            }
            else if (parameter.Kind == ParameterKind.Key)
            {
                value = ValueOfKey(parameter.Keyword, operands);
            }

            if (value is not null && parameter.Nested is { } nested)
                Bind(nested, value);
            else if (value is not null)
                _given[parameter] = value;
        }
    }
}
