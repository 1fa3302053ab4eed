namespace Lisp.Backquote;

/// <summary>The functions, variables and macros that an implementation has. generate.sh makes the lists.</summary>
internal sealed class StandardNames
{
    private readonly HashSet<string> _functions;
    private readonly HashSet<string> _variables;
    private readonly Dictionary<string, string> _libraryOfMacro;
    private readonly HashSet<string> _libraries = [];
    private readonly HashSet<string> _imported = [];

    public StandardNames(string list, StringComparer names)
    {
        _functions = new(names);
        _variables = new(names);
        _libraryOfMacro = new(names);
        foreach (string line in list.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] words = line.Split(' ');
            switch (words[0])
            {
                case "function":
                    _functions.UnionWith(words.Skip(1));
                    break;
                case "variable":
                    _variables.UnionWith(words.Skip(1));
                    break;
                case "library":
                    _libraries.UnionWith(words.Skip(1));
                    break;
                case "imported":
                    _imported.UnionWith(words.Skip(1));
                    break;
                default:
                    foreach (string macro in words.Skip(2))
                        _libraryOfMacro[macro] = words[1];
                    break;
            }
        }
    }

    public bool IsFunction(string name) => _functions.Contains(name);

    public bool IsVariable(string name) => _variables.Contains(name);

    public bool IsMacro(string name) => _libraryOfMacro.ContainsKey(name);

    public bool IsOperator(string name) => IsMacro(name) || IsFunction(name);

    /// <summary>Whether the names of a library, such as <c>srfi/1</c>, are known.</summary>
    public bool IsLibrary(string name) => _libraries.Contains(name);

    /// <summary>Whether the implementation or one of the known libraries has a name.</summary>
    public bool IsKnown(string name) => IsOperator(name) || _imported.Contains(name);

    /// <summary>Whether a file is the implementation's own source of a macro, as subr.el is for <c>when</c>.</summary>
    public bool IsSourceOf(string macro, string? path) =>
        _libraryOfMacro.TryGetValue(macro, out string? library) && Path.GetFileNameWithoutExtension(path) == library;
}
