namespace Lisp.Reader;

/// <summary>
/// The functions that expansions call, and that a Lisp may lack. See <see cref="Constructors.Missing"/>.
/// </summary>
[Flags]
public enum ConstructorKinds
{
    /// <summary>None of them.</summary>
    None = 0,

    /// <summary><see cref="Constructors.List"/>.</summary>
    List = 1,

    /// <summary><see cref="Constructors.Cons"/>.</summary>
    Cons = 2,

    /// <summary><see cref="Constructors.Append"/>.</summary>
    Append = 4,

    /// <summary><see cref="Constructors.Apply"/>.</summary>
    Apply = 8,

    /// <summary><see cref="Constructors.Vector"/>.</summary>
    Vector = 16,
}
