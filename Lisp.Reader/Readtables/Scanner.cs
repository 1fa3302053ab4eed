using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Lisp.Reader;

/// <summary>
/// The vector scans that one state of a readtable allows. Each only finds how far the plain case goes;
/// the character that stops it is always looked up in the table.
/// </summary>
internal sealed class Scanner
{
    private readonly AsciiSet _blank, _plain;
    private readonly Vector128<byte> _firstFolded, _foldedCount;

    public Scanner(Readtable table)
    {
        _blank = new AsciiSet(c => table.At(c).Syntax == SyntaxType.Whitespace);
        _plain = new AsciiSet(c => table.At(c).Syntax is SyntaxType.Constituent or SyntaxType.NonTerminatingMacro
            && (c != ':' || table.Tokens.Colons == ColonSyntax.Constituent)
            && !(table.Case == ReadtableCase.Invert && char.IsAsciiLetter(c)));
        _firstFolded = Vector128.Create((byte)(table.Case == ReadtableCase.Upcase ? 'a' : 'A'));
        _foldedCount = Vector128.Create((byte)(table.Case == ReadtableCase.Preserve ? 0 : 26));
        SoleEscape = table.FindSoleEscape();
    }

    /// <summary>The only single escape character, or -1 if there is none or more than one.</summary>
    public int SoleEscape { get; }

    /// <summary>How many of the next 16 characters are whitespace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountBlanks(ref char first) => BitOperations.TrailingZeroCount(_blank.Misses(AsciiSet.Load(ref first)) | 0x1_0000);

    /// <summary>How many of the next 32 characters are plain constituents; and those, case-converted, as a key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ScanName(ref char first, out NameKey key)
    {
        Vector128<byte> low = AsciiSet.Load(ref first), high = AsciiSet.Load(ref Unsafe.Add(ref first, 16));
        int length = BitOperations.TrailingZeroCount(_plain.Misses(low) | (_plain.Misses(high) << 16));
        Vector128<sbyte> lengths = Vector128.Create((sbyte)length);
        key = new NameKey(
            Fold(low) & Vector128.GreaterThan(lengths, Vector128<sbyte>.Indices).AsByte(),
            Fold(high) & Vector128.GreaterThan(lengths, Vector128.CreateSequence<sbyte>(16, 1)).AsByte());
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<byte> Fold(Vector128<byte> characters) =>
        characters ^ (Vector128.LessThan(characters - _firstFolded, _foldedCount) & Vector128.Create((byte)0x20));
}
