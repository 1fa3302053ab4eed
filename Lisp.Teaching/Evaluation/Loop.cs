namespace Lisp.Teaching;

/// <summary>One run of a <c>loop</c>, with the clauses that macros are written with (CLHS 6.1).</summary>
internal sealed class Loop(Machine machine, Datum[] words, Bindings outer)
{
    private readonly Queue<Datum> _words = new(words);
    private readonly Bindings _scope = new(outer);
    private readonly List<Datum> _collected = [];
    private Datum? _total;

    public Outcome Run()
    {
        // A clause does its work for one round, and says whether the loop goes on.
        var clauses = new List<Func<bool>>();
        while (_words.Count > 0)
            clauses.Add(_words.Peek() is Cons ? Do() : Clause());
        do machine.Spend(1);
        while (clauses.TrueForAll(clause => clause()));
        return new Outcome(_total ?? Datum.List(_collected));
    }

    private Func<bool> Clause()
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(static loop => loop.Clause(), this);
        Datum keyword = Next();
        string? name = (keyword as LispSymbol)?.Name;
        if (name is "DO" or "DOING")
            return Do();

        Datum form = Next();
        return name switch
        {
            "FOR" or "AS" => For(form),
            "REPEAT" => Repeat(Value(form)),
            "WHILE" or "UNTIL" => () => machine.IsTrue(Value(form)) == (name == "WHILE"),
            "WHEN" or "IF" or "UNLESS" => Conditional(form, name != "UNLESS"),
            "COLLECT" or "COLLECTING" => Always(() => _collected.Add(Value(form))),
            "APPEND" or "APPENDING" or "NCONC" or "NCONCING" => Always(() =>
                _collected.AddRange(Elements(Value(form)))
            ),
            "SUM" or "SUMMING" => Sum(form),
            _ => throw Unknown(keyword),
        };
    }

    private static Func<bool> Always(Action action) =>
        () =>
        {
            action();
            return true;
        };

    private Func<bool> Do()
    {
        var forms = new List<Datum>();
        while (_words.TryPeek(out Datum? next) && next is Cons or Backquoted)
            forms.Add(Next());
        return Always(() => forms.ForEach(form => Value(form)));
    }

    private Func<bool> Sum(Datum form)
    {
        _total = 0;
        return Always(() => _total = Call("+", _total, Value(form)));
    }

    private Func<bool> Repeat(Datum count) => () => machine.IsTrue(Call(">", count = Call("-", count, 1), -1));

    private Func<bool> Conditional(Datum test, bool wanted)
    {
        (Func<bool> then, Func<bool> otherwise) = (Clause(), Take("ELSE") is null ? () => true : Clause());
        return () => (machine.IsTrue(Value(test)) == wanted ? then : otherwise)();
    }

    private Func<bool> For(Datum variable)
    {
        IEnumerator<Datum> values = (
            Take("IN", "ON", "ACROSS", "=") switch
            {
                "IN" => Elements(Value(Next())),
                "ON" => Tails(Value(Next())),
                "ACROSS" => Elements(Call("coerce", Value(Next()), machine.Dialect.Intern("list"))),
                "=" => Computed(Next(), Take("THEN") is null ? null : Next()),
                _ => Range(),
            }
        ).GetEnumerator();
        return () => values.MoveNext() && Bind(variable, values.Current);
    }

    private static IEnumerable<Datum> Tails(Datum list)
    {
        for (; list is Cons cell; list = cell.Cdr)
            yield return cell;
    }

    private IEnumerable<Datum> Computed(Datum first, Datum? then)
    {
        for (Datum form = first; ; form = then ?? first)
            yield return Value(form);
    }

    private IEnumerable<Datum> Range()
    {
        var parts = new Dictionary<string, Datum>();
        while (Take("FROM", "UPFROM", "DOWNFROM", "TO", "UPTO", "DOWNTO", "BELOW", "ABOVE", "BY") is { } word)
            parts[word] = Value(Next());
        bool isDown = parts.Keys.Any(word => word is "DOWNFROM" or "DOWNTO" or "ABOVE");
        string test = (isDown ? ">" : "<") + (Part("BELOW", "ABOVE") is null ? "=" : "");
        return parts.Count > 0 ? Count(Part("TO", "UPTO", "DOWNTO", "BELOW", "ABOVE")) : throw Unknown(Next());

        Datum? Part(params string[] names) =>
            names.Select(name => parts.GetValueOrDefault(name)).FirstOrDefault(part => part is not null);

        IEnumerable<Datum> Count(Datum? limit)
        {
            for (
                Datum n = Part("FROM", "UPFROM", "DOWNFROM") ?? 0;
                limit is null || machine.IsTrue(Call(test, n, limit));
                n = Call(isDown ? "-" : "+", n, Part("BY") ?? 1)
            )
                yield return n;
        }
    }

    /// <summary>A pattern takes what there is, and nil in it ignores a part.</summary>
    private bool Bind(Datum pattern, Datum value)
    {
        var pending = new Stack<(Datum Pattern, Datum Value)>([(pattern, value)]);
        while (pending.TryPop(out (Datum Pattern, Datum Value) next))
        {
            machine.Spend(1);
            if (next.Pattern is Cons(var first, var rest))
            {
                pending.Push((rest, Call("cdr", next.Value)));
                pending.Push((first, Call("car", next.Value)));
            }
            else if (!next.Pattern.IsNil)
                machine.Bind(_scope, next.Pattern, next.Value);
        }

        return true;
    }

    private string? Take(params string[] keywords) =>
        _words.TryPeek(out Datum? next) && next is LispSymbol(var name) && keywords.Contains(name)
            ? ((LispSymbol)Next()).Name
            : null;

    private Datum Next() =>
        _words.TryDequeue(out Datum? next)
            ? next
            : throw Machine.Fail(Problems.Malformed("this loop ends in the middle of a clause"));

    private Datum Value(Datum form) => machine.Evaluate(form, _scope);

    private Datum Call(string function, params Datum[] arguments) =>
        machine.Apply(machine.Dialect.Intern(function), arguments);

    private Datum[] Elements(Datum list)
    {
        Datum[] elements = list.AsList()
            ?? throw Machine.Fail(Problems.WrongType("loop", "a proper list", machine.Show(list)));
        machine.Spend(elements.Length);
        return elements;
    }

    private LispException Unknown(Datum word) =>
        Machine.Fail(Problems.Malformed($"the evaluator's loop does not have {machine.Show(word)} here"));
}
