using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// A host's object travels through the reader inside a <see cref="HostObject"/>, and comes out as the same object. Only
/// the empty list has no wrapper: it is <see cref="LispSymbol.Nil"/>, so that the reader knows where a list ends.
/// </summary>
internal static class Wrapping
{
    /// <summary>What a wrapper holds for a host's null.</summary>
    private static readonly object Null = new();

    /// <param name="host">The host.</param>
    /// <param name="value">One of its objects.</param>
    /// <param name="origin">See <see cref="HostObject.Origin"/>.</param>
    public static Datum Wrap<T>(LispHost<T> host, T value, object origin) =>
        Identity<T>.AreSame(value, host.Nil) ? LispSymbol.Nil : new HostObject(value ?? Null) { Origin = origin };

    /// <summary>Whether a datum already stands for one of the host's objects, and so needs no converting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsTheHosts(Datum datum) => datum is HostObject { Origin: not null } or { IsNil: true };

    /// <summary>The object in a wrapper. False for any other datum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryOpen<T>(Datum datum, out T value)
    {
        value = default!;
        if (datum is not HostObject { Origin: not null, Value: var held })
            return false;

        // Only a T is ever wrapped, and a checked cast would be paid for each symbol that is read.
        if (held != Null)
            value = typeof(T).IsValueType ? (T)held : Unsafe.As<object, T>(ref held);
        return true;
    }
}
