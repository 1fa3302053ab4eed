using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>
/// Lets a program change a string, though a <see cref="LispString"/> cannot change. After
/// <c>(setf (char s 0) #\b)</c> there is a new string, and whatever gives the old one gives the new one in its place.
/// The same goes for the bits of a bit vector.
/// </summary>
internal sealed class ChangedSequences
{
    // All versions of one sequence share a box, which holds the latest.
    private readonly Dictionary<Datum, StrongBox<Datum>> _versions = new(ReferenceEqualityComparer.Instance);

    public void Replace(Datum old, Datum changed)
    {
        StrongBox<Datum> latest = _versions.GetValueOrDefault(old) ?? new StrongBox<Datum>();
        latest.Value = changed;
        _versions[old] = latest;
        _versions[changed] = latest;
    }

    public Datum Latest(Datum value) =>
        _versions.Count == 0 ? value : _versions.GetValueOrDefault(value)?.Value ?? value;

    /// <summary>A value to print or to hand out, with the latest version of each sequence that it holds.</summary>
    public Datum LatestThroughout(Datum value)
    {
        if (_versions.Count == 0)
            return value;
        value = Latest(value);
        foreach (Datum part in value.DescendantsAndSelf().ToList())
        {
            if (part is Cons cell)
            {
                cell.Car = Latest(cell.Car);
                cell.Cdr = Latest(cell.Cdr);
            }

            for (int i = 0; part is LispVector vector && i < vector.Items.Count; i++)
                vector[i] = Latest(vector[i]);
        }

        bool holdsOldVersion = value.DescendantsAndSelf().Any(part => Latest(part) != part);
        return holdsOldVersion ? throw Machine.Refuse("a way to change a sequence inside this object") : value;
    }
}
