using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

/// <summary>
/// One outermost read of a host's stream, and the recursive reads that join it. Those go on with the same reader,
/// whatever their stream, and so share its labels and its depth of backquotes. Afterwards it can start again.
/// </summary>
internal sealed class StreamRead<T>
{
    [ThreadStatic]
    private static StreamRead<T>? t_innermost;

    // The reader's whitespace must not depend on the kind of stream, so it may always wait.
    private readonly BorrowedText _text = new(isFileText: false, mayWait: false);
    private readonly Input _input;
    private StreamRead<T>? _outer;

    public StreamRead(LispHost<T> host, ReaderOptions options)
    {
        Link = new HostLink<T>(host, _text, options with { KeepLineEnds = true });
        _input = Link.Reader.Core.Input;
    }

    public HostLink<T> Link { get; }

    /// <summary>The innermost read of a host that is running on this thread.</summary>
    public static StreamRead<T>? Running(LispHost<T> host)
    {
        StreamRead<T>? read = t_innermost;
        while (read is not null && read.Link.Host != host)
            read = read._outer;
        return read;
    }

    public bool Start<TState>(
        ICharacterSource stream,
        Func<LispReader, TState, Datum?> work,
        TState state,
        [MaybeNullWhen(false)] out T value
    )
    {
        (_outer, t_innermost, Link.Lists.OnList) = (t_innermost, this, Link.Host.OnList);
        try
        {
            _text.Resume(stream, _input);
            bool isFound = Link.TryGive(Link.Enter(work, state), out value);
            return _input.Index == _input.End ? isFound : throw Link.Reader.Stop(Problems.CannotGoBack, _input.Offset);
        }
        finally
        {
            (t_innermost, _outer) = (_outer, null);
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
