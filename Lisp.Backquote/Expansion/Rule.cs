namespace Lisp.Backquote;

/// <summary>How a rule is taught. These are the formal rules' texts; a simplification has its own beside it.</summary>
/// <param name="Name">Its left-hand side, or a few words.</param>
/// <param name="Topic">The part of the specification that gives it.</param>
/// <param name="Sentence">The rule in plain words. Braces enclose Lisp.</param>
internal record Rule(string Name, string Topic, string Sentence)
{
    public static readonly Rule Basic = new(
        "`basic",
        "atoms",
        "An atom has nothing to fill in, so its backquote is a plain quote."
    );
    public static readonly Rule Comma = new(
        "`,form",
        "comma",
        "A comma cancels the backquote before it, and leaves the form to be evaluated."
    );
    public static readonly Rule ProperList = new(
        "`(x1 ... xn)",
        "lists",
        "A list is its pieces appended: one bracket for each element, and {'nil} to end it."
    );
    public static readonly Rule DottedList = new(
        "`(x1 ... xn . atom)",
        "dotted lists",
        "A dotted list is its pieces appended, with what follows the dot as the last one."
    );
    public static readonly Rule CommaTail = new(
        "`(x1 ... xn . ,form)",
        "dotted lists",
        "After a dot, the comma's form becomes the last piece, so its value is the tail."
    );
    public static readonly Rule LastSpliceIsTail = new(
        "`(x1 ... ,@form)",
        "last splice",
        "A splice at the end is itself the tail, so its value need not be a list."
    );
    public static readonly Rule InnerQuasiquote = new(
        "`(quasiquote x)",
        "nesting",
        "An inner quasiquote is rebuilt as a list like any other, and inside it the level goes up by one."
    );
    public static readonly Rule InnerUnquote = new(
        "`(unquote x)",
        "nesting",
        "This comma belongs to an inner quasiquote, so it is rebuilt as a list, and inside it the level goes down "
            + "by one."
    );
    public static readonly Rule Vector = new(
        "`#(x1 ... xn)",
        "vectors",
        "A vector is built as a list first, whose elements are then given to {vector}."
    );
    public static readonly Rule Container = new(
        "`container",
        "other containers",
        "The container's constructor is called on its parts, of which only a name or a key is taken as it stands."
    );
    public static readonly Rule BracketForm = new(
        "[form]",
        "brackets",
        "An element without a comma is a piece of length one, and is itself still a template."
    );
    public static readonly Rule BracketComma = new(
        "[,form]",
        "brackets",
        "A comma gives a piece of length one, which holds the form's value."
    );
    public static readonly Rule BracketSplice = new(
        "[,@form]",
        "brackets",
        "A splice needs no wrapping: the form's value is the piece, however long it is."
    );
    public static readonly Rule BracketNconc = new(
        "[,.form]",
        "comma-dot",
        "Comma-dot splices too, but {nconc} joins its list to the rest by changing its last cons instead of copying it."
    );
    public static readonly Rule BracketLiteralNconc = new(
        "[,.form] as [,@form]",
        "comma-dot",
        "This list must not be changed, so it is spliced as comma-at would splice it."
    );
    public static readonly Rule BracketManyOperands = new(
        "[(unquote x ...)]",
        "several operands",
        "An unquote with several operands, or none, counts as one unquote for each."
    );
    public static readonly Rule OneForm = new(
        "`,,@form",
        "nesting",
        "The outer splice may leave any number of forms here, and {append} makes them one."
    );

    /// <summary>The same rule, with other brackets in its name.</summary>
    public Rule WithBrackets((string Open, string Close) brackets) =>
        this with
        {
            Name = Name.Replace("[", brackets.Open, StringComparison.Ordinal)
                .Replace("]", brackets.Close, StringComparison.Ordinal),
        };

    public string NameIn(Dialect dialect) => Spell(Name, dialect);

    public string SentenceIn(Dialect dialect)
    {
        // Every second part stood between braces.
        string[] parts = Sentence.Split('{', '}');
        for (int i = 1; i < parts.Length; i += 2)
            parts[i] = "{" + Spell(parts[i], dialect) + "}";
        return string.Concat(parts);
    }

    /// <summary>The rules are worded with Common Lisp's names. This gives a dialect's own.</summary>
    private static string Spell(string lisp, Dialect dialect)
    {
        if (lisp == "'nil")
            return dialect.False.IsNil ? lisp : "'()";

        Datum? constructor = lisp switch
        {
            "list*" => dialect.Constructors.ListStar,
            "append" => dialect.Constructors.Append,
            "vector" => dialect.Constructors.FromList?.Invoke(new LispVector()) ?? dialect.Constructors.Vector,
            _ => null,
        };
        return constructor is LispSymbol symbol ? symbol.Name.ToLowerInvariant() : lisp;
    }
}
