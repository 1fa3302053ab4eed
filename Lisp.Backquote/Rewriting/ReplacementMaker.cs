namespace Lisp.Backquote;

/// <summary>
/// Expands a template and lays the expansion out. For <c>`(a ,[f x])</c> it gives the new text <c>(list 'a </c>, the
/// node of <c>[f x]</c> to be copied, and <c>)</c>.
/// </summary>
/// <param name="parts">The template.</param>
/// <param name="form">The form that it stands in.</param>
/// <param name="spellings">How some of its symbols are written. More are added.</param>
internal sealed class ReplacementMaker(TemplateParts parts, EnclosingForm form, Dictionary<Datum, string> spellings)
{
    public const int WidestMargin = 120;

    private const int Margin = 80;
    private const int LeastRoom = 40;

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

    /// <summary>
    /// A new object with nothing inside. That for a literal is a literal too, which <c>,.</c> leaves alone.
    /// </summary>
    private static Datum StandInFor(Datum operand)
    {
        if (operand is not Cons(var head, _))
            return new LispBitVector([]);
        return Datum.List(Operands.IsLiteral(operand) ? head : LispSymbol.Nil);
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
        if (parts.Written.Exists(form.File.IsUndecided))
            expansion = Conditionals.Restore(expansion);
        return form.Templates.Program.RefuseStrayComma(expansion, template);
    }

    private bool HidesComma(SyntaxNode node) =>
        node.Datum is LispTagged { IsMacro: true } && Operands.HasFreeComma(node.Datum, _options.Dialect.Quasiquote);

    /// <summary>Puts a stand-in in the place of each node that is copied. It takes up that node's room.</summary>
    private Datum WithStandIns(Datum template)
    {
        var standIns = new Dictionary<Datum, Datum>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in parts.Copied)
        {
            Datum standIn = StandInFor(node.Datum!);
            standIns[node.Datum!] = standIn;
            int width = node.HasLineBreak() ? WidestMargin : Math.Min(TerminalText.Width(node.TextSpan), WidestMargin);
            _copiedFor[standIn] = node;
            spellings[standIn] = new string(' ', width);
        }

        return standIns.Count == 0 ? template : template.Rewrite(standIns.GetValueOrDefault);
    }

    private Datum WithPrefixIfShadowed(Datum constructor) =>
        constructor is LispSymbol { Package: null, IsInterned: true } symbol && form.File.IsShadowed(symbol.Name)
            ? _options.Symbols.Intern(symbol.Name, "CL")
            : constructor;

    // Where the constructors have a prefix, so may the empty list; but a nil that was written may be the package's own.
    private bool NilNeedsPrefix(Expander expander)
    {
        if (form.File.IsShadowed("NIL"))
            return true;

        bool constructorsHavePrefix = expander.Constructors.List is LispSymbol { Package: "CL" or "COMMON-LISP" };
        return constructorsHavePrefix
            && !parts.Written.Exists(node => node.TextSpan.Equals("nil", StringComparison.OrdinalIgnoreCase));
    }
}
