using System.Text;

namespace Lisp.Reader;

public sealed partial class Readtable
{
    /// <summary>
    /// The dialect's own table that this one descends from by copying. What differs from it is this table's extension.
    /// </summary>
    private Readtable _origin;

    private bool _isBuiltIn;

    /// <summary>Freezes a dialect's own table, which its copies are compared with.</summary>
    /// <param name="isBuiltIn">Whether it is known to read all that its dialect's printing rules write.</param>
    internal Readtable FreezeAsStandard(bool isBuiltIn = true)
    {
        (_origin, _isBuiltIn) = (this, isBuiltIn);
        return Freeze();
    }

    /// <summary>
    /// Whether a text surely means here what it means in the built-in dialect that this was copied from.
    /// </summary>
    internal bool KeepsMeaningOf(ReadOnlySpan<char> text)
    {
        Readtable origin = _origin;
        if (!origin._isBuiltIn || (Tokens, Case, StringEscape) != (origin.Tokens, origin.Case, origin.StringEscape))
            return false;
        for (int i = 0, length; i < text.Length; i += length)
        {
            Rune.DecodeFromUtf16(text[i..], out Rune character, out length);
            (Entry mine, Entry theirs) = (At(character.Value), origin.At(character.Value));
            if (mine != theirs && !HaveSameSubHandler(mine, theirs, text[(i + length)..].TrimStart("0123456789")))
                return false;
        }

        return _backquoteHandlers.Zip(origin._backquoteHandlers).All(pair => pair.First is null == pair.Second is null);
    }

    /// <summary>
    /// One of the dialect's prefixes, with its first character replaced by the one that it has moved to.
    /// </summary>
    internal string Moved(string prefix)
    {
        if (_origin.At(prefix[0]).Handler is not { } handler || At(prefix[0]).Handler == handler)
            return prefix;
        int moved = Enumerable.Range(0, 128).Concat(_others.Keys).FirstOrDefault(c => At(c).Handler == handler, -1);
        return moved < 0 ? prefix : $"{Characters.Of(moved)}{prefix[1..]}";
    }

    private static bool HaveSameSubHandler(Entry mine, Entry theirs, ReadOnlySpan<char> rest)
    {
        Rune.DecodeFromUtf16(rest, out Rune next, out _);
        return mine.Syntax == theirs.Syntax
            && (mine.Dispatcher, theirs.Dispatcher) is ({ } ours, { } standard)
            && ours.Get(next) == standard.Get(next);
    }
}
