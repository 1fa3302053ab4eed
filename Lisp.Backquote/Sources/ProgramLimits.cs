namespace Lisp.Backquote;

/// <summary>The limits that hold for a whole program, however many parts it is read in.</summary>
/// <param name="length">The program's length, if that is known.</param>
/// <param name="maxErrors">After how many errors no more are looked for.</param>
internal sealed class ProgramLimits(long? length, int maxErrors)
{
    public long? Length => length;

    public int MaxErrors => maxErrors;

    /// <summary>The errors so far, apart from the reader's.</summary>
    public int Errors { get; set; }

    /// <summary>How much text may still be searched for the slip behind an error.</summary>
    public long CharactersForSlips { get; set; } = 60_000_000;
}
