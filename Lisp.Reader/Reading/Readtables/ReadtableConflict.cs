using System.Text;

namespace Lisp.Reader;

/// <summary>One thing that two merged readtables define differently.</summary>
/// <param name="Description">The characters as they are typed, or the name of the setting.</param>
/// <param name="Character">The character, unless the conflict is over a setting.</param>
/// <param name="SubCharacter">The sub-character, if the conflict is under a dispatch character.</param>
public sealed record ReadtableConflict(string Description, Rune? Character = null, Rune? SubCharacter = null);

/// <summary>Thrown by <see cref="Readtable.Merge"/>.</summary>
public sealed class ReadtableConflictException : Exception
{
    internal ReadtableConflictException(IReadOnlyList<ReadtableConflict> conflicts)
        : base(
            $"The readtables disagree on {string.Join(" and on ", conflicts.Select(conflict => conflict.Description))}"
        ) => Conflicts = conflicts;

    /// <summary>Every conflict, in the order of the characters.</summary>
    public IReadOnlyList<ReadtableConflict> Conflicts { get; }
}
