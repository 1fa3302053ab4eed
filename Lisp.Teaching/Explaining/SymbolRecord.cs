using System.Collections.Concurrent;

namespace Lisp.Teaching;

/// <summary>
/// An explanation expands its template several times, and a dialect may make a new symbol of <c>x#</c> each time. This
/// remembers the dialect's first answers, so that all the parts of one explanation show the same name.
/// </summary>
internal sealed class SymbolRecord(Dialect dialect)
{
    // The answers for each backquote, in the order in which an expansion comes to them.
    private readonly List<Func<LispSymbol, Datum>> _backquotes = [];

    public Dialect Dialect => dialect;

    /// <summary>The dialect for one more expansion of the template.</summary>
    public Dialect Replay()
    {
        if (dialect.Quasiquote.ReplaceSymbols is not { } start)
            return dialect;
        int next = 0;
        return dialect with { Quasiquote = dialect.Quasiquote with { ReplaceSymbols = StartNext } };

        Func<LispSymbol, Datum> StartNext()
        {
            Func<LispSymbol, Datum> answers = AnswersFor(next, start);
            next++;
            return answers;
        }
    }

    private Func<LispSymbol, Datum> AnswersFor(int backquote, Func<Func<LispSymbol, Datum>> start)
    {
        lock (_backquotes)
        {
            if (backquote == _backquotes.Count)
            {
                Func<LispSymbol, Datum> replace = start();
                var answers = new ConcurrentDictionary<LispSymbol, Datum>();
                _backquotes.Add(symbol => answers.GetOrAdd(symbol, replace));
            }

            return _backquotes[backquote];
        }
    }
}
