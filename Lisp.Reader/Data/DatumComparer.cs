namespace Lisp.Reader;

/// <summary>Compares data by structure. Cycles, sharing and depth are all safe.</summary>
public sealed class DatumComparer : IEqualityComparer<Datum>
{
    // Most comparisons end before it pays to remember which pairs were seen.
    private const int StepsBeforeRemembering = 1000;
    private const int HashedObjects = 128;

    private DatumComparer() { }

    /// <summary>
    /// Lisp's <c>equal</c>, descending into vectors and the other containers as Scheme's does.
    /// Uninterned symbols are equal if their names are, so that data equals what its printed text reads as.
    /// </summary>
    public static DatumComparer Equal { get; } = new();

    /// <inheritdoc/>
    public bool Equals(Datum? x, Datum? y) => x is null || y is null ? x == y : new Comparison().Run(x, y);

    /// <summary>A hash of the first objects of the unfolded tree, so that equal cycles hash alike.</summary>
    public int GetHashCode(Datum obj)
    {
        ArgumentNullException.ThrowIfNull(obj);
        var hash = new HashCode();
        var pending = new Queue<Datum>([obj]);
        for (int i = 0; i < HashedObjects && pending.TryDequeue(out Datum? datum); i++)
        {
            hash.Add(
                datum switch
                {
                    Cons => 1,
                    LispSymbol symbol => symbol.Name.GetHashCode(StringComparison.Ordinal),
                    _ => datum.ShellHash(),
                }
            );
            if (datum is LispHashTable)
                continue;
            foreach (Datum child in Graph.ChildrenOf(datum).Take(HashedObjects - pending.Count))
                pending.Enqueue(child);
        }

        return hash.ToHashCode();
    }

    /// <summary>
    /// Assumes that two containers are equal, and looks for a difference inside them.
    /// A union-find of the assumptions ends cycles and keeps shared parts from being compared again.
    /// </summary>
    private sealed class Comparison
    {
        private readonly Stack<(Datum, Datum)> _pending = new();
        private Dictionary<Datum, Datum>? _assumed;
        private int _steps;

        public bool Run(Datum x, Datum y)
        {
            _pending.Push((x, y));
            while (_pending.TryPop(out (Datum Left, Datum Right) pair))
            {
                if (pair.Left != pair.Right && !Step(pair.Left, pair.Right))
                    return false;
            }

            return true;
        }

        private bool Step(Datum left, Datum right)
        {
            if (left.GetType() != right.GetType())
                return false;
            if (left is LispSymbol symbol)
                return !symbol.IsInterned
                    && right is LispSymbol { IsInterned: false } other
                    && symbol.Name == other.Name;
            if (left is not Cons && !left.SameShell(right))
                return false;

            Datum[] lefts = Graph.ChildrenOf(left);
            Datum[] rights = Graph.ChildrenOf(right);
            if (lefts.Length != rights.Length)
                return false;
            if (lefts.Length == 0 || IsAssumed(left, right, lefts.Length))
                return true;
            if (left is LispHashTable)
                rights = Align(lefts, rights);
            for (int i = lefts.Length - 1; i >= 0; i--)
                _pending.Push((lefts[i], rights[i]));
            return true;
        }

        /// <summary>Puts one table's entries into the other's order, by the hashes of keys, then of values.</summary>
        private static Datum[] Align(Datum[] lefts, Datum[] rights)
        {
            var aligned = new Datum[rights.Length];
            foreach ((int left, int right) in Sorted(lefts).Zip(Sorted(rights)))
                Array.Copy(rights, right, aligned, left, length: 2);
            return aligned;

            static IEnumerable<int> Sorted(Datum[] parts) =>
                Enumerable
                    .Range(0, parts.Length / 2)
                    .Select(entry => entry * 2)
                    .OrderBy(i => Equal.GetHashCode(parts[i]))
                    .ThenBy(i => Equal.GetHashCode(parts[i + 1]));
        }

        private bool IsAssumed(Datum left, Datum right, int cost)
        {
            if (_assumed is null)
            {
                _steps += cost;
                if (_steps < StepsBeforeRemembering)
                    return false;
                _assumed = new(ReferenceEqualityComparer.Instance);
            }

            left = Root(left, _assumed);
            right = Root(right, _assumed);
            if (left != right)
                _assumed[left] = right;
            return left == right;
        }

        private static Datum Root(Datum datum, Dictionary<Datum, Datum> parents)
        {
            while (parents.TryGetValue(datum, out Datum? parent))
            {
                // Skipping a level keeps later searches short.
                Datum grandparent = parents.GetValueOrDefault(parent, parent);
                parents[datum] = grandparent;
                datum = grandparent;
            }

            return datum;
        }
    }
}
