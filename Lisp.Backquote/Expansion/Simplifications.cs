using static Lisp.Backquote.FormalRules;

namespace Lisp.Backquote;

/// <summary>
/// A named rewrite: what it makes of some code, or null if that does not have its shape or its condition fails.
/// </summary>
internal sealed record Simplification(string Name, string Sentence, Type Shape, Func<Code, RuleContext, Code?> Rewrite)
    : Rule(Name, "any equal form will do", Sentence);

/// <summary>
/// The rewrites that save conses. They are tried in this order on each piece of code, from the right and from the
/// inside out, until none applies. None moves one form past another, so operands stay in their order.
/// To add one, add an entry: explanations take its name and sentence from here. In a sentence, braces enclose Lisp.
/// Arguments are chained, so (append x y) is Append(x, Append(y, End)), and a Join is an append or an nconc. In a
/// nested template an operand may stand for any number of forms, so a rule that counts arguments must ask MayBeMany.
/// </summary>
internal static class Simplifications
{
    public static readonly Simplification[] All =
    [
        // (append (list 'a) '(b)) => '(a b)
        On<Append>(
            "constant tail",
            "A constant before a constant tail makes a longer constant, which is never rebuilt.",
            (code, _) =>
                code is Append(ListOf(Quote(var a), End), Quote(var rest)) call
                    ? new Quote(call.ConsOrOriginal(a, rest))
                    : null
        ),
        // (append (list x) 'nil) => (list x)
        On<Append>(
            "drop the empty tail",
            "A fresh list already ends properly, so appending {'nil} would only copy it.",
            (code, _) => code is Append(ListOf list, Quote({ IsNil: true })) ? list : null
        ),
        // (append (list x) (list y ...)) => (list x y ...)
        On<Append>("merge lists", "Two fresh lists in a row can be made by one call, with no copy.", (code, _) =>
            code is Append(ListOf(var x, End), ListOf rest) ? new ListOf(x, rest) : null
        ),
        // (append (list x) (cons y rest)) => (list* x y rest), which also takes an x that becomes several forms.
        On<Append>("list*", "Any number of elements go in front of a tail in one call of {list*}.", (code, lisp) =>
            code is Append(ListOf(var x, End), var rest)
            && (rest is ConsOf or ListStar || x.MayBeMany || !lisp.HasCons)
            && lisp.HasListStar
                ? new ListStar(x, OneForm(rest))
                : null
        ),
        // (append (list x) rest) => (cons x rest), unless an outer ,@ may turn x into several forms.
        On<Append>(
            "cons",
            "One element goes in front of the rest with a single cons, where {append} would make one and copy it.",
            (code, lisp) =>
                code is Append(ListOf(var x, End), var rest) && !x.MayBeMany && lisp.HasCons
                    ? new ConsOf(x, OneForm(rest))
                    : null
        ),
        // (append (list x) '(a b)) => (list x 'a 'b), where the entries above have found no cons or list* to use.
        On<Append>(
            "list the tail",
            "This Lisp does not build lists with {cons}, so the constant elements become arguments of {list} too.",
            (code, lisp) =>
                code is Append(ListOf(var x, End), Quote(var tail)) && !lisp.HasCons && tail.AsList() is { } items
                    ? new ListOf(x, Arguments(items, lisp))
                    : null
        ),
        // (append (list x) (list y ...) rest) => (append (list x y ...) rest), where there is no cons to use.
        On<Append>("merge pieces", "Elements that stand side by side make one piece.", (code, lisp) =>
            code is Append(ListOf(var x, End), Append(ListOf ys, var rest)) && !lisp.HasCons
                ? new Append(new ListOf(x, ys), rest)
                : null
        ),
        // (cons x (append y 'nil)) => (cons x y), where lists have no tails and there is no append.
        On<ConsOf>("cons the splice", "In this Lisp {cons} makes a list of any sequence.", (code, lisp) =>
            code is ConsOf(var x, Append(Operand y, Quote({ IsNil: true }))) && !y.MayBeMany && !lisp.HasAppend
                ? new ConsOf(x, y)
                : null
        ),
        // (append 'nil rest) => rest
        On<Join>("empty splice", "Splicing the empty list adds nothing.", (code, _) =>
            code is Join(Quote({ IsNil: true }), var rest) ? OneForm(rest) : null
        ),
        // (append '(a) '(b)) => '(a b), if the first is a proper list.
        On<Join>("constant splice", "Two constant lists can be joined now rather than on every run.", (code, _) =>
            code is Join(Quote(var list), Quote(var rest)) && list.AsList() is { } items
                ? new Quote(Datum.ListStar([.. items, rest]))
                : null
        ),
        // (append x 'nil) => x, or (append x) if an outer ,@ may turn x into several forms. Where lists have no
        // tails, x may be a vector, and it takes the append to make a list of it.
        On<Join>(
            "share the last splice",
            "Without the {'nil} after it, the last list is shared instead of copied.",
            (code, lisp) =>
                code is Join(var x, Quote({ IsNil: true })) call && lisp.HasTails
                    ? (x.MayBeMany ? call with { Rest = Code.End } : x)
                    : null
        ),
        // (apply #'vector (append (list x) rest)) => (apply #'vector x rest)
        // (apply #'vector x '(a)) => (vector x 'a)
        On<Construct>(
            "pass the elements",
            "Elements that are known one by one go straight to the constructor, with no list in between.",
            (code, lisp) =>
                code is Construct { List: { } list } call
                && list.KnownElements() is var (known, rest)
                && rest != list
                && (rest is null || !lisp.BuildsFromList(call.Model))
                    ? new Construct(call.Original, [.. call.Arguments, .. known], rest)
                    : null
        ),
        // (vector 'a 'b) => '#(a b), unless the Lisp wants a new one each time.
        On<Construct>("constant container", "All of its parts are constant, so it is a literal.", (code, _) =>
            code is Construct(_, var parts, List: null) call
            && Array.TrueForAll(parts, part => part is Quote)
            && !Construct.IsCopied(call.Model)
            && Construct.Fits(call.Model, parts.Length)
                ? new Quote(call.CopyOrOriginal(Array.ConvertAll(parts, part => ((Quote)part).Value)))
                : null
        ),
        // ,4 => '4, in a dialect that folds constants.
        On<Operand>(
            "constant operand",
            "This operand always has the same value, so it can join the literal part.",
            (code, lisp) => code is Operand(var form) && lisp.ValueOf(form) is { } value ? new Quote(value) : null
        ),
        // '4 => 4, once it is an argument and can no longer become part of a longer constant.
        On<Quote>("drop the quote", "This constant is its own value.", (code, lisp) =>
            code is Quote(var value) && lisp.IsArgument && lisp.SelfEvaluates(value) ? new Literal(value) : null
        ),
    ];

    /// <summary>
    /// (f) => (append nil (f)), for a whole list template that the entries above have reduced to one of its operands.
    /// </summary>
    public static readonly Simplification OneValue = On<Operand>(
        "keep one value",
        "By itself this form might return several values; as an argument of {append} it gives one, and is not copied.",
        (code, lisp) =>
            code is Operand(var form) && lisp.MayReturnSeveralValues(form) && lisp.HasAppend
                ? new Append(new Literal(LispSymbol.Nil), code)
                : null
    );

    /// <summary>Constants as further arguments of <c>list</c>.</summary>
    private static Code Arguments(Datum[] constants, RuleContext lisp)
    {
        Code rest = Code.End;
        for (int i = constants.Length - 1; i >= 0; i--)
            rest = new ListOf(
                lisp.SelfEvaluates(constants[i]) ? new Literal(constants[i]) : new Quote(constants[i]),
                rest
            );
        return rest;
    }

    /// <summary>An entry, which is only tried on code of the type <typeparamref name="TShape"/>.</summary>
    private static Simplification On<TShape>(string name, string sentence, Func<Code, RuleContext, Code?> rewrite)
        where TShape : Code => new(name, sentence, typeof(TShape), rewrite);
}
