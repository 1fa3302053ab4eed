namespace Lisp.Backquote;

/// <summary>The calls that change a variable or another place.</summary>
internal static class Assignments
{
    private enum Shape
    {
        None,
        Pairs,
        ItemAndPlace,
        PlaceFirst,
    }

    /// <summary>Whether a call may change one of the places that bear on reading.</summary>
    public static bool AreWatched(string name, Datum arguments)
    {
        if (ShapeOf(name) == Shape.None)
            return false;

        for (; arguments is Cons(var argument, var rest); arguments = rest)
        {
            if (BearsOnReading(PlaceOf(argument)))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Each place and its new value. Where that cannot be told, as after <c>push</c>, a list stands for it, since
    /// nobody takes a list for a known value.
    /// </summary>
    public static IEnumerable<(Datum Place, Datum Value)> Of(Effect effect) =>
        (ShapeOf(effect.Name), effect.Arguments) switch
        {
            (Shape.Pairs, var pairs) => pairs.Chunk(2).Select(pair => (PlaceOf(pair[0]), pair[^1])),
            (Shape.ItemAndPlace, [var item, var place, ..]) => [(PlaceOf(place), Datum.List(item))],
            (Shape.PlaceFirst, [var place, ..]) => [(PlaceOf(place), Datum.List(place))],
            _ => [],
        };

    private static bool BearsOnReading(Datum place) =>
        place switch
        {
            LispSymbol variable => variable.Name is "*READTABLE*" or "*READ-BASE*" or "*FEATURES*" or "*PACKAGE*",
            Cons(LispSymbol accessor, _) => accessor.Name is "READTABLE-CASE",
            _ => false,
        };

    private static Shape ShapeOf(string name) =>
        name switch
        {
            "SETQ" or "SETF" or "PSETQ" or "PSETF" or "SET" or "DEFPARAMETER" => Shape.Pairs,
            "PUSH" or "PUSHNEW" => Shape.ItemAndPlace,
            "POP" or "INCF" or "DECF" or "DELETEF" or "REMOVEF" or "APPENDF" or "UNIONF" => Shape.PlaceFirst,
            _ => Shape.None,
        };

    private static Datum PlaceOf(Datum place) =>
        place switch
        {
            Cons(LispSymbol("SYMBOL-VALUE"), Cons(Cons(LispSymbol("QUOTE"), Cons(var name, _)), _)) => name,
            Cons(LispSymbol("QUOTE"), Cons(var name, _)) => name,
            _ => place,
        };
}
