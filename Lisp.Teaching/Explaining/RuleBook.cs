namespace Lisp.Teaching;

/// <summary>A rule as it is taught. In <paramref name="Sentence"/>, braces enclose Lisp.</summary>
internal sealed record RuleText(string Name, string Clause, string Sentence, bool IsSimplification);

/// <summary>The name, clause and sentence of each of the expander's rules.</summary>
internal static class RuleBook
{
    public static RuleText Describe(Rule rule, Dialect dialect)
    {
        (string name, string part, string sentence) = Entry(rule, dialect);
        bool isSimplification = rule >= Rule.FoldOperand;
        return new RuleText(name, $"{Titles(dialect).Specification}, {(isSimplification ? "any equal form will do" : part)}", sentence, isSimplification);
    }

    public static (string Language, string Specification) Titles(Dialect dialect) => dialect.Name switch
    {
        "cl" => ("Common Lisp", "CLHS 2.4.6"),
        "r5rs" => ("R5RS", "R5RS 4.2.6"),
        "r6rs" => ("R6RS", "R6RS 11.17"),
        "r7rs" => ("R7RS", "R7RS 4.2.8"),
        "racket" => ("Racket", "Racket Reference 3.20"),
        "gauche" => ("Gauche", "Gauche manual 4.9"),
        _ => (dialect.Name, dialect.Quasiquote.CountsLevels ? "R7RS 4.2.8" : "CLHS 2.4.6"),
    };

    private static (string Name, string Part, string Sentence) Entry(Rule rule, Dialect dialect)
    {
        string empty = dialect.False.IsNil ? "'nil" : "'()";
        string listStar = (dialect.Constructors.ListStar as LispSymbol)?.Name.ToLowerInvariant() ?? "list*";
        return rule switch
        {
            Rule.Basic => ("`basic", "atoms", "An atom has nothing to fill in, so its backquote is a plain quote."),
            Rule.Comma => ("`,form", "comma", "A comma cancels the backquote before it, and leaves the form to be evaluated."),
            Rule.ProperList => ("`(x1 ... xn)", "lists", $"A list is its pieces appended: one bracket for each element, and {{{empty}}} to end it."),
            Rule.DottedList => ("`(x1 ... xn . atom)", "dotted lists", "A dotted list is its pieces appended, with what follows the dot as the last one."),
            Rule.CommaTail => ("`(x1 ... xn . ,form)", "dotted lists", "After a dot, the comma's form becomes the last piece, so its value is the tail."),
            Rule.LastSpliceIsTail => ("`(x1 ... ,@form)", "last splice", "A splice at the end is itself the tail, so its value need not be a list."),
            Rule.InnerQuasiquote => ("`(quasiquote x)", "nesting", "An inner quasiquote is rebuilt as a list like any other, and inside it the level goes up by one."),
            Rule.InnerUnquote => ("`(unquote x)", "nesting", "This comma belongs to an inner quasiquote, so it is rebuilt as a list, and inside it the level goes down by one."),
            Rule.Vector => ("`#(x1 ... xn)", "vectors", "A vector is built as a list first, whose elements are then given to {vector}."),
            Rule.Container => ("`container", "other containers", "The container's constructor is called on its parts, of which only a name or a key is taken as it stands."),
            Rule.BracketForm => ("[form]", "brackets", "An element without a comma is a piece of length one, and is itself still a template."),
            Rule.BracketComma => ("[,form]", "brackets", "A comma gives a piece of length one, which holds the form's value."),
            Rule.BracketSplice => ("[,@form]", "brackets", "A splice needs no wrapping: the form's value is the piece, however long it is."),
            Rule.BracketNconc => ("[,.form]", "comma-dot", "Comma-dot splices too, but {nconc} joins its list to the rest by changing its last cons instead of copying it."),
            Rule.BracketLiteralNconc => ("[,.form] as [,@form]", "comma-dot", "This list must not be changed, so it is spliced as comma-at would splice it."),
            Rule.BracketManyOperands => ("[(unquote x ...)]", "several operands", "An unquote with several operands, or none, counts as one unquote for each."),
            Rule.OneForm => ("`,,@form", "nesting", "The outer splice may leave any number of forms here, and {append} makes them one."),
            Rule.FoldOperand => ("constant operand", "", "This operand always has the same value, so it can join the literal part."),
            Rule.ConstantTail => ("constant tail", "", "A constant before a constant tail makes a longer constant, which is never rebuilt."),
            Rule.ConstantSplice => ("constant splice", "", "Two constant lists can be joined now rather than on every run."),
            Rule.EmptySplice => ("empty splice", "", "Splicing the empty list adds nothing."),
            Rule.ShareLastSplice => ("share the last splice", "", $"Without the {{{empty}}} after it, the last list is shared instead of copied."),
            Rule.DropEmptyTail => ("drop the empty tail", "", $"A fresh list already ends properly, so appending {{{empty}}} would only copy it."),
            Rule.MergeLists => ("merge lists", "", "Two fresh lists in a row can be made by one call, with no copy."),
            Rule.Cons => ("cons", "", "One element goes in front of the rest with a single cons, where {append} would make one and copy it."),
            Rule.ListStar => (listStar, "", $"Any number of elements go in front of a tail in one call of {{{listStar}}}."),
            Rule.ConstantContainer => ("constant container", "", "All of its parts are constant, so it is a literal."),
            Rule.SpreadArguments => ("pass the elements", "", "Elements that are known one by one go straight to the constructor, with no list in between."),
            Rule.DropQuote => ("drop the quote", "", "This constant is its own value."),
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
        };
    }
}
