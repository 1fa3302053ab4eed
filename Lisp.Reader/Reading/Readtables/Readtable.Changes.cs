namespace Lisp.Reader;

public sealed partial class Readtable
{
    /// <summary>How often this table has been changed, to tell when something derived from it is stale.</summary>
    internal int Changes { get; private set; }

    /// <summary>A copy of this table, changed in the ways in which one other table became another.</summary>
    internal Readtable WithChanges(Readtable before, Readtable after)
    {
        Readtable result = Copy();
        foreach (int codePoint in Enumerable.Range(0, _ascii.Length).Concat(after._others.Keys))
        {
            if (after.At(codePoint) != before.At(codePoint))
                result.Store(codePoint, after.At(codePoint));
        }

        for (int mark = 0; mark < _backquoteHandlers.Length; mark++)
        {
            if (after._backquoteHandlers[mark] != before._backquoteHandlers[mark])
                result._backquoteHandlers[mark] = after._backquoteHandlers[mark];
        }

        if (after._case != before._case)
            result._case = after._case;
        if (after._tokens != before._tokens)
            result._tokens = after._tokens;
        if (after._stringEscape != before._stringEscape)
            result._stringEscape = after._stringEscape;
        result.Scanner = new Scanner(result);
        return result;
    }

    private void BeginChange()
    {
        if (IsFrozen)
            throw new InvalidOperationException("This readtable is frozen. Change a Copy() of it.");
        Changes++;
    }
}
