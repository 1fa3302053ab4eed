namespace Lisp.Backquote;

/// <summary>What the other files of a project, and the libraries that a file imports, make of a name in it.</summary>
/// <param name="file">The file, or null for forms that came without a text.</param>
/// <param name="project">What the other files define.</param>
internal sealed class Neighbours(Linkage? file, ProjectIndex? project)
{
    public static readonly Neighbours None = new(null, null);

    private readonly Dictionary<string, Binding> _bindings = [];

    private ILookup<string, Linkage> Files =>
        field ??= project!
            .Files.SelectMany(other => other.Keys, (other, key) => (Key: key, File: other))
            .ToLookup(pair => pair.Key, pair => pair.File);

    /// <summary>Only a macro of another file matters, and only one that can reach this file.</summary>
    public Binding BindingOf(string name)
    {
        if (project is null)
            return Binding.None;
        if (!_bindings.TryGetValue(name, out Binding binding))
        {
            binding = Strongest(project.DefinitionsOf(name));
            _bindings[name] = binding;
        }

        return binding;
    }

    /// <summary>Whether nobody is seen to define a name, which a library that is not known may then do.</summary>
    public bool MayImport(string name)
    {
        if (file is not { Uses.Count: > 0 } || SchemeForms.IsListed(name))
            return false;
        bool isProcedure = project?.DefinitionsOf(name).Any(one => one.Kind == DefinitionKind.Function) == true;
        return !isProcedure && project?.IsVariable(name) != true;
    }

    private Binding Strongest(IEnumerable<Definition> definitions)
    {
        Definition[] macros =
        [
            .. definitions
                .Where(one => one.Kind is DefinitionKind.Macro or DefinitionKind.PossibleMacro)
                .Where(Reaches),
        ];
        if (macros.Length == 0)
            return Binding.None;
        bool isCertain = Array.Exists(macros, macro => macro.Kind == DefinitionKind.Macro);
        return isCertain ? Binding.Macro : Binding.VariableOrMacro;
    }

    private bool Reaches(Definition macro) =>
        macro.Home is null || file is null || file.SourcesOf(macro.Name, Files).Contains(macro.Home);
}
