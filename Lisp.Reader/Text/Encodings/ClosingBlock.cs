using System.Text;
using System.Text.RegularExpressions;

namespace Lisp.Reader;

/// <summary>
/// The end of a file, where Emacs looks for a block that names its encoding:
/// <code>
/// ;; Local Variables:
/// ;; coding: latin-1
/// ;; End:
/// </code>
/// </summary>
internal sealed partial class ClosingBlock
{
    // How far from the end Emacs looks.
    private const int Reach = 3072;

    // The last bytes so far, after zeros for as long as there are fewer.
    private readonly byte[] _last = new byte[Reach];
    private bool _isPlainAscii = true;

    /// <summary>What a file's block declares. The stream must be able to seek, and is left where it was.</summary>
    public static Declaration? Find(Stream stream, long start)
    {
        long position = stream.Position;
        stream.Position = Math.Max(start, stream.Length - Reach);
        byte[] last = new byte[Reach];
        int count = stream.ReadAtLeast(last, Reach, throwOnEndOfStream: false);
        stream.Position = position;
        return Find(last.AsSpan(0, count));
    }

    /// <summary>Notes the next bytes of a stream that cannot seek.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        _isPlainAscii = _isPlainAscii && EncodingNames.IsPlainAscii(bytes);
        ReadOnlySpan<byte> added = bytes[Math.Max(bytes.Length - Reach, 0)..];
        _last.AsSpan(added.Length).CopyTo(_last);
        added.CopyTo(_last.AsSpan(Reach - added.Length));
    }

    /// <summary>
    /// The error if the bytes end in a declaration, under which they would not have been read as UTF-8.
    /// </summary>
    public Diagnostic? FindTooLate()
    {
        if (Find(_last) is not { } late || late.Encoding?.CodePage == Encoding.UTF8.CodePage)
            return null;
        bool makesNoDifference =
            _isPlainAscii && EncodingNames.ReadsAsAscii(late.Name, _last.AsSpan().TrimStart((byte)0));
        return makesNoDifference ? null : AtStart(late.Unknown ?? Problems.EncodingNamedTooLate(late.Name));
    }

    // The block's own line is not known without reading all that is before it.
    private static Diagnostic AtStart(Diagnostic problem) => problem with { Span = new(new(0, 1, 1), new(0, 1, 1)) };

    private static Declaration? Find(ReadOnlySpan<byte> last)
    {
        if (
            last.IndexOf("coding"u8) < 0
            || Block().Match(Encoding.Latin1.GetString(last)) is not { Success: true } block
        )
            return null;
        return Declaration.Of(block.Groups["name"].Value, AtStart);
    }

    // Every line of the block has the prefix and the suffix of its first.
    [GeneratedRegex(
        @"[\r\n](?<prefix>[^\r\n]{0,80}?)[ \t]*Local Variables:[ \t]*(?<suffix>[^\r\n]*)"
            + @"((?>[\r\n]+)(?!\k<prefix>[ \t]*End *:)(?>[^\r\n]+))*?"
            + @"[\r\n]+\k<prefix>[ \t]*coding[ \t]*:[ \t]*(?<name>[^ \t\r\n!]+)!?[ \t]*\k<suffix>[\r\n]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Block();
}
