namespace Lisp.Teaching;

/// <summary>
/// The strings and vectors that a real Lisp would have changed in place, as <c>(sort text #'char&lt;)</c> does. Here a
/// string cannot change, nor can a vector's length. The function gives a new one, and to use the old one is refused.
/// </summary>
internal sealed class UsedUpSequences
{
    private readonly HashSet<Datum> _sequences = new(ReferenceEqualityComparer.Instance);

    public void Add(Datum sequence) => _sequences.Add(sequence);

    public void Check(Datum value)
    {
        if (_sequences.Count > 0 && _sequences.Contains(value))
            throw Machine.Refuse("a way to change this sequence in place; use the value of the function that changed it");
    }

    /// <summary>Checks a value and all that it holds, and gives it back.</summary>
    public Datum CheckAllOf(Datum value)
    {
        foreach (Datum part in _sequences.Count > 0 ? value.DescendantsAndSelf() : [])
            Check(part);
        return value;
    }
}
