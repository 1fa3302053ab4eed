namespace Lisp.Teaching;

/// <summary>
/// A number of conses: some for certain, and more for each element of the lists that are copied.
/// <c>(cons 'a (append x y))</c> costs one cons and a copy of <c>x</c>.
/// </summary>
internal sealed record Cost(int Conses, IReadOnlyList<Datum> Lists)
{
    private static readonly Cost None = new(0, []);

    /// <summary>
    /// What running a template's expansion allocates, garbage included, apart from what its operands do.
    /// </summary>
    public static Cost Of(Datum form, Dialect dialect, ExpansionStyle style)
    {
        // With constructors of its own, no operand can be taken for a part of the expansion.
        Expander expander =
            style == ExpansionStyle.Canonical ? Explainer.ForFormalRules(dialect) : new Expander(dialect);
        Constructors own = expander.Constructors.Map(name => LispSymbol.Uninterned($"{name}"));
        return Measure((expander with { Constructors = own }).Expand(form, style), own).Spent;
    }

    public Cost Plus(Cost other) => new(Conses + other.Conses, [.. Lists, .. other.Lists]);

    public Cost Minus(Cost other)
    {
        List<Datum> left = [.. Lists];
        foreach (Datum list in other.Lists)
        {
            int at = left.FindIndex(mine => DatumComparer.Equal.Equals(mine, list));
            if (at >= 0)
                left.RemoveAt(at);
        }

        return new Cost(Conses - other.Conses, left);
    }

    private static Cost Sum(IEnumerable<Cost> costs) => costs.Aggregate(None, (total, cost) => total.Plus(cost));

    /// <summary>What running some code allocates, and how long the list is that it gives.</summary>
    private static (Cost Spent, Cost Length) Measure(Datum code, Constructors own)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Measure, code, own);
        if (code is HostObject(IHostContainer container))
            return (Sum(container.Items.Select(item => Measure(item, own).Spent)), None);
        if (code.AsList() is [var quote, var constant] && quote == own.Quote)
            return (None, new Cost(constant.CountConses(out _), []));
        if (code.AsList() is [LispSymbol { IsInterned: false } or HostObject, ..] call)
            return MeasureCall(call[0], call[1..], own);

        // It is an operand, whose length is not known.
        return (None, code.IsNil ? None : new Cost(0, [code]));
    }

    private static (Cost Spent, Cost Length) MeasureCall(Datum function, Datum[] arguments, Constructors own)
    {
        (Cost Spent, Cost Length)[] parts = Array.ConvertAll(arguments, argument => Measure(argument, own));
        Cost spent = Sum(parts.Select(part => part.Spent));
        Cost[] lengths = Array.ConvertAll(parts, part => part.Length);

        if (function == own.Append)
            return (spent.Plus(Sum(lengths.SkipLast(1))), Sum(lengths));
        if (function == own.Nconc)
            return (spent, Sum(lengths));
        if (function == own.List)
        {
            var made = new Cost(parts.Length, []);
            return (spent.Plus(made), made);
        }

        if (function == own.Cons || function == own.ListStar)
        {
            var made = new Cost(parts.Length - 1, []);
            return (spent.Plus(made), made.Plus(lengths[^1]));
        }

        return (spent, None);
    }
}
