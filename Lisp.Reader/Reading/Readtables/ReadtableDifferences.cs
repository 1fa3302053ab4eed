using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Compares a readtable with one that it was copied from. The printer needs that to know which notation is still safe:
/// in a copy where <c>'</c> has moved to <c>^</c>, <c>(quote x)</c> is written <c>^x</c>.
/// </summary>
internal static class ReadtableDifferences
{
    /// <summary>
    /// A copy of a table, with the changes that turned <paramref name="before"/> into <paramref name="after"/>.
    /// </summary>
    public static Readtable WithChanges(this Readtable table, Readtable before, Readtable after)
    {
        Readtable result = table.Copy();
        foreach (int codePoint in after.CodePoints)
        {
            if (after.At(codePoint) != before.At(codePoint))
                result.Store(codePoint, after.At(codePoint));
        }

        foreach (BackquoteMark mark in Enum.GetValues<BackquoteMark>())
        {
            if (after.GetBackquoteHandler(mark) != before.GetBackquoteHandler(mark))
                result.Store(mark, after.GetBackquoteHandler(mark));
        }

        if (after.Case != before.Case)
            result.Case = after.Case;
        if (after.Tokens != before.Tokens)
            result.Tokens = after.Tokens;
        if (after.StringEscape != before.StringEscape)
            result.StringEscape = after.StringEscape;
        result.RenewScanner();
        return result;
    }

    /// <summary>
    /// Whether a text surely means in a table what it means in the built-in dialect that it descends from.
    /// </summary>
    public static bool KeepsMeaningOf(this Readtable table, ReadOnlySpan<char> text)
    {
        Readtable origin = table.Origin;
        if (!origin.IsStandard || !HaveSameRules(table, origin))
            return false;
        while (!text.IsEmpty)
        {
            Rune.DecodeFromUtf16(text, out Rune character, out int length);
            text = text[length..];
            Readtable.Entry mine = table.At(character.Value);
            Readtable.Entry theirs = origin.At(character.Value);
            if (mine != theirs && !HaveSameSubHandler(mine, theirs, text.TrimStart("0123456789")))
                return false;
        }

        return true;
    }

    /// <summary>
    /// One of the dialect's prefixes, with its first character replaced by the one that it has moved to.
    /// </summary>
    public static string Moved(this Readtable table, string prefix)
    {
        MacroHandler? handler = table.Origin.At(prefix[0]).Handler;
        if (handler is null || table.At(prefix[0]).Handler == handler)
            return prefix;
        foreach (int codePoint in table.CodePoints)
        {
            if (table.At(codePoint).Handler == handler)
                return $"{Characters.Of(codePoint)}{prefix[1..]}";
        }

        return prefix;
    }

    private static bool HaveSameRules(Readtable one, Readtable other)
    {
        for (var mark = BackquoteMark.Backquote; mark <= BackquoteMark.CommaDot; mark++)
        {
            if (HasMark(one, mark) != HasMark(other, mark))
                return false;
        }

        return one.Tokens == other.Tokens && one.Case == other.Case && one.StringEscape == other.StringEscape;
    }

    private static bool HasMark(Readtable table, BackquoteMark mark) => table.GetBackquoteHandler(mark) is not null;

    private static bool HaveSameSubHandler(Readtable.Entry mine, Readtable.Entry theirs, ReadOnlySpan<char> rest)
    {
        if (mine.Syntax != theirs.Syntax || mine.Dispatcher is null || theirs.Dispatcher is null)
            return false;
        Rune.DecodeFromUtf16(rest, out Rune next, out _);
        return mine.Dispatcher.Get(next) == theirs.Dispatcher.Get(next);
    }
}
