namespace Lisp.Backquote;

/// <summary>The text of a template or pattern, read and compiled.</summary>
internal sealed class ParsedTemplate
{
    private readonly List<Hole> _holes = [];

    /// <summary>Compiles a template whose holes are commas. The backquote before it may be left out.</summary>
    public ParsedTemplate(string text, ReaderOptions? options)
    {
        options ??= new ReaderOptions();
        var expander = new Expander(options.DialectInForce);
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
            [_, var extra] => throw new LispException(extra.Place(Problems.SecondTemplate)),
            _ => throw new LispException(
                tree.Place(Problems.NoTemplate, options.Start.Offset + text.Length, options.Start.Offset + text.Length)
            ),
        };
    }

    private Shape Compile(Expander expander, Datum template, Notation? notation, Func<Datum, int>? indexOf)
    {
        // A tail written as (a unquote x) has no node for its comma, but the operand has one.
        var nodes = new Dictionary<Datum, SyntaxNode>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in Root.DescendantsAndSelf().Where(node => node.Datum is not null))
            nodes.TryAdd(node.Datum!, node);
        try
        {
            var limits = new Limits(expander, template, template, mayHideOperands: false);
            var expansion = new Expansion(expander, ExpansionStyle.Simplified, limits);
            var parser = new FormParser(expander, notation ?? Notation.Of(expander), limits)
            {
                ReplaceOperand = MakeHole,
            };
            template = notation is null ? expansion.ExpandInner(template) : template;
            parser.InnerExpansions = expansion.InnerExpansions;
            return Shape.Of(expansion.Run(parser.Parse(template)));
        }
        catch (LispException failure)
        {
            throw new LispException(Root.PlaceAtSubject(failure.Diagnostic));
        }

        Datum MakeHole(Datum comma, MarkReading escape)
        {
            Datum operand = escape.Operand!;
            if (notation is null && Operands.HasComma(operand))
                throw Problems.StrayUnquote(",").At(comma);
            _holes.Add(
                new Hole(
                    operand,
                    escape.Mark,
                    nodes.GetValueOrDefault(comma) ?? nodes.GetValueOrDefault(operand) ?? Root,
                    expander.Dialect
                )
            );
            return new HostObject(
                new Part(
                    escape.Mark == BackquoteMark.Comma ? PartKind.Value : PartKind.Splice,
                    Hole: _holes[^1],
                    Index: indexOf?.Invoke(operand) ?? _holes.Count - 1
                )
            );
        }
    }
}
