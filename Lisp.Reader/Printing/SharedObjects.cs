namespace Lisp.Reader;

/// <summary>Finds the objects that need <c>#n=</c> labels.</summary>
internal static class SharedObjects
{
    /// <summary>The objects to label, or null if there are none.</summary>
    public static HashSet<Datum>? Find(Datum root, PrinterOptions options, Proofreader? proof)
    {
        bool wantsAll = options.Sharing == Sharing.Always && options.Dialect.Readtable.HasDispatch('#', '=');
        if (!wantsAll && Unfolds(root))
            return null;

        HashSet<Datum> seen = Graph.NewSet();
        HashSet<Datum>? shared = null;
        var pending = new Stack<Datum>();
        for (Datum? datum = root; datum is not null; pending.TryPop(out datum))
        {
            while (IsNew(datum))
            {
                if (datum is not Cons cell)
                {
                    foreach (Datum part in datum.Slots ?? [])
                        pending.Push(part);
                    break;
                }

                if (cell.Car is not LispSymbol { IsInterned: true })
                    pending.Push(cell.Car);
                datum = cell.Cdr;
            }
        }

        if (shared is null || proof?.AllowsLabels != false)
            return shared;
        proof.Require(Unfolds(root), root);
        return null;

        bool IsNew(Datum datum)
        {
            if (!HasIdentity(datum) || (datum is not LispString && options.Spellings?.ContainsKey(datum) == true))
                return false;
            if (seen.Add(datum))
                return true;
            shared ??= Graph.NewSet();
            shared.Add(datum);
            return false;
        }
    }

    /// <summary>Whether reading an object's text twice would give two objects that can be told apart.</summary>
    public static bool HasIdentity(Datum datum) =>
        datum switch
        {
            Cons => true,
            LispSymbol symbol => !symbol.IsInterned,
            LispCharacter or LispBoolean => false,
            HostObject host => host.Value is IHostContainer,
            _ => !Reals.IsNumber(datum),
        };

    private static bool Unfolds(Datum root) => TreeSize.Of(root, 10_000_000, 10_000).Fits;
}
