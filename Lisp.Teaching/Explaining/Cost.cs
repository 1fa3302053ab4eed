namespace Lisp.Teaching;

/// <summary>A number of conses: some for certain, and more for each element of the lists that are spliced.</summary>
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
            if (left.FindIndex(mine => DatumComparer.Equal.Equals(mine, list)) is >= 0 and int at)
                left.RemoveAt(at);
        }

        return new Cost(Conses - other.Conses, left);
    }

    private static (Cost Spent, Cost Length) Measure(Datum code, Constructors own)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Measure, code, own);
        if (code is HostObject(IHostContainer container))
            return (Sum(container.Items.Select(item => Measure(item, own).Spent)), None);
        if (code.AsList() is [var quote, var constant] && quote == own.Quote)
            return (None, new Cost(constant.CountConses(out _), []));
        if (
            code.AsList() is not [var head, .. var arguments]
            || !(head is LispSymbol { IsInterned: false } or HostObject)
        )
            return (None, code.IsNil ? None : new Cost(0, [code]));

        (Cost Spent, Cost Length)[] parts = Array.ConvertAll(arguments, argument => Measure(argument, own));
        Cost spent = Sum(parts.Select(part => part.Spent));
        if (head == own.Append || head == own.Nconc)
            return (
                head == own.Append ? spent.Plus(Sum(parts.SkipLast(1).Select(part => part.Length))) : spent,
                Sum(parts.Select(part => part.Length))
            );
        if (head != own.List && head != own.Cons && head != own.ListStar)
            return (spent, None);

        var made = new Cost(head == own.List ? parts.Length : parts.Length - 1, []);
        return (spent.Plus(made), head == own.List ? made : made.Plus(parts[^1].Length));

        static Cost Sum(IEnumerable<Cost> costs) => costs.Aggregate(None, (total, cost) => total.Plus(cost));
    }
}
