namespace Lisp.Backquote;

/// <summary>The text of a template or pattern, read and compiled.</summary>
internal sealed class ParsedTemplate
{
    private readonly List<Hole> _holes = [];

    /// <summary>Compiles a template whose holes are commas. The backquote before it may be left out.</summary>
    public ParsedTemplate(string text, ReaderOptions? options)
    {
        options ??= ReaderOptions.Default;
        var expander = new Expander(options.Dialect);
        Root = ReadOne(text, options with { BackquoteDepth = 1 });
        Shape = Compile(expander, expander.TemplateOf(Root.Datum!) ?? Root.Datum!, null, null);
    }

    /// <summary>Compiles a template whose holes are marked in another notation, and know their own index.</summary>
    public ParsedTemplate(SyntaxNode root, Dialect dialect, Notation notation, Func<Datum, int> indexOf)
    {
        Root = root;
        Shape = Compile(new Expander(dialect), root.Datum!, notation, indexOf);
    }

    public SyntaxNode Root { get; }

    public Shape Shape { get; }

    public IReadOnlyList<Hole> Holes => _holes;

    public static SyntaxNode ReadOne(string text, ReaderOptions options, Action<SyntaxTree>? check = null)
    {
        var tree = SyntaxTree.Parse(text, options with { Recover = false });
        check?.Invoke(tree);
        return tree.Nodes.Where(node => node.Datum is not null).Take(2).ToArray() switch
        {
            [var only] => only,
            [_, var extra] => throw new LispException(extra.Place(Problems.TrailingText with { Help = "a template is one form" })),
            _ => throw new LispException(new TextMap(text, options.SourceName).Place(Problems.NoDatum, text.Length, text.Length)),
        };
    }

    private Shape Compile(Expander expander, Datum template, Notation? notation, Func<Datum, int>? indexOf)
    {
        Code code;
        try
        {
            code = new Expansion(expander, ExpansionStyle.Simplified).Compile(template, notation);
        }
        catch (LispException failure)
        {
            throw new LispException(Root.PlaceAtSubject(failure.Diagnostic));
        }

        // A tail written as (a unquote x) and an operand of (unquote a b) have no node for their comma, but the operand has one.
        var nodes = new Dictionary<Datum, SyntaxNode>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in Root.DescendantsAndSelf().Where(node => node.Datum is not null))
            nodes.TryAdd(node.Datum!, node);
        return Shape.Of(code, form =>
        {
            if (form.Datum is not Symbol && notation is null && Expansion.HasComma(form.Datum))
                throw new LispException(Root.Place(Mistakes.StrayUnquote(",")));
            _holes.Add(new Hole(form.Datum, form.Mark, nodes.GetValueOrDefault(form.Source!) ?? nodes.GetValueOrDefault(form.Datum) ?? Root, expander.Dialect));
            return (_holes[^1], indexOf?.Invoke(form.Datum) ?? _holes.Count - 1);
        });
    }
}
