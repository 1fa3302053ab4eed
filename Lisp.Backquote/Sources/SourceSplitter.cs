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
    // A program up to this length is read in one part.
    private const int LongestWhole = 250_000;

    // The usual length of a part, whose text then stays off the heap of large objects.
    private const int PartLength = 30_000;

    // After how many characters the table of symbols for skipped parts is dropped.
    private const int TextPerSymbolTable = 8_000_000;

    // A part may be read twice, and each starts with the given options. A user's handler would notice either.
    private readonly bool _maySplit = maySplit && SourcePart.RunsNoUserCode(given);

    // The options for the rest of the program, once a part has been read.
    private ReaderOptions? _rest;

    // Whether the reader has given up, after too many errors.
    private bool _hasStopped;

    private SymbolTable? _ownSymbols;
    private long _ownSymbolsEnd;

    /// <summary>Is shown each part's text first. If it gives the position of the end, the part is left out.</summary>
    public Func<string, ReaderOptions, SourcePosition?>? Skip { get; init; }

    public IEnumerable<SourcePart> Of(string text)
    {
        var limits = new ProgramLimits(text.Length, given.MaxErrors);
        bool splits = _maySplit && text.Length > LongestWhole;
        int length = splits ? PartLength : text.Length;
        int start = 0;
        while (!_hasStopped)
        {
            int end = FindCut(text, start, length);
            bool isLast = end == text.Length;
            if (!TryRead(text[start..end], isLast, limits, out SourcePart? part))
            {
                length = 2 * (end - start);
                continue;
            }

            if (part is not null)
                yield return part;
            if (isLast)
                yield break;
            start = end;
            length = PartLength;
        }
    }

    public IEnumerable<(SourceText Text, SourcePart Part)> Of(Stream stream)
    {
        using var window = new StreamWindow(stream, LongestWhole);
        window.Fill(LongestWhole);
        var limits = new ProgramLimits(LengthOf(stream, window), given.MaxErrors);
        Encoding? encoding = _maySplit && !window.ReachesEnd ? window.FindStatelessEncoding(given.Encoding) : null;
        if (encoding is null)
            window.FillToEnd();

        int length = encoding is null ? window.Length : PartLength;
        while (!_hasStopped)
        {
            window.Fill(length);
            bool isLast = window.ReachesEnd && window.Length <= length;
            int count = isLast ? window.Length : FindCut(window.Bytes[..length], encoding!);
            SourceText text = window.Decode(count, encoding ?? given.Encoding);
            bool hasCut = isLast || count > 0;
            if (!hasCut || !TryRead(text.Text, isLast, limits, out SourcePart? part))
            {
                length = (int)Math.Min(2L * length, int.MaxValue);
                continue;
            }

            if (part is not null)
                yield return (text, part);
            if (isLast)
                yield break;
            window.Drop(count);
            length = PartLength;
        }
    }

    private static long? LengthOf(Stream stream, StreamWindow window)
    {
        if (window.ReachesEnd)
            return window.Length;
        return stream.CanSeek ? stream.Length : null;
    }

    /// <summary>Where the first line with a parenthesis starts, past some length. Else the end of the text.</summary>
    private static int FindCut(string text, int start, int length)
    {
        if (length >= text.Length - start)
            return text.Length;

        int newLine = text.IndexOf("\n(", start + length, StringComparison.Ordinal);
        return newLine < 0 ? text.Length : newLine + 1;
    }

    /// <summary>Where the last line with a parenthesis starts. Else zero.</summary>
    private static int FindCut(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        byte[] wanted = encoding.GetBytes("\n(");
        int bytesPerCharacter = wanted.Length / 2;
        int newLine = bytes.LastIndexOf(wanted);
        bool isFound = newLine >= 0 && newLine % bytesPerCharacter == 0;
        return isFound ? newLine + bytesPerCharacter : 0;
    }

    /// <summary>
    /// Whether a text ends between two forms. An error in its last one may come from a slip that goes on.
    /// </summary>
    private static bool EndsCleanly(SyntaxTree tree, Diagnostic[] errors)
    {
        long lastItem = tree.Nodes.LastOrDefault(node => node.Kind != SyntaxKind.Whitespace)?.StartOffset ?? 0;
        return tree.Nodes[^1].Kind == SyntaxKind.Whitespace
            && !Array.Exists(errors, error => error.Span?.Start.Offset >= lastItem);
    }

    /// <summary>
    /// A table of symbols only grows, so text whose data nobody sees is read into one that is dropped now and then.
    /// </summary>
    private ReaderOptions WithOwnSymbols(ReaderOptions rest)
    {
        if (_ownSymbols is null || rest.Start.Offset >= _ownSymbolsEnd)
        {
            _ownSymbols = new SymbolTable();
            _ownSymbolsEnd = rest.Start.Offset + TextPerSymbolTable;
        }

        if (rest.TestFeature is not { } test)
            return rest with { Symbols = _ownSymbols };

        // The user's test compares the names of features with symbols from the user's table.
        return rest with
        {
            Symbols = _ownSymbols,
            TestFeature = feature => test(feature.Rewrite(InGivenTable)),
        };
    }

    private LispSymbol? InGivenTable(Datum part)
    {
        if (part is not LispSymbol { IsInterned: true } symbol)
            return null;
        return symbol.Package is null
            ? given.Symbols.Intern(symbol.Name)
            : given.Symbols.Intern(symbol.Name, symbol.Package, symbol.IsInternal);
    }

    /// <summary>
    /// Reads the next part, unless the program cannot be cut at the end of this text. A part that is skipped is null.
    /// </summary>
    private bool TryRead(string text, bool isLast, ProgramLimits limits, out SourcePart? part)
    {
        ReaderOptions rest = _rest ?? given;
        part = null;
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
        if (Array.Exists(errors, error => error.IsIncomplete))
            return false;

        SyntaxNode last = part.Tree.Nodes[^1];
        _hasStopped = last.Kind == SyntaxKind.Error && errors is [.., { Kind: DiagnosticKind.Limit }];
        if (!_hasStopped && !EndsCleanly(part.Tree, errors))
            return false;

        _rest = rest with { Start = last.Span.End, MaxErrors = Math.Max(rest.MaxErrors - errors.Length, 0) };
        return true;
    }
}
