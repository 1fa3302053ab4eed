namespace Lisp.Teaching;

/// <summary>
/// One run of a <c>loop</c> (CLHS 6.1). A clause does its work for one round, and says whether to go on.
/// </summary>
internal sealed partial class Loop(Machine machine, Datum[] words, Bindings outer)
{
    private readonly Queue<Datum> _words = new(words);
    private readonly Bindings _scope = new(outer);
    private readonly List<Datum> _finally = [];

    // The last cons of each list that is being collected, by its variable.
    private readonly Dictionary<Datum, Cons> _ends = [];

    // The loop's own value is kept in a variable too.
    private readonly LispSymbol _result = LispSymbol.Uninterned("result");
    private Datum? _earlyValue;
    private Datum _tested = LispSymbol.Nil;

    public Outcome Run()
    {
        Set(_result, LispSymbol.Nil);
        var clauses = new List<Func<bool>>();
        while (_words.Count > 0)
            clauses.Add(_words.Peek() is Cons ? Do() : Clause());
        do machine.Spend(1);
        while (clauses.TrueForAll(clause => clause()));
        if (_earlyValue is null)
            _finally.ForEach(form => Value(form));
        return new Outcome(_earlyValue ?? _scope[_result]!);
    }

    private static Func<bool> Always(Action action) =>
        () =>
        {
            action();
            return true;
        };

    private Func<bool> Clause()
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(static loop => loop.Clause(), this);
        Datum keyword = Next();
        string word = Names.WordOf(keyword);
        switch (word)
        {
            case "do" or "doing":
                return Do();
            case "initially":
                Do()();
                return () => true;
            case "finally":
                _finally.AddRange(Forms());
                return () => true;
            case "with":
                return With();
            case "for" or "as":
                return For();
        }

        Datum form = Next();
        if (word is "always" or "never")
            Set(_result, machine.Dialect.True);
        return word switch
        {
            "repeat" => Repeat(Value(form)),
            "while" or "until" => () => machine.IsTrue(Value(form)) == (word == "while"),
            "always" or "never" => () => machine.IsTrue(Value(form)) == (word == "always") || End(LispSymbol.Nil),
            "thereis" => () => Value(form) is var value && (!machine.IsTrue(value) || End(value)),
            "return" => () => End(Names.Is(form, "it") ? Value(form) : machine.Finish(new Outcome(form, _scope))),
            "when" or "if" or "unless" => Conditional(form, word != "unless"),
            "collect" or "collecting" => Gather(form, value => [value]),
            "append" or "appending" or "nconc" or "nconcing" => Gather(form, list => machine.Elements("loop", list)),
            "sum" or "summing" => Total(form, 0, (total, value) => Call("+", total, value)),
            "count" or "counting" => Total(form, 0, (total, value) => Call("+", total, machine.IsTrue(value) ? 1 : 0)),
            "maximize" or "maximizing" => Total(form, LispSymbol.Nil, (most, value) =>
                most.IsNil ? value : Call("max", most, value)
            ),
            "minimize" or "minimizing" => Total(form, LispSymbol.Nil, (least, value) =>
                least.IsNil ? value : Call("min", least, value)
            ),
            _ => throw Unknown(keyword),
        };
    }

    private bool End(Datum value)
    {
        _earlyValue = value;
        return false;
    }

    private List<Datum> Forms()
    {
        var forms = new List<Datum>();
        while (_words.TryPeek(out Datum? next) && next is Cons or Backquoted)
            forms.Add(Next());
        return forms;
    }

    private Func<bool> Do()
    {
        List<Datum> forms = Forms();
        return Always(() => forms.ForEach(form => Value(form)));
    }

    private Func<bool> Repeat(Datum count) => () => machine.IsTrue(Call(">", count = Call("-", count, 1), -1));

    private Func<bool> Conditional(Datum test, bool wanted)
    {
        (List<Func<bool>> then, List<Func<bool>> otherwise) = (
            Joined(Clause),
            Take("else") is null ? [] : Joined(Clause)
        );
        Take("end");
        return () =>
            (machine.IsTrue(_tested = Value(test)) == wanted ? then : otherwise).TrueForAll(clause => clause());
    }

    /// <summary>Clauses with <c>and</c> between them.</summary>
    private List<T> Joined<T>(Func<T> read)
    {
        List<T> all = [read()];
        while (Take("and") is not null)
            all.Add(read());
        return all;
    }

    private Func<bool> Total(Datum form, Datum start, Func<Datum, Datum, Datum> add)
    {
        LispSymbol variable = Take("into") is null ? _result : machine.Names.Variable(Next());
        SkipType();
        Set(variable, start);
        return Always(() => Set(variable, add(machine.Names.ValueOf(variable, _scope), Value(form))));
    }

    private Func<bool> Gather(Datum form, Func<Datum, Datum[]> elements)
    {
        Datum variable = Take("into") is null ? _result : Next();
        Set(variable, LispSymbol.Nil);
        return Always(() =>
        {
            foreach (Cons cell in elements(Value(form)).Select(element => new Cons(element, LispSymbol.Nil)))
            {
                if (_ends.TryGetValue(variable, out Cons? last))
                    last.Cdr = cell;
                else
                    Set(variable, cell);
                _ends[variable] = cell;
            }
        });
    }

    /// <summary>A pattern takes what there is, and nil in it ignores a part.</summary>
    private void Set(Datum pattern, Datum value)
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
            {
                machine.Names.Bind(_scope, next.Pattern, next.Value);
            }
        }
    }

    private void SkipType()
    {
        if (Take("of-type") is not null)
            Next();
        Take("fixnum", "float");
    }

    private string? Take(params string[] keywords) =>
        _words.TryPeek(out Datum? next) && keywords.Contains(Names.WordOf(next)) ? Names.WordOf(Next()) : null;

    private Datum Next() =>
        _words.TryDequeue(out Datum? next)
            ? next
            : throw Machine.Fail(Problems.Malformed("this loop ends in the middle of a clause"));

    private Datum Value(Datum form) =>
        Names.Is(form, "it") && _scope[(LispSymbol)form] is null ? _tested : machine.Evaluate(form, _scope);

    private Datum Call(string function, params Datum[] arguments) => machine.Apply(Library.Own(function), arguments);

    private LispException Unknown(Datum word) =>
        Machine.Fail(Problems.Malformed($"the evaluator's loop does not have {machine.Show(word)} here"));
}
