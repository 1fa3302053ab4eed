namespace Lisp.Backquote;

/// <summary>Writes a replacement, with the template's comments before it and its operands' own text in it.</summary>
/// <param name="output">Where it is written.</param>
/// <param name="form">The form that the template stands in.</param>
/// <param name="stays">
/// Is given each template inside an operand. It writes its expansion, or says that it stays.
/// </param>
internal sealed class ReplacementWriter(SourceWriter output, EnclosingForm form, Func<SyntaxNode, bool> stays)
{
    private const int DeepestIndent = 2 * ReplacementMaker.WidestMargin;

    private readonly SourcePart _source = form.Templates.Source;

    public void Write(Replacement replacement)
    {
        SyntaxNode template = replacement.Parts.Template;
        string newLine =
            form.LineEnds.For(template) + new string(' ', Math.Min(output.Column, ReplacementMaker.WidestMargin));
        foreach (SyntaxNode comment in replacement.Parts.Written.Where(IsComment))
        {
            output.KeepApartFrom(comment.TextSpan[0]);
            output.Write(comment.Text + newLine);
        }

        (string firstText, SyntaxNode? firstCopied) = replacement.Pieces[0];
        if (AtForms.IsAtForm(template, _source))
            output.Write("@");
        else
            output.KeepApartFrom((firstCopied is null ? firstText : firstCopied.TextSpan)[0]);
        foreach ((string text, SyntaxNode? copied) in replacement.Pieces)
        {
            if (copied is null)
                output.Write(text);
            else
                CopyOperand(copied);
        }

        output.EndTemplateAt(template.EndOffset);
    }

    private static bool IsComment(SyntaxNode node) =>
        node.Kind == SyntaxKind.Comment || (node.Kind == SyntaxKind.Skipped && node.TextSpan is ['#', ';', ..]);

    /// <summary>
    /// Writes a node's own text, with its templates expanded and its later lines moved as far as its first.
    /// </summary>
    private void CopyOperand(SyntaxNode operand)
    {
        if (StackGuard.IsLow)
        {
            StackGuard.Continue(CopyOperand, operand);
            return;
        }

        int shift = operand.HasLineBreak() ? output.Column - output.ColumnInSource(operand.StartOffset) : 0;
        var indents = new HashSet<SyntaxNode>();
        output.Position = operand.StartOffset;
        foreach (SyntaxNode indent in operand.DescendantsAndSelf(Enters).Where(indents.Contains))
        {
            int column = SourceWriter.ColumnAfter(indent.TextSpan, 0) + shift;
            output.CopyTo(indent.StartOffset + indent.TextSpan.LastIndexOfAny('\n', '\r') + 1);
            output.Write(new string(' ', Math.Clamp(column, 0, DeepestIndent)));
            output.Position = indent.EndOffset;
        }

        output.CopyTo(operand.EndOffset);

        bool Enters(SyntaxNode node)
        {
            bool moves = shift != 0 && node.HasLineBreak();
            if (node.Datum is null || !(moves || _source.MayUse(node, "`")))
                return false;
            if (form.Templates.IsTemplate(node))
            {
                output.CopyTo(node.StartOffset);
                if (!form.Templates.Stays(node, stays))
                    return false;
            }

            // Only between the elements of a list is whitespace sure to mean nothing.
            if (moves && node.TextSpan is ['(' or '[' or '{', ..] or ['#', '(', ..])
                indents.UnionWith(node.Children.Where(gap => gap.Kind == SyntaxKind.Whitespace && gap.HasLineBreak()));
            return true;
        }
    }
}
