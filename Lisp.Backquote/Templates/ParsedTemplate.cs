namespace Lisp.Backquote;

/// <summary>A template or pattern, compiled from its text or from a datum.</summary>
internal sealed class ParsedTemplate
{
    private readonly List<Hole> _holes = [];
    private readonly Expander _expander;
    private readonly Datum _datum;

    /// <summary>Its text. Null if it came as a datum.</summary>
    private readonly SyntaxNode? _root;

    /// <summary>Compiles a template whose holes are commas. The backquote before it may be left out.</summary>
    public ParsedTemplate(Datum datum, SyntaxNode? root, Dialect dialect, bool isPattern)
    {
        _datum = datum;
        _root = root;
        _expander = ExpanderFor(isPattern ? AnySymbol.InPatterns(dialect) : dialect);
        Shape = Compile(_expander.TemplateOf(datum) ?? datum, notation: null, indexOf: null);
    }

    /// <summary>Compiles a template whose holes are marked in another notation, and know their own index.</summary>
    public ParsedTemplate(SyntaxNode root, Dialect dialect, Notation notation, Func<Datum, int> indexOf)
    {
        _datum = root.Datum!;
        _root = root;
        _expander = ExpanderFor(dialect);
        Shape = Compile(WithSymbolsReplaced(root, _expander), notation, indexOf);
    }

    public Shape Shape { get; }

    public IReadOnlyList<Hole> Holes => _holes;

    public string Text => _root?.Text ?? LispPrinter.Abridge(_datum, _expander.Dialect, length: 100_000);

    public static ParsedTemplate Parse(string text, ReaderOptions? options, bool isPattern)
    {
        options ??= new ReaderOptions();
        SyntaxNode root = ReadOne(text, LentMarks.AddTo(options) with { BackquoteDepth = 1 });
        return new ParsedTemplate(root.Datum!, root, options.DialectInForce, isPattern);
    }

    public static ParsedTemplate From(Datum datum, Dialect? dialect, bool isPattern)
    {
        ArgumentNullException.ThrowIfNull(datum);
        return new ParsedTemplate(datum, root: null, dialect ?? Dialect.CommonLisp, isPattern);
    }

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

    // A template is filled from C#, which has every function that the Lisp lacks.
    private static Expander ExpanderFor(Dialect dialect) =>
        new(dialect) { Constructors = dialect.Constructors with { Missing = ConstructorKinds.None } };

    /// <summary>
    /// Replaces a text's symbols as a backquote would, but for those inside the text's own backquotes.
    /// </summary>
    private static Datum WithSymbolsReplaced(SyntaxNode root, Expander expander)
    {
        if (expander.Dialect.Quasiquote.ReplaceSymbols?.Invoke() is not { } replace)
            return root.Datum!;
        return root.Datum!.Rewrite(part => expander.IsBackquote(part) ? part : Replace(part));

        Datum? Replace(Datum part)
        {
            if (
                part is not LispSymbol { IsNil: false } symbol
                || expander.Dialect.Quasiquote.MarkOf(symbol) is not null
            )
                return null;
            Datum replacement = replace(symbol);
            if (replacement is Comma)
                throw new LispException((root.Find(symbol) ?? root).Place(Problems.SymbolIsCode(symbol.Name)));
            return replacement;
        }
    }

    private Shape Compile(Datum template, Notation? notation, Func<Datum, int>? indexOf)
    {
        // A tail written as (a unquote x) has no node for its comma, but the operand has one.
        var nodes = new Dictionary<Datum, SyntaxNode>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in _root?.DescendantsAndSelf().Where(node => node.Datum is not null) ?? [])
            nodes.TryAdd(node.Datum!, node);
        try
        {
            var limits = new Limits(_expander, template, template, mayHideOperands: false);
            var expansion = new Expansion(_expander, ExpansionStyle.Simplified, Seam.OfData, limits, notation);
            if (notation is null)
                template = expansion.ExpandInner(template);
            var parser = new FormParser(expansion) { ReplaceOperand = MakeHole };
            return Shape.Of(expansion.Run(parser.Parse(template)));
        }
        catch (LispException failure) when (_root is not null)
        {
            throw new LispException(_root.PlaceAtSubject(failure.Diagnostic));
        }

        Datum MakeHole(Datum comma, MarkReading escape)
        {
            Datum operand = escape.Operand!;
            if (operand is HostObject(AnySymbol any))
                return new HostObject(new Part(PartKind.AnySymbol, any.Written));
            if (notation is null && Operands.HasComma(operand))
                throw Problems.StrayUnquote(BackquoteMark.Comma, _expander.Dialect).At(comma);
            SyntaxNode? node = nodes.GetValueOrDefault(comma) ?? nodes.GetValueOrDefault(operand) ?? _root;
            var hole = new Hole(operand, escape.Mark, comma, node, _expander);
            int index = indexOf?.Invoke(operand) ?? _holes.Count;
            _holes.Add(hole);

            PartKind kind = escape.Mark == BackquoteMark.Comma ? PartKind.Value : PartKind.Splice;
            return new HostObject(new Part(kind, Hole: hole, Index: index));
        }
    }
}
