namespace Lisp.Reader;

/// <summary>How a piece's prefix gets on with the text around it. See <see cref="DialectBuilder.With"/>.</summary>
[Flags]
public enum PrefixOptions
{
    /// <summary>Nothing is changed.</summary>
    None = 0,

    /// <summary>
    /// Its first character ends a symbol, so that with the prefix <c>@</c>, <c>me@x</c> is two forms.
    /// </summary>
    EndsSymbols = 1,

    /// <summary>
    /// Its first character is a symbol where whitespace, a closing bracket or the end of the text follows, as the
    /// <c>#</c> of <c>(# xs)</c> is.
    /// </summary>
    IsSymbolAlone = 2,

    /// <summary>What it reads may have commas without a backquote around them, as in <c>'(a ,b)</c>.</summary>
    AllowsCommas = 4,

    /// <summary>For strings: a line break in one is no part of it, and only an escape gives a newline.</summary>
    DropsNewlines = 8,
}
