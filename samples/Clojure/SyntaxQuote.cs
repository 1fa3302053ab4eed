using Lisp.Reader;

namespace Clojure;

/// <summary>What Clojure's backquote builds, and what it does to symbols.</summary>
internal sealed class SyntaxQuote
{
    private static readonly HashSet<string> SpecialForms =
    [
        .. "def if do let* letfn* fn* loop* recur quote var set! new . & case* deftype* reify*".Split(' '),
        .. "try catch finally throw monitor-enter monitor-exit".Split(' '),
    ];

    private int _gensyms;

    public static Dialect AddTo(Dialect clojure) =>
        clojure with
        {
            Quasiquote = clojure.Quasiquote with { ReplaceSymbols = new SyntaxQuote().StartBackquote },
            Constructors = clojure.Constructors with
            {
                List = Core("list"),
                Cons = Core("cons"),
                Apply = Core("apply"),
                Vector = Core("vector"),

                // A list that turns out to have no elements is nil.
                Append = Datum.List(Core("comp"), Core("seq"), Core("concat")),
            },
        };

    private static LispSymbol Core(string name) => LispSymbol.Intern($"clojure.core/{name}");

    // A dot makes it the name of a class or a method.
    private static bool HasNamespace(string name) =>
        name.AsSpan(..^1).Contains('/') || name.Contains('.', StringComparison.Ordinal);

    /// <summary>Within one backquote, every x# is the same new symbol.</summary>
    private Func<LispSymbol, Datum> StartBackquote()
    {
        var made = new Dictionary<string, LispSymbol>();
        return symbol =>
            symbol switch
            {
                { IsKeyword: true } => symbol,
                LispSymbol([.. var stem, '#']) => made.GetValueOrDefault(stem)
                    ?? (made[stem] = LispSymbol.Intern($"{stem}__{++_gensyms}__auto__")),
                LispSymbol(var name) when SpecialForms.Contains(name) || HasNamespace(name) => symbol,
                _ => LispSymbol.Intern($"user/{symbol.Name}"),
            };
    }
}
