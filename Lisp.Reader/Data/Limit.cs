namespace Lisp.Reader;

/// <summary>What the options that set a limit have in common.</summary>
internal static class Limit
{
    /// <summary>Checks the value given for an option that is a count.</summary>
    public static int Of(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return value;
    }
}
