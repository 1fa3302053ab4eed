namespace Lisp.Backquote;

/// <summary>One definition of a name, in some file of a project.</summary>
/// <param name="Kind">Whether it defines a function, a macro, a compiler macro, a variable or an alias.</param>
/// <param name="Name">The name, without any package prefix.</param>
internal sealed record Definition(DefinitionKind Kind, string Name)
{
    /// <summary>
    /// Its parameters and body. They are kept for a macro that can be read, and for a function with a template, which
    /// may help a macro.
    /// </summary>
    public Routine? Routine { get; init; }

    /// <summary>Whether it is a function that gives a slot of a structure or an object.</summary>
    public bool IsAccessor { get; init; }

    /// <summary>For an alias, the name that it stands for.</summary>
    public string? Original { get; init; }

    /// <summary>Whether this is the implementation's own source of a standard macro.</summary>
    public bool IsStandard { get; init; }

    /// <summary>For a macro of Scheme, its file. Without one it reaches every file.</summary>
    public Linkage? Home { get; init; }

    /// <summary>Whether two say the same, as they do when a file is studied twice.</summary>
    public bool Repeats(Definition other) =>
        Kind == other.Kind
        && Original == other.Original
        && Home == other.Home
        && IsStandard == other.IsStandard
        && DatumComparer.Equal.Equals(Routine?.Form, other.Routine?.Form);
}
