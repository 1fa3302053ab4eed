namespace Lisp.Backquote;

/// <summary>One template's text, sorted into what its expansion copies as it stands and what it writes anew.</summary>
internal sealed class TemplateText
{
    private readonly ProgramText _source;
    private readonly Conditionals _conditionals;
    private readonly Lazy<SourceLabels> _labels;

    public TemplateText(SyntaxNode template, ProgramText source, Conditionals conditionals, Lazy<SourceLabels> labels)
    {
        (_source, _conditionals, _labels) = (source, conditionals, labels);
        HashSet<Datum> operands = new(source.Program.OperandsOf(template.Datum!), ReferenceEqualityComparer.Instance);
        var pending = new Stack<(SyntaxNode Node, int Depth)>([(template, 0)]);
        while (pending.TryPop(out (SyntaxNode Node, int Depth) next))
        {
            (SyntaxNode node, int depth) = next;
            if (node.Datum is Cons or Comma && !operands.Contains(node.Datum) && source.Shortcuts.IsPlain(node))
                continue;
            (bool isOwnText, bool isConditional) = (node.IsOwnText(), node.IsConditional());
            if (node.Datum is Comma && depth == 1 && isOwnText && !isConditional)
                operands.Add(node.Children[^1].Datum!);
            if (isOwnText && node.Datum is { } datum && (operands.Contains(datum) ? IsPassedOn(node) : IsOpaque(node)))
            {
                Copied.Add(node);
                continue;
            }

            Written.Add(node);
            depth +=
                isConditional || !isOwnText
                    ? 0
                    : node.Datum switch
                    {
                        Backquoted => 1,
                        Comma => -1,
                        _ => 0,
                    };
            IReadOnlyList<SyntaxNode> children = node.Kind == SyntaxKind.Datum ? node.Children : [];
            for (int i = children.Count - 1; i >= 0; i--)
            {
                // The feature of a conditional is no part of the data.
                if (
                    children[i] is { Kind: not (SyntaxKind.Whitespace or SyntaxKind.Punctuation) } child
                    && (!isConditional || child.Datum is null || i == children.Count - 1)
                )
                    pending.Push((child, depth));
            }
        }
    }

    /// <summary>
    /// Operands, and literals that backquote does not look into. They keep their text, brackets and comments included.
    /// </summary>
    public List<SyntaxNode> Copied { get; } = [];

    /// <summary>All other nodes, in order, but for whitespace, punctuation and plain parts.</summary>
    public List<SyntaxNode> Written { get; } = [];

    /// <summary>
    /// An atom keeps its spelling if what that means could depend on the implementation, or on settings that the
    /// program makes.
    /// </summary>
    public static bool KeepsSpelling(SyntaxNode node) =>
        node.Children.Count == 0
        && !SourceLabels.IsReference(node)
        && node.Datum switch
        {
            LispString => node.TextSpan is ['"', ..],
            LispSymbol symbol => symbol.IsInterned
                && !symbol.IsNil
                && (node.TextSpan.ContainsAny('|', '\\') || !System.Text.Ascii.IsValid(node.TextSpan)),
            LispCharacter or LispInteger or LispRatio or LispFloat or LispComplex or LispLiteral or LispByteVector =>
                true,
            _ => false,
        };

    /// <summary>
    /// Whether every open conditional is an element of a list or vector, where one more or less shifts nothing else.
    /// Anywhere else it decides which form a prefix or a dot applies to.
    /// </summary>
    public bool HasOnlyConditionalElements() =>
        Written.All(node => HasOnlyElements(node) && !MayEndInSplice(node))
        && Copied
            .SelectMany(node => node.DescendantsAndSelf(part => !IsSequence(part)))
            .All(node => IsSequence(node) || HasOnlyElements(node));

    private static bool IsSequence(SyntaxNode node) => node.TextSpan is ['(', ..] or ['#', '(', ..];

    /// <summary>
    /// Whether conditionals decide if a splice is last, and so if its value is shared and may be dotted.
    /// </summary>
    private bool MayEndInSplice(SyntaxNode list) =>
        list is { Kind: SyntaxKind.Datum, TextSpan: ['(', ..] }
        && list.Children.Where(child => child.Datum is not null).Reverse().ToArray() is [var last, .. var others]
        && _conditionals.IsOpen(last)
        && others
            .Take(others.TakeWhile(_conditionals.IsOpen).Count() + 1)
            .Any(element =>
                (_conditionals.IsOpen(element) ? element.Children[^1] : element)
                    is { Datum: Comma { Splices: true } } splice
                && !_conditionals.IsOpen(splice)
            );

    private bool HasOnlyElements(SyntaxNode node) =>
        node.Kind != SyntaxKind.Datum
        || !(IsSequence(node) ? node.Children.SkipWhile(child => child.TextSpan is not ".") : node.Children).Any(
            _conditionals.IsOpen
        );

    /// <summary>
    /// The expander itself needs to see a template in Common Lisp, and a constant that it can fold. A label may tie an
    /// operand to other text.
    /// </summary>
    private bool IsPassedOn(SyntaxNode operand)
    {
        Dialect dialect = _source.Expander.Dialect;
        bool mayFold =
            dialect.Quasiquote.FoldsConstants
            && (
                operand.Datum is Cons(var head, _) && head == dialect.Constructors.Quote
                || _source.Expander.GetConstantValue is not null
            );
        return operand.Datum is not Backquoted
            && HasOwnLabelsOnly(operand)
            && (!mayFold || operand.Read().Any(_conditionals.IsOpen));
    }

    private bool IsOpaque(SyntaxNode node) =>
        node.Datum is not (Cons or Backquoted or Comma or LispSymbol)
        && _source.Expander.Constructors.For(node.Datum!) is null
        && HasOwnLabelsOnly(node);

    // A label around it, or a length as in #2(x), could make it be written twice, and its labels with it.
    private bool HasOwnLabelsOnly(SyntaxNode node) =>
        !SourceLabels.AreIn(node)
        || (
            _labels.Value.AreAllWithin(node)
            && !Written.Exists(outer =>
                outer.EndOffset >= node.EndOffset && outer.TextSpan is ['#', >= '0' and <= '9', ..]
            )
        );
}
