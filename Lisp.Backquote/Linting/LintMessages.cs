namespace Lisp.Backquote;

/// <summary>
/// What <c>lint</c> says. The note of each finding shows that it is a mistake, and the help gives the cure.
/// </summary>
internal static class LintMessages
{
    public static Diagnostic MissingComma(string name, string example, Dialect dialect) =>
        Finding(
            DiagnosticCodes.MissingComma,
            $"a comma is missing: this is the symbol {name}, not the value of the macro's variable",
            example,
            $"write {dialect.Respell(",")}{name}"
        );

    public static Diagnostic RepeatedEvaluation(string argument, Repetition how, string example, string cure)
    {
        string times = how switch
        {
            Repetition.InEachRound => "in each round of the loop",
            Repetition.ForEachElement => "once for each element that the macro goes through",
            Repetition.InEachCall => "in each call of the function around it",
            _ => "twice",
        };
        return Finding(DiagnosticCodes.RepeatedEvaluation, $"{argument} is evaluated {times}", example, cure);
    }

    public static string CureForRepetition(LispFamily family, bool isPlace) =>
        (family, isPlace) switch
        {
            (LispFamily.CommonLisp, true) =>
                "take the place apart once, with define-modify-macro or get-setf-expansion",
            (LispFamily.CommonLisp, false) => "bind it once, to a variable from gensym, or use once-only",
            (LispFamily.EmacsLisp, true) => "take the place apart once, with gv-letplace",
            (LispFamily.EmacsLisp, false) => "bind it once, to a variable from make-symbol, or use macroexp-let2",
            _ => "bind it once, to a variable from gensym",
        };

    public static Diagnostic VariableCapture(string[] names, string argument, string example, LispFamily family)
    {
        const int MostNamed = 3;
        string listed = string.Join(" and ", names.Take(MostNamed)) + (names.Length > MostNamed ? " and more" : "");
        string maker = family == LispFamily.EmacsLisp ? "make-symbol" : "gensym";
        return Finding(
            DiagnosticCodes.VariableCapture,
            $"the template's {listed} would capture a variable of that name in {argument}",
            $"{example}, where the caller's {names[0]} is hidden",
            $"take the name from {maker}, or mention it in the docstring if callers are meant to use it"
        );
    }

    public static Diagnostic ModifiedConstant(string changer, string shared, string? function) =>
        Finding(
            DiagnosticCodes.ModifiedConstant,
            $"{changer} modifies the constant part of this template",
            $"{shared} is made only once, so a second {(function is null ? "run" : $"call of {function}")} "
                + "starts from what the first has made of it",
            "build the list with list, or copy it first"
        );

    public static Diagnostic MissingSplice(string name, string example, Dialect dialect) =>
        Finding(
            DiagnosticCodes.MissingSplice,
            $"{name} is a list of forms, and this puts the list itself where a form belongs",
            example,
            $"write {dialect.Respell(",@")}{name}"
        );

    public static Diagnostic PassedOver(int deepest) =>
        new(
            DiagnosticCodes.TooDeep,
            $"this form was passed over: it is nested more than {deepest} deep, or its labels make it circular or huge"
        )
        {
            Severity = DiagnosticSeverity.Warning,
        };

    private static Diagnostic Finding(string code, string message, string example, string cure) =>
        new(code, message, cure) { Severity = DiagnosticSeverity.Warning, Note = example };
}
