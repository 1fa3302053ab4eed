namespace Lisp.Backquote;

/// <summary>
/// The fast path of <see cref="LispSource.Check"/>. Most text has nothing wrong with it, and to show that takes no
/// nodes and only one form at a time.
/// </summary>
internal static class QuickCheck
{
    /// <summary>Where a text ends, if there is surely nothing to report about it. Otherwise null.</summary>
    public static SourcePosition? EndOfFlawless(string text, ReaderOptions options)
    {
        if (
            !SourcePart.HasStandardSyntax(options)
            || !ReferenceEquals(options.Dialect, Dialect.CommonLisp)
            || SourceChecks.MayHaveLookAlike(text)
        )
            return null;
        using var reader = new LispReader(text, options with { Recover = false, ReadEval = ReadTimeEval.Keep });
        try
        {
            for (int start = 0, end; reader.TryReadItem(out Datum? form); start = end)
            {
                end = (int)(reader.Offset - options.Start.Offset);
                ReadOnlySpan<char> written = text.AsSpan(start..end);
                if (form is not null && written.ContainsAny('`', ',') && !IsFlawless(form, written))
                    return null;
            }

            return reader.Diagnostics.Count == 0 ? reader.GetPosition(reader.Offset) : null;
        }
        catch (LispException)
        {
            return null;
        }
    }

    private static bool IsFlawless(Datum form, ReadOnlySpan<char> text)
    {
        if (
            text.Contains(",.", StringComparison.Ordinal) && form.DescendantsAndSelf().Any(SourceChecks.ModifiesLiteral)
        )
            return false;
        if (!text.Contains('`'))
            return true;

        // A label could hide a cycle, and like a vector's length make a part be walked many times.
        if (SyntaxNodeExtensions.MayHaveLabel(text))
            return false;
        var pending = new Stack<Datum>([form]);
        while (pending.TryPop(out Datum? part))
        {
            for (; part is Cons cell; part = cell.Cdr)
            {
                if (cell.Car is not LispSymbol)
                    pending.Push(cell.Car);
            }

            if (part is Backquoted && Operands.HasComma(Expander.CommonLisp.Expand(part)))
                return false;
            foreach (Datum inner in part is Backquoted or LispSymbol ? [] : part.Parts)
                pending.Push(inner);
        }

        return true;
    }
}
