namespace Lisp.Backquote;

/// <summary>
/// Reads a file's <see cref="Linkage"/> off its forms: too much rather than too little.
/// <c>(import (scheme base) (only (my tools) f))</c> uses <c>tools</c>, since the names of the first are known.
/// </summary>
internal sealed class Links
{
    private const int DeepestImport = 20;

    private readonly Linkage _file = new();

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
                ImportAll(operands.AsList() ?? [], 0);
                break;
            case "use" or "extend" when operands is Cons(var library, _):
                Import(library, 0);
                break;
            case "load"
            or "include"
            or "include-ci"
            or "include-from-path"
            or "load-from-path"
            or "primitive-load-path" when operands is Cons(var path, _):
                _file.Uses.Add(path is LispString written ? LastWord(written.Value) : Linkage.TopLevel);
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
                Import(options[i], 0);
            else if (option.Contains("export", StringComparison.Ordinal) || option is "replace" or "replace-syntax")
                Export(options[i]);
        }
    }

    private void Export(Datum names) => _file.Exports?.UnionWith(SchemeForms.NamesIn(names, hasOperators: false));

    private void ImportAll(Datum[] libraries, int depth) => Array.ForEach(libraries, one => Import(one, depth + 1));

    private void Import(Datum library, int depth)
    {
        switch (depth < DeepestImport ? library.AsList() : null)
        {
            case [LispSymbol("only" or "except" or "for" or "only-in" or "except-in"), var inner, ..]:
                Import(inner, depth + 1);
                break;
            case [LispSymbol("for-syntax" or "for-template" or "for-label" or "combine-in"), .. var all]:
                ImportAll(all, depth);
                break;
            case [LispSymbol("for-meta"), _, .. var all]:
                ImportAll(all, depth);
                break;

            // These give names that no list has.
            case [
                LispSymbol
                ("prefix" or "rename" or "rename-in" or "quote" or "file" or "lib" or "submod"),
                var inner,
                ..,
            ]:
                ImportRenamed(inner, depth);
                break;
            case [LispSymbol("prefix-in"), _, var inner]:
                ImportRenamed(inner, depth);
                break;

            // Guile's ((ice-9 match) #:select (match)).
            case [Cons inner, LispSymbol("select" or "hide"), _]:
                Import(inner, depth + 1);
                break;
            case [Cons inner, ..]:
                ImportRenamed(inner, depth);
                break;
            default:
                ImportByName(WordsOf(library));
                break;
        }
    }

    private void ImportRenamed(Datum library, int depth)
    {
        _file.Uses.Add(Linkage.Nameless);
        Import(library, depth + 1);
    }

    private void ImportByName(string[] words)
    {
        bool isKnown = words is ["rnrs", ..] || OperatorTable.Scheme.Standard.IsLibrary(string.Join('/', words));
        if (!isKnown)
            _file.Uses.Add(words is ["srfi", var number] ? $"srfi-{number}" : LastWord(words[^1]));
    }
}
