using System.Numerics;

namespace Lisp.Teaching;

/// <summary>Predicates such as <c>consp</c>, and Common Lisp's types, such as <c>(or null (integer 0 9))</c>.</summary>
internal static class Types
{
    public const long MostPositiveFixnum = (1L << 62) - 1;

    // A type may be circular, so each part of one costs steps.
    private const int StepsForAType = 10;

    private static readonly Kind[] Kinds =
    [
        new("t", "", (_, _) => true),
        new("null", "null|null?", (_, x) => x.IsNil),
        new("", "not", (machine, x) => !machine.IsTrue(x)),
        new("cons", "consp|pair?", (_, x) => x is Cons),
        new("atom", "atom|", (_, x) => x is not Cons),
        new("list", "listp|", (_, x) => x is Cons || x.IsNil),
        new("", "|list?", (_, x) => x.AsList() is not null),
        new("symbol", "symbolp|symbol?", IsSymbol),
        new("keyword", "keywordp|keyword?", (_, x) => x is LispSymbol { IsKeyword: true }),
        new("boolean", "|boolean?", (machine, x) => x == machine.Dialect.True || x == machine.Dialect.False),
        new("string simple-string", "stringp|string?", (_, x) => x is LispString),
        new("character", "characterp|char?", IsCharacter),
        new("base-char", "", (machine, x) =>
            machine.IsEmacs ? IsCharacter(machine, x) : x is LispCharacter({ IsAscii: true })
        ),
        new("standard-char", "", (_, x) => x is LispCharacter({ Value: '\n' or (>= ' ' and <= '~') })),
        new("number", "numberp|number?", (_, x) => IsReal(x) || x is LispComplex),
        new("real", "realp|real?", (_, x) => IsReal(x)),
        new("rational", "rationalp|", (_, x) => x is LispInteger or LispRatio),
        new("integer", "integerp|", (_, x) => x is LispInteger),
        new("", "|integer?", (_, x) => x is LispInteger || (x is LispFloat(var real) && double.IsInteger(real))),
        new("fixnum", "", (machine, x) => IsFixnum(machine, x)),
        new("bignum", "", (machine, x) => x is LispInteger && !IsFixnum(machine, x)),
        new("bit", "", (_, x) => x is LispInteger(var n) && (n.IsZero || n.IsOne)),
        new("ratio", "", (_, x) => x is LispRatio),
        new("float", "floatp|", (_, x) => x is LispFloat),
        new("single-float short-float", "", (_, x) => x is LispFloat { Format: <= FloatFormat.SingleFloat }),
        new("double-float long-float", "", (_, x) => x is LispFloat { Format: >= FloatFormat.DoubleFloat }),
        new("vector", "vectorp|", (machine, x) => machine.IsEmacs ? x is LispVector : IsVector(x)),
        new("array", "arrayp|", (_, x) => IsVector(x) || x is LispArray),
        new("simple-vector", "|vector?", (_, x) => x is LispVector),
        new("sequence", "", (_, x) => x is Cons || x.IsNil || IsVector(x)),
        new("function", "functionp|procedure?", IsFunction),
        new("hash-table", "hash-table-p|", (_, x) => x is HostObject(HashTable)),
    ];

    private static readonly Dictionary<string, Kind> KindsByType = Kinds
        .SelectMany(kind => kind.Types.Split(' ', StringSplitOptions.RemoveEmptyEntries), (kind, type) => (type, kind))
        .ToDictionary();

    public static void AddTo(BuiltinTable table)
    {
        foreach (Kind kind in Kinds)
            table.Function(kind.Predicates, 1, 1, call => call.Truth(kind.Holds(call.Machine, Known(call))));
        table.Function("typep|", 2, 2, call => call.Truth(Is(call.Machine, Known(call), call[1])));

        table.Function("emacs-p|", 0, 0, call => call.Truth(call.Machine.IsEmacs));

        // (need value type) is how the prelude checks an argument.
        table.Function("need|", 2, 2, call =>
            Is(call.Machine, call[0], call[1]) ? call[0] : throw Mismatch(call.Machine, call[0], call[1])
        );
    }

    public static bool IsReal(Datum value) => value is LispInteger or LispRatio or LispFloat;

    public static bool IsVector(Datum value) => value is LispVector or LispString or LispBitVector;

    public static bool IsFixnum(Machine machine, Datum value) =>
        value is LispInteger(var n) && n.GetBitLength() <= (machine.IsCommonLisp ? 62 : 60);

    /// <summary>Whether the reader can make such an object, but few of the evaluator's functions take it.</summary>
    public static bool IsForeign(Datum value) =>
        !IsReal(value)
        && value is not (Cons or LispSymbol or LispString or LispCharacter or LispVector or LispBoolean or HostObject);

    public static bool Is(Machine machine, Datum value, Datum type) =>
        Test(machine, value, type) ?? throw Machine.Refuse($"the type {machine.Show(type)}");

    /// <summary>
    /// Checks a value against a declaration. A declaration never changes what a correct program does, so one with a
    /// type that the evaluator lacks is trusted.
    /// </summary>
    public static void CheckDeclared(Machine machine, Datum value, Datum type)
    {
        if (Test(machine, value, type) == false)
            throw Mismatch(machine, value, type);
    }

    private static LispException Mismatch(Machine machine, Datum value, Datum type)
    {
        string name = type is LispSymbol ? Names.WordOf(type) : machine.Show(type);
        return machine.Wrong("this form", $"the type {name}", value);
    }

    /// <summary>The first argument, unless Emacs would have another kind of object there.</summary>
    private static Datum Known(Call call)
    {
        // A literal such as #s(hash-table) is read but not built, and Emacs 28 makes a list for a lambda.
        bool asksIfLambdaIsList = call[0] is HostObject(Closure) && call.Name is "consp" or "listp" or "atom";
        if (call.Machine.IsEmacs && (IsForeign(call[0]) || asksIfLambdaIsList))
            throw Machine.Refuse($"{call.Name} for {call.Machine.Show(call[0])}");
        return call[0];
    }

    private static bool IsSymbol(Machine machine, Datum value) =>
        value is LispSymbol symbol && !(machine.IsScheme && (symbol.IsNil || symbol.IsKeyword));

    private static bool IsCharacter(Machine machine, Datum value) =>
        machine.IsEmacs ? value is LispInteger(var code) && code >= 0 && code <= 0x3FFFFF : value is LispCharacter;

    private static bool IsFunction(Machine machine, Datum value)
    {
        if (machine.IsEmacs && value is LispSymbol name && !machine.Dialect.SelfEvaluates(name))
            value = Symbols.FindFunction(machine, name) ?? value;
        if (machine.IsEmacs && value is Cons(LispSymbol("lambda"), _))
            return true;
        return value is HostObject(Operator { IsFunction: true });
    }

    /// <summary>Whether a value is of a type, or null if the evaluator does not have that type.</summary>
    private static bool? Test(Machine machine, Datum value, Datum type)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Test, machine, value, type);
        machine.Spend(StepsForAType);
        if (type is LispSymbol { IsKeyword: true })
            return null;
        if (type is not Cons(var head, var rest))
            return type.IsNil ? false : TestNamed(machine, value, Names.WordOf(type));
        Datum[] operands = machine.Elements("typep", rest);
        return (Names.WordOf(head), operands) switch
        {
            ("or", _) => FirstOtherThan(false),
            ("and", _) => FirstOtherThan(true),
            ("not", [var other]) => !Test(machine, value, other),
            ("member", _) or ("eql", [_]) => operands.Any(member => Equality.Eql(machine, member, value)),
            ("satisfies", [LispSymbol test]) => machine.IsTrue(machine.Apply(test, value)),
            ("integer" or "rational" or "real" or "float", { Length: <= 2 }) => Test(machine, value, head) == true
                && IsWithinBounds(machine, value, operands),
            ("unsigned-byte", [LispInteger(var bits)]) => value is LispInteger(var n) && FitsIn(n, bits),
            ("signed-byte", [LispInteger(var bits)]) => value is LispInteger(var n) && n.GetBitLength() < bits,
            _ => null,
        };

        bool? FirstOtherThan(bool usual) =>
            operands.Select(part => Test(machine, value, part)).FirstOrDefault(answer => answer != usual, usual);

        static bool FitsIn(BigInteger n, BigInteger bits) => n >= 0 && n.GetBitLength() <= bits;
    }

    private static bool? TestNamed(Machine machine, Datum value, string type)
    {
        if (KindsByType.TryGetValue(type, out Kind? kind))
            return kind.Holds(machine, value);
        if (Condition.IsType(type))
            return value is HostObject(Condition condition) && condition.IsOfType(type);
        return null;
    }

    /// <summary>A bound is a number, a list of one if it is exclusive, or <c>*</c> (CLHS 12.1.6).</summary>
    private static bool IsWithinBounds(Machine machine, Datum value, Datum[] bounds)
    {
        return bounds.Index().All(bound => Allows(bound.Item, bound.Index == 0 ? ">" : "<"));

        bool Allows(Datum bound, string order)
        {
            if (Names.Is(bound, "*"))
                return true;
            return bound is Cons(var excluded, _) ? Holds(order, excluded) : Holds($"{order}=", bound);
        }

        bool Holds(string comparison, Datum limit) =>
            machine.IsTrue(machine.Apply(Library.Own(comparison), value, limit));
    }

    /// <summary>A kind of object, with Common Lisp's types for it and the names of its predicates.</summary>
    private sealed record Kind(string Types, string Predicates, Func<Machine, Datum, bool> Holds);
}
