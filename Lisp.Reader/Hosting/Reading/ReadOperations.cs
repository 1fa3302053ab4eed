namespace Lisp.Reader;

/// <summary>The kinds of reading that a host asks for. Each gives null if there is no object.</summary>
internal static class ReadOperations
{
    /// <summary>
    /// What is suppressed is nil. As in SBCL and ECL, one whitespace character after any object is consumed.
    /// </summary>
    public static Datum? Object(LispReader reader, bool preserveWhitespace)
    {
        if (!reader.TryRead(out Datum? datum))
            return null;
        if (
            !preserveWhitespace
            && !reader.IsInHandler
            && reader.Core.Input.PeekAtHand() is >= 0 and int next
            && reader.Readtable.At(next).Syntax == SyntaxType.Whitespace
        )
            reader.ReadChar();
        return reader.IsSuppressed ? LispSymbol.Nil : datum;
    }

    public static Datum? DelimitedList(LispReader reader, LispCharacter closer) =>
        reader.ReadDelimitedList(closer) is var items && reader.IsSuppressed ? LispSymbol.Nil : Datum.List(items);

    public static Datum? Call(LispReader reader, Func<LispReader, Datum?> handler) =>
        reader.IsInHandler ? handler(reader) : reader.Core.Forms.AsForm(() => handler(reader));
}
