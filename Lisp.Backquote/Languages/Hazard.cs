namespace Lisp.Backquote;

/// <summary>What in a program could give an expansion another meaning than its template has.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Name">The macro, module or other name that it is about.</param>
internal sealed record Hazard(HazardKind Kind, string Name = "");

/// <summary>Each of these has its sentence in the table of reasons to leave a template.</summary>
internal enum HazardKind
{
    Macro,
    PossibleMacro,
    PossibleMatcher,
    UnknownOperator,
    UnknownLanguage,
    OtherLists,
    ReboundMark,
    OperandOrder,
    MissingConstructor,
    ReboundConstructor,
    IrregularMark,
    CharacterSetEscape,
}
