using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

/// <summary>The reads that are running on a thread, whatever their hosts.</summary>
internal abstract class RunningRead
{
    [ThreadStatic]
    private static RunningRead? t_innermost;

    public RunningRead? Outer { get; protected set; }

    protected static ref RunningRead? Innermost => ref t_innermost;
}

/// <summary>
/// One outermost read of a host's stream, and the recursive reads that join it. Those go on with the same reader,
/// whatever their stream, and so share its labels and its depth of backquotes. Afterwards it can start again.
/// </summary>
internal sealed class OutermostRead<T> : RunningRead
{
    // The reader's whitespace must not depend on the kind of stream, so it may always wait.
    private readonly PortInput _text = new(isFileText: false, mayWait: false);
    private readonly Input _input;

    public OutermostRead(LispHost<T> host, ReaderOptions options)
    {
        Link = new HostClient<T>(host, _text, options with { KeepLineEnds = true });
        _input = Link.Reader.Core.Input;
    }

    public HostClient<T> Link { get; }

    /// <summary>The innermost read of a host that is running on this thread.</summary>
    public static OutermostRead<T>? Running(LispHost<T> host)
    {
        RunningRead? read = Innermost;
        while (read is not null && (read as OutermostRead<T>)?.Link.Host != host)
            read = read.Outer;
        return (OutermostRead<T>?)read;
    }

    public bool Start<TState>(
        ICharacterSource stream,
        Func<LispReader, TState, Datum?> work,
        TState state,
        [MaybeNullWhen(false)] out T value
    )
    {
        ref RunningRead? innermost = ref Innermost;
        (Outer, innermost, Link.Lists.OnList) = (innermost, this, Link.Host.OnList);
        try
        {
            _text.Resume(stream, _input);
            bool isFound = Link.TryGive(Link.Enter(work, state), out value);
            return _input.Index == _input.End ? isFound : throw Link.Reader.Stop(Problems.CannotGoBack, _input.Offset);
        }
        finally
        {
            (innermost, Outer) = (Outer, null);
            _text.Forget();
            Link.Restart(_text);
        }
    }

    public bool Join<TState>(
        ICharacterSource stream,
        Func<LispReader, TState, Datum?> work,
        TState state,
        [MaybeNullWhen(false)] out T value
    )
    {
        ICharacterSource outer = _text.Stream!;
        _text.Settle(_input);
        _text.Resume(stream, _input);
        try
        {
            return Link.TryGive(Link.Enter(work, state), out value);
        }
        finally
        {
            _text.Resume(outer, _input);
        }
    }
}
