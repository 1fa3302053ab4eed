using System.Globalization;

namespace Lisp.Cli;

internal static class ReadCommand
{
    public static void Run(Job job, bool countOnly, bool asJson)
    {
        if (countOnly && asJson)
            throw new UsageException("--count prints only a number, so it cannot go with --format json.");

        long count = 0;
        job.ForEach(
            (source, input) =>
            {
                using var reader = new LispReader(input.Stream, input.Options with { Recover = asJson });
                try
                {
                    if (asJson)
                        Json.WriteTree(job.Terminal, source.Name, reader);
                    else
                        count += Read(reader, countOnly ? null : job.Terminal.Out);
                }
                finally
                {
                    job.Terminal.Report(input.Advice.Amend(reader.Diagnostics));
                }
            }
        );
        if (countOnly && !job.Terminal.HasFailed)
            job.Terminal.Out.WriteLine(count.ToString(CultureInfo.InvariantCulture));
    }

    private static long Read(LispReader reader, TextWriter? output)
    {
        var printing = new PrinterOptions
        {
            Dialect = reader.Options.DialectInForce,
            DefaultFloatFormat = reader.Options.DefaultFloatFormat,
        };
        long count = 0;
        while (reader.TryRead(out Datum? datum))
        {
            output?.WriteLine(LispPrinter.Print(datum, printing));
            count++;
        }

        return count;
    }
}
