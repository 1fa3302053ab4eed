using System.Globalization;
using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Reads a long program a stretch at a time, so that only one is held. A stretch ends before a line that starts with a
/// parenthesis, if reading it shows that no form is open there; otherwise it grows. In a Scheme any form may bear on
/// any other, so that is read whole.
/// </summary>
internal sealed class Stretches(ReaderOptions? options, Expander? expander, ExpansionStyle style)
{
    // A stretch stays off the heap of large objects.
    private const int LongestWhole = 2 << 20,
        Length = 30_000;

    private readonly ReaderOptions _given = options ?? expander?.Dialect ?? Dialect.CommonLisp;
    private ProgramText? _last;
    private int _errors;

    public IEnumerable<ProgramText> Of(string text)
    {
        // A user's handler may remember what it has read.
        int length = text.Length > LongestWhole && new Shortcuts(_given).IsStandard ? Length : text.Length;
        for (int start = 0, end = -1; end < text.Length && _last?.HasStopped != true; )
        {
            end =
                length < text.Length - start
                && text.IndexOf("\n(", start + length, StringComparison.Ordinal) is >= 0 and int cut
                    ? cut + 1
                    : text.Length;
            if (Read(text[start..end], isLast: end == text.Length) is { } stretch)
            {
                yield return stretch;
                (start, length) = (end, Length);
            }
            else
            {
                length = 2 * (end - start);
            }
        }
    }

    public IEnumerable<(SourceText Text, ProgramText Program)> Of(Stream stream)
    {
        using var held = new MemoryStream();
        bool isAll = Fill(held, stream, LongestWhole);
        Encoding? encoding = isAll || _given.Dialect.Quasiquote.CountsLevels ? null : EncodingToCut(held);
        for (int start = 0, length = encoding is null ? int.MaxValue : Length; _last?.HasStopped != true; )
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
                _last is null ? _given.Encoding : encoding
            );
            if ((isLast || count > 0) && Read(text.Text, isLast) is { } stretch)
            {
                yield return (text, stretch);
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

    /// <summary>The encoding, unless it is unknown or what a byte means in it depends on earlier lines.</summary>
    private Encoding? EncodingToCut(MemoryStream held)
    {
        const int EucJp = 51932,
            Gb18030 = 54936,
            Utf8 = 65001;
        try
        {
            // A name that is unknown is an error only beyond ASCII.
            byte[] head = [.. held.GetBuffer().AsSpan(0, 4096), 0x80];
            Encoding encoding = SourceText.Load(new MemoryStream(head), _given.Encoding).Encoding;
            return encoding.CodePage is < 50_000 or EucJp or Gb18030 or Utf8 ? encoding : null;
        }
        catch (LispException)
        {
            return null;
        }
    }

    /// <summary>The next stretch, or null if the program cannot be cut at the end of this text.</summary>
    private ProgramText? Read(string text, bool isLast)
    {
        if (!isLast && LineEnds.HasLoneReturn(text))
            return null;
        ReaderOptions rest = _last is null
            ? _given
            : _given with
            {
                Start = _last.Tree.Nodes[^1].Span.End,
                MaxErrors = _given.MaxErrors - _errors,
            };
        var stretch = new ProgramText(text, rest, expander, style) { IsLast = isLast };
        Diagnostic[] errors = [.. stretch.Tree.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)];
        if (!isLast && Array.Exists(errors, error => error.IsIncomplete))
            return null;
        if (!isLast && errors.Length > 0 && !stretch.HasStopped && stretch.Tree.Nodes[^1].Kind != SyntaxKind.Whitespace)
            return null;
        if (_errors > 0 && errors is [.., { Code: DiagnosticCodes.TooManyErrors } last])
            stretch.Reword(
                last,
                last.Message.Replace(Count(rest.MaxErrors), Count(_given.MaxErrors), StringComparison.Ordinal)
            );
        _errors += errors.Length;
        return _last = stretch;

        static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);
    }
}
