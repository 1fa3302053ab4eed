using System.Text;

namespace Lisp.Teaching;

/// <summary>The four tests for sameness, from the strictest to the loosest (CLHS 5.3).</summary>
internal static class Equality
{
    public static void AddTo(BuiltinTable table)
    {
        Add("eq|eq?", Eq);
        Add("eql|eqv?", Eql);
        Add("equal|equal?", Equal);
        Add("equalp|", Equalp);

        void Add(string names, Func<Machine, Datum, Datum, bool> test) =>
            table.Function(names, 2, 2, call => call.Truth(test(call.Machine, call[0], call[1])));
    }

    /// <summary>
    /// Two large numbers of one value may or may not be one object, except in Emacs, where they are not.
    /// </summary>
    public static bool Eq(Machine machine, Datum left, Datum right)
    {
        if (left == right)
            return true;
        if (!Eql(machine, left, right))
            return false;
        bool isImmediate = Types.IsFixnum(machine, left) || left is LispFloat { Format: <= FloatFormat.SingleFloat };
        if (isImmediate || !(Types.IsReal(left) || left is LispComplex))
            return true;
        return machine.IsEmacs ? false : throw Machine.Refuse($"eq for the number {machine.Show(left)}; use eql or =");
    }

    public static bool Eql(Machine machine, Datum left, Datum right) =>
        (left, right) switch
        {
            (LispFloat one, LispFloat other) => Arithmetic.InUsualFormat(one).Equals(Arithmetic.InUsualFormat(other)),
            (HostObject one, HostObject other) => one.Value.Equals(other.Value),

            // Emacs and Chez Scheme have only one empty string and one empty vector.
            (LispString(""), LispString("")) when !machine.IsCommonLisp => true,
            (LispVector { Items: [] }, LispVector { Items: [] }) when !machine.IsCommonLisp => true,
            _ => machine.Changed.Latest(left).Equals(machine.Changed.Latest(right)),
        };

    public static bool Equal(Machine machine, Datum left, Datum right) =>
        AllPartsMatch(machine, left, right, EqualStep);

    public static bool Equalp(Machine machine, Datum left, Datum right) =>
        AllPartsMatch(machine, left, right, EqualpStep);

    /// <summary>
    /// Walks two trees side by side. For two objects that are neither conses nor <c>eql</c>, the step gives the pairs
    /// of parts that must match in turn, or null if the objects differ.
    /// </summary>
    private static bool AllPartsMatch(
        Machine machine,
        Datum left,
        Datum right,
        Func<Machine, Datum, Datum, IEnumerable<(Datum, Datum)>?> step
    )
    {
        var pending = new Stack<(Datum, Datum)>([(left, right)]);
        while (pending.TryPop(out (Datum Left, Datum Right) pair))
        {
            machine.Spend(1);
            pair.Left = machine.Changed.Latest(pair.Left);
            pair.Right = machine.Changed.Latest(pair.Right);
            if (Eql(machine, pair.Left, pair.Right))
                continue;
            IEnumerable<(Datum, Datum)>? parts = pair is (Cons one, Cons other)
                ? [(one.Cdr, other.Cdr), (one.Car, other.Car)]
                : step(machine, pair.Left, pair.Right);
            if (parts is null)
                return false;
            foreach ((Datum, Datum) next in parts)
                pending.Push(next);
        }

        return true;
    }

    private static IEnumerable<(Datum, Datum)>? EqualStep(Machine machine, Datum left, Datum right)
    {
        bool isContainer = left is LispVector or LispArray or LispStructure;
        if (left is LispSymbol || (machine.IsCommonLisp && isContainer))
            return null;
        if (left is LispVector && right is LispVector)
            return SideBySide(left.Parts, right.Parts);
        return DatumComparer.Equal.Equals(left, right) ? [] : null;
    }

    private static IEnumerable<(Datum, Datum)>? EqualpStep(Machine machine, Datum left, Datum right)
    {
        if (Types.IsReal(left) && Types.IsReal(right))
            return Arithmetic.Compare(left, right) == 0 ? [] : null;
        if (left is LispCharacter(Rune one) && right is LispCharacter(Rune other))
            return Strings.Upcase(one) == Strings.Upcase(other) ? [] : null;
        if (machine.IsEmacs && (left is LispString || right is LispString))
            return string.Equals(TextOf(left), TextOf(right), StringComparison.OrdinalIgnoreCase) ? [] : null;
        if (Types.IsVector(left) && Types.IsVector(right))
            return SideBySide(ElementsOf(left), ElementsOf(right));
        if (machine.IsCommonLisp && left is HostObject(HashTable table) && right is HostObject(HashTable otherTable))
            return table.ValuesBeside(otherTable);
        if (left is LispSymbol || right is LispSymbol)
            return null;
        if (DatumComparer.Equal.Equals(left, right))
            return [];
        if (Types.IsForeign(left) || Types.IsForeign(right))
            throw Machine.Refuse($"equalp for {machine.Show(left)} and {machine.Show(right)}");
        return null;

        Datum[] ElementsOf(Datum vector) => Sequences.ElementsOf(machine, "equalp", vector);

        static string? TextOf(Datum value) => (value as LispString)?.Value;
    }

    private static IEnumerable<(Datum, Datum)>? SideBySide(IReadOnlyList<Datum> left, IReadOnlyList<Datum> right) =>
        left.Count == right.Count ? left.Zip(right) : null;
}
