namespace Lisp.Backquote;

/// <summary>
/// Reads a file's <see cref="Linkage"/> off its forms: too much rather than too little.
/// <c>(import (scheme base) (only (my tools) f))</c> uses <c>tools</c>, since the names of the first are known.
/// </summary>
internal sealed class Links
{
    private readonly Linkage _file = new();

    // Labels can share a part of an import or an export, or make it circular.
    private readonly HashSet<Datum> _imported = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Datum> _exported = new(ReferenceEqualityComparer.Instance);

    public static Linkage Of(Datum[] forms, SourcePart source)
    {
        var links = new Links();
        Linkage file = links._file;
        file.Names.Add(source.Options.SourceName is { } path ? LastWord(path) : Linkage.Nameless);
        file.IsModule = ModuleLanguage.DeclaredIn(source) is not null || IsModule(forms);

        // Racket finds the main file of a collection by the folder's name.
        if (file.Names.Contains("main") && Path.GetDirectoryName(source.Options.SourceName) is { } folder)
            file.Names.Add(LastWord(folder));
        foreach (Cons cell in Datum.List(forms).DescendantsAndSelf().OfType<Cons>())
        {
            if (cell.Car is Cons(LispSymbol { IsKeyword: false } head, var operands))
                links.Note(head.Name, operands);
        }

        file.Uses.UnionWith(file.Loads);
        return file;
    }

    private static bool IsModule(Datum[] forms) =>
        forms is [Cons(LispSymbol("define-module"), Cons(Cons, _)), ..]
        || Array.TrueForAll(forms, form => form is Cons(LispSymbol("library" or "define-library"), _));

    // Both lib/tools.scm and Gauche's lib.tools give tools.
    private static string LastWord(string path)
    {
        string name = Path.GetFileName(path);
        return Path.GetExtension(name) is ".scm" or ".rkt" or ".ss" or ".sls" or ".sld" or ".sps" or ".sch"
            ? Path.GetFileNameWithoutExtension(name).Split('.')[0]
            : name.Split('.')[^1];
    }

    /// <summary>The words of a library's name, without its version. <c>(srfi :1 lists)</c> gives srfi and 1.</summary>
    private static string[] WordsOf(Datum library)
    {
        IEnumerable<Datum> parts = (library.AsList() ?? [library]).Where(part => part is not Cons);
        string[] words = string.Join('/', parts.Select(Spell)).Split('/');
        return words switch
        {
            ["srfi", var number, ..] => ["srfi", number.TrimStart(':').Replace("srfi-", "", StringComparison.Ordinal)],
            [['s', 'r', 'f', 'i', '-' or '.', .. var number]] => ["srfi", number],
            _ => words,
        };

        static string Spell(Datum part) => Effects.NameOf(part) ?? part.ToString();
    }

    private void Note(string form, Datum operands)
    {
        switch (form)
        {
            case "import" or "require" or "use-modules":
                Import(operands.AsList() ?? []);
                break;
            case "use" or "extend" when operands is Cons(var library, _):
                Import(library);
                break;
            case "load"
            or "include"
            or "include-ci"
            or "include-from-path"
            or "load-from-path"
            or "primitive-load-path" when operands is Cons(var path, _):
                _file.Loads.Add(path is LispString written ? LastWord(written.Value) : Linkage.TopLevel);
                break;
            case "define-module" or "library" or "define-library" when operands is Cons(var name, var rest):
                _file.Names.Add(LastWord(WordsOf(name)[^1]));
                if (form == "define-module")
                    NoteOptions(rest.AsList() ?? []);
                break;
            case "export" or "provide" or "export-syntax" or "export!" or "re-export":
                Export(operands);
                break;
            case "defmacro-public"
            or "export-all"
            or "module-export-all!"
            or "all-defined-out"
            or "all-from-out"
            or "module-use!":
                _file.Exports = null;
                break;
        }
    }

    private void NoteOptions(Datum[] options)
    {
        for (int i = 1; i < options.Length; i++)
        {
            string option = (options[i - 1] as LispSymbol)?.Name.TrimStart(':') ?? "";
            if (option is "use-module" or "autoload")
                Import(options[i]);
            else if (option.Contains("export", StringComparison.Ordinal) || option is "replace" or "replace-syntax")
                Export(options[i]);
        }
    }

    private void Export(Datum names)
    {
        foreach (LispSymbol name in names.DescendantsAndSelf(_exported.Add).OfType<LispSymbol>())
            _file.Exports?.Add(name.Name);
    }

    private void Import(params Datum[] specifications)
    {
        var pending = new Stack<Datum>(specifications);
        while (pending.TryPop(out Datum? specification))
        {
            if (!_imported.Add(specification))
                continue;
            if (Unwrap(specification) is not var (libraries, renames))
            {
                ImportByName(WordsOf(specification));
                continue;
            }

            // No list has the new names.
            if (renames)
                _file.Uses.Add(Linkage.Nameless);
            Array.ForEach(libraries, pending.Push);
        }
    }

    /// <summary>What a form such as <c>(only library name)</c> imports from. Null for the name of a library.</summary>
    private static (Datum[] Libraries, bool Renames)? Unwrap(Datum specification) =>
        specification.AsList() switch
        {
            [LispSymbol("only" or "except" or "for" or "only-in" or "except-in"), var inner, ..] => ([inner], false),
            [LispSymbol("for-syntax" or "for-template" or "for-label" or "combine-in"), .. var all] => (all, false),
            [LispSymbol("for-meta"), _, .. var all] => (all, false),
            [LispSymbol("prefix" or "rename" or "rename-in" or "quote" or "submod"), var inner, ..] => ([inner], true),
            [LispSymbol("prefix-in"), _, var inner] => ([inner], true),
            [LispSymbol([.., '-', 'i', 'n']), .. var all] => (all, true),

            // Guile's ((ice-9 match) #:select (match)).
            [Cons inner, LispSymbol("select" or "hide"), Cons names] when AreAllNames(names) => ([inner], false),
            [Cons inner, ..] => ([inner], true),
            _ => null,
        };

    private static bool AreAllNames(Cons list) => list.AsList()?.All(name => name is LispSymbol) == true;

    private void ImportByName(string[] words)
    {
        bool isKnown = words is ["rnrs", ..] || OperatorTable.Scheme.Standard.IsLibrary(string.Join('/', words));
        if (!isKnown)
            _file.Uses.Add(words is ["srfi", var number] ? $"srfi-{number}" : LastWord(words[^1]));
    }
}
