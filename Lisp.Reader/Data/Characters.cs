using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Where a Lisp's characters are UTF-16 units, half of a surrogate pair is one too. It travels in a <see cref="Rune"/>
/// like any other, although no constructor would make such a one.
/// </summary>
internal static class Characters
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rune Of(int code) => Unsafe.BitCast<int, Rune>(code);

    /// <summary>As <see cref="string.EnumerateRunes"/>, but a lone surrogate stays what it is.</summary>
    public static IEnumerable<Rune> In(string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            bool isPair = char.IsSurrogatePair(text, i);
            yield return isPair ? new Rune(text[i], text[i + 1]) : Of(text[i]);
            if (isPair)
                i++;
        }
    }
}
