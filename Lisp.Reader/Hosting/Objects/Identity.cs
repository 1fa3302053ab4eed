using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// A host's object as a key: objects are told apart by reference, and structs by equality. It may be null.
/// </summary>
internal readonly record struct Identity<T>(T Value)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreSame(T left, T right) =>
        typeof(T).IsValueType ? EqualityComparer<T>.Default.Equals(left, right) : ReferenceEquals(left, right);

    public bool Equals(Identity<T> other) => AreSame(Value, other.Value);

    public override int GetHashCode() =>
        typeof(T).IsValueType ? Value?.GetHashCode() ?? 0 : RuntimeHelpers.GetHashCode(Value);
}
