using System.Numerics;

namespace Lisp.Backquote;

/// <summary>
/// The standard functions with which macros build code and take it apart. <c>(cons 'progn body)</c> has the same sketch
/// as <c>`(progn ,@body)</c>.
/// </summary>
internal sealed class ListFunctions(Sketcher sketcher)
{
    private static readonly string[] Ordinals = ["first", "second", "third", "fourth", "fifth"];

    /// <summary>The sketch of a call's value, or null if the function is none of these.</summary>
    public Datum? ValueOf(string function, Datum[] arguments, MacroVariable? scope)
    {
        // Emacs has Common Lisp's functions under a prefix.
        string name = function.StartsWith("cl-", StringComparison.Ordinal) ? function[3..] : function;
        bool isRedefined = !sketcher.Operators.Table.Standard.IsFunction(function);
        if (isRedefined && sketcher.Operators.MustBeSure)
            return null;
        return (name, arguments) switch
        {
            ("list", _) => Datum.List(arguments),
            ("cons" or "list*" or "cons*", [.. var items, var rest]) => Datum.List([.. items, Splice(rest)]),
            ("append", _) => Datum.List(arguments.Select(Splice)),
            ("nconc", _) => Inexact(Datum.List(arguments.Select(Splice))),
            ("reverse" or "nreverse", [var list]) when Blank.Of(list) is not ArgumentBlank => Inexact(list),
            ("identity" or "copy-list" or "copy-sequence" or "values", [var value]) => value,
            ("macroexp-progn", [var body]) => Datum.List(LispSymbol.Intern("progn"), Splice(body)),
            ("gensym" or "make-symbol" or "gentemp", _) => NewSymbol(arguments),
            ("funcall", [var callee, .. var rest]) => sketcher.Call(callee, rest, scope),
            ("mapcar" or "map" or "seq-map", [var callee, _, ..]) when IsFunction(callee) => Map(arguments, scope),
            ("mapcan" or "append-map" or "mappend", [_, _, ..]) => Inexact(Map(arguments, scope, splices: true)),
            ("null" or "not" or "null?" or "length", [var value]) => Test(value),
            (_, [var value]) when LiteralTests.IsPredicate(name) => Test(value),
            ("nth", [LispInteger(var index), var list]) => Nth(index, list),
            (_, [var list]) => Part(name, list),
            _ => null,
        };
    }

    private static Datum Splice(Datum list) => new SplicedBlank(list).AsDatum();

    // Common Lisp's map takes the type of its result first.
    private static bool IsFunction(Datum value) =>
        !value.IsNil && value is not LispSymbol("LIST" or "VECTOR" or "STRING");

    /// <summary>A value that is right but for its order, or for what computing it does to other lists.</summary>
    private Datum Inexact(Datum value)
    {
        sketcher.Sketch.IsExact = false;
        return value;
    }

    private LispSymbol NewSymbol(Datum[] arguments)
    {
        sketcher.Compute(arguments);
        return LispSymbol.Uninterned("g");
    }

    private Datum Test(Datum value)
    {
        sketcher.Glance(value);
        return new ComputedBlank().AsDatum();
    }

    private Datum Map(Datum[] arguments, MacroVariable? scope, bool splices = false)
    {
        Datum[] elements = Array.ConvertAll(arguments[1..], list => sketcher.Select(list, Selector.Each));
        Datum value = sketcher.Under(CircumstanceKind.Copied, arguments, 0, () =>
            sketcher.Call(arguments[0], elements, scope)
        );
        return new CopiesBlank(splices ? value : Datum.List(value)).AsDatum();
    }

    private Datum? Nth(BigInteger index, Datum list) =>
        index >= 0 && index < Ordinals.Length ? sketcher.Select(list, Selector.Element, (int)index) : null;

    /// <summary>The value of <c>second</c>, <c>rest</c>, <c>cadr</c> and their kin. Null for any other name.</summary>
    private Datum? Part(string name, Datum list)
    {
        int ordinal = Array.IndexOf(Ordinals, name);
        if (ordinal >= 0)
            return sketcher.Select(list, Selector.Element, ordinal);
        if (name == "rest")
            return sketcher.Select(list, Selector.Tail, 1);
        if (name is not ['c', _, .., 'r'] || name.AsSpan(1..^1).ContainsAnyExcept('a', 'd'))
            return null;
        for (int i = name.Length - 2; i > 0; i--)
            list = name[i] == 'a' ? sketcher.Select(list, Selector.Element) : sketcher.Select(list, Selector.Tail, 1);
        return list;
    }
}
