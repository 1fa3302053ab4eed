namespace Lisp.Reader;

/// <summary>
/// The symbols that syntax stands for, and that expansions use. Every table holds these same objects.
/// </summary>
internal static class StandardSymbols
{
    public static readonly LispSymbol T = new("T");
    public static readonly LispSymbol Quote = new("QUOTE");
    public static readonly LispSymbol Function = new("FUNCTION");
    public static readonly LispSymbol SchemeQuote = new("quote");
    public static readonly LispSymbol Syntax = new("syntax");
    public static readonly LispSymbol Quasisyntax = new("quasisyntax");
    public static readonly LispSymbol Unsyntax = new("unsyntax");
    public static readonly LispSymbol UnsyntaxSplicing = new("unsyntax-splicing");

    /// <summary>What <c>NIL</c> reads as where it is not the empty list. No table holds it.</summary>
    public static readonly LispSymbol NameNil = new("NIL");

    /// <summary>
    /// List here each symbol that a standard handler puts into its result. A host would intern any other in its current
    /// package.
    /// </summary>
    public static readonly LispSymbol[] InEveryTable =
    [
        LispSymbol.Nil,
        T,
        Quote,
        Function,
        SchemeQuote,
        LispSymbol.Quasiquote,
        LispSymbol.Unquote,
        LispSymbol.UnquoteSplicing,
        Syntax,
        Quasisyntax,
        Unsyntax,
        UnsyntaxSplicing,
        .. Array.ConvertAll(
            (
                "LIST CONS LIST* APPEND NCONC APPLY VECTOR list cons list* cons* append apply vector box "
                + "make-prefab-struct hash hasheq hasheqv hashalw"
            ).Split(' '),
            name => new LispSymbol(name)
        ),
    ];
}
