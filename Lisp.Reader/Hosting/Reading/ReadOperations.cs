namespace Lisp.Reader;

/// <summary>
/// The kinds of reading that a host asks for. Each gives one of the host's objects, wrapped, or null if there is none.
/// </summary>
internal static class ReadOperations
{
    /// <summary>
    /// What is suppressed is nil. As in SBCL and ECL, one whitespace character after any object is consumed.
    /// </summary>
    public static Datum? Object(LispReader reader, bool preserveWhitespace)
    {
        if (!reader.TryRead(out Datum? datum))
            return null;
        if (!preserveWhitespace && !reader.IsInHandler && IsAtWhitespace(reader))
            reader.ReadChar();
        return reader.IsSuppressed ? LispSymbol.Nil : datum;
    }

    /// <summary>The same, where the end of the input is an error.</summary>
    public static Datum RequiredObject(LispReader reader, bool preserveWhitespace) =>
        Object(reader, preserveWhitespace) ?? reader.Read();

    public static Datum DelimitedList(LispReader reader, LispCharacter closer)
    {
        IReadOnlyList<Datum> items = reader.ReadDelimitedList(closer);
        return reader.IsSuppressed ? LispSymbol.Nil : reader.Settings.Host!.Adopt(Datum.List(items));
    }

    public static Datum? Call(LispReader reader, Func<LispReader, Datum?> handler)
    {
        Datum? datum = reader.IsInHandler ? handler(reader) : reader.AsForm(() => handler(reader));
        return datum is null ? null : reader.Settings.Host!.Adopt(datum);
    }

    private static bool IsAtWhitespace(LispReader reader)
    {
        // To read a CR is to look for an LF after it, which may never come.
        int next = reader.PeekAtHand();
        if (next == '\r' && !reader.Options.KeepLineEnds && !reader.HasAtHand(2))
            return false;
        return next >= 0 && reader.Readtable.At(next).Syntax == SyntaxType.Whitespace;
    }
}
