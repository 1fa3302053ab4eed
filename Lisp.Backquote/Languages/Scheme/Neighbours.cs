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

    /// <summary>The files in whose scope this one may stand: itself, and those that load it, at any remove.</summary>
    private List<Linkage> Loaders => field ??= FindLoaders();

    /// <summary>Only a macro of another file matters, and only one that can reach this file.</summary>
    public Binding BindingOf(string name)
    {
        if (project is null)
            return Binding.None;
        if (!_bindings.TryGetValue(name, out Binding binding))
        {
            binding = Strongest(MacrosThatReach(name));
            _bindings[name] = binding;
        }

        return binding;
    }

    /// <summary>Whether nobody is seen to define a name, which a library that is not known may then do.</summary>
    public bool MayImport(string name)
    {
        if (SchemeForms.IsListed(name) || !Loaders.Exists(loader => loader.Uses.Count > 0))
            return false;
        bool isProcedure = project?.DefinitionsOf(name).Any(one => one.Kind == DefinitionKind.Function) == true;
        return !isProcedure && project?.IsVariable(name) != true;
    }

    private static Binding Strongest(List<Definition> macros)
    {
        if (macros.Count == 0)
            return Binding.None;
        bool isCertain = macros.Exists(macro => macro.Kind == DefinitionKind.Macro);
        return isCertain ? Binding.Macro : Binding.VariableOrMacro;
    }

    private List<Definition> MacrosThatReach(string name)
    {
        IEnumerable<Definition> all = project!.DefinitionsOf(name);
        List<Definition> macros =
        [
            .. all.Where(one => one.Kind is DefinitionKind.Macro or DefinitionKind.PossibleMacro),
        ];
        if (macros.Count == 0 || file is null)
            return macros;

        HashSet<Linkage> sources = SourcesOf(name);
        return macros.FindAll(macro => macro.Home is null || sources.Contains(macro.Home));
    }

    private List<Linkage> FindLoaders()
    {
        List<Linkage> found = file is null ? [] : [file];
        HashSet<Linkage> others = [.. (project?.Files ?? []).Where(other => other.Loads.Count > 0)];
        for (int i = 0; i < found.Count; i++)
        {
            Linkage[] loaders = [.. others.Where(other => other.MayLoad(found[i]))];
            others.ExceptWith(loaders);
            found.AddRange(loaders);
        }

        return found;
    }

    /// <summary>The files whose definition of a name can come to this one, directly or handed on by others.</summary>
    private HashSet<Linkage> SourcesOf(string name)
    {
        HashSet<Linkage> sources = [.. Loaders];
        HashSet<string> asked = [];
        var pending = new Queue<string>([Linkage.Nameless, .. Loaders.SelectMany(loader => loader.Uses)]);
        if (!file!.IsModule)
            pending.Enqueue(Linkage.TopLevel);
        while (pending.TryDequeue(out string? key))
        {
            if (!asked.Add(key))
                continue;
            foreach (Linkage source in Files[key].Where(other => other.Offers(name)))
            {
                sources.Add(source);
                foreach (string used in source.Uses)
                    pending.Enqueue(used);
            }
        }

        return sources;
    }
}
