namespace Lisp.Reader;

/// <summary>
/// The outermost reads that are running on a thread, whatever their hosts. There are several if a handler has begun a
/// read that is not recursive.
/// </summary>
internal abstract class RunningRead
{
    [ThreadStatic]
    private static RunningRead? t_innermost;

    /// <summary>The read that was innermost when this one began.</summary>
    protected RunningRead? Outer { get; set; }

    protected static ref RunningRead? Innermost => ref t_innermost;

    /// <summary>The innermost read of a host that is running on this thread.</summary>
    public static OutermostRead<T>? Of<T>(LispHost<T> host) => Find(t_innermost, host);

    /// <summary>The port of a stream that one of a host's running reads is in the middle of.</summary>
    public static Port? PortOf<T>(LispHost<T> host, ICharacterSource stream)
    {
        for (OutermostRead<T>? read = Of(host); read is not null; read = Find(read.Outer, host))
        {
            if (read.Input.Port.Stream == stream)
                return read.Input.Port;
        }

        return null;
    }

    /// <summary>The first read of a host, from one read outward.</summary>
    protected static OutermostRead<T>? Find<T>(RunningRead? first, LispHost<T> host)
    {
        for (RunningRead? read = first; read is not null; read = read.Outer)
        {
            if (read is OutermostRead<T> typed && typed.Host == host)
                return typed;
        }

        return null;
    }
}
