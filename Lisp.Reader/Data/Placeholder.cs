using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Stands in, inside a <see cref="HostObject"/>, where a <c>#n#</c> refers to an object that is still being read.
/// </summary>
internal class Placeholder
{
    public Datum? Value { get; set; }

    /// <summary>The object that a datum stands for, once that is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Datum Resolve(Datum datum)
    {
        while (datum is HostObject { Value: Placeholder { Value: { } value } })
            datum = value;
        return datum;
    }
}
