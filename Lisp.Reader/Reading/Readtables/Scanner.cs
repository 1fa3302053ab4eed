using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lisp.Reader;

/// <summary>
/// The vector scans that one state of a readtable allows. Each only finds how far the plain case goes;
/// the character that stops it is always looked up in the table.
/// </summary>
internal sealed class Scanner
{
    private readonly AsciiSet _blank;
    private readonly AsciiSet _plain;
    private readonly Vector128<byte> _firstFolded;
    private readonly Vector128<byte> _foldedCount;
    private readonly int[] _otherBlanks;
    private readonly bool[] _startsSymbol = new bool[128];
    private readonly bool[] _endsToken = new bool[128];

    public Scanner(Readtable table)
    {
        _blank = new AsciiSet(c => table.At(c).Syntax == SyntaxType.Whitespace);
        _plain = new AsciiSet(c =>
            table.ContinuesToken(c)
            && (c != ':' || table.Tokens.Colons == ColonSyntax.Constituent)
            && !(table.Case == ReadtableCase.Invert && char.IsAsciiLetter(c))
        );
        _firstFolded = Vector128.Create((byte)(table.Case == ReadtableCase.Upcase ? 'a' : 'A'));
        _foldedCount = Vector128.Create((byte)(table.Case == ReadtableCase.Preserve ? 0 : 26));
        for (char c = '\u0001'; c < 128; c++)
        {
            _startsSymbol[c] = _plain.Contains(c) && CanStartOnlySymbol(c, table);
            _endsToken[c] = table.At(c).EndsToken;
            Classes[c] = ClassOf(c, table);
        }

        _otherBlanks = table.FindOtherBlanks();
        SoleEscape = table.StringEscape ?? table.FindSoleEscape();
    }

    /// <inheritdoc cref="SureRun.Classes"/>
    public byte[] Classes { get; } = new byte[128];

    /// <summary>The only character that escapes in a string, or null if there is none or more than one.</summary>
    public char? SoleEscape { get; }

    /// <summary>Whether a character was whitespace in this state of the table.</summary>
    public bool IsBlank(char character) =>
        character is > '\0' and < '\u0080' ? _blank.Contains(character) : _otherBlanks.Contains(character);

    /// <summary>
    /// For each of the next 64 characters, one bit that says it is no whitespace and one that says it is no plain
    /// constituent.
    /// </summary>
    public (ulong NotBlank, ulong NotPlain) Classify(ref char first)
    {
        ulong notBlank = 0;
        ulong notPlain = 0;
        for (int i = 0; i < 64; i += 16)
        {
            Vector128<byte> characters = AsciiSet.Load(ref Unsafe.Add(ref first, i));
            notBlank |= (ulong)_blank.Misses(characters) << i;
            notPlain |= (ulong)_plain.Misses(characters) << i;
        }

        return (notBlank, notPlain);
    }

    /// <summary>Whether a run of plain constituents is a symbol, by its first character and the one after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsWholeSymbol(char first, char after) =>
        (first | after) < 128 && _startsSymbol[first] && _endsToken[after];

    /// <summary>The key under which a name of plain constituents is looked up, with its case converted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NameKey KeyOf(ref char first, int length)
    {
        Vector128<sbyte> lengths = Vector128.Create((sbyte)length);
        Vector128<sbyte> first16 = Vector128.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, (sbyte)15);
        Vector128<sbyte> second16 = first16 + Vector128.Create((sbyte)16);
        return new NameKey(
            Fold(AsciiSet.Load(ref first)) & Vector128.GreaterThan(lengths, first16).AsByte(),
            Fold(AsciiSet.Load(ref Unsafe.Add(ref first, 16))) & Vector128.GreaterThan(lengths, second16).AsByte()
        );
    }

    private static byte ClassOf(char character, Readtable table)
    {
        Readtable.Entry entry = table.At(character);
        if (entry.Syntax == SyntaxType.Whitespace)
            return SureRun.Blank;
        if (!table.ContinuesToken(character))
            return 0;
        return entry.Handler is null ? (byte)(SureRun.StartsToken | SureRun.ContinuesToken) : SureRun.ContinuesToken;
    }

    /// <summary>
    /// Whether a character starts no macro, no number, and no name with a meaning of its own, such as nil.
    /// </summary>
    private static bool CanStartOnlySymbol(char first, Readtable table)
    {
        if (table.At(first).Handler is not null || TokenRules.MayStartNumber(first, 10))
            return false;
        return table.Tokens.Constants is not { } constants
            || !constants.Keys.Any(name => char.ToUpperInvariant(name[0]) == char.ToUpperInvariant(first));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Fold(Vector128<byte> characters) =>
        characters ^ (Vector128.LessThan(characters - _firstFolded, _foldedCount) & Vector128.Create((byte)0x20));
}
