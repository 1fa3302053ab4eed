using System.Text;

namespace Lisp.Reader;

/// <summary>
/// The whole text of a file, and what is needed to write it back as it was saved.
/// A byte that is not valid in the encoding is held as a lone surrogate.
/// </summary>
public sealed class SourceText
{
    private SourceText(string text, Encoding encoding, bool hasByteOrderMark) => (Text, Encoding, HasByteOrderMark) = (text, encoding, hasByteOrderMark);

    /// <summary>The text, with its own line ends and without a byte-order mark.</summary>
    public string Text { get; }

    /// <summary>The encoding that it was read in.</summary>
    public Encoding Encoding { get; }

    /// <summary>Whether the file starts with a byte-order mark.</summary>
    public bool HasByteOrderMark { get; }

    /// <summary>Reads a stream to its end, choosing the encoding as <see cref="ReaderOptions.Encoding"/> describes.</summary>
    /// <exception cref="LispException">A <c>coding:</c> comment names an unknown encoding.</exception>
    public static SourceText Load(Stream stream, Encoding? encoding = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var source = new StreamSource(stream, encoding);
        var text = new StringBuilder();
        var chunk = new char[4096];
        for (int count; (count = source.Read(chunk)) > 0;)
            text.Append(chunk, 0, count);
        return new SourceText(text.ToString(), source.Encoding!, source.HasByteOrderMark);
    }

    /// <summary>The encoding with this IANA or Emacs name, legacy code pages included; or null.</summary>
    public static Encoding? FindEncoding(string name) => Encodings.Find(name ?? throw new ArgumentNullException(nameof(name)));

    /// <summary>The bytes of a new text, saved as this one was. Bytes that were not valid UTF-8 come back unchanged.</summary>
    /// <exception cref="LispException">The encoding cannot hold one of the characters.</exception>
    public byte[] Encode(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var strict = (Encoding)Encoding.Clone();
        strict.EncoderFallback = EncoderFallback.ExceptionFallback;
        var bytes = new MemoryStream();
        bytes.Write(HasByteOrderMark ? Encoding.Preamble : []);
        int start = 0;
        try
        {
            for (int i = 0; i < text.Length && Encoding.CodePage == Encoding.UTF8.CodePage; i++)
            {
                if (text[i] is >= '\uDC80' and <= '\uDCFF' && (i == 0 || !char.IsHighSurrogate(text[i - 1])))
                {
                    bytes.Write(strict.GetBytes(text, start, i - start));
                    bytes.WriteByte((byte)text[i]);
                    start = i + 1;
                }
            }

            bytes.Write(strict.GetBytes(text, start, text.Length - start));
            return bytes.ToArray();
        }
        catch (EncoderFallbackException failure)
        {
            int at = Math.Clamp(start + failure.Index, 0, text.Length - 1);
            throw new LispException(new TextMap(text).Place(Problems.CannotEncode(Encoding.WebName), at, at + 1), failure);
        }
    }
}
