namespace Lisp.Backquote;

/// <summary>
/// A <c>#+</c> that is not decided here can stay in an expansion if it only adds an element to a list or a vector.
/// </summary>
internal static class UndecidedTests
{
    public static bool DecideShape(TemplateParts parts, FileState file)
    {
        if (!parts.Template.MayHaveConditional())
            return false;
        IEnumerable<SyntaxNode> prefixesInOperands = parts
            .Copied.SelectMany(node => node.DescendantsAndSelf(part => !IsSequence(part)))
            .Where(node => !IsSequence(node));
        return parts.Written.Concat(prefixesInOperands).Any(node => HasTestAfterPrefixOrDot(node, file))
            || parts.Written.Exists(node => MayEndInSplice(node, file))
            || (SourceLabels.AreIn(parts.Template) && parts.Written.Exists(file.IsUndecided));
    }

    private static bool IsSequence(SyntaxNode node) => node.TextSpan is ['(', ..] or ['#', '(', ..];

    /// <summary>There a test decides which form the prefix or the dot applies to.</summary>
    private static bool HasTestAfterPrefixOrDot(SyntaxNode node, FileState file) =>
        node.Kind == SyntaxKind.Datum
        && node.Children.SkipWhile(child => IsSequence(node) && child.TextSpan is not ".").Any(file.IsUndecided);

    /// <summary>Whether tests decide if a splice is last, and so if its value is shared and may be dotted.</summary>
    private static bool MayEndInSplice(SyntaxNode list, FileState file)
    {
        if (list is not { Kind: SyntaxKind.Datum, TextSpan: ['(', ..] })
            return false;
        SyntaxNode[] backwards = [.. list.Children.Where(child => child.Datum is not null).Reverse()];
        int tests = backwards.TakeWhile(file.IsUndecided).Count();
        return backwards
            .Skip(1)
            .Take(tests)
            .Select(element => file.IsUndecided(element) ? element.Children[^1] : element)
            .Any(element => element.Datum is Comma { Splices: true } && !file.IsUndecided(element));
    }
}
