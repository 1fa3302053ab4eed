namespace Lisp.Backquote;

/// <summary>What loading a file has changed, up to some top-level form, that bears on the text after it.</summary>
/// <param name="first">The first part of the file.</param>
internal class FileState(SourcePart first)
{
    private int _nodesRead;

    public ReaderChanges Reader { get; } = new(first.Options.Readtable.Declared);

    /// <summary>What the file's first line ends with.</summary>
    public string LineEnd { get; } = LineEnds.FirstOf(first.Text);

    /// <summary>Whether it has been said that the readtable is unknown.</summary>
    public bool HasRefused { get; set; }

    /// <summary>Whether a node is a feature test that only the running Lisp can decide.</summary>
    public virtual bool IsUndecided(SyntaxNode node) => false;

    /// <summary>Whether a standard name, written without a prefix, may be another symbol here.</summary>
    public virtual bool IsShadowed(string name) => false;

    /// <summary>
    /// A template as it must be read here, or null if it cannot be. Adds the spelling of any symbol that it makes up.
    /// </summary>
    public virtual SyntaxNode? Reread(SyntaxNode template, SourcePart source, Dictionary<Datum, string> spellings) =>
        template;

    /// <summary>Follows a part as far as the reading of the form at an offset.</summary>
    public void CatchUp(SourcePart source, long offset)
    {
        IReadOnlyList<SyntaxNode> nodes = source.Tree.Nodes;
        for (; _nodesRead < nodes.Count && nodes[_nodesRead].StartOffset <= offset; _nodesRead++)
        {
            if (_nodesRead > 0)
                Evaluate(nodes[_nodesRead - 1], source);
            Read(nodes[_nodesRead], source);
        }
    }

    /// <summary>Follows a part to its end.</summary>
    public virtual void Pass(SourcePart source)
    {
        CatchUp(source, source.Options.Start.Offset + source.Text.Length);
        if (_nodesRead > 0)
            Evaluate(source.Tree.Nodes[^1], source);
        _nodesRead = 0;
    }

    /// <summary>Notes what happens while a top-level node is read.</summary>
    protected virtual void Read(SyntaxNode node, SourcePart source) => Reader.Scan(node);

    /// <summary>Notes what happens when it is then evaluated.</summary>
    protected virtual void Evaluate(SyntaxNode node, SourcePart source) { }
}
