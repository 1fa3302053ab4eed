namespace Lisp.Backquote;

/// <summary>A top-level form of the project, with the role of each of its parts.</summary>
internal sealed class WalkedForm
{
    private readonly Dictionary<Datum, Use> _useOfList = new(ReferenceEqualityComparer.Instance);

    // The lists that start with the name of a variable or an operator that they bind, such as the (x 1) of a let.
    private readonly HashSet<Datum> _bindings = new(ReferenceEqualityComparer.Instance);

    public WalkedForm(FormText text, KnownOperators operators)
    {
        Root = text.Read();
        File = text.Options.SourceName;
        new CodeWalker(operators, Note).Walk(Datum, Surroundings.TopLevel);
    }

    public SyntaxNode Root { get; }

    public Datum Datum => Root.Datum ?? LispSymbol.Nil;

    public string? File { get; }

    /// <summary>Every part but those of quoted data and of templates, in order.</summary>
    public List<Use> Uses { get; } = [];

    /// <summary>What is known about the place of a list, unless it is in quoted data or in a template.</summary>
    public Surroundings? Around(Datum list) => _useOfList.GetValueOrDefault(list)?.Around;

    public bool MayBeCall(Datum list) =>
        _useOfList.TryGetValue(list, out Use? use) ? use.Role != Role.Data : !_bindings.Contains(list);

    private bool Note(Use use)
    {
        Uses.Add(use);
        if (use.Form is Cons)
            _useOfList[use.Form] = use;
        else if (use.Role.BindsVariables() || use.Role.NamesOperator())
            _bindings.Add(use.Piece.Holder);
        return use.Role != Role.Data;
    }
}
