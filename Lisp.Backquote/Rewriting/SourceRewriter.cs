using System.Globalization;

namespace Lisp.Backquote;

/// <summary>
/// Copies a program's text, with the expansion of each template in its place if it is known to mean the same.
/// </summary>
internal sealed class SourceRewriter(ProgramText source, FileState state)
{
    private const int Margin = 80,
        LeastRoom = 40,
        WidestMargin = 120;

    /// <summary>
    /// In a printed expansion, two of these noncharacters enclose the number of a node whose own text belongs there.
    /// </summary>
    private const char Gap = '\uFDD0';

    private readonly SourceWriter _writer = new(source.Text, source.Options);
    private readonly LineEnds _lineEnds = new(source.Text, source.Options.Start.Offset, state.LineEnd);
    private Lazy<SourceLabels> _labels = new();
    private Lazy<HashSet<long>> _patterns = new();
    private Lazy<Surroundings> _surroundings = new();
    private long _copied = source.Options.Start.Offset;

    /// <summary>The changes to the text, in order.</summary>
    public List<TextEdit> Rewrite()
    {
        var edits = new List<TextEdit>();
        foreach (SyntaxNode form in source.Forms.Where(source.Shortcuts.MayHaveTemplate))
        {
            (_labels, _patterns) = (new(() => new SourceLabels(form)), new(() => MatchPatterns.In(form)));
            _surroundings = new(() => new Surroundings(form, source));
            source.VisitTemplates(form, template =>
            {
                state.CatchUp(source, form.StartOffset);
                _writer.Pass(_writer.Source(_copied, Math.Max(template.StartOffset, _copied)));
                _copied = Math.Max(template.StartOffset, _copied);
                int start = _writer.Length;
                bool stays = Replace(template);
                if (!stays)
                    edits.Add(
                        new TextEdit(
                            (int)(template.StartOffset - source.Options.Start.Offset),
                            template.TextSpan.Length,
                            _writer.Since(start)
                        )
                    );
                return stays;
            });
        }

        return edits;
    }

    private void Copy(long end)
    {
        _writer.Write(_writer.Source(_copied, Math.Max(end, _copied)));
        _copied = Math.Max(end, _copied);
    }

    /// <summary>Writes a template's expansion, or else says why not. True if the template stays.</summary>
    private bool Replace(SyntaxNode template)
    {
        if (state.Reader.UnknownReadtable is { } cause)
        {
            if (!state.HasRefused)
                source.Add(template.Place(Problems.UnknownReadtable(cause.Span.Start.Line)));
            return state.HasRefused = true;
        }

        string? whyLeft = state.Reader.WhyLeft(template)
            ?? _lineEnds.WhyLeft(template)
            ?? (
                template.Datum is Backquoted && _patterns.Value.Contains(template.StartOffset)
                    ? "it is a pattern to match"
                    : null
            )
            ?? (
                source.Options.IsDialectGuessed
                && template.Datum is Backquoted
                && ForeignBrackets.EncloseComma(template)
                    ? "it has a comma between [ ] or { }, which are letters in Common Lisp; name its dialect"
                    : null
            )
            ?? source.Program.WhyLeft(template.Datum!)
            ?? TryWrite(template);
        if (whyLeft is not null)
            source.Add(template.Place(Problems.Left(whyLeft)));
        return whyLeft is not null;
    }

    private string? TryWrite(SyntaxNode original)
    {
        var spellings = new Dictionary<Datum, string>(ReferenceEqualityComparer.Instance);
        if (Rereading.Of(original, source, state, spellings) is not { } template)
            return "a part of it is for another implementation or package, and could not be read by itself";
        var text = new TemplateText(template, source, state.Conditionals, _labels);
        if (
            template.TextSpan.Contains(Gap)
            && text.Written.Exists(node =>
                node.Children.Count == 0 && node.Datum is not null && node.TextSpan.Contains(Gap)
            )
        )
            return "it holds a Unicode noncharacter";
        if (
            (template.MayHaveConditional() && !text.HasOnlyConditionalElements())
            || (SourceLabels.AreIn(template) && text.Written.Exists(state.Conditionals.IsOpen))
        )
            return "its shape depends on a feature test that is not decided here";

        if (
            text
                .Copied.Find(node => node.Datum is LispTagged { IsMacro: true } && Operands.HasFreeComma(node.Datum))
                ?.Datum
            is LispTagged macro
        )
            throw Problems.CommaInDeclaredMacro(macro.Open).At(macro);
        if (
            (template == original ? _surroundings.Value : new Surroundings(template, source)).WhyLeft(template, text) is
            { } obstacle
        )
            return obstacle;

        Datum expansion = Expand(template, text, spellings);
        if (_labels.Value.Any && source.Expander.Dialect.Quasiquote.CountsLevels)
            return "a datum label may make it data as well";
        if (_labels.Value.Connect(template, expansion, spellings) is not { } labels)
            return "other text refers to a label inside it, which its expansion has no place for";

        string printed = Print(expansion, template, spellings, labels);
        if (state.Reader.WhyUnwritable(printed) is { } why)
            return why;
        if (Surroundings.IsAtForm(template) && printed is not ['(', .., ')'])
            return "its expansion could not stand after this @";
        if (template != original)
            source.Withdraw(original);
        _labels.Value.Reserve(printed);
        Write(Surroundings.IsAtForm(template) ? $"@{printed}" : printed, template, text);
        return null;
    }

    /// <summary>
    /// The expansion, in which each node that is copied has a stand-in that is spelled as a gap of its width.
    /// </summary>
    private Datum Expand(SyntaxNode template, TemplateText text, Dictionary<Datum, string> spellings)
    {
        foreach (SyntaxNode node in text.Written.Where(TemplateText.KeepsSpelling))
            spellings.TryAdd(node.Datum!, node.Text);

        var standIns = new Dictionary<Datum, Datum>(ReferenceEqualityComparer.Instance);
        foreach ((int index, SyntaxNode node) in text.Copied.Index())
        {
            // The stand-in for a literal is a literal, which ,. leaves alone.
            Datum standIn = node.Datum is Cons(var head, _)
                ? Datum.List(Operands.IsLiteral(node.Datum) ? head : LispSymbol.Nil)
                : new LispBitVector([]);
            int width = node.TextSpan.ContainsAny('\n', '\r')
                ? WidestMargin
                : Math.Min(TerminalText.Width(node.TextSpan), WidestMargin);
            spellings[standIns[node.Datum!] = standIn] =
                $"{Gap}{index.ToString(CultureInfo.InvariantCulture).PadLeft(width, '0')}{Gap}";
        }

        // Where the constructors need a prefix, so may the empty list; but a nil that was written may be the package's
        // own.
        Constructors constructors = source.Expander.Constructors.Map(name =>
            name is LispSymbol { Package: null, IsInterned: true } symbol && state.Packages.IsForeign(symbol.Name)
                ? source.Options.Symbols.Intern(symbol.Name, "CL")
                : name
        );
        if (
            template.Datum is Backquoted
            && (
                state.Packages.IsForeign("NIL")
                || (
                    source.Expander.Constructors.List is LispSymbol { Package: "CL" or "COMMON-LISP" }
                    && !text.Written.Exists(node => node.TextSpan.Equals("nil", StringComparison.OrdinalIgnoreCase))
                )
            )
        )
        {
            spellings[LispSymbol.Nil] = "cl:nil";
        }

        Datum expansion = source.Program.Expand(
            template.Datum!,
            standIns.Count == 0 ? template.Datum! : template.Datum!.Rewrite(standIns.GetValueOrDefault),
            constructors
        );
        return source.Program.RefuseStrayComma(
            text.Written.Exists(state.Conditionals.IsOpen) ? Conditionals.Restore(expansion) : expansion,
            template.Datum!
        );
    }

    private string Print(
        Datum expansion,
        SyntaxNode template,
        Dictionary<Datum, string> spellings,
        Dictionary<Datum, int> labels
    ) =>
        LispPrinter.Print(
            expansion,
            new PrinterOptions
            {
                Dialect = source.Options.DialectInForce,
                Case = PrintCase.Lower,

                // Racket takes no labels in a program.
                Sharing =
                    source.Expander.Dialect.Quasiquote.CountsLevels
                    || !source.Shortcuts.MayShare(template, source.Expander)
                        ? Sharing.WhenNeeded
                        : Sharing.Always,
                DefaultFloatFormat = source.Options.DefaultFloatFormat,
                Width = Math.Clamp(_writer.Column + LeastRoom, Margin, WidestMargin),
                Indent = _writer.Column,
                NewLine = _lineEnds.For(template),
                Spellings = spellings,
                RequiredLabels = labels,
                FirstLabel = _labels.Value.FirstFree,
            }
        );

    /// <summary>Writes the template's comments, and then its expansion with the gaps filled.</summary>
    private void Write(string printed, SyntaxNode template, TemplateText text)
    {
        string newLine = _lineEnds.For(template) + new string(' ', Math.Min(_writer.Column, WidestMargin));
        foreach (SyntaxNode node in text.Written)
        {
            if (node.IsConditional() && !state.Conditionals.IsOpen(node))
            {
                source.Add(node.Place(Problems.ConditionalSettled));
            }
            else if (
                node.Kind == SyntaxKind.Comment
                || (node.Kind == SyntaxKind.Skipped && node.TextSpan is ['#', ';', ..])
            )
            {
                _writer.KeepApartFrom(node.TextSpan[0]);
                _writer.Write(node.Text + newLine);
            }
        }

        foreach ((int index, string piece) in printed.Split(Gap).Index())
        {
            SyntaxNode? copied = index % 2 == 0 ? null : text.Copied[int.Parse(piece, CultureInfo.InvariantCulture)];
            if (index == (printed[0] == Gap ? 1 : 0) && !Surroundings.IsAtForm(template))
                _writer.KeepApartFrom((copied is null ? piece : copied.TextSpan)[0]);
            if (copied is null)
                _writer.Write(piece);
            else
                CopyOperand(copied);
        }

        _writer.EndTokenBefore(_copied = template.EndOffset);
    }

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

        bool hasLines = operand.TextSpan.ContainsAny('\n', '\r');
        int shift = hasLines
            ? _writer.Column
                - SourceWriter.ColumnAfter(_writer.Source(source.Options.Start.Offset, operand.StartOffset), 0)
            : 0;
        var indents = new HashSet<SyntaxNode>();
        _copied = operand.StartOffset;
        foreach (SyntaxNode node in Changes(operand) ? operand.DescendantsAndSelf(Enters).Where(indents.Contains) : [])
        {
            Copy(node.StartOffset + node.TextSpan.LastIndexOfAny('\n', '\r') + 1);
            _writer.Write(
                new string(' ', Math.Clamp(SourceWriter.ColumnAfter(node.TextSpan, 0) + shift, 0, 2 * WidestMargin))
            );
            _copied = node.EndOffset;
        }

        Copy(operand.EndOffset);

        bool Changes(SyntaxNode node) =>
            source.Shortcuts.MayHaveTemplate(node) || (shift != 0 && node.TextSpan.ContainsAny('\n', '\r'));

        bool Enters(SyntaxNode node)
        {
            if (node.Datum is null || !Changes(node))
                return false;
            if (source.IsTemplate(node))
            {
                Copy(node.StartOffset);
                if (!source.Stays(node, Replace))
                    return false;
            }

            // Only between the elements of a list is whitespace sure to mean nothing.
            if (shift != 0 && node.TextSpan is ['(' or '[' or '{', ..] or ['#', '(', ..])
                indents.UnionWith(
                    node.Children.Where(child =>
                        child.Kind == SyntaxKind.Whitespace && child.TextSpan.ContainsAny('\n', '\r')
                    )
                );
            return true;
        }
    }
}
