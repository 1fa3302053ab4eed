namespace Lisp.Backquote;

/// <summary>
/// Backquote on a host's own objects. <see cref="Expander.For"/> makes one. It looks at a template a level at a time
/// through the host's <c>View</c>, and operands and constant parts come out as the very same objects. All work is done
/// on the calling thread, and threads may share it if they may share the host.
/// </summary>
/// <typeparam name="T">The host's type of Lisp object.</typeparam>
public sealed class HostExpander<T>
{
    private readonly Expander _expander;
    private readonly LispHost<T> _host;
    private readonly HostAccess<T> _access;
    private readonly HostSeam<T> _seam;
    private readonly Notation _notation;

    internal HostExpander(Expander expander, LispHost<T> host)
    {
        // To fold a constant, it would have to look into each operand.
        Dialect dialect = expander.Dialect;
        QuasiquoteRules rules = dialect.Quasiquote with
        {
            FoldsConstants = false,
            ReplaceSymbols = dialect.Quasiquote.ReplaceSymbols is { } start ? () => WithOneSymbolEach(start()) : null,
        };
        _expander = expander with { Dialect = dialect with { Quasiquote = rules } };
        _host = host;
        _access = new HostAccess<T>(host, dialect);
        _seam = new HostSeam<T>(host, _access, _expander);
        _notation = Notation.Of(_expander, _seam);
    }

    /// <summary>The code for a backquote form, for a compiler. Templates inside its operands stay as they are.</summary>
    /// <param name="form">The whole form, such as <c>(quasiquote x)</c>.</param>
    /// <param name="style">Which of the equivalent expansions is wanted.</param>
    /// <exception cref="ArgumentException">The form is no backquote form.</exception>
    /// <exception cref="LispException">
    /// The template is malformed, circular or past a limit. The host's <c>Unwrap</c> gives the offending part from the
    /// diagnostic's <see cref="Diagnostic.Subject"/>.
    /// </exception>
    public T Expand(T form, ExpansionStyle style = ExpansionStyle.Simplified)
    {
        Datum wrapped = _host.Wrap(form);
        return _host.Unwrap(Start(wrapped, style).Expand(wrapped));
    }

    /// <summary>
    /// The value of a backquote form, for an interpreter. It is equal to what running <see cref="Expand"/>'s code gives,
    /// but no function of the Lisp is called for it, and no spliced list is modified.
    /// </summary>
    /// <param name="form">The whole form, such as <c>(quasiquote x)</c>.</param>
    /// <param name="evaluate">Gives an operand's value. It is called once for each, from left to right.</param>
    /// <exception cref="ArgumentException">The form is no backquote form.</exception>
    /// <exception cref="LispException">
    /// As from <see cref="Expand"/>, before any operand runs; or a value cannot be spliced.
    /// </exception>
    public T Evaluate(T form, Func<T, T> evaluate)
    {
        ArgumentNullException.ThrowIfNull(evaluate);
        Expansion expansion = Start(_host.Wrap(form), ExpansionStyle.Simplified);
        Code code = expansion.CodeFor(expansion.Limits.Template);
        return new ValueBuilder<T>(expansion, _host, _access, _seam, evaluate).Build(code);
    }

    /// <summary>A host may show a name as a new symbol each time, and the function may tell symbols apart by identity.</summary>
    private static Func<LispSymbol, Datum> WithOneSymbolEach(Func<LispSymbol, Datum> replace)
    {
        var shown = new Dictionary<(string Name, string? Package), LispSymbol>();
        return symbol =>
        {
            if (!symbol.IsInterned || shown.TryAdd((symbol.Name, symbol.Package), symbol))
                return replace(symbol);
            LispSymbol first = shown[(symbol.Name, symbol.Package)];
            Datum replacement = replace(first);
            return replacement == first ? symbol : replacement;
        };
    }

    private Expansion Start(Datum form, ExpansionStyle style)
    {
        Datum template = TemplateOf(form) ?? throw new ArgumentException("This is not a backquote form.", nameof(form));
        return new Expansion(_expander, style, _seam, new Limits(_expander, form, template, _seam), _notation);
    }

    private Datum? TemplateOf(Datum form)
    {
        Datum seen = _seam.See(form).Seen;
        if (seen is not Cons list)
            return _expander.TemplateOf(seen);
        if (_seam.See(list.Car).Seen is not LispSymbol head)
            return null;
        if (_expander.Dialect.Quasiquote.MarkOf(head) != BackquoteMark.Backquote)
            return null;

        // The Lisp's user wrote this, and so it is no fault of the host's.
        return _seam.OnlyElementOf(list.Cdr) ?? throw Problems.OperandCount(head.Name, couldSplice: false).At(form);
    }
}
