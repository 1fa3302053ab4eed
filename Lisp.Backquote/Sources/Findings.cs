namespace Lisp.Backquote;

/// <summary>The errors and warnings about one part of a program, starting with the reader's.</summary>
internal sealed class Findings(SyntaxTree tree, ProgramLimits limits)
{
    private readonly List<Diagnostic> _found = [.. tree.Diagnostics];

    public bool IsFull => limits.Errors >= limits.MaxErrors;

    public void Add(Diagnostic placed)
    {
        if (placed.Severity != DiagnosticSeverity.Warning)
        {
            if (IsFull)
                return;
            limits.Errors++;
        }

        _found.Add(placed);
    }

    /// <summary>Takes back what the reader said about a node that has been read again in another way.</summary>
    public void Withdraw(SyntaxNode node) =>
        _found.RemoveAll(found => node.Holds(found) && tree.Diagnostics.Contains(found));

    public Diagnostic[] InOrder() => [.. _found.OrderBy(found => found.Span?.Start.Offset)];
}
