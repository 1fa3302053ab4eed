namespace Lisp.Backquote;

/// <summary>Stands in a pattern for whichever symbol a template makes of a name such as <c>x#</c>.</summary>
/// <param name="Written">The name.</param>
internal sealed record AnySymbol(LispSymbol Written)
{
    /// <summary>
    /// The dialect in which to compile a pattern, so that it matches what the same text makes as a template. A symbol
    /// that every backquote replaces alike is replaced. One that each makes anew becomes an <see cref="AnySymbol"/>.
    /// </summary>
    public static Dialect InPatterns(Dialect dialect)
    {
        if (dialect.Quasiquote.ReplaceSymbols is not { } startBackquote)
            return dialect;
        return dialect with { Quasiquote = dialect.Quasiquote with { ReplaceSymbols = StartPattern } };

        Func<LispSymbol, Datum> StartPattern()
        {
            Func<LispSymbol, Datum> first = startBackquote();
            Func<LispSymbol, Datum> second = startBackquote();
            return symbol =>
            {
                Datum replacement = first(symbol);
                bool isFixed = replacement is not Comma && DatumComparer.Equal.Equals(replacement, second(symbol));
                return isFixed ? replacement : new Comma(new HostObject(new AnySymbol(symbol)));
            };
        }
    }
}
