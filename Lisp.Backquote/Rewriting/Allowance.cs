namespace Lisp.Backquote;

/// <summary>The limits that hold for a whole program, however many stretches it is read in.</summary>
/// <param name="length">The program's length, or more if that is not known.</param>
/// <param name="maxErrors">After how many errors no more are looked for.</param>
internal sealed class Allowance(long length, int maxErrors)
{
    public long Length => length;

    public int MaxErrors => maxErrors;

    /// <summary>The errors so far, apart from the reader's.</summary>
    public int Errors { get; set; }

    /// <summary>The characters that <see cref="Slips"/> may still look at.</summary>
    public long ForSlips { get; set; } = 60_000_000;
}
