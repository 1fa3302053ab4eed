using System.Text;

namespace Lisp.Reader;

/// <summary>
/// An encoding without state. Its tables are .NET's, corrected where those follow Windows rather than the standard.
/// </summary>
internal sealed class TableDecoder : CharacterDecoder
{
    private const int LongestCharacter = 4;
    private const int EucJp = 51932;

    private readonly Dictionary<long, string?> _known = [];
    private readonly Encoding _encoding;
    private readonly Encoding _strict;
    private readonly int _unit;

    public TableDecoder(Encoding encoding)
    {
        _encoding = encoding;
        _strict = Replacing(encoding, "\uFFFF\uFFFF\uFFFF");
        _unit = encoding.GetByteCount("a");
        foreach ((int bytes, char character) in CorrectionsOf(encoding))
            _known[KeyOf(bytes)] = character.ToString();
    }

    public override int Next(ReadOnlySpan<byte> bytes, bool isAll, out string text)
    {
        // The key is the bytes, after a one that marks their number.
        long key = 1;
        for (int length = 1; length <= (_encoding.IsSingleByte ? 1 : LongestCharacter); length++)
        {
            text = "";
            if (length > bytes.Length && !isAll)
                return 0;

            // No line end, space, quote or parenthesis is ever part of another character.
            if (length > bytes.Length || (length > 1 && _unit == 1 && bytes[length - 1] < '0'))
                break;
            key = (key << 8) | bytes[length - 1];
            if (!_known.TryGetValue(key, out string? found))
            {
                // There are too many long sequences that are not valid to remember them.
                found = Decode(bytes[..length]);
                if (found is not null || length < 3)
                    _known[key] = found;
            }

            if (found is not null)
            {
                text = found;
                return length;
            }
        }

        text = Invalid(_unit == 1 ? bytes[0] : (byte)0);
        return Math.Min(_unit, bytes.Length);
    }

    private static long KeyOf(int bytes) =>
        bytes switch
        {
            > 0xFFFF => 0x1_00_00_00 + bytes,
            > 0xFF => 0x1_00_00 + bytes,
            _ => 0x1_00 + bytes,
        };

    // What iconv gives, but that 5C and 7E of Shift JIS stay ASCII, as programs need.
    private static (int Bytes, char Character)[] CorrectionsOf(Encoding encoding) =>
        encoding.CodePage switch
        {
            EucJp =>
            [
                (0xA1C1, '〜'),
                (0xA1C2, '‖'),
                (0xA1DD, '−'),
                (0xA1F1, '¢'),
                (0xA1F2, '£'),
                (0xA2CC, '¬'),
                (0x8FA2B7, '～'),
                (0x8FA2F1, '№'),
            ],
            932 when EncodingNames.IsShiftJis(encoding) =>
            [
                (0x8160, '〜'),
                (0x8161, '‖'),
                (0x817C, '−'),
                (0x8191, '¢'),
                (0x8192, '£'),
                (0x81CA, '¬'),
            ],
            51949 => [(0xB4D3, '닒'), (0xA2E8, '㉾')],
            21866 => [(0xAE, '╝'), (0xBE, '╬')],
            28597 => [(0xA1, '‘'), (0xA2, '’'), (0xA4, '€'), (0xA5, '₯'), (0xAA, '\u037A')],
            28598 => [(0xAF, '¯'), (0xFD, '\u200E'), (0xFE, '\u200F')],
            _ => [],
        };

    private static string? OneCharacter(string text) =>
        text.Length == 1 || (text is [var high, var low] && char.IsSurrogatePair(high, low)) ? text : null;

    private string? Decode(ReadOnlySpan<byte> bytes)
    {
        // .NET has JIS X 0212 only in another code page, which drops the 8F and the last byte's top bit.
        if (_encoding.CodePage == EucJp && bytes[0] == 0x8F)
        {
            return bytes is [_, > 0xA0, > 0xA0]
                ? new TableDecoder(CodePagesEncodingProvider.Instance.GetEncoding(20932)!).Decode([
                    bytes[1],
                    (byte)(bytes[2] & 0x7F),
                ])
                : null;
        }

        if (OneCharacter(_strict.GetString(bytes)) is { } exact)
            return exact;

        // A character that Windows' tables hold twice has its second code only among the best fits.
        return
            _encoding.CodePage is 932 or 950
            && bytes.Length == 2
            && CodePagesEncodingProvider.Instance.GetEncoding(_encoding.CodePage)!.GetString(bytes)
                is [not ('?' or '・')] second
            ? second
            : null;
    }
}
