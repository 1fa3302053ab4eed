namespace Lisp.Teaching;

/// <summary>What a loop gathers in one variable. Only clauses of one kind can share it (CLHS 6.1.3).</summary>
internal enum AccumulationKind
{
    List,
    Total,
    Extreme,
}

/// <summary>
/// The variable behind <c>collect</c>, <c>sum</c>, <c>maximize</c> and their kin: the one after <c>into</c>, or a
/// hidden one for the loop's own value.
/// </summary>
internal sealed class LoopAccumulator(Machine machine, LoopVariables variables, Datum variable, AccumulationKind kind)
{
    // A list grows behind a dummy cons, so that its first element is added as the others are.
    private readonly Cons _front = new(LispSymbol.Nil, LispSymbol.Nil);
    private Cons? _last;
    private bool _hasValue;

    public AccumulationKind Kind => kind;

    public Datum Value => variables.Evaluate(variable);

    public static AccumulationKind? KindOf(string word) =>
        word switch
        {
            "collect" or "collecting" or "append" or "appending" or "nconc" or "nconcing" => AccumulationKind.List,
            "sum" or "summing" or "count" or "counting" => AccumulationKind.Total,
            "maximize" or "maximizing" or "minimize" or "minimizing" => AccumulationKind.Extreme,
            _ => null,
        };

    public void Add(string word, Datum value)
    {
        Datum next = word switch
        {
            "collect" or "collecting" => Extend(Datum.List(value)),
            "append" or "appending" => Extend(variables.Call("copy-list", value)),
            "nconc" or "nconcing" => Extend(value),
            "sum" or "summing" => variables.Call("+", Value, value),
            "count" or "counting" => variables.Call("+", Value, machine.IsTrue(value) ? 1 : 0),
            _ => variables.Call(word[..3], _hasValue ? Value : value, value),
        };
        _hasValue = true;
        variables.Assign(variable, next);
    }

    private Datum Extend(Datum list)
    {
        _last ??= _front;
        _last.Cdr = list;
        while (_last.Cdr is Cons next)
        {
            machine.Spend(1);
            _last = next;
        }

        return _front.Cdr;
    }
}
