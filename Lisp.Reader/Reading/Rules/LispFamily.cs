namespace Lisp.Reader;

/// <summary>Whose special forms and macros a dialect's programs are written with.</summary>
public enum LispFamily
{
    /// <summary>
    /// A Lisp of its own. Nothing is assumed about what its forms evaluate, bind or do to the reader.
    /// </summary>
    Other,

    /// <summary>Common Lisp.</summary>
    CommonLisp,

    /// <summary>The Scheme reports, Racket and their kin.</summary>
    Scheme,

    /// <summary>GNU Emacs Lisp.</summary>
    EmacsLisp,
}
