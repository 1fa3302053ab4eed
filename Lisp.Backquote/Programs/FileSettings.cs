namespace Lisp.Backquote;

/// <summary>What a file does to its own reading, which could make an expansion's text mean something else there.</summary>
internal sealed class FileSettings
{
    private readonly HashSet<char> _macroCharacters = [];
    private readonly string? _everywhere;
    private readonly bool _changesCase;

    public FileSettings(ProgramText source)
    {
        if (source.Tree.Nodes.FirstOrDefault(node => node.Kind == SyntaxKind.Comment && node.TextSpan.StartsWith("#lang "))?.Text is { } line
            && !SchemeForms.HasRacketsConstructors(line[6..]) && Dialect.Detect(line) == Dialect.Racket)
        {
            _everywhere = $"{Problems.Cut(line)} may have other constructors";
        }

        Constructors used = source.Expander.Constructors;
        HashSet<string> constructors =
            [.. ((Datum?[])[used.List, used.Cons, used.ListStar, used.Append, used.Nconc, used.Apply, used.Vector]).OfType<LispSymbol>().Where(name => name.Package is null).Select(name => name.Name)];
        foreach (Datum? form in source.Forms.SelectMany(top => top.DescendantsAndSelf()).Select(node => node.Datum))
        {
            _changesCase |= form is Cons(LispSymbol("SETF"), Cons(Cons(LispSymbol("READTABLE-CASE"), _), _));
            if (form is Cons(LispSymbol("SET-MACRO-CHARACTER"), Cons(LispCharacter { Value.IsBmp: true } character, _)))
                _macroCharacters.Add((char)character.Value.Value);
            else if (form is Cons(LispSymbol("SHADOW" or "SHADOWING-IMPORT-FROM"), var names) && Graph.Reachable(names).Select(NameOf).FirstOrDefault(constructors.Contains) is { } shadowed)
                _everywhere = $"the file shadows {shadowed}; --qualify gets around that";
        }

        static string NameOf(Datum designator) => designator switch { LispSymbol symbol => symbol.Name, LispString text => text.Value, _ => "" };
    }

    public string? WhyLeft(SyntaxNode template) => _everywhere ?? template.Descend(node => node.Kind == SyntaxKind.Datum).Select(WhyUnsafe).FirstOrDefault(why => why is not null);

    private string? WhyUnsafe(SyntaxNode node)
    {
        if (node.TextSpan is ['#', 'c' or 'C', 'i' or 'I' or 's' or 'S', ..] or "#!fold-case" or "#!no-fold-case")
            return "it switches the folding of letter case";
        if (node is not { Datum: LispSymbol, Children.Count: 0 })
            return null;
        return _changesCase && node.Text.Any(char.IsUpper) ? "the file sets its own readtable case"
            : _macroCharacters.Count > 0 && node.Text.Any(_macroCharacters.Contains) ? "it uses a macro character that the file defines" : null;
    }
}
