using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Writes data so that the same dialect reads it back equal. A kind of datum that the dialect lacks is written as its
/// own dialect writes it, and an opaque <see cref="HostObject"/> as <c>#&lt;...&gt;</c>.
/// </summary>
public static class LispPrinter
{
    /// <summary>The text of a datum.</summary>
    /// <exception cref="LispException">It is longer than <see cref="PrinterOptions.MaxLength"/>.</exception>
    public static string Print(Datum datum, PrinterOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(datum);
        options ??= PrinterOptions.Default;
        var text = new StringBuilder(256);
        Block? root = new DatumWriter(text, options, SharedObjects.Find(datum, options)).WriteAll(datum);
        string? printed =
            text.Length > options.MaxLength ? null
            : root is null ? text.ToString()
            : new Layout(text.ToString(), options).Run(root);
        return printed ?? throw new LispException(Problems.PrintTooLong(options.MaxLength) with { Subject = datum });
    }

    /// <summary>Writes the text of a datum. On an error nothing is written.</summary>
    /// <inheritdoc cref="Print" path="/exception"/>
    public static void Write(TextWriter writer, Datum datum, PrinterOptions? options = null) =>
        (writer ?? throw new ArgumentNullException(nameof(writer))).Write(Print(datum, options));

    /// <summary>The start of a datum's text, for a message. It is quick whatever the datum's size.</summary>
    public static string Abridge(Datum datum, Dialect dialect, int length = 60)
    {
        ArgumentNullException.ThrowIfNull(datum);
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 3);
        var text = new StringBuilder();
        new DatumWriter(text, new PrinterOptions { Dialect = dialect, MaxLength = length }, null).WriteAll(datum);
        return text.Length <= length ? text.ToString() : $"{text.ToString(0, length - 3)}...";
    }
}
