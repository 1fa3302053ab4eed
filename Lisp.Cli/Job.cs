namespace Lisp.Cli;

/// <summary>
/// What one run of a command has to work with. <paramref name="Named"/> are the sources on the command line.
/// </summary>
internal sealed record Job(Terminal Terminal, Source[] Named, Dialect? Dialect, string[] Macros, ReaderOptions Options)
{
    public Source[] Sources => Named.Length > 0 ? Named : [Source.OfStandardInput(Terminal)];

    /// <summary>Works on each source in turn. An error ends the work on that one alone.</summary>
    public void ForEach(Action<Source, Opened> work)
    {
        foreach (Source source in Sources)
            Use(source, input => work(source, input));
    }

    public void ForEachText(Action<SourceText, ReaderOptions> work) =>
        ForEach((_, input) => work(input.Load(), input.Options));

    public void Use(Source source, Action<Opened> work)
    {
        if (source.Use(this, work) is { } error)
            Terminal.Report(error);
    }

    public ReaderOptions OptionsFor(Dialect dialect, ReaderOptions options)
    {
        if (Macros.Length == 0)
            return options with { Dialect = dialect };
        Readtable table = dialect.Readtable.Copy();
        Array.ForEach(Macros, table.Declare);
        return options with { Dialect = dialect, Readtable = table.Freeze() };
    }
}
