namespace Lisp.Backquote;

/// <summary>How closely a macro looks at its caller's code while it expands.</summary>
internal enum LookKind
{
    /// <summary>It asks only whether there is any, or hands on a larger form that holds it.</summary>
    Glance,

    /// <summary>It asks what kind of form it is, or computes something from it.</summary>
    Inspection,

    /// <summary>It has found that it is a literal. That holds only in the branch of the look.</summary>
    Literal,
}

/// <summary>A use of the caller's code that is not a place in the expansion.</summary>
/// <param name="Argument">The code.</param>
/// <param name="Kind">What the macro does with it.</param>
/// <param name="When">In which of its own branches the macro does that.</param>
internal sealed record Look(Argument Argument, LookKind Kind, Circumstance? When);

/// <summary>Where a list of a sketch is written.</summary>
/// <param name="Source">The list in a template.</param>
/// <param name="Scope">The macro's own variables there.</param>
/// <param name="When">In which of its own branches the macro fills it.</param>
internal sealed record Origin(Datum Source, MacroVariable? Scope, Circumstance? When);

/// <summary>
/// What any call of a macro becomes, as far as reading its definition shows. It is code with a <see cref="Blank"/>
/// wherever the call matters. For <c>(defmacro twice (x) `(+ ,x ,x))</c> it is <c>(+ _ _)</c>, where both blanks stand
/// for the argument <c>x</c>. The macro's own declarations are not in it, and nor is what a <c>#+</c> skips.
/// </summary>
/// <param name="macro">The definition.</param>
/// <param name="parameters">Its lambda list.</param>
internal sealed class Sketch(Routine macro, LambdaList parameters)
{
    // Pieces that are used again and again can make a short definition unfold to a huge expansion.
    private const int MostForms = 100_000;

    public Routine Macro => macro;

    public LambdaList Parameters => parameters;

    public Datum Expansion { get; set; } = LispSymbol.Nil;

    /// <summary>
    /// Whether all that the definition does is understood, so that the caller's code is used only where the expansion
    /// and the <see cref="Looks"/> say.
    /// </summary>
    public bool IsExact { get; set; } = true;

    public List<Look> Looks { get; } = [];

    /// <summary>The origin of each list that is written in the macro's own definition.</summary>
    public Dictionary<Datum, Origin> Origins { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Every form of the expansion, in order, with its role there.</summary>
    /// <param name="operators">Says what the operators in it do.</param>
    /// <param name="local">The local operators where the macro is called.</param>
    public List<Use> Uses(KnownOperators operators, LocalOperators local)
    {
        var uses = new List<Use>();
        new CodeWalker(operators, Note).Walk(Expansion, new Surroundings { Operators = local });
        return uses;

        bool Note(Use use)
        {
            uses.Add(use);

            // The caller's code may be hidden in a template or a closure that the macro has computed.
            bool isComputedTemplate =
                operators.Marks.TemplateOf(use.Form) is not null && !Origins.ContainsKey(use.Form);
            bool hidesCode = isComputedTemplate || Blank.Of(use.Form) is ClosureBlank;
            bool goesOn = uses.Count < MostForms && !hidesCode;
            IsExact &= goesOn;
            return goesOn;
        }
    }
}
