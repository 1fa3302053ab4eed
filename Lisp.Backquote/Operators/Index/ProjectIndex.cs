using System.Collections.Concurrent;

namespace Lisp.Backquote;

/// <summary>
/// What some files of one language define: functions, accessors, variables and macros. One thread may add to it at a
/// time, and once nothing more is added, any number may ask.
/// </summary>
/// <param name="table">The language's standard operators.</param>
/// <param name="others">What other files define, which counts too.</param>
internal sealed class ProjectIndex(OperatorTable table, ProjectIndex? others = null)
{
    // A name with more definitions is taken for a macro that cannot be read, or a function that is not followed.
    private const int MostDefinitionsRead = 8;

    private readonly Dictionary<string, List<Definition>> _operators = new(table.Names);
    private readonly HashSet<string> _variables = new(table.Names);
    private readonly HashSet<string> _assigned = new(table.Names);
    private readonly HashSet<string> _exports = new(table.Names);

    public OperatorTable Table => table;

    /// <summary>How each of the Scheme files is tied to the others.</summary>
    public List<Linkage> Files { get; } = [];

    /// <summary>Where the files use each name as an operator. Only <c>lint</c> fills this.</summary>
    public CallIndex Calls { get; } = new(table);

    /// <summary>
    /// The roles that <c>lint</c> has read off the project's macros, kept so that each file need not read them again.
    /// They depend on the dialect that asks, and on how many macros were being followed at the time.
    /// </summary>
    public ConcurrentDictionary<(Datum Macro, string Dialect, int Depth), Slot[]> LikelySlots { get; } = [];

    public void Add(Definition definition)
    {
        if (definition.Kind == DefinitionKind.Variable)
            _variables.Add(definition.Name);
        else if (definition.Kind == DefinitionKind.Assignment)
            _assigned.Add(definition.Name);
        else if (definition.Kind == DefinitionKind.Export)
            _exports.Add(definition.Name);
        else
            AddOperator(definition);
    }

    private void AddOperator(Definition definition)
    {
        if (!_operators.TryGetValue(definition.Name, out List<Definition>? known))
        {
            known = new List<Definition>(1);
            _operators[definition.Name] = known;
        }

        if (known.Count >= MostDefinitionsRead && !known.Exists(definition.Repeats))
            definition = definition with { Routine = null, Original = null };
        if (!known.Exists(definition.Repeats))
            known.Add(definition);
    }

    /// <summary>Takes in what a file defines.</summary>
    public void Merge(ProjectIndex file)
    {
        LikelySlots.Clear();
        _variables.UnionWith(file._variables);
        _assigned.UnionWith(file._assigned);
        _exports.UnionWith(file._exports);
        Calls.Merge(file.Calls);
        Files.AddRange(file.Files);
        foreach (Definition definition in file._operators.Values.SelectMany(known => known))
            Add(definition);
    }

    /// <summary>Every definition of a name as an operator.</summary>
    public IReadOnlyList<Definition> DefinitionsOf(string name)
    {
        IReadOnlyList<Definition> own = _operators.GetValueOrDefault(name) ?? [];
        IReadOnlyList<Definition> theirs = others?.DefinitionsOf(name) ?? [];
        return own.Count == 0 ? theirs : [.. own, .. theirs.Where(definition => !own.Any(definition.Repeats))];
    }

    /// <summary>
    /// Whether the project keeps a name to itself: it exports others but not this, or marks it as in <c>lib--name</c>.
    /// </summary>
    public bool IsPrivate(string name) =>
        _exports.Count > 0 ? !_exports.Contains(name) : name.IndexOf("--", StringComparison.Ordinal) > 0;

    /// <summary>Whether these files define a variable that is not the implementation's, or assign it at the top level.</summary>
    public bool HasOwnGlobal(string name) =>
        (_variables.Contains(name) || _assigned.Contains(name)) && !table.Standard.IsVariable(name);

    /// <summary>Whether the project or the implementation defines a name as a global variable.</summary>
    public bool IsVariable(string name) =>
        _variables.Contains(name) || (others?.IsVariable(name) ?? table.Standard.IsVariable(name));
}
