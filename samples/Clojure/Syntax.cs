using Lisp.Reader;

namespace Clojure;

/// <summary>How Clojure's data are read and printed.</summary>
internal static class Syntax
{
    public static Dialect Describe()
    {
        DialectBuilder clojure = DialectBuilder
            .Empty("clojure")
            .Whitespace(",")
            .List("(", ")")
            .Vector("[", "]")
            .Container("{", "}", "clojure.core/hash-map", ContainerOptions.IsCopied | ContainerOptions.HoldsPairs)
            .Container("#{", "}", "clojure.core/hash-set", ContainerOptions.IsCopied)
            .Prefix("'", "quote")
            .Prefix("#'", "var")
            .Prefix("@", "clojure.core/deref")
            .With(PrefixOptions.EndsSymbols)
            .Backquote("`", "~", "~@")
            .Constant("nil", new HostObject("nil"))
            .Constant("true", LispBoolean.True)
            .Constant("false", LispBoolean.False)
            .Strings('"', ('n', '\n'), ('t', '\t'), ('r', '\r'), ('b', '\b'), ('f', '\f'))
            .Characters(
                "\\",
                ("newline", '\n'),
                ("space", ' '),
                ("tab", '\t'),
                ("return", '\r'),
                ("backspace", '\b'),
                ("formfeed", '\f')
            )
            .With(PrefixOptions.EndsSymbols)
            .LineComment(";")
            .LineComment("#!")
            .FormComment("#_")
            .Syntax("#\"", ReadRegex)
            .Syntax("#(", ReadFunction)
            .Syntax("##", ReadSymbolicValue)
            .Syntax("^", Annotated.Read)
            .With(PrefixOptions.EndsSymbols);

        Readtable table = clojure.Readtable;
        table.Tokens = table.Tokens with
        {
            Numbers = ReadNumber,
            Colons = ColonSyntax.KeywordPrefix,
            DotIsSymbol = true,
        };
        return clojure.Build();
    }

    // Whatever starts with a digit is a number: 1/2, 0xFF, 2r101, 1N, 1.5M. Clojure will give it its value.
    private static LispLiteral? ReadNumber(ReadOnlySpan<char> token, ReaderOptions options) =>
        token is [>= '0' and <= '9', ..] or ['+' or '-', >= '0' and <= '9', ..]
            ? new LispLiteral(LiteralKind.Number, token.ToString())
            : null;

    private static Datum ReadRegex(LispReader reader)
    {
        while (reader.ReadChar() is { } next)
        {
            if (next.Value == '"')
                return AsWritten(reader);
            if (next.Value == '\\')
                reader.ReadChar();
        }

        return reader.Report(new Diagnostic("CLJ2", "this regular expression is never closed"));
    }

    // In a template, its % would need names of their own.
    private static Datum ReadFunction(LispReader reader) =>
        reader.BackquoteDepth > 0
            ? reader.Report(
                new Diagnostic("CLJ3", "this sample does not read #( in a syntax-quote", "write (fn* [x#] ...)")
            )
            : new LispTagged("#(", reader.ReadDelimitedList(')'), ")");

    // ##Inf, ##-Inf and ##NaN.
    private static LispLiteral ReadSymbolicValue(LispReader reader)
    {
        reader.ReadToken();
        return AsWritten(reader);
    }

    private static LispLiteral AsWritten(LispReader reader) =>
        new(LiteralKind.Verbatim, reader.GetText(reader.MacroStart).ToString());
}
