namespace Lisp.Backquote;

/// <summary>What the circumstances of forms say about whether one run of an expansion evaluates them.</summary>
internal static class Timing
{
    // Forms are nested no deeper in real macros, and comparing more would take quadratic time.
    private const int MostCircumstances = 50;

    public static IEnumerable<Circumstance> Of(Use use) => Circumstance.All(use.Piece.When).Take(MostCircumstances);

    /// <summary>
    /// Whether a run that evaluates one form may go on to a later one. If each is under a condition of its own, the
    /// two conditions mostly exclude each other, unless they are seen to ask about different things.
    /// </summary>
    public static bool RunsBoth(Use earlier, Use later)
    {
        Circumstance[] onlyEarlier = [.. Of(earlier).Where(one => !Of(later).Any(other => AreSame(one, other)))];
        Circumstance[] onlyLater = [.. Of(later).Where(one => !Of(earlier).Any(other => AreSame(one, other)))];
        bool skipsLater = onlyEarlier.Any(one =>
            one.Kind == CircumstanceKind.Leaving
            || (one.Kind == CircumstanceKind.Branch && Of(later).Any(other => other.Owner == one.Owner))
        );
        bool runApart = onlyEarlier.Concat(onlyLater).Any(one => one.Kind == CircumstanceKind.Function);
        bool mayExclude = onlyEarlier
            .Where(IsCondition)
            .Any(one => onlyLater.Where(IsCondition).Any(other => !AreIndependent(one, other)));
        return !skipsLater && !runApart && !mayExclude;
    }

    /// <summary>Whether a form is in a loop, and neither in a function inside that nor on the way out of it.</summary>
    public static bool IsInLoop(Use use) =>
        Repeaters(use).Any(kind => kind is CircumstanceKind.Loop or CircumstanceKind.Step);

    /// <summary>Whether a form is in the body of a function that <c>flet</c> or its kin defines.</summary>
    public static bool IsInLocalFunction(Use use) =>
        Of(use)
            .Any(one =>
                one is { Kind: CircumstanceKind.Function, Owner: FormPart { Piece.Holder: Cons(LispSymbol head, _) } }
                && !Guesses.SoundsLikeDefinition(head.Name.ToLowerInvariant())
            );

    /// <summary>The circumstances of a form, up to the first that keeps those around from repeating it.</summary>
    public static IEnumerable<CircumstanceKind> Repeaters(Use use) =>
        Of(use)
            .Select(one => one.Kind)
            .TakeWhile(kind =>
                kind is not (CircumstanceKind.Function or CircumstanceKind.Callback or CircumstanceKind.Leaving)
            );

    /// <summary>Whether two places in a macro's own body are in different branches of one form.</summary>
    public static bool Exclude(Circumstance? one, Circumstance? other) =>
        Circumstance
            .All(one)
            .Any(left => Circumstance.All(other).Any(right => left.Owner == right.Owner && left.Arm != right.Arm));

    private static bool IsCondition(Circumstance one) =>
        one.Kind is CircumstanceKind.Chosen or CircumstanceKind.Branch or CircumstanceKind.Callback;

    private static bool AreIndependent(Circumstance one, Circumstance other) =>
        one.Owner is FormScope { Tested.Count: > 0 } left
        && other.Owner is FormScope { Tested.Count: > 0 } right
        && !left.Tested.Overlaps(right.Tested);

    private static bool AreSame(Circumstance one, Circumstance other) =>
        one.Kind == other.Kind && one.Owner == other.Owner && one.Arm == other.Arm;
}
