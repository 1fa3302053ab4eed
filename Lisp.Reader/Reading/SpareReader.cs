namespace Lisp.Reader;

/// <summary>
/// A reader for one call of <c>Parse</c> or its kin. Making its parts takes longer than reading a short form, so each
/// thread keeps one.
/// </summary>
internal static class SpareReader
{
    private static readonly MemorySource NoText = new(default);

    [ThreadStatic]
    private static LispReader? t_spare;

    public static LispReader Take(string text, ReaderOptions? options)
    {
        var source = new MemorySource((text ?? throw new ArgumentNullException(nameof(text))).AsMemory());

        // The callers have no way to hand over a list of diagnostics.
        options = options is { Recover: true } ? options with { Recover = false } : options ?? ReaderOptions.Default;

        // A user's handler might keep the reader that it is given.
        if (t_spare is not { } spare || !options.Readtable.IsStandard)
            return new LispReader(source, options);
        t_spare = null;
        spare.Restart(source, options);
        return spare;
    }

    public static void Return(LispReader reader)
    {
        if (!reader.Readtable.IsStandard)
        {
            reader.Dispose();
            return;
        }

        // It lets go of the caller's text and symbols.
        reader.Restart(NoText, ReaderOptions.Default);
        t_spare = reader;
    }
}
