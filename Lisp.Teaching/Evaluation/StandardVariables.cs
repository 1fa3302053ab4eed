namespace Lisp.Teaching;

/// <summary>
/// The variables that the language itself defines. The evaluator obeys a few. To change any other, such as
/// <c>*print-base*</c>, is refused, because the change would have no effect.
/// </summary>
internal static class StandardVariables
{
    private static readonly HashSet<string> Obeyed =
    [
        "*readtable*",
        "*standard-input*",
        "*standard-output*",
        "*print-pretty*",
        "*gensym-counter*",
        "gensym-counter",
    ];

    // Of Emacs's thousands of variables, these bear on the operators that the evaluator has.
    private static readonly HashSet<string> EmacsSettings =
    [
        "float-output-format",
        "gensym-counter",
        "lexical-binding",
        "print-circle",
        "print-escape-control-characters",
        "print-escape-multibyte",
        "print-escape-newlines",
        "print-escape-nonascii",
        "print-gensym",
        "print-integers-as-characters",
        "print-length",
        "print-level",
        "print-quoted",
        "standard-output",
    ];

    public static LispSymbol GensymCounter(Machine machine) =>
        machine.Dialect.Intern(machine.IsEmacs ? "gensym-counter" : "*gensym-counter*");

    public static Datum GensymCount(Machine machine) =>
        machine.Globals[GensymCounter(machine)] ?? Find(machine, GensymCounter(machine))!;

    public static bool IsSpecial(Machine machine, LispSymbol name) =>
        machine.IsEmacs
            ? EmacsSettings.Contains(name.Name)
            : machine.IsCommonLisp && name.Name is ['*', .., '*'] && StandardNames.Has(NameKind.Variable, name);

    /// <summary>The value that a variable has until the program changes it.</summary>
    public static Datum? Find(Machine machine, LispSymbol name)
    {
        if (name == GensymCounter(machine))
            return machine.IsEmacs ? 0 : 1;
        if (!machine.IsCommonLisp || !StandardNames.IsVariable(name))
            return null;
        return Names.WordOf(name) switch
        {
            "pi" => Math.PI,
            "most-positive-fixnum" => Types.MostPositiveFixnum,
            "*package*" => new HostObject(machine.Packages.Current),
            "*standard-output*" => new HostObject(machine.Output),
            "*readtable*" => new HostObject(machine.Reading.OwnTable),
            "*print-pretty*" or "*print-escape*" => machine.Dialect.True,
            "*print-circle*" or "*print-length*" or "*print-level*" or "*print-readably*" => LispSymbol.Nil,
            "*print-base*" or "*read-base*" => 10,
            "*print-case*" => LispSymbol.Keyword("UPCASE"),
            _ => null,
        };
    }

    public static void CheckChange(Machine machine, LispSymbol name, Datum value)
    {
        if (!IsSpecial(machine, name) || Obeyed.Contains(Names.WordOf(name)))
            return;
        bool staysTheSame = Find(machine, name) is { } standard && Equality.Eql(machine, standard, value);
        if (!staysTheSame)
            throw Machine.Refuse($"a way to change {machine.Show(name)}");
    }
}
