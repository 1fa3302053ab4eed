using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// One template's text, sorted into what its expansion copies as it stands and what it writes anew. In
/// <c>`(a #x10 ,(f x))</c>, the operand <c>(f x)</c> is copied, and the rest is written.
/// </summary>
internal sealed class TemplateParts(SyntaxNode template, EnclosingForm form)
{
    private readonly Expander _expander = form.Templates.Program.Expander;

    public SyntaxNode Template => template;

    /// <summary>
    /// Operands, and literals that backquote does not look into. They keep their text, brackets and comments included.
    /// </summary>
    public List<SyntaxNode> Copied { get; } = [];

    /// <summary>All other nodes, in order, but for whitespace, punctuation and <see cref="PlainText"/>.</summary>
    public List<SyntaxNode> Written { get; } = [];

    public static TemplateParts Of(SyntaxNode template, EnclosingForm form)
    {
        var parts = new TemplateParts(template, form);
        parts.Sort();
        return parts;
    }

    /// <summary>
    /// An atom keeps its spelling if what that means could depend on the implementation, or on settings that the
    /// program makes.
    /// </summary>
    public static bool KeepsSpelling(SyntaxNode node)
    {
        if (node.Children.Count > 0 || SourceLabels.IsReference(node))
            return false;

        ReadOnlySpan<char> text = node.TextSpan;
        return node.Datum switch
        {
            LispString => text is ['"', ..],
            LispSymbol { IsInterned: true, IsNil: false } => text.ContainsAny('|', '\\') || !Ascii.IsValid(text),
            LispInteger or LispRatio or LispFloat or LispComplex => true,
            LispCharacter or LispLiteral or LispByteVector => true,
            _ => false,
        };
    }

    private void Sort()
    {
        HashSet<Datum> operands = new(
            form.Templates.Program.OperandsOf(template.Datum!),
            ReferenceEqualityComparer.Instance
        );
        PlainText? plain = form.Templates.Source.IsStandard ? new PlainText(template) : null;
        var pending = new Stack<(SyntaxNode Node, int Depth)>([(template, 0)]);
        while (pending.TryPop(out (SyntaxNode Node, int Depth) next))
        {
            (SyntaxNode node, int depth) = next;
            if (plain?.Covers(node) == true && !operands.Contains(node.Datum!))
                continue;
            bool isOwnText = node.IsOwnText();
            bool isConditional = node.IsConditional();
            Datum? mark = isOwnText && !isConditional ? node.Datum : null;
            if (mark is Comma && depth == 1)
                operands.Add(node.Children[^1].Datum!);
            if (isOwnText && IsCopied(node, operands))
            {
                Copied.Add(node);
                continue;
            }

            Written.Add(node);
            if (mark is Backquoted)
                depth++;
            else if (mark is Comma)
                depth--;
            IReadOnlyList<SyntaxNode> children = node.Kind == SyntaxKind.Datum ? node.Children : [];
            for (int i = children.Count - 1; i >= 0; i--)
            {
                bool isFeature = isConditional && children[i].Datum is not null && i < children.Count - 1;
                if (!isFeature && children[i].Kind is not (SyntaxKind.Whitespace or SyntaxKind.Punctuation))
                    pending.Push((children[i], depth));
            }
        }
    }

    private bool IsCopied(SyntaxNode node, HashSet<Datum> operands)
    {
        if (node.Datum is null)
            return false;
        return operands.Contains(node.Datum) ? IsPassedOn(node) : IsOpaque(node);
    }

    /// <summary>
    /// The expander itself needs to see a template in Common Lisp, and a constant that it can fold. A label may tie an
    /// operand to other text.
    /// </summary>
    private bool IsPassedOn(SyntaxNode operand)
    {
        if (operand.Datum is Backquoted || !HasOwnLabelsOnly(operand))
            return false;

        Dialect dialect = _expander.Dialect;
        bool isQuoted = operand.Datum is Cons(var head, _) && head == dialect.Constructors.Quote;
        bool mayBeConstant = isQuoted || _expander.GetConstantValue is not null;
        bool mayFold = dialect.Quasiquote.FoldsConstants && mayBeConstant;
        return !mayFold || operand.Read().Any(form.File.IsUndecided);
    }

    private bool IsOpaque(SyntaxNode node) =>
        node.Datum is not (Cons or Backquoted or Comma or LispSymbol)
        && _expander.Constructors.For(node.Datum!) is null
        && HasOwnLabelsOnly(node);

    // A label around it, or a length as in #2(x), could make it be written twice, and its labels with it.
    private bool HasOwnLabelsOnly(SyntaxNode node)
    {
        if (!SourceLabels.AreIn(node))
            return true;
        return form.Labels.AreAllWithin(node) && !Written.Exists(MayRepeatNode);

        bool MayRepeatNode(SyntaxNode outer) =>
            outer.EndOffset >= node.EndOffset && outer.TextSpan is ['#', >= '0' and <= '9', ..];
    }
}
