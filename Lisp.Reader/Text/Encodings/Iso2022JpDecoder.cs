using System.Text;

namespace Lisp.Reader;

/// <summary>
/// ISO-2022-JP. Escape sequences choose among the character sets that EUC-JP tells apart by their top bits.
/// </summary>
internal sealed class Iso2022JpDecoder : CharacterDecoder
{
    private const string Ascii = "\e(B";
    private const string Katakana = "\e(I";
    private const string Supplement = "\e$(D";
    private const string ShiftOut = "\x0E";
    private const string ShiftIn = "\x0F";

    private static readonly string[] Escapes = [Ascii, "\e(J", Katakana, "\e$@", "\e$B", Supplement, ShiftOut, ShiftIn];

    private readonly TableDecoder _euc = new(CodePagesEncodingProvider.Instance.GetEncoding(51932)!);
    private string _set = Ascii;
    private bool _isShiftedOut;

    public override string Shift => _isShiftedOut ? _set + ShiftOut : _set;

    public override string AsciiShift => Ascii;

    public override int Next(ReadOnlySpan<byte> bytes, bool isAll, out string text)
    {
        text = "";
        string head =
            bytes[0] < ' ' ? Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, Supplement.Length)]) : " ";
        if (Array.Find(Escapes, escape => head.StartsWith(escape, StringComparison.Ordinal)) is { } found)
        {
            if (found[0] == '\e')
                _set = found;
            else
                _isShiftedOut = found == ShiftOut;
            return found.Length;
        }

        bool isKatakana = _isShiftedOut || _set == Katakana || bytes[0] > 0x7F;
        bool isWide = !isKatakana && _set[1] == '$' && bytes[0] > ' ';
        bool isCutShort = isWide
            ? bytes.Length < 2
            : Array.Exists(Escapes, escape => escape.StartsWith(head, StringComparison.Ordinal));
        if (isCutShort && !isAll)
            return 0;

        // It chooses a character set that this encoding does not have.
        if (head is ['\e', '$' or '(' or ',' or '.', ..])
        {
            text = Invalid(bytes[0]);
            return 1;
        }

        ReadOnlySpan<byte> euc = bytes switch
        {
            [> 0x20 and var only, ..] when isKatakana => [0x8E, High(only)],
            [var first, > 0x20 and var second, ..] when isWide => _set == Supplement
                ? [0x8F, High(first), High(second)]
                : [High(first), High(second)],
            _ => isWide ? [] : bytes[..1],
        };
        bool isValid = !euc.IsEmpty && _euc.Next(euc, isAll: true, out text) == euc.Length;
        text = isValid ? text : Invalid(bytes[0]);
        return isWide && !euc.IsEmpty ? 2 : 1;

        static byte High(byte value) => (byte)(value | 0x80);
    }
}
