namespace Lisp.Reader;

/// <summary>
/// The macro handlers that are running: how many, where the innermost began, and what they keep for one top-level form.
/// </summary>
internal sealed class OpenMacros
{
    /// <summary>The <see cref="AwaitedCloser"/> outside any list. It is no character.</summary>
    public const int NoCloser = -1;

    private Dictionary<Type, object>? _formState;

    public int Depth { get; set; }

    /// <summary>The offset of the innermost one's macro character.</summary>
    public long Start { get; set; }

    /// <summary>The character that will close the innermost list.</summary>
    public int AwaitedCloser { get; set; } = NoCloser;

    /// <summary>
    /// An exception unwinds handlers without their knowledge. Whoever catches it, and reads on, puts this back.
    /// </summary>
    public MacroFrame Frame
    {
        get => new(Depth, Start, AwaitedCloser);
        set
        {
            Depth = value.Depth;
            Start = value.Start;
            AwaitedCloser = value.AwaitedCloser;
        }
    }

    public T GetFormState<T>()
        where T : class, new()
    {
        _formState ??= [];
        if (!_formState.TryGetValue(typeof(T), out object? state))
        {
            state = new T();
            _formState[typeof(T)] = state;
        }

        return (T)state;
    }

    public void ForgetFormState() => _formState = null;

    /// <summary>Goes back to the top level, where no handler runs.</summary>
    public void CloseAll()
    {
        Depth = 0;
        AwaitedCloser = NoCloser;
    }
}

/// <summary>A snapshot of <see cref="OpenMacros"/>.</summary>
internal readonly record struct MacroFrame(int Depth, long Start, int AwaitedCloser);
