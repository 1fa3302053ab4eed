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

    private static bool IsCallersCode(ArgumentUse use) => use.Role.IsEvaluated() || use.Role == Role.Place;

    // Such as %x or --x--, which its author has chosen to keep out of the caller's way.
    private static bool IsObscured(string name) =>
        name is not [var first, ..] || !char.IsLetter(first) || name.Contains("--", StringComparison.Ordinal);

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
        string[] names = Array.ConvertAll(captors, variable => _macro.Show(variable.Name.Form));
        Diagnostic problem = LintMessages.VariableCapture(names, _macro.NameOf(use.Argument), example);
        return _macro.OriginOf(first) is null ? _macro.At(use, problem) : _macro.At(first, problem);
    }

    private bool IsAccidental(Variable variable) =>
        variable.Name.Form is LispSymbol { IsInterned: true, Package: null } name
        && variable.Binder.Role != Role.Public
        && !MissingComma.IsMeantAsGensym(variable.Name, _macro)
        && !IsObscured(name.Name)
        && !_macro.Operators.IsSpecial(name)
        && !IsOffered(name, variable);

    /// <summary>Whether the macro shows that the caller is meant to see a variable.</summary>
    private bool IsOffered(LispSymbol name, Variable variable)
    {
        if (name.Name is "it" or "IT" || _documented.Contains(name.Name) || _mentions[name].Any(IsDeclaredForOthers))
            return true;

        // A variable that the expansion itself has no use for is there for other code to read.
        bool countsRounds = variable.Binder.Role == Role.Counter || variable.Binder.Word is "for" or "as";
        return !countsRounds && _mentions[name].All(use => use.Role.BindsVariables());
    }

    private bool IsDeclaredForOthers(Use use) =>
        use is { Role: Role.Declaration, Piece.Holder: Cons(LispSymbol kind, _) }
        && _macro.Operators.Table.Spell(kind) is "special" or "ignorable";
}
