namespace Lisp.Backquote;

/// <summary>The code of a macro or a function.</summary>
/// <param name="Form">The whole definition.</param>
/// <param name="Name">What it defines.</param>
/// <param name="Parameters">Its lambda list.</param>
/// <param name="Body">Its forms.</param>
internal sealed record Routine(Datum Form, Datum Name, Datum Parameters, Datum[] Body)
{
    private const int LargestRead = 200_000;
    private const int DeepestRead = 1000;

    /// <summary>
    /// Takes apart what follows the operator in <c>(defmacro name (x) ...)</c>, in <c>(define-macro (name x) ...)</c>
    /// or in <c>(define-macro name (lambda (x) ...))</c>. Null if it is none of these, or is circular or huge.
    /// </summary>
    public static Routine? Of(Datum form, Datum afterOperator, Marks marks)
    {
        if (marks.IsTail(afterOperator) || !TreeSize.Of(form, LargestRead, DeepestRead).Fits)
            return null;
        switch (afterOperator.AsList())
        {
            case [LispSymbol name, Cons(LispSymbol("lambda"), Cons(var parameters, var body))]:
                return new Routine(form, name, parameters, body.AsList() ?? []);
            case [Cons(LispSymbol { Name: not "SETF" } name, var parameters) header, .. var body]
                when !marks.IsMark(header):
                return new Routine(form, name, parameters, body);
            case [var name, var parameters, .. var body]:
                return new Routine(form, name, parameters, body);
            default:
                return null;
        }
    }
}
