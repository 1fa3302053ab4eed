namespace Lisp.Reader;

/// <summary>A name. Symbols come from a <see cref="SymbolTable"/> and compare by reference.</summary>
public sealed class LispSymbol : Datum
{
    internal const string KeywordPackage = "KEYWORD";

    internal LispSymbol(string name, string? package = null, bool isInternal = false, bool isInterned = true)
    {
        Name = name;
        Package = package;
        IsKeyword = package == KeywordPackage;
        IsInternal = isInternal;
        IsInterned = isInterned;
    }

    /// <summary>
    /// The empty list of every dialect. Common Lisp also spells it <c>NIL</c>;
    /// Scheme's <c>nil</c> and <c>NIL</c> are other symbols.
    /// </summary>
    public static LispSymbol Nil { get; } = new("NIL");

    /// <summary>
    /// The head of the list that the Scheme family reads <c>`x</c> as. Every table has this same symbol.
    /// </summary>
    public static LispSymbol Quasiquote { get; } = new("quasiquote");

    /// <summary>As <see cref="Quasiquote"/>, for <c>,x</c>.</summary>
    public static LispSymbol Unquote { get; } = new("unquote");

    /// <summary>As <see cref="Quasiquote"/>, for <c>,@x</c>.</summary>
    public static LispSymbol UnquoteSplicing { get; } = new("unquote-splicing");

    /// <summary>The name, after case conversion and without escapes or prefix.</summary>
    public string Name { get; }

    /// <summary>The package prefix as it was written, <c>KEYWORD</c> for a keyword, or null.</summary>
    public string? Package { get; }

    /// <summary>Whether the prefix was written with two colons.</summary>
    public bool IsInternal { get; }

    /// <summary>False for a symbol such as <c>#:g</c>, which no other text reads as.</summary>
    public bool IsInterned { get; }

    /// <summary>Whether this is <c>:name</c>, or Racket's <c>#:name</c>.</summary>
    public bool IsKeyword { get; }

    /// <summary>The printer's memory of how it last spelled this symbol.</summary>
    internal object? Spelling { get; set; }

    /// <summary>Whether syntax stands for it or expansions use it, so that every table has it.</summary>
    internal bool IsStandard => StandardIndex >= 0;

    /// <summary>Its index in <see cref="StandardSymbols.InEveryTable"/>, or -1.</summary>
    internal short StandardIndex { get; set; } = -1;

    /// <summary>The symbol of a host's Lisp that this one was last found to be.</summary>
    internal HostObject? Hosted { get; set; }

    /// <summary>The shared table's symbol of exactly this name. Common Lisp's names are upper case.</summary>
    public static LispSymbol Intern(string name) => SymbolTable.Shared.Intern(name);

    /// <summary>The shared table's keyword of exactly this name.</summary>
    public static LispSymbol Keyword(string name) => SymbolTable.Shared.Intern(name, KeywordPackage);

    /// <summary>A new symbol that is in no table.</summary>
    public static LispSymbol Uninterned(string name) =>
        new(name ?? throw new ArgumentNullException(nameof(name)), isInterned: false);

    /// <summary>
    /// Allows the pattern <c>LispSymbol("IF")</c>. It looks at the name alone; add <c>{ Package: null }</c> to leave
    /// out <c>:if</c>.
    /// </summary>
    public void Deconstruct(out string name) => name = Name;
}
