using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>
/// The entries of <see cref="Simplifications"/> by the type of code that they apply to, so that most code is shown to
/// one or none.
/// </summary>
internal static class SimplificationIndex
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Simplification[] For(Code code) =>
        code switch
        {
            Quote => Of<Quote>.Rules,
            Append => Of<Append>.Rules,
            Operand => Of<Operand>.Rules,
            ListOf => Of<ListOf>.Rules,
            ConsOf => Of<ConsOf>.Rules,
            ListStar => Of<ListStar>.Rules,
            _ => Simplifications.All,
        };

    private static class Of<TCode>
    {
        public static readonly Simplification[] Rules = Array.FindAll(Simplifications.All, rule =>
            rule.Shape.IsAssignableFrom(typeof(TCode))
        );
    }
}
