namespace Lisp.Reader;

/// <summary>Where <see cref="LispReader.ReadList"/> allows a dot.</summary>
public enum DotSyntax
{
    /// <summary>Before the last element: <c>(a b . c)</c>.</summary>
    Tail,

    /// <summary>Also around one element, which moves to the front, as in Racket's <c>(a . &lt; . b)</c>.</summary>
    TailOrInfix,

    /// <summary>There must be one, between exactly two elements.</summary>
    Pair,

    /// <summary>Nowhere.</summary>
    None,
}
