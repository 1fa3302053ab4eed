namespace Lisp.Teaching;

/// <summary>Binds the parameters of one call of a function or a macro (CLHS 3.4).</summary>
/// <param name="machine">The evaluator.</param>
/// <param name="closure">What is called.</param>
/// <param name="environment">The scope of a macro's call.</param>
internal sealed class LambdaList(Machine machine, Closure closure, Bindings environment)
{
    private const int DeepestPattern = 50;

    private Bindings _scope = new(closure.Scope);

    public Outcome Enter(Datum arguments, Datum? whole = null)
    {
        Destructure(closure.Parameters, arguments, whole ?? arguments, 0);
        return machine.Body(closure.Body, _scope);
    }

    private void Destructure(Datum parameters, Datum arguments, Datum whole, int depth)
    {
        (string section, bool takesRest, List<string>? keys) = ("", false, null);
        for (; parameters is Cons(var parameter, var more); parameters = more)
        {
            machine.Spend(1);
            if (parameter is LispSymbol { Name: ['&', ..] } && (machine.IsCommonLisp || Names.Is(parameter, "&rest")))
            {
                string before = section;
                section = Names.WordOf(parameter);
                keys =
                    section == "&key" ? []
                    : section == "&allow-other-keys" ? null
                    : keys;
                takesRest |= section is "&rest" or "&body" or "&key";
                if (section is "&whole" or "&environment" && more is Cons(var name, var after))
                {
                    Bind(name, section == "&whole" ? whole : new HostObject(environment), depth);
                    (section, more) = (before, after);
                }

                continue;
            }

            switch (section)
            {
                case "":
                    Bind(
                        parameter,
                        (arguments as Cons)?.Car ?? throw Machine.Fail(Problems.WrongCount(closure.Name, "few")),
                        depth
                    );
                    arguments = ((Cons)arguments).Cdr;
                    break;
                case "&optional":
                    BindOptional(parameter, (arguments as Cons)?.Car, depth);
                    arguments = (arguments as Cons)?.Cdr ?? arguments;
                    break;
                case "&rest" or "&body":
                    Bind(parameter, arguments, depth);
                    break;
                case "&key":
                    BindKey(parameter, arguments, keys!, depth);
                    break;
                case "&aux":
                    BindOptional(parameter, null, depth);
                    break;
                default:
                    throw Machine.Fail(Problems.Malformed($"the evaluator does not have {section} here"));
            }
        }

        if (!parameters.IsNil)
            Bind(parameters, arguments, depth);
        else if (!takesRest && !arguments.IsNil)
            throw Machine.Fail(Problems.WrongCount(closure.Name, "many"));
        if (keys is not null)
            RefuseOtherKeys(arguments, keys);
    }

    private void Bind(Datum variable, Datum value, int depth)
    {
        if (closure.IsMacro && (variable is Cons || variable.IsNil) && depth < DeepestPattern)
            Destructure(variable, value, value, depth + 1);
        else
            machine.Names.Bind(_scope, variable, value, closure.Body);
    }

    /// <summary>Binds <c>name</c> or <c>(name default supplied)</c>.</summary>
    private void BindOptional(Datum parameter, Datum? given, int depth)
    {
        Datum[] parts = parameter is Cons ? machine.Elements(closure.Name, parameter) : [parameter];
        Datum value = given ?? (parts is [_, var initial, ..] ? machine.Evaluate(initial, _scope) : LispSymbol.Nil);

        // A function that the default has made must not see the later parameters.
        _scope = given is null && parts is [_, Cons, ..] ? new Bindings(_scope) : _scope;
        Bind(parts[0], value, depth);
        if (parts is [_, _, var supplied])
            Bind(supplied, machine.Truth(given is not null), depth);
    }

    private void BindKey(Datum parameter, Datum arguments, List<string> keys, int depth)
    {
        (Datum key, Datum optional) = parameter switch
        {
            Cons(Cons(var keyword, Cons(var name, _)), var rest) => (keyword, new Cons(name, rest)),
            Cons(var name, _) => (name, parameter),
            _ => (parameter, parameter),
        };
        keys.Add(Names.WordOf(key));
        BindOptional(optional, Array.Find(Pairs(arguments), pair => Names.Is(pair[0], keys[^1]))?[1], depth);
    }

    private void RefuseOtherKeys(Datum arguments, List<string> keys)
    {
        Datum[][] pairs = Pairs(arguments);
        bool allowsAny = Array.Exists(pairs, pair => Names.Is(pair[0], "allow-other-keys") && machine.IsTrue(pair[1]));
        if (!allowsAny && Array.Find(pairs, pair => !keys.Contains(Names.WordOf(pair[0]))) is [var other, _])
            throw machine.Wrong(closure.Name, "one of its keywords", other);
    }

    private Datum[][] Pairs(Datum arguments) =>
        machine.Elements(closure.Name, arguments) is var all && all.Length % 2 == 0
            ? [.. all.Chunk(2)]
            : throw machine.Wrong(closure.Name, "a value for each keyword", arguments);
}
