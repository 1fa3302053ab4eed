using System.Text;

namespace Lisp.Reader;

public sealed partial class Readtable
{
    /// <summary>
    /// A new table with every change that the given tables made to the standard table that they were copied from.
    /// </summary>
    /// <exception cref="ReadtableConflictException">Two tables changed the same thing in different ways.</exception>
    /// <exception cref="ArgumentException">There is no table, or they were copied from different dialects.</exception>
    public static Readtable Merge(params IEnumerable<Readtable> tables)
    {
        Readtable[] all = [.. tables];
        if (all.Length == 0 || all.Any(table => table._origin != all[0]._origin))
            throw new ArgumentException("Give one or more tables, all copied from the same dialect's.", nameof(tables));

        Readtable origin = all[0]._origin,
            merged = origin.Copy();
        var conflicts = new List<ReadtableConflict>();
        foreach (int code in Enumerable.Range(0, 128).Union(all.SelectMany(table => table._others.Keys).Order()))
            merged.Store(code, MergeEntries(Characters.Of(code)));
        foreach (BackquoteMark mark in Enum.GetValues<BackquoteMark>())
            merged._backquoteHandlers[(int)mark] = Choose(
                table => table.GetBackquoteHandler(mark),
                new($"the {mark} handler")
            );
        merged.ChecksBackquoteNesting = Choose(
            table => table.ChecksBackquoteNesting,
            new(nameof(ChecksBackquoteNesting))
        );
        merged.Tokens = Choose(table => table.Tokens, new(nameof(Tokens)));
        merged.StringEscape = Choose(table => table.StringEscape, new(nameof(StringEscape)));
        merged.Declared = [.. all.SelectMany(table => table.Declared).Distinct()];
        merged.Case = Choose(table => table.Case, new(nameof(Case)));
        return conflicts.Count == 0 ? merged : throw new ReadtableConflictException(conflicts);

        T Choose<T>(Func<Readtable, T> setting, ReadtableConflict conflict)
        {
            T[] changes = [.. all.Select(setting).Except([setting(origin)])];
            if (changes.Length > 1)
                conflicts.Add(conflict);
            return changes.Length == 0 ? setting(origin) : changes[0];
        }

        Entry MergeEntries(Rune character)
        {
            var conflict = new ReadtableConflict(character.ToString(), character);
            Entry[] changes = [.. all.Select(table => table.At(character.Value)).Except([origin.At(character.Value)])];
            if (
                changes.Length < 2
                || changes.Any(entry => entry.Dispatcher is null || entry.Syntax != changes[0].Syntax)
            )
                return Choose(table => table.At(character.Value), conflict);

            var dispatcher = new Dispatcher([]);
            foreach (Rune sub in changes.SelectMany(entry => entry.Dispatcher!.SubCharacters).Distinct().Order())
                dispatcher = dispatcher.With(
                    sub,
                    Choose(
                        table => table.At(character.Value).Dispatcher?.Get(sub),
                        new($"{character}{sub}", character, sub)
                    )
                );
            return changes[0] with { Handler = dispatcher.Read };
        }
    }
}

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
