using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

// Reading into a lossless tree. The same algorithm runs; a builder notes where each item starts and ends.
public sealed partial class LispReader
{
    private TreeBuilder? _tree;

    /// <summary>Reads the next top-level node: a datum, a comment, a skipped form or whitespace. The nodes' texts add up to the input.</summary>
    /// <exception cref="LispException">The input is wrong, and <see cref="ReaderOptions.Recover"/> is off.</exception>
    public bool TryReadSyntax([NotNullWhen(true)] out SyntaxNode? node) => TryReadSyntax(null, out node);

    /// <summary>As the public method, for a caller that may have a map of the whole text.</summary>
    internal bool TryReadSyntax(TextMap? map, [NotNullWhen(true)] out SyntaxNode? node)
    {
        if (_depth > 0)
            throw new InvalidOperationException("A handler reads with Read; what it reads becomes part of the tree.");
        if (_isInBrokenForm)
            SkipBrokenForm();

        long start = _input.KeepFrom = Offset;
        TreeBuilder tree = _tree = new TreeBuilder(_input);
        RefreshModes();
        try
        {
            int next = FindTopLevel();
            if (Offset > start)
                tree.Add(SyntaxKind.Whitespace, start, Offset, null, 0, _table);
            else if (next >= 0)
                ReadTopLevel(next);

            if (_hasStopped)
            {
                while (!_input.SourceFailed && _input.Fill())
                {
                }

                _input.Index = _input.End;
                tree.DropFrom(start);
                if (Offset > start)
                    tree.Add(SyntaxKind.Error, start, Offset, null, 0, _table);
            }

            node = tree.Last;
            if (node is not null)
                tree.Finish(map ?? _input.Map(start, Offset, _options.SourceName));
            return node is not null;
        }
        finally
        {
            _tree = null;
            RefreshModes();
        }
    }
}
