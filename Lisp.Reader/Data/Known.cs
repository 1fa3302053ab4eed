namespace Lisp.Reader;

/// <summary>The symbols that syntax stands for. Every table holds these same objects.</summary>
internal static class Known
{
    public static readonly Symbol T = new("T");
    public static readonly Symbol Quote = new("QUOTE");
    public static readonly Symbol Function = new("FUNCTION");
    public static readonly Symbol SchemeQuote = new("quote");
    public static readonly Symbol Quasiquote = new("quasiquote");
    public static readonly Symbol Unquote = new("unquote");
    public static readonly Symbol UnquoteSplicing = new("unquote-splicing");
    public static readonly Symbol Syntax = new("syntax");
    public static readonly Symbol Quasisyntax = new("quasisyntax");
    public static readonly Symbol Unsyntax = new("unsyntax");
    public static readonly Symbol UnsyntaxSplicing = new("unsyntax-splicing");

    /// <summary>What <c>NIL</c> reads as where it is not the empty list. No table holds it.</summary>
    public static readonly Symbol NameNil = new("NIL");

    public static readonly Symbol[] InEveryTable =
        [Symbol.Nil, T, Quote, Function, SchemeQuote, Quasiquote, Unquote, UnquoteSplicing, Syntax, Quasisyntax, Unsyntax, UnsyntaxSplicing];
}
