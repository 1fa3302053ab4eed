namespace Lisp.Teaching;

internal sealed partial class Loop
{
    private Func<bool> With()
    {
        List<(Datum Variable, Datum Value)> all = Joined(() =>
        {
            Datum variable = Next();
            SkipType();
            return (variable, Take("=") is null ? LispSymbol.Nil : Value(Next()));
        });
        all.ForEach(one => Set(one.Variable, one.Value));
        return () => true;
    }

    /// <summary>Variables that are joined by <c>and</c> all get their next values before any is set.</summary>
    private Func<bool> For()
    {
        List<(Datum Variable, IEnumerator<Datum> Values)> all = Joined(() =>
        {
            Datum variable = Next();
            SkipType();
            IEnumerator<Datum> values = Values(ref variable).GetEnumerator();
            if (variable is Cons || _scope[machine.Names.Variable(variable.IsNil ? _result : variable)] is null)
                Set(variable, LispSymbol.Nil);
            return (variable, values);
        });
        return () =>
        {
            if (!all.TrueForAll(one => one.Values.MoveNext()))
                return false;
            all.ForEach(one => Set(one.Variable, one.Values.Current));
            return true;
        };
    }

    private IEnumerable<Datum> Values(ref Datum variable) =>
        Take("in", "on", "across", "=", "being") switch
        {
            "in" => Tails(Value(Next()), StepFunction(), mustBeProper: true).Select(cell => cell.Car),
            "on" => Tails(Value(Next()), StepFunction(), mustBeProper: false),
            "across" => new Call(machine, "loop", [Value(Next())]).Sequence(0),
            "=" => Computed(Next(), Take("then") is null ? null : Next()),
            "being" => Entries(ref variable),
            _ => Range(variable),
        };

    private Datum? StepFunction() => Take("by") is null ? null : Value(Next());

    private IEnumerable<Cons> Tails(Datum list, Datum? step, bool mustBeProper)
    {
        for (; list is Cons cell; list = step is null ? cell.Cdr : machine.Apply(step, cell))
            yield return cell;
        if (mustBeProper && !list.IsNil)
            throw machine.Wrong("loop", "a proper list", list);
    }

    private IEnumerable<Datum> Computed(Datum first, Datum? then)
    {
        for (Datum form = first; ; form = then ?? first)
            yield return Value(form);
    }

    /// <summary>The entries of a hash table, as pairs. The variable becomes a pattern for one.</summary>
    private Datum[] Entries(ref Datum variable)
    {
        Take("the", "each");
        string part = Take("hash-key", "hash-keys", "hash-value", "hash-values") ?? throw Unknown(Next());
        Take("of", "in");
        Datum[] entries = machine.Elements("loop", Call("hash-table-entries", Value(Next())));
        Datum other = Take("using") is not null && Next() is Cons(_, Cons(var name, _)) ? name : LispSymbol.Nil;
        variable = part.StartsWith("hash-key", StringComparison.Ordinal)
            ? new Cons(variable, other)
            : new Cons(other, variable);
        return entries;
    }

    private IEnumerable<Datum> Range(Datum variable)
    {
        var parts = new Dictionary<string, Datum>();
        while (Take("from", "upfrom", "downfrom", "to", "upto", "downto", "below", "above", "by") is { } word)
            parts[word] = Value(Next());
        bool isDown = Part("downfrom", "downto", "above") is not null;
        string test = (isDown ? ">" : "<") + (Part("below", "above") is null ? "=" : "");
        return parts.Count > 0 ? Count(Part("to", "upto", "downto", "below", "above")) : throw Unknown(Next());

        Datum? Part(params string[] names) =>
            names.Select(name => parts.GetValueOrDefault(name)).FirstOrDefault(part => part is not null);

        IEnumerable<Datum> Count(Datum? limit)
        {
            Datum n = Part("from", "upfrom", "downfrom") ?? 0;
            for (
                ;
                limit is null || machine.IsTrue(Call(test, n, limit));
                n = Call(isDown ? "-" : "+", n, Part("by") ?? 1)
            )
                yield return n;
            Set(variable, n);
        }
    }
}
