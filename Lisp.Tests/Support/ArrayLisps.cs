namespace Lisp.Tests;

/// <summary>Dialects in which a dot is a name, as it is in the Lisps whose lists are arrays.</summary>
internal static class ArrayLisps
{
    /// <summary>Its marks read as lists, and it counts levels.</summary>
    public static Dialect Levels { get; } = Describe(new(Name("quasiquote"), Name("unquote"), Name("splice-unquote")));

    /// <summary>Its marks read as nodes, and the innermost template is expanded first.</summary>
    public static Dialect Nodes { get; } = Describe(names: null);

    /// <summary>As <see cref="Levels"/>, but a splice is <c>~@x</c> for <c>(unquote (splice x))</c>.</summary>
    public static Dialect SpliceInside { get; } =
        Describe(new(Name("quasiquote"), Name("unquote"), Name("splice")) { SpliceIsInsideComma = true });

    private static LispSymbol Name(string name) => LispSymbol.Intern(name);

    private static Dialect Describe(MarkNames? names)
    {
        DialectBuilder lisp = DialectBuilder
            .Empty(names?.CommaAt.Name ?? "nodes")
            .List("(", ")")
            .Vector("[", "]")
            .Container("@[", "]", "array", ContainerOptions.IsCopied)
            .Container("{", "}", "struct", ContainerOptions.HoldsPairs)
            .Container("#{", "}", constructor: null, ContainerOptions.IsQuoted)
            .Strings('"')
            .Prefix("'", "quote")
            .Backquote("`", "~", "~@", names);
        lisp.Readtable.Tokens = lisp.Readtable.Tokens with { DotIsSymbol = true };
        return lisp.Build();
    }
}
