namespace Lisp.Backquote;

/// <summary>The text of one top-level form. It takes much less memory than the form, and can be read again.</summary>
/// <param name="Text">The text.</param>
/// <param name="Options">How it is read, and where in which file it starts.</param>
internal sealed record FormText(string Text, ReaderOptions Options)
{
    /// <summary>The form, with the place of each of its parts.</summary>
    public SyntaxNode Read() => SyntaxTree.Parse(Text, Options).Nodes[0];
}
