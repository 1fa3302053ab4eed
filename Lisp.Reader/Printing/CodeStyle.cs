namespace Lisp.Reader;

/// <summary>What Lisp programmers expect of the layout of some operators, in any dialect.</summary>
internal static class CodeStyle
{
    private static readonly Dictionary<string, int> Headers = Table(
        (0, "progn begin locally tagbody case-lambda ignore-errors delay"),
        (
            1,
            "lambda λ let let* letrec letrec* flet labels macrolet symbol-macrolet when unless case ecase ccase "
                + "typecase etypecase ctypecase block catch "
                + "dolist dotimes eval-when prog1 prog prog* unwind-protect handler-case handler-bind restart-case "
                + "define define-syntax define-macro "
                + "define-values defstruct defvar defparameter defconstant defpackage let-values let*-values "
                + "let-syntax letrec-syntax parameterize syntax-rules "
                + "match guard library once-only for for* for/list for*/list"
        ),
        (
            2,
            "do do* prog2 progv destructuring-bind multiple-value-bind with-slots with-accessors syntax-case "
                + "receive module"
        )
    );

    private static readonly HashSet<string> LoopClauses = new(
        (
            "for as with repeat while until do collect append nconc sum count maximize minimize when unless if else "
            + "always never thereis initially finally return"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>
    /// How many arguments stay beside the operator before an indented body starts. Null for a plain call.
    /// </summary>
    public static int? HeaderLength(LispSymbol head, Datum? first)
    {
        if (Headers.TryGetValue(head.Name, out int length))
            return Is(head, "let") && first is LispSymbol { IsNil: false } ? 2 : length;
        if (Starts("def") && !Starts("default"))
            return 2;
        return Starts("with-") || Starts("do-") ? 1 : null;

        bool Starts(string prefix) => head.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// Whether an argument is a list of parameters or bindings, so that an empty one reads better as <c>()</c>.
    /// </summary>
    public static bool HasListAt(Datum head, int index) =>
        index == 1
            ? Is(head, "lambda") || Is(head, "let") || Is(head, "let*") || BindsFunctions(head)
            : index == 2 && (Is(head, "defun") || Is(head, "defmacro"));

    public static bool BindsFunctions(Datum? head) => Is(head, "flet") || Is(head, "labels") || Is(head, "macrolet");

    public static bool StartsLoopClause(Datum? word) => word is LispSymbol symbol && LoopClauses.Contains(symbol.Name);

    public static bool Is(Datum? datum, string name) =>
        datum is LispSymbol symbol && symbol.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private static Dictionary<string, int> Table(params (int Length, string Names)[] groups) =>
        groups
            .SelectMany(group => group.Names.Split(' '), (group, name) => KeyValuePair.Create(name, group.Length))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
}
