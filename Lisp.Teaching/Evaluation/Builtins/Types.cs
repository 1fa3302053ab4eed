namespace Lisp.Teaching;

/// <summary>Tests for types and for equality.</summary>
internal static class Types
{
    /// <summary>Each with Common Lisp's names for it, and the names of its predicates.</summary>
    private static readonly (string Types, string Predicates, Func<Machine, Datum, bool> Holds)[] All =
    [
        ("t", "", (_, _) => true),
        ("null", "null endp|null?", (_, x) => x.IsNil),
        ("", "not", (machine, x) => !machine.IsTrue(x)),
        ("cons", "consp|pair?", (_, x) => x is Cons),
        ("atom", "atom|", (_, x) => x is not Cons),
        ("list", "listp|", (_, x) => x is Cons || x.IsNil),
        ("", "|list?", (_, x) => x.AsList() is not null),
        ("symbol", "symbolp|symbol?", (machine, x) => x is LispSymbol && (machine.IsCommonLisp || !x.IsNil)),
        ("keyword", "keywordp|keyword?", (_, x) => x is LispSymbol { IsKeyword: true }),
        ("boolean", "|boolean?", (machine, x) => x == machine.Dialect.True || x == machine.Dialect.False),
        ("string simple-string", "stringp|string?", (_, x) => x is LispString),
        ("character", "characterp|char?", (_, x) => x is LispCharacter),
        ("number", "numberp|number?", (_, x) => x is LispInteger or LispRatio or LispFloat or LispComplex),
        ("real", "realp|real?", (_, x) => x is LispInteger or LispRatio or LispFloat),
        ("rational", "rationalp|", (_, x) => x is LispInteger or LispRatio),
        ("integer", "integerp|integer?", (_, x) => x is LispInteger),
        ("fixnum", "", (_, x) => x is LispInteger(var n) && n.GetBitLength() <= 62),
        ("ratio", "", (_, x) => x is LispRatio),
        ("float single-float double-float", "floatp|", (_, x) => x is LispFloat),
        ("vector array", "vectorp arrayp|", (machine, x) => x is LispVector || (x is LispString && !machine.IsEmacs)),
        ("simple-vector", "|vector?", (_, x) => x is LispVector),
        ("sequence", "", (_, x) => x is Cons or LispVector or LispString || x.IsNil),
        ("function", "functionp|procedure?", (_, x) => x is HostObject(Primitive or Closure)),
        ("hash-table", "hash-table-p|", (_, x) => x is HostObject(HashTable)),
    ];

    public static void AddTo(BuiltinTable table)
    {
        foreach ((_, string predicates, Func<Machine, Datum, bool> holds) in All)
            table.Function(predicates, 1, 1, x => x.Truth(holds(x.Machine, x[0])));
        table.Function("typep|", 2, 2, x => x.Truth(Is(x.Machine, x[0], x[1])));
        table.Function("eq eql|eq? eqv?", 2, 2, x => x.Truth(x[0].Equals(x[1])));
        table.Function("equal|equal?", 2, 2, x => x.Truth(Equal(x.Machine, x[0], x[1])));
    }

    /// <summary>Whether a value is of a Common Lisp type.</summary>
    public static bool Is(Machine machine, Datum value, Datum type)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Is, machine, value, type);

        // A type may be circular.
        machine.Spend(10);
        Datum[] parts = type is Cons ? machine.Elements("typep", type) : [type];
        return (Names.WordOf(parts[0]), parts[1..]) switch
        {
            ("nil", _) => false,
            ("or", var types) => types.Any(one => Is(machine, value, one)),
            ("and", var types) => types.All(one => Is(machine, value, one)),
            ("not", [var other]) => !Is(machine, value, other),
            ("member" or "eql", var values) => values.Contains(value),
            ("satisfies", [var test]) => machine.IsTrue(machine.Apply(test, value)),
            ("integer" or "real", [var least, .. var most]) => Is(machine, value, parts[0])
                && machine.IsTrue(
                    machine.Apply(
                        Library.Own("<="),
                        [.. new[] { least, value }.Concat(most).Where(bound => bound is not LispSymbol)]
                    )
                ),
            (var name, [])
                when Array.Find(All, known => name != "" && known.Types.Split(' ').Contains(name)).Holds is { } holds =>
                holds(machine, value),
            _ => throw machine.Wrong("typep", "a type that the evaluator has", type),
        };
    }

    /// <summary>
    /// The dialect's own <c>equal</c>: Common Lisp's does not look into vectors, and two gensyms differ.
    /// </summary>
    private static bool Equal(Machine machine, Datum left, Datum right)
    {
        var pending = new Stack<(Datum, Datum)>([(left, right)]);
        while (pending.TryPop(out (Datum Left, Datum Right) pair))
        {
            machine.Spend(1);
            if (pair.Left == pair.Right)
                continue;
            if (pair is (Cons x, Cons y))
            {
                pending.Push((x.Cdr, y.Cdr));
                pending.Push((x.Car, y.Car));
                continue;
            }

            bool isOnlyItself =
                pair.Left is LispSymbol
                || (machine is { IsCommonLisp: true, IsEmacs: false } && pair.Left.Parts.Count > 0);
            if (isOnlyItself || !DatumComparer.Equal.Equals(pair.Left, pair.Right))
                return false;
        }

        return true;
    }
}
