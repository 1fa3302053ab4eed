namespace Lisp.Backquote;

/// <summary>A call of a macro's helper. Two that are equal give the same sketch, which is worked out once.</summary>
/// <param name="Helper">The helper's definition.</param>
/// <param name="Arguments">The sketches of its arguments.</param>
/// <param name="Depth">Through how many helpers it is called.</param>
/// <param name="When">In which of the macro's branches.</param>
internal sealed record HelperCall(Datum Helper, Datum[] Arguments, int Depth, Circumstance? When)
{
    /// <summary>False if an argument may hold a closure, whose variables can change between two calls.</summary>
    public bool IsRepeatable =>
        Array.TrueForAll(Arguments, argument => argument is LispSymbol || Blank.Of(argument) is ArgumentBlank);

    public bool Equals(HelperCall? other) =>
        other is not null
        && (Helper, Depth, When) == (other.Helper, other.Depth, other.When)
        && Arguments.SequenceEqual(other.Arguments, ReferenceEqualityComparer.Instance);

    public override int GetHashCode() => HashCode.Combine(Helper, Depth, When);
}
