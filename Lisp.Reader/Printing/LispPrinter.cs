using System.ComponentModel;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Writes data so that the same dialect reads it back equal. Where a readtable has no notation for a datum, that is an
/// error. Only a built-in dialect writes a kind of datum that it lacks, as the dialect that has it does. An opaque
/// <see cref="HostObject"/> is written <c>#&lt;...&gt;</c>.
/// </summary>
public static class LispPrinter
{
    /// <summary>The text of a datum.</summary>
    /// <exception cref="LispException">
    /// It is longer than <see cref="PrinterOptions.MaxLength"/>, or the readtable could not read it back.
    /// </exception>
    public static string Print(Datum datum, PrinterOptions? options = null) => LayOut(datum, options, null);

    /// <summary>
    /// The text of a datum in pieces. Each object that has one of the <see cref="PrinterOptions.Spellings"/> is a piece
    /// of its own, so that a caller can write something else in the room that the layout has left for it.
    /// </summary>
    /// <returns>The pieces in order, each with its object if it is a spelling.</returns>
    /// <inheritdoc cref="Print" path="/exception"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IReadOnlyList<(string Text, Datum? Spelled)> PrintPieces(Datum datum, PrinterOptions options)
    {
        var spelled = new List<(Datum Datum, int Start)>();
        string text = LayOut(datum, options, spelled);
        var pieces = new List<(string Text, Datum? Spelled)>();
        int done = 0;
        foreach ((Datum part, int start) in spelled)
        {
            pieces.Add((text[done..start], null));
            pieces.Add((options.Spellings![part], part));
            done = start + pieces[^1].Text.Length;
        }

        pieces.Add((text[done..], null));
        return pieces.FindAll(piece => piece is not ("", null));
    }

    /// <summary>Writes the text of a datum. On an error nothing is written.</summary>
    /// <inheritdoc cref="Print" path="/exception"/>
    public static void Write(TextWriter writer, Datum datum, PrinterOptions? options = null) =>
        (writer ?? throw new ArgumentNullException(nameof(writer))).Write(Print(datum, options));

    /// <summary>The start of a datum's text, for a message. It is quick whatever the datum's size.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string Abridge(Datum datum, Dialect dialect, int length = 60)
    {
        ArgumentNullException.ThrowIfNull(datum);
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 3);
        var text = new StringBuilder();
        new DatumWriter(text, new PrinterOptions { Dialect = dialect, MaxLength = length }, null, null).WriteAll(datum);
        return text.Length <= length ? text.ToString() : $"{text.ToString(0, length - 3)}...";
    }

    /// <summary>The text. If there is a list for them, each spelling's object and offset are added to it.</summary>
    private static string LayOut(Datum datum, PrinterOptions? options, List<(Datum Datum, int Start)>? spelled)
    {
        ArgumentNullException.ThrowIfNull(datum);
        options ??= PrinterOptions.Default;
        var text = new StringBuilder(256);
        var proof = Proofreader.For(options);
        HashSet<Datum>? shared = SharedObjects.Find(datum, options, proof);
        Block? root = new DatumWriter(text, options, shared, proof) { Spelled = spelled }.WriteAll(datum);
        string? printed = null;
        if (text.Length <= options.MaxLength)
            printed = root is null ? text.ToString() : new Layout(text.ToString(), options, spelled).Run(root);
        return printed ?? throw new LispException(Problems.PrintTooLong(options.MaxLength) with { Subject = datum });
    }
}
