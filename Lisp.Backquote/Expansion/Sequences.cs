namespace Lisp.Backquote;

/// <summary>What a splice takes besides a list, where <c>append</c> takes more than lists.</summary>
internal static class Sequences
{
    /// <summary>The elements of a vector or the like, or null if the dialect cannot splice this.</summary>
    public static IReadOnlyList<Datum>? ElementsOf(Datum value, Expander expander)
    {
        bool isEmacs = expander.Dialect.Family == LispFamily.EmacsLisp;
        return value switch
        {
            LispVector when isEmacs || !expander.HasTails => value.Parts,
            HostObject(IHostContainer own) when !expander.HasTails && IsSequence(own) => own.Items,

            // What the elements of a string are differs from Lisp to Lisp. In Emacs they are integers.
            LispString(var text) when isEmacs => [.. text.EnumerateRunes().Select(Datum (rune) => rune.Value)],
            _ => null,
        };
    }

    private static bool IsSequence(IHostContainer container) => !container.Options.HasFlag(ContainerOptions.HoldsPairs);
}
