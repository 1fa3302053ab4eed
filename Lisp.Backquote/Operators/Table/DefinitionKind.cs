namespace Lisp.Backquote;

/// <summary>What a defining form makes of its first operand.</summary>
internal enum DefinitionKind
{
    Function,
    Macro,

    /// <summary>An unknown kind of definition makes it a function, a variable or a macro.</summary>
    PossibleMacro,

    /// <summary>A function's calls may be replaced, as a macro's are.</summary>
    CompilerMacro,

    Variable,

    /// <summary>At the top level, it gives a value to a variable that need not have been defined.</summary>
    Assignment,

    /// <summary>
    /// Its quoted name is given the value of the second operand as its function, as by <c>defalias</c>.
    /// </summary>
    Alias,

    /// <summary>A structure, with a constructor and an accessor for each slot.</summary>
    Structure,

    /// <summary>A class, whose slots name their readers and accessors.</summary>
    Class,

    /// <summary>All the names among its operands are offered to other packages.</summary>
    Export,
}
