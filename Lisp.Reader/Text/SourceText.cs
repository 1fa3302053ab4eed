using System.Text;
using System.Text.Unicode;

namespace Lisp.Reader;

/// <summary>
/// The whole text of a file, and what is needed to write it back as it was saved.
/// A byte that is not valid in the encoding is held as a lone surrogate.
/// </summary>
public sealed class SourceText
{
    private readonly ReadOnlyMemory<byte> _bytes;

    private SourceText(ArraySegment<byte> bytes, Encoding? encoding)
    {
        var source = new StreamSource(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), encoding);
        var text = new StringBuilder(bytes.Count);
        var chunk = new char[4096];
        for (int count = source.Read(chunk); count > 0; count = source.Read(chunk))
            text.Append(chunk, 0, count);
        Text = text.ToString();
        Encoding = source.Encoding!;
        HasByteOrderMark = source.HasByteOrderMark;
        _bytes = bytes;
    }

    /// <summary>The text, with its own line ends and without a byte-order mark.</summary>
    public string Text { get; }

    /// <summary>The encoding that it was read in.</summary>
    public Encoding Encoding { get; }

    /// <summary>Whether the file starts with a byte-order mark.</summary>
    public bool HasByteOrderMark { get; }

    /// <summary>
    /// Reads a stream to its end, choosing the encoding as <see cref="ReaderOptions.Encoding"/> describes.
    /// </summary>
    /// <exception cref="LispException">
    /// A <c>coding:</c> comment names an unknown encoding, and the text is not all ASCII.
    /// </exception>
    public static SourceText Load(Stream stream, Encoding? encoding = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return new SourceText(new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length), encoding);
    }

    /// <summary>The encoding with this IANA or Emacs name, legacy code pages included; or null.</summary>
    public static Encoding? FindEncoding(string name) =>
        EncodingNames.Find(name ?? throw new ArgumentNullException(nameof(name)));

    /// <summary>
    /// The bytes of a new text, saved as this one was. A character that this text has too keeps its bytes, valid or
    /// not.
    /// </summary>
    /// <exception cref="LispException">The encoding cannot hold one of the characters.</exception>
    public byte[] Encode(string text) =>
        EncodeEdits([new TextEdit(0, Text.Length, text ?? throw new ArgumentNullException(nameof(text)))]);

    /// <summary>
    /// The file's own bytes, with some stretches of its text replaced. Every byte outside those is copied.
    /// </summary>
    /// <param name="edits">The edits, in the order of the text and without overlap.</param>
    /// <exception cref="LispException">The encoding cannot hold one of the new characters.</exception>
    public byte[] EncodeEdits(IReadOnlyList<TextEdit> edits)
    {
        string wanted = TextEdit.Apply(Text, edits);
        int mark = HasByteOrderMark ? Encoding.Preamble.Length : 0;

        // Valid UTF-8 has one spelling for each character.
        bool isValidUtf8 = Encoding.CodePage == Encoding.UTF8.CodePage && Utf8.IsValid(_bytes.Span);
        if (isValidUtf8 && !wanted.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF') && !wanted.StartsWith('\uFEFF'))
            return [.. _bytes.Span[..mark], .. Encoding.UTF8.GetBytes(wanted)];
        byte[] bytes = [.. _bytes.Span[..mark], .. new BytePatcher(_bytes[mark..], Encoding).Apply(edits)];

        // Whatever went wrong, it shows in reading the bytes back.
        string found = new SourceText(bytes, Encoding).Text;
        int same = wanted.AsSpan().CommonPrefixLength(found);
        return found == wanted
            ? bytes
            : throw new LispException(
                new TextMap(wanted).Place(
                    Problems.CannotEncode(Encoding.WebName),
                    same,
                    Math.Min(same + 1, wanted.Length)
                )
            );
    }
}
