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
        bool isPlainCommonLisp =
            SourcePart.HasStandardSyntax(options) && ReferenceEquals(options.Dialect, Dialect.CommonLisp);
        if (!isPlainCommonLisp || SourceChecks.MayHaveLookAlike(text))
            return null;
        using var reader = new LispReader(text, options with { Recover = false, ReadEval = ReadTimeEval.Keep });
        try
        {
            int start = 0;
            while (reader.TryReadItem(out Datum? form))
            {
                int end = (int)(reader.Offset - options.Start.Offset);
                ReadOnlySpan<char> written = text.AsSpan(start..end);
                bool mayHaveTemplate = written.ContainsAny('`', ',');
                if (form is not null && mayHaveTemplate && !IsFlawless(form, written))
                    return null;
                start = end;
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
        bool hasCommaDot = text.Contains(",.", StringComparison.Ordinal);
        if (hasCommaDot && form.DescendantsAndSelf().Any(SourceChecks.ModifiesLiteral))
            return false;
        if (!text.Contains('`'))
            return true;

        // With #1= the walk below might never end, and with #1000(x) it might take very long.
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
            if (part is Backquoted or LispSymbol)
                continue;
            foreach (Datum inner in part.Parts)
                pending.Push(inner);
        }

        return true;
    }
}
