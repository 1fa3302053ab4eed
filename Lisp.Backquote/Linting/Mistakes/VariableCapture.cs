using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// LK1003: the expansion binds a plain name around a form of the caller's, which may use that name itself, as in
/// <c>(defmacro either (a b) `(let ((found ,a)) (if found found ,b)))</c>.
/// </summary>
internal sealed partial class VariableCapture
{
    private readonly MacroFacts _macro;
    private readonly HashSet<string> _documented;

    // The uses of each name in the expansion.
    private readonly ILookup<Datum, Use> _mentions;

    private VariableCapture(MacroFacts macro)
    {
        _macro = macro;
        _documented = new(
            Word().Matches(macro.Documentation).Select(word => word.Value),
            StringComparer.OrdinalIgnoreCase
        );
        _mentions = macro.Uses.Where(use => use.Form is LispSymbol).ToLookup(use => use.Form);
    }

    public static IEnumerable<Mistake> In(MacroFacts macro) => new VariableCapture(macro).Find();

    private static bool IsCallersCode(ArgumentUse use) => use.Role.IsEvaluated() || use.Role.IsSet();

    // Such as %x, --x-- or lib-saved-point, which its author has chosen to keep out of the caller's way.
    private static bool IsObscured(string name) =>
        name is not [var first, ..] || !char.IsLetter(first) || name.Count(letter => letter == '-') > 1;

    [GeneratedRegex(@"\w+(-\w+)*")]
    private static partial Regex Word();

    private IEnumerable<Mistake> Find()
    {
        var judged = new HashSet<Datum>();
        IEnumerable<IGrouping<Argument, ArgumentUse>> forms = _macro.Arguments.Where(uses =>
            !uses.Any(use => use.IsName)
        );
        foreach (ArgumentUse use in forms.SelectMany(uses => uses).Where(IsCallersCode))
        {
            IEnumerable<Variable> inScope = Variable.InScope(use.Use.Around.Scope);
            Variable[] captors =
            [
                .. inScope.Where(variable => judged.Add(variable.Name.Form) && IsAccidental(variable)).Reverse(),
            ];
            if (captors.Length > 0)
                yield return Report(captors, use);
        }
    }

    // One variable is enough to show what the others do.
    private Mistake Report(Variable[] captors, ArgumentUse use)
    {
        Piece first = captors[0].Name;
        MacroCall call = MacroCall.Invent(_macro, use.Argument, use.IsSpliced ? Datum.List(first.Form) : first.Form);
        string example = Example.Of(_macro, call, first.Holder, use.Use.Form);
        foreach (Variable captor in captors)
        {
            if (CallsThatUse(captor, NameUse.OfCaller).FirstOrDefault() is not ({ } site, { } inside))
                continue;
            captors = [captor, .. captors.Except([captor])];
            first = captor.Name;
            use = inside;
            example = Example.Of(_macro, site, first.Holder, use.Use.Form);
            break;
        }

        string[] names = Array.ConvertAll(captors, variable => _macro.Show(variable.Name.Form));
        Diagnostic problem = LintMessages.VariableCapture(
            names,
            _macro.NameOf(use.Argument),
            example,
            _macro.Dialect.Family
        );
        return _macro.OriginOf(first) is null ? _macro.At(use, problem) : _macro.At(first, problem);
    }

    /// <summary>The calls whose code, somewhere in a variable's scope, uses its name in a certain way.</summary>
    private IEnumerable<(CallSite Site, ArgumentUse Use)> CallsThatUse(Variable variable, NameUse how)
    {
        Datum name = variable.Name.Form;
        IEnumerable<ArgumentUse> inScope = _macro
            .Arguments.SelectMany(uses => uses)
            .Where(use => use.Use.Around.Find(name) is not null);
        ArgumentUse[] uses = [.. inScope.DistinctBy(use => use.Argument)];
        return from site in _macro.Calls
            from use in uses
            where site.UseOf(name, use.Argument) == how
            select (site, use);
    }

    private bool IsAccidental(Variable variable) =>
        variable.Name.Form is LispSymbol { IsInterned: true, Package: null } name
        && variable.Binder.Role != Role.Public
        && !MissingComma.IsMeantAsGensym(variable.Name, _macro)
        && !IsObscured(name.Name)
        && (!_macro.Operators.IsSpecial(name) || IsHandedIn(name, variable))
        && !IsOffered(name, variable)
        && !CallsThatUse(variable, NameUse.OfMacro).Any()
        && (!_macro.IsJudgedByCalls || CallsThatUse(variable, NameUse.OfCaller).Any());

    /// <summary>
    /// Whether a call has a global of the project in an operand. To bind one around a body is mostly the macro's job.
    /// </summary>
    private bool IsHandedIn(LispSymbol name, Variable variable) =>
        _macro.Operators.Index.HasOwnGlobal(name.Name)
        && CallsThatUse(variable, NameUse.OfCaller).Any(call => !call.Use.IsSpliced);

    /// <summary>Whether the macro shows that the caller is meant to see a variable.</summary>
    private bool IsOffered(LispSymbol name, Variable variable)
    {
        if (name.Name is "it" or "IT" || _documented.Contains(name.Name) || _mentions[name].Any(IsDeclaredForOthers))
            return true;

        // A variable that the expansion itself has no use for is there for other code to read.
        bool countsRounds = variable.Binder.Role == Role.Counter || variable.Binder.Word is "for" or "as";
        return !countsRounds && _mentions[name].All(use => use.Role.BindsVariables());
    }

    // As in (declare (ignorable x)), or in Emacs (ignore x).
    private bool IsDeclaredForOthers(Use use) =>
        use.Piece.Holder is Cons(LispSymbol kind, _)
        && _macro.Operators.Table.Spell(kind) is "special" or "ignorable" or "ignore";
}
