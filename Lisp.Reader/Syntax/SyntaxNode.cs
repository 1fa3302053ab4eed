using System.Diagnostics;

namespace Lisp.Reader;

/// <summary>What a <see cref="SyntaxNode"/> is.</summary>
public enum SyntaxKind
{
    /// <summary>Text that was read as a datum.</summary>
    Datum,

    /// <summary>A run of whitespace, or a byte-order mark.</summary>
    Whitespace,

    /// <summary>
    /// Text that a macro consumed without a value and without reading a form: a comment, or a directive such as
    /// <c>#lang</c>.
    /// </summary>
    Comment,

    /// <summary>
    /// A form that <c>#+</c>, <c>#-</c> or <c>#;</c> left out, or a part of one that was not interpreted.
    /// </summary>
    Skipped,

    /// <summary>Text that the parent's macro consumed itself, such as a parenthesis, a quote or a dot.</summary>
    Punctuation,

    /// <summary>Text that gave no datum because of an error.</summary>
    Error,
}

/// <summary>
/// A piece of the input and what it was read as. A node's children, if it has any, cover its text exactly.
/// </summary>
[DebuggerDisplay("{Kind} {Text}")]
public sealed class SyntaxNode
{
    private readonly SyntaxRecord _record;

    // Which item of the record this is. Whitespace and punctuation are none.
    private readonly int? _index;

    // Made when they are first asked for.
    private SyntaxNode[]? _children;

    internal SyntaxNode(SyntaxRecord record, int? index, SyntaxKind kind, long start, long end)
    {
        _record = record;
        _index = index;
        Kind = kind;
        StartOffset = start;
        EndOffset = end;
    }

    /// <summary>What this is.</summary>
    public SyntaxKind Kind { get; }

    /// <summary>What was read, if <see cref="Kind"/> is <see cref="SyntaxKind.Datum"/>.</summary>
    public Datum? Datum => Kind == SyntaxKind.Datum ? Placeholder.Resolve(_record.DatumOf(_index!.Value)!) : null;

    /// <summary>
    /// What this node's macro read recursively, and the text between; none for a token, a string or a comment.
    /// </summary>
    public IReadOnlyList<SyntaxNode> Children =>
        _children ?? (_index is { } index && !_record.IsLeaf(index) ? Keep(_record.ChildrenOf(index)) : []);

    /// <summary>Where it stands.</summary>
    public SourceSpan Span => new(Map.PositionAt(StartOffset), Map.PositionAt(EndOffset));

    /// <summary>Its text, exactly as in the input.</summary>
    public string Text => TextSpan.ToString();

    /// <summary>The offset of its first character, which costs less than a <see cref="Span"/>.</summary>
    public long StartOffset { get; }

    /// <summary>The offset after its last character.</summary>
    public long EndOffset { get; }

    /// <summary><see cref="Text"/>, without a copy.</summary>
    public ReadOnlySpan<char> TextSpan => Map.Slice(StartOffset, EndOffset);

    private TextMap Map => _record.Map;

    /// <summary>This node and all below it, in the order of the text, each before its children.</summary>
    public IEnumerable<SyntaxNode> DescendantsAndSelf() => DescendantsAndSelf(_ => true);

    /// <summary>
    /// As <see cref="DescendantsAndSelf()"/>, but below a node only if <paramref name="enters"/>, which is asked after
    /// the node is given, says so.
    /// </summary>
    public IEnumerable<SyntaxNode> DescendantsAndSelf(Func<SyntaxNode, bool> enters)
    {
        var pending = new Stack<SyntaxNode>([this]);
        while (pending.TryPop(out SyntaxNode? node))
        {
            yield return node;
            if (!enters(node))
                continue;
            for (int i = node.Children.Count - 1; i >= 0; i--)
                pending.Push(node.Children[i]);
        }
    }

    /// <summary>
    /// The first node here that was read as this very object, or null. A symbol or a small number is the same object
    /// wherever it stands, so look for it among its parent's children.
    /// </summary>
    public SyntaxNode? Find(Datum datum) => DescendantsAndSelf().FirstOrDefault(node => node.Datum == datum);

    /// <summary>A copy of a diagnostic that points at this node and shows its line.</summary>
    public Diagnostic Place(Diagnostic diagnostic) => Place(diagnostic, 0, TextSpan.Length);

    /// <summary>A copy of a diagnostic that points at a part of this node's <see cref="Text"/>.</summary>
    public Diagnostic Place(Diagnostic diagnostic, int index, int length) =>
        Map.Place(
            diagnostic ?? throw new ArgumentNullException(nameof(diagnostic)),
            StartOffset + index,
            StartOffset + index + TextSpan.Slice(index, length).Length
        );

    /// <summary>
    /// A copy of a diagnostic that points at its <see cref="Diagnostic.Subject"/>, or at this node if that has no node
    /// here.
    /// </summary>
    public Diagnostic PlaceAtSubject(Diagnostic diagnostic) =>
        (diagnostic?.Subject is { } subject ? Find(subject) ?? this : this).Place(diagnostic!);

    /// <inheritdoc cref="Text"/>
    public override string ToString() => Text;

    // Every thread gets the same nodes.
    private SyntaxNode[] Keep(SyntaxNode[] made) => Interlocked.CompareExchange(ref _children, made, null) ?? made;
}
