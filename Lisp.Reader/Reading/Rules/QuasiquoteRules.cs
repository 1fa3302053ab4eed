using System.ComponentModel;

namespace Lisp.Reader;

/// <summary>The symbols that head the lists which the marks read as, in a dialect that counts levels.</summary>
/// <param name="Backquote">The head of <c>`x</c>.</param>
/// <param name="Comma">The head of <c>,x</c>.</param>
/// <param name="CommaAt">The head of <c>,@x</c>.</param>
public sealed record MarkNames(LispSymbol Backquote, LispSymbol Comma, LispSymbol CommaAt)
{
    /// <summary><c>quasiquote</c>, <c>unquote</c> and <c>unquote-splicing</c>.</summary>
    public static MarkNames Scheme { get; } =
        new(LispSymbol.Quasiquote, LispSymbol.Unquote, LispSymbol.UnquoteSplicing);

    /// <summary>
    /// Whether a splice is a comma around a list that <see cref="CommaAt"/> heads, as Janet's <c>,;x</c> is
    /// <c>(unquote (splice x))</c>. Anywhere else that list is no mark.
    /// </summary>
    public bool SpliceIsInsideComma { get; init; }
}

/// <summary>Where the dialects' backquotes differ.</summary>
public sealed record QuasiquoteRules
{
    /// <summary>
    /// The Scheme way: templates are lists such as <c>(unquote x)</c>, and an inner quasiquote stays data.
    /// Otherwise they are <see cref="Backquoted"/> and <see cref="Comma"/> nodes, and the innermost is expanded first.
    /// </summary>
    public bool CountsLevels { get; init; }

    /// <summary>What the marks are called if <see cref="CountsLevels"/> is set. Scheme's names by default.</summary>
    public MarkNames Names { get; init; } = MarkNames.Scheme;

    /// <summary>
    /// Whether <c>unquote</c> and <c>unquote-splicing</c> take any number of operands where splicing is possible.
    /// </summary>
    public bool AllowsManyOperands { get; init; }

    /// <summary>
    /// Whether a malformed unquote is an error also where it could pass for data: in an inner quasiquote, or as in
    /// <c>'unquote</c>.
    /// </summary>
    public bool ChecksEveryLevel { get; init; }

    /// <summary>Whether a splice that ends a list is its tail, and so need not be a list.</summary>
    public bool LastSpliceIsTail { get; init; }

    /// <summary>
    /// Whether the simplified style moves a constant operand, such as <c>,4</c> or <c>,'a</c>, into the literal part.
    /// </summary>
    public bool FoldsConstants { get; init; }

    /// <summary>Whether a keyword is its own value.</summary>
    public bool KeywordsSelfEvaluate { get; init; }

    /// <summary>
    /// Whether a <c>match</c> pattern's first symbol is an operator, as in <c>(list a b)</c>, and so rebinds nothing
    /// around a template.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool PatternsHaveOperators { get; init; }

    /// <summary>
    /// Whether the order in which a call's arguments are evaluated depends on the function, as in Chez Scheme.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool ReordersOperands { get; init; }

    /// <summary>
    /// Says what becomes of the symbols of a template, as Clojure's backquote qualifies them. It is called once for
    /// each backquote, and the function that it gives is then asked about each of that backquote's symbols.
    /// The answer is a constant, or a <see cref="Comma"/> with code that runs each time the template is evaluated.
    /// </summary>
    public Func<Func<LispSymbol, Datum>>? ReplaceSymbols { get; init; }

    /// <summary>The mark that a list with this head is, or null.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public BackquoteMark? MarkOf(Datum head)
    {
        if (!CountsLevels || head is not LispSymbol symbol)
            return null;
        if (Is(symbol, Names.Comma))
            return BackquoteMark.Comma;
        if (Is(symbol, Names.CommaAt) && !Names.SpliceIsInsideComma)
            return BackquoteMark.CommaAt;
        return Is(symbol, Names.Backquote) ? BackquoteMark.Backquote : null;
    }

    // A private symbol table has a symbol of its own for the name.
    private static bool Is(LispSymbol symbol, LispSymbol mark) =>
        symbol == mark || (symbol.IsInterned && symbol.Name == mark.Name && symbol.Package == mark.Package);
}
