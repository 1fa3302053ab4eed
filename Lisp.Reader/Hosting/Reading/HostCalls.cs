namespace Lisp.Reader;

/// <summary>
/// Runs the host's code in the middle of a read: a reader macro, a <c>#.</c> or the rest of a character's name. That
/// code finds its stream just after what has been read. Afterwards the reader sees where it has moved the stream, and
/// which variables it has set.
/// </summary>
internal sealed class HostCalls<T>(OutermostRead<T> read)
{
    /// <summary>Set by a handler that has no value, just before it returns.</summary>
    private bool _hasNoValue;

    /// <summary>
    /// The backquotes around the host's code that is running. As in SBCL, the form of a <c>#.</c> is outside them all.
    /// </summary>
    public int BackquoteDepth { get; private set; }

    public T NoValue()
    {
        _hasNoValue = true;
        return default!;
    }

    public void Clear() => _hasNoValue = false;

    /// <summary>Runs a reader macro. Null if it gave no value.</summary>
    public Datum? Handler<TState>(Func<OutermostRead<T>, TState, T> handler, TState state) =>
        ForValue(handler, state, read.Reader.BackquoteDepth);

    public Datum Evaluate(Datum form)
    {
        T code = read.Converter.Unwrap(form);
        return ForValue(static (read, code) => read.Host.Evaluate(code), code, backquoteDepth: 0) ?? LispSymbol.Nil;
    }

    /// <summary>Runs code that gives something other than a Lisp object.</summary>
    public TResult Run<TState, TResult>(Func<OutermostRead<T>, TState, TResult> code, TState state)
    {
        LispReader reader = read.Reader;
        if (StackGuard.IsLow)
            throw reader.Stop(Problems.StackExhausted, reader.MacroStart);
        read.Variables.NoteDirectives();
        read.Input.Settle();
        bool? suppressBefore = read.Host.Variables.Suppress;

        TResult result = code(read, state);

        read.Input.Resume();
        bool? suppressAfter = read.Variables.Follow();
        if (suppressAfter is not null && suppressAfter != suppressBefore)
            reader.Settings.Suppress = suppressAfter;
        return result;
    }

    private Datum? ForValue<TState>(Func<OutermostRead<T>, TState, T> code, TState state, int backquoteDepth)
    {
        int commasBefore = read.Commas.Count;
        int outerDepth = BackquoteDepth;
        BackquoteDepth = backquoteDepth;
        try
        {
            T value = Run(code, state);
            bool hasValue = !_hasNoValue;
            read.Commas.NoteHandler(commasBefore, hasValue);
            return hasValue ? read.Host.Wrap(value) : null;
        }
        finally
        {
            _hasNoValue = false;
            BackquoteDepth = outerDepth;
        }
    }
}
