namespace Lisp.Teaching;

/// <summary>
/// Binds the parameters of one call of a function or a macro (CLHS 3.4). For <c>(a &amp;key (b 2))</c> and the
/// arguments <c>(1)</c>, a is 1 and b is 2.
/// </summary>
/// <param name="machine">The evaluator.</param>
/// <param name="closure">What is called.</param>
/// <param name="environment">The scope of a macro's call.</param>
internal sealed class LambdaList(Machine machine, Closure closure, Bindings environment)
{
    private const int DeepestPattern = 50;

    private Bindings _scope = new(closure.Scope) { FormNumber = closure.FormNumber };
    private int _depth;
    private bool _isPlainParameter;

    /// <summary>The parts of a lambda list, in the order in which they must come.</summary>
    private enum Section
    {
        Required,
        Optional,
        Rest,
        Key,
        OtherKeys,
        Aux,
    }

    /// <summary>False for <c>destructuring-bind</c>, which has a lambda list but calls nothing.</summary>
    public bool IsCall { get; init; } = true;

    public Outcome Enter(Datum arguments, Datum? whole = null)
    {
        Destructure(BindEnvironment(closure.Parameters), arguments, whole ?? arguments);
        return closure.Code.Run(machine, _scope);
    }

    /// <summary>The environment is bound first, wherever it stands (CLHS 3.4.4). Gives the other parameters.</summary>
    private Datum BindEnvironment(Datum parameters)
    {
        if (!closure.IsMacro || machine.IsScheme || parameters.CountConses(out Datum? end) == 0 || end is null)
            return parameters;
        var before = new List<Datum>();
        for (Datum rest = parameters; rest is Cons cell; rest = cell.Cdr)
        {
            if (Names.Is(cell.Car, "&environment") && cell.Cdr is Cons(var name, var after))
            {
                Bind(name, new HostObject(environment));
                return Datum.ListStar([.. before, after]);
            }

            before.Add(cell.Car);
        }

        return parameters;
    }

    private void Destructure(Datum parameters, Datum arguments, Datum whole)
    {
        if (closure.IsMacro && parameters is Cons(var first, Cons(var name, var others)) && Names.Is(first, "&whole"))
        {
            Bind(name, whole);
            parameters = others;
        }

        Section section = Section.Required;
        bool takesRest = false;

        // The keywords that a call may give, or null if there is nothing to check.
        List<Datum>? keywords = null;
        for (; parameters is Cons(var parameter, var more); parameters = more)
        {
            machine.Spend(1);
            if (SectionStartedBy(parameter) is { } next)
            {
                if (next <= section)
                    throw Machine.Fail(Problems.Malformed($"{machine.Show(parameter)} is out of place"));
                section = next;
                takesRest |= section is Section.Rest or Section.Key;
                if (section is Section.Key or Section.OtherKeys)
                    keywords = section == Section.Key ? [] : null;
                if (section == Section.Key)
                    CheckPairs(arguments);
                continue;
            }

            _isPlainParameter = IsCall && _depth == 0 && section <= Section.Rest && parameter is LispSymbol;
            switch (section)
            {
                case Section.Required:
                    Cons given = arguments as Cons ?? throw Mismatch(Problems.WrongCount(closure.Name, "few"));
                    Bind(parameter, given.Car);
                    arguments = given.Cdr;
                    break;
                case Section.Optional:
                    BindOptional(parameter, (arguments as Cons)?.Car);
                    arguments = (arguments as Cons)?.Cdr ?? arguments;
                    break;
                case Section.Rest:
                    Bind(parameter, arguments);
                    break;
                case Section.Key:
                    keywords!.Add(BindKey(parameter, arguments));
                    break;
                case Section.Aux:
                    BindOptional(parameter, null);
                    break;
                default:
                    throw Machine.Fail(Problems.Malformed($"{machine.Show(parameter)} is out of place"));
            }
        }

        if (!parameters.IsNil)
            Bind(parameters, arguments);
        else if (!takesRest && !arguments.IsNil)
            throw TooMany();
        if (keywords is not null)
            CheckKeywords(arguments, keywords);
    }

    private Section? SectionStartedBy(Datum parameter)
    {
        if (parameter is not LispSymbol { Name: ['&', ..], IsInterned: true })
            return null;
        return Names.WordOf(parameter) switch
        {
            "&rest" when closure.IsMacro || !machine.IsScheme => Section.Rest,
            _ when machine.IsScheme => null,
            "&body" when closure.IsMacro => Section.Rest,
            "&optional" => Section.Optional,
            "&key" => Section.Key,
            "&allow-other-keys" => Section.OtherKeys,
            "&aux" => Section.Aux,
            var other => throw Machine.Refuse($"{other} here"),
        };
    }

    private void Bind(Datum variable, Datum value)
    {
        bool isPattern = closure.IsMacro && (variable is Cons || variable.IsNil);
        if (isPattern && _depth < DeepestPattern)
        {
            _depth++;
            Destructure(variable, value, value);
            _depth--;
        }
        else if (IsAlwaysLexical())
        {
            _scope.Define(machine.Names.Symbol(variable), value);
        }
        else
        {
            machine.Variables.Bind(_scope, variable, value, closure.Code);
        }
    }

    /// <summary>
    /// Emacs binds the parameter of a function lexically, even if its name is special. What only cl-lib has, such as a
    /// keyword or a pattern, is bound as by <c>let</c>.
    /// </summary>
    private bool IsAlwaysLexical() =>
        machine.IsEmacs && _isPlainParameter && !closure.IsBuiltIn && !_scope.BindsDynamically;

    /// <summary>Binds <c>name</c> or <c>(name default supplied)</c>.</summary>
    private void BindOptional(Datum parameter, Datum? given)
    {
        Datum[] parts = parameter is Cons ? machine.Elements(closure.Name, parameter) : [parameter];
        if (parts.Length > 3)
            throw Machine.Fail(Problems.Malformed($"{machine.Show(parameter)} is no parameter"));
        Datum? value = given;
        if (value is null && parts is [_, var initial, ..])
        {
            value = machine.Evaluate(initial, _scope);

            // A function that the default has made must not see the later parameters.
            _scope = new Bindings(_scope);
        }

        Bind(parts[0], value ?? LispSymbol.Nil);
        if (parts is [_, _, var supplied])
            Bind(supplied, machine.Truth(given is not null));
    }

    /// <summary>
    /// Binds as <see cref="BindOptional"/> does, also <c>((keyword name) ...)</c>. Gives the keyword.
    /// </summary>
    private Datum BindKey(Datum parameter, Datum arguments)
    {
        Datum keyword;
        if (parameter is Cons(Cons(var written, Cons(var name, _)), var rest))
        {
            keyword = written;
            parameter = new Cons(name, rest);
        }
        else
        {
            keyword = KeywordFor(machine.Names.Symbol(parameter is Cons list ? list.Car : parameter));
        }

        BindOptional(parameter, ValueFor(keyword, arguments));
        return keyword;
    }

    private LispSymbol KeywordFor(LispSymbol name) =>
        LispSymbol.Keyword(machine.IsEmacs && name.Package == Library.Package ? Names.WordOf(name) : name.Name);

    private static Datum? ValueFor(Datum keyword, Datum arguments)
    {
        for (; arguments is Cons(var key, Cons(var value, var rest)); arguments = rest)
        {
            if (key == keyword)
                return value;
        }

        return null;
    }

    private void CheckPairs(Datum arguments)
    {
        if (machine.Elements(closure.Name, arguments).Length % 2 != 0)
            throw Mismatch(Problems.WrongType(closure.Name, "a value for each keyword", machine.Show(arguments)));
    }

    private void CheckKeywords(Datum arguments, List<Datum> keywords)
    {
        LispSymbol allowOthers = KeywordFor(Library.Own("allow-other-keys"));
        bool allowsOthers = ValueFor(allowOthers, arguments) is { IsNil: false };
        for (; arguments is Cons(var key, Cons(_, var rest)); arguments = rest)
        {
            if (key == allowOthers || keywords.Contains(key))
                continue;

            // The real function may have this keyword, and then not even :allow-other-keys would make it ignore it.
            if (closure.IsBuiltIn && (machine.IsEmacs || StandardNames.Has(NameKind.Keyword, key)))
                throw Machine.Refuse($"{closure.Name} with {machine.Show(key)}");
            if (!allowsOthers)
                throw Mismatch(Problems.WrongType(closure.Name, "one of its keywords", machine.Show(key)));
        }
    }

    private LispException TooMany()
    {
        // The real function may take more, so no handler may take this for an error of the program's.
        Diagnostic problem = Problems.WrongCount(closure.Name, "many");
        return closure.IsBuiltIn ? Machine.Fail(problem) : Mismatch(problem);
    }

    private LispException Mismatch(Diagnostic problem) =>
        closure.IsMacro ? machine.Unclassified(problem) : Condition.Signal("program-error", problem);
}
