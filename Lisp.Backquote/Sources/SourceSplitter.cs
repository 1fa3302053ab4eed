using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Reads a long program a part at a time, so that only one is held. A part ends before a line that starts with a
/// parenthesis, if reading it shows that no form is open there; otherwise it grows.
/// </summary>
/// <param name="given">How the program is read.</param>
/// <param name="maySplit">False where any form may bear on any other, so that the program must be held whole.</param>
internal sealed class SourceSplitter(ReaderOptions given, bool maySplit)
{
    // A part stays off the heap of large objects.
    private const int LongestWhole = 250_000,
        Length = 30_000;

    // So much of each end of a file shows what encoding it declares.
    private const int Sample = 4096;

    // The options for the rest, once a part has been read.
    private ReaderOptions? _rest;
    private bool _hasStopped;
    private (SymbolTable? Table, long Until) _symbols;

    /// <summary>Is shown each part's text first. If it gives the position of the end, the part is left out.</summary>
    public Func<string, ReaderOptions, SourcePosition?>? Skip { get; init; }

    public IEnumerable<SourcePart> Of(string text)
    {
        var limits = new ProgramLimits(text.Length, given.MaxErrors);

        // A user's handler may remember what it has read.
        int length =
            text.Length > LongestWhole && maySplit && SourcePart.HasStandardSyntax(given) ? Length : text.Length;
        for (int start = 0, end = -1; end < text.Length && !_hasStopped; )
        {
            end =
                length < text.Length - start
                && text.IndexOf("\n(", start + length, StringComparison.Ordinal) is >= 0 and int cut
                    ? cut + 1
                    : text.Length;
            if (TryRead(text[start..end], isLast: end == text.Length, limits, out SourcePart? part))
            {
                if (part is not null)
                    yield return part;
                (start, length) = (end, Length);
            }
            else
            {
                length = 2 * (end - start);
            }
        }
    }

    public IEnumerable<(SourceText Text, SourcePart Part)> Of(Stream stream)
    {
        using var held = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, 2 * LongestWhole) : 0);
        bool isAll = Fill(held, stream, LongestWhole);
        var limits = new ProgramLimits(
            isAll ? held.Length
                : stream.CanSeek ? stream.Length
                : int.MaxValue,
            given.MaxErrors
        );
        Encoding? encoding = isAll || !maySplit ? null : EncodingToCut(held, stream);
        for (int start = 0, length = encoding is null ? int.MaxValue : Length; !_hasStopped; )
        {
            if (!isAll && held.Length - start < length)
            {
                held.GetBuffer().AsSpan(start..(int)held.Length).CopyTo(held.GetBuffer());
                held.SetLength(held.Length - start);
                (start, isAll) = (0, Fill(held, stream, Math.Max(length, LongestWhole)));
            }

            bool isLast = isAll && held.Length - start <= length;
            int count = isLast ? (int)held.Length - start : FindCut(held.GetBuffer().AsSpan(start, length), encoding!);
            SourceText text = SourceText.Load(
                new MemoryStream(held.GetBuffer(), start, count),
                encoding ?? given.Encoding
            );
            if ((isLast || count > 0) && TryRead(text.Text, isLast, limits, out SourcePart? part))
            {
                if (part is not null)
                    yield return (text, part);
                if (isLast)
                    yield break;
                (start, length) = (start + count, Length);
            }
            else
            {
                length = (int)Math.Min(2L * length, int.MaxValue);
            }
        }
    }

    /// <summary>Reads until so many bytes are held. Says whether the stream has ended.</summary>
    private static bool Fill(MemoryStream held, Stream stream, int wanted)
    {
        byte[] chunk = new byte[16_000];
        held.Position = held.Length;
        while (held.Length < wanted)
        {
            int count = stream.Read(chunk, 0, chunk.Length);
            if (count == 0)
                return true;
            held.Write(chunk, 0, count);
        }

        return false;
    }

    /// <summary>The start of the last line that starts with a parenthesis, or zero.</summary>
    private static int FindCut(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        byte[] wanted = encoding.GetBytes("\n(");
        int unit = wanted.Length / 2;
        return bytes.LastIndexOf(wanted) is >= 0 and int at && at % unit == 0 ? at + unit : 0;
    }

    /// <summary>The end of a long stream, or nothing if it cannot seek.</summary>
    private static byte[] LastBytesOf(Stream stream)
    {
        if (!stream.CanSeek)
            return [];
        long position = stream.Position;
        byte[] last = new byte[Sample];
        stream.Position = stream.Length - Sample;
        stream.ReadExactly(last);
        stream.Position = position;
        return last;
    }

    /// <summary>The encoding, unless it is unknown or what a byte means in it depends on earlier lines.</summary>
    private Encoding? EncodingToCut(MemoryStream held, Stream stream)
    {
        const int EucJp = 51932,
            Gb18030 = 54936,
            Utf8 = 65001;
        try
        {
            // A name that is unknown is an error only beyond ASCII.
            byte[] head = [.. held.GetBuffer().AsSpan(0, Sample), 0x80, .. LastBytesOf(stream)];
            Encoding encoding = SourceText.Load(new MemoryStream(head), given.Encoding).Encoding;
            return encoding.CodePage is < 50_000 or EucJp or Gb18030 or Utf8 ? encoding : null;
        }
        catch (LispException)
        {
            return null;
        }
    }

    /// <summary>
    /// A table only grows, so text whose data nobody sees is read into one that is dropped now and then.
    /// </summary>
    private ReaderOptions WithOwnSymbols(ReaderOptions rest)
    {
        if (rest.Start.Offset >= _symbols.Until)
            _symbols = (new SymbolTable(), rest.Start.Offset + 8_000_000);
        return rest with
        {
            Symbols = _symbols.Table!,
            TestFeature = rest.TestFeature is { } test ? feature => test(feature.Rewrite(AsGiven)) : null,
        };

        Datum? AsGiven(Datum part) =>
            part is not LispSymbol { IsInterned: true } symbol ? null
            : symbol.Package is null ? rest.Symbols.Intern(symbol.Name)
            : rest.Symbols.Intern(symbol.Name, symbol.Package, symbol.IsInternal);
    }

    /// <summary>Reads the next part, unless the program cannot be cut at the end of this text.</summary>
    private bool TryRead(string text, bool isLast, ProgramLimits limits, out SourcePart? part)
    {
        (ReaderOptions rest, part) = (_rest ?? given, null);
        if (!isLast && LineEnds.HasLoneReturn(text))
            return false;
        if (Skip?.Invoke(text, _rest is null ? rest : WithOwnSymbols(rest)) is { } end)
        {
            _rest = rest with { Start = end };
            return true;
        }

        part = SourcePart.Read(text, rest, limits, isLast);
        if (isLast)
            return true;
        Diagnostic[] errors = [.. part.Tree.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)];
        SyntaxNode last = part.Tree.Nodes[^1];
        bool hasStopped = last.Kind == SyntaxKind.Error && errors is [.., { Kind: DiagnosticKind.Limit }];
        // An error in the last item may be one of a slip that goes on.
        long lastItem = hasStopped
            ? long.MaxValue
            : part.Tree.Nodes.LastOrDefault(node => node.Kind != SyntaxKind.Whitespace)?.StartOffset ?? 0;
        if (
            Array.Exists(errors, error => error.IsIncomplete || error.Span?.Start.Offset >= lastItem)
            || !(hasStopped || last.Kind == SyntaxKind.Whitespace)
        )
            return false;
        (_rest, _hasStopped) = (
            rest with
            {
                Start = last.Span.End,
                MaxErrors = Math.Max(rest.MaxErrors - errors.Length, 0),
            },
            hasStopped
        );
        return true;
    }
}
