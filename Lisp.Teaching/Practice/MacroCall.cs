namespace Lisp.Teaching;

/// <summary>A call of a macro that the program defines, with the number of gensyms that were made before it.</summary>
internal sealed record MacroCall(Cons Form, Closure Macro, Bindings Scope, int Gensyms)
{
    /// <summary>
    /// The lists in some code that may be calls, outermost first: not quoted data, bindings or parameters.
    /// </summary>
    /// <param name="code">The code, which is not circular.</param>
    /// <param name="meaning">Gives the symbol that the head of a list stands for.</param>
    public static IEnumerable<Cons> FormsIn(Datum code, Func<Datum, Datum> meaning)
    {
        if (code.AsList() is not [var head, ..] parts)
            return [];
        Datum[] inner = (meaning(head) is LispSymbol name ? Names.WordOf(name) : "", parts) switch
        {
            ("quote" or "quasiquote" or "`" or "declare", _) => [],
            ("defun" or "defmacro", [_, _, _, .. var body]) => body,
            ("lambda" or "define" or "define-macro", [_, _, .. var body]) => body,
            ("flet" or "labels" or "macrolet", [_, var functions, .. var body]) => [.. After(2, functions), .. body],
            ("let" or "let*" or "letrec" or "do" or "do*", [_, Cons bindings, .. var body]) =>
            [
                .. After(1, bindings),
                .. body,
            ],
            _ => parts,
        };
        return inner.SelectMany(part => FormsIn(part, meaning)).Prepend((Cons)code);

        static IEnumerable<Datum> After(int count, Datum lists) =>
            (lists.AsList() ?? []).SelectMany(list => list.AsList()?.Skip(count) ?? []);
    }
}
