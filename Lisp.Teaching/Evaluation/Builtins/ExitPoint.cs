namespace Lisp.Teaching;

/// <summary>A <c>catch</c> form that is running.</summary>
internal sealed record Catcher(Datum Tag, ExitPoint Exit);

/// <summary>A block, a tagbody or a catch, which control can leave to while it runs.</summary>
internal sealed class ExitPoint
{
    private bool _isRunning;

    /// <summary>The body's values, or those that it leaves with.</summary>
    public Datum Run(Machine machine, Func<Outcome> body)
    {
        _isRunning = true;
        try
        {
            (Datum? value, Exception? left) = machine.Attempt(body, thrown =>
                thrown is ExitException exit && exit.Point == this
            );
            return value ?? ((ExitException)left!).Value;
        }
        finally
        {
            _isRunning = false;
        }
    }

    /// <summary>The exception to throw, so that <see cref="Run"/> gives a value.</summary>
    public Exception Leave(Datum value) =>
        _isRunning
            ? new ExitException(this, value)
            : Condition.Signal("control-error", Problems.Signalled("the form to leave has already ended"));

    private sealed class ExitException(ExitPoint point, Datum value) : Exception
    {
        public ExitPoint Point => point;

        public Datum Value => value;
    }
}
