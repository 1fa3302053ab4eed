using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// A host's object as a key: objects are told apart by reference, and structs by equality. It may be null.
/// </summary>
internal readonly record struct Identity<T>(T Value)
{
    public bool Equals(Identity<T> other) =>
        typeof(T).IsValueType
            ? EqualityComparer<T>.Default.Equals(Value, other.Value)
            : ReferenceEquals(Value, other.Value);

    public override int GetHashCode() =>
        typeof(T).IsValueType ? Value?.GetHashCode() ?? 0 : RuntimeHelpers.GetHashCode(Value);
}
