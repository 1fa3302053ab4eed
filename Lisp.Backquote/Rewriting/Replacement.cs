namespace Lisp.Backquote;

/// <summary>An expansion, laid out for its place. Each piece is new text, or a node that keeps its own.</summary>
internal sealed record Replacement(TemplateParts Parts, (string Text, SyntaxNode? Copied)[] Pieces)
{
    public IEnumerable<string> NewText => Pieces.Where(piece => piece.Copied is null).Select(piece => piece.Text);

    public bool IsList => Pieces[0] is (['(', ..], null) && Pieces[^1] is ([.., ')'], null);
}

/// <summary>Expands a template and lays the expansion out.</summary>
/// <param name="parts">The template.</param>
/// <param name="form">The form that it stands in.</param>
/// <param name="spellings">How some of its symbols are written. More are added.</param>
internal sealed class ReplacementMaker(TemplateParts parts, EnclosingForm form, Dictionary<Datum, string> spellings)
{
    public const int WidestMargin = 120;

    private const int Margin = 80,
        LeastRoom = 40;

    // Two characters of no width. With them, a call near the margin starts its arguments on a new line a little sooner.
    private const string Slack = "\u034F\u034F";

    private readonly Dictionary<Datum, SyntaxNode> _copiedFor = new(ReferenceEqualityComparer.Instance);
    private readonly ReaderOptions _options = form.Templates.Source.Options;

    /// <summary>Null if other text needs a label that the expansion has no place for.</summary>
    public Replacement? Make(ExpansionStyle style, int column)
    {
        foreach (SyntaxNode node in parts.Written.Where(TemplateParts.KeepsSpelling))
            spellings.TryAdd(node.Datum!, node.Text);
        Datum expansion = Expand(style);
        if (form.Labels.Connect(parts.Template, expansion, spellings) is not { } labels)
            return null;

        // To look for shared parts takes a table of every cons, and only a # can make any.
        bool keepsSharing = form.Templates.Program.AllowsLabels && form.Templates.Source.MayUse(parts.Template, "#");
        var printing = new PrinterOptions
        {
            Dialect = _options.DialectInForce,
            Case = PrintCase.Lower,
            Sharing = keepsSharing ? Sharing.Always : Sharing.WhenNeeded,
            DefaultFloatFormat = _options.DefaultFloatFormat,
            Width = Math.Clamp(column + LeastRoom, Margin, WidestMargin),
            Indent = column,
            NewLine = form.LineEnds.For(parts.Template),
            Spellings = spellings,
            RequiredLabels = labels,
            FirstLabel = form.Labels.FirstFree,
        };
        IEnumerable<(string, SyntaxNode?)> pieces = LispPrinter
            .PrintPieces(expansion, printing)
            .Select(piece => (piece.Text, piece.Spelled is null ? null : _copiedFor.GetValueOrDefault(piece.Spelled)));
        return new Replacement(parts, [.. pieces]);
    }

    private Datum Expand(ExpansionStyle style)
    {
        if (parts.Copied.Find(HidesComma)?.Datum is LispTagged macro)
            throw Problems.CommaInDeclaredMacro(macro.Open).At(macro);
        Datum template = parts.Template.Datum!;
        Expander expander = form.Templates.Program.ExpanderFor(template);
        if (NilNeedsPrefix(expander))
            spellings[LispSymbol.Nil] = "cl:nil";
        expander = expander with { Constructors = expander.Constructors.Map(WithPrefixIfShadowed) };
        Datum expansion = expander.Expand(WithStandIns(template), style);
        bool hasUndecided = parts.Written.Exists(form.File.IsUndecided);
        return form.Templates.Program.RefuseStrayComma(
            hasUndecided ? Conditionals.Restore(expansion) : expansion,
            template
        );
    }

    private bool HidesComma(SyntaxNode node) =>
        node.Datum is LispTagged { IsMacro: true } && Operands.HasFreeComma(node.Datum, _options.Dialect.Quasiquote);

    /// <summary>Puts a stand-in in the place of each node that is copied. It takes up that node's room.</summary>
    private Datum WithStandIns(Datum template)
    {
        var standIns = new Dictionary<Datum, Datum>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in parts.Copied)
        {
            // The stand-in for a literal is a literal, which ,. leaves alone.
            Datum standIn = standIns[node.Datum!] = node.Datum is Cons(var head, _)
                ? Datum.List(Operands.IsLiteral(node.Datum) ? head : LispSymbol.Nil)
                : new LispBitVector([]);
            int width = node.HasLineBreak() ? WidestMargin : Math.Min(TerminalText.Width(node.TextSpan), WidestMargin);
            (_copiedFor[standIn], spellings[standIn]) = (node, new string(' ', width) + Slack);
        }

        return standIns.Count == 0 ? template : template.Rewrite(standIns.GetValueOrDefault);
    }

    private Datum WithPrefixIfShadowed(Datum constructor) =>
        constructor is LispSymbol { Package: null, IsInterned: true } symbol && form.File.IsShadowed(symbol.Name)
            ? _options.Symbols.Intern(symbol.Name, "CL")
            : constructor;

    // Where the constructors have a prefix, so may the empty list; but a nil that was written may be the package's own.
    private bool NilNeedsPrefix(Expander expander) =>
        form.File.IsShadowed("NIL")
        || (
            expander.Constructors.List is LispSymbol { Package: "CL" or "COMMON-LISP" }
            && !parts.Written.Exists(node => node.TextSpan.Equals("nil", StringComparison.OrdinalIgnoreCase))
        );
}
