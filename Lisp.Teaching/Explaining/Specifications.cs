namespace Lisp.Teaching;

/// <summary>What each dialect is called, and where its backquote is defined.</summary>
internal static class Specifications
{
    public static (string Language, string Section) Of(Dialect dialect) =>
        dialect.Name switch
        {
            "cl" => ("Common Lisp", "CLHS 2.4.6"),
            "r5rs" => ("R5RS", "R5RS 4.2.6"),
            "r6rs" => ("R6RS", "R6RS 11.17"),
            "r7rs" => ("R7RS", "R7RS 4.2.8"),
            "racket" => ("Racket", "Racket Reference 3.20"),
            "gauche" => ("Gauche", "Gauche manual 4.9"),
            "guile" => ("Guile", "R6RS 11.17"),
            "chez" => ("Chez Scheme", "R6RS 11.17"),
            "elisp" => ("Emacs Lisp", "Emacs Lisp manual, Backquote"),
            _ => (dialect.Name, dialect.Quasiquote.CountsLevels ? "R7RS 4.2.8" : "CLHS 2.4.6"),
        };
}
