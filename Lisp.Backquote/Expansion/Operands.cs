namespace Lisp.Backquote;

/// <summary>What can be told about a comma's operand without evaluating it.</summary>
internal static class Operands
{
    /// <summary>Whether an operand is a literal, which nothing may modify.</summary>
    public static bool IsLiteral(Datum operand) =>
        operand is Cons(LispSymbol head, _)
            ? head.Name.Equals("quote", StringComparison.OrdinalIgnoreCase)
            : operand is not (Cons or LispSymbol or Comma or HostObject);

    public static bool HasComma(Datum datum) =>
        TreeSize.Of(datum, 10_000_000, int.MaxValue) is var size
        && (size.HasComma || (!size.Fits && datum.DescendantsAndSelf().Any(part => part is Comma)));
}
