using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Does <see cref="Readtable.Merge"/>. If one copy of the standard table has added <c>[</c> and another <c>#L</c>, the
/// result has both. If both have added <c>[</c>, with different handlers, that is a conflict.
/// </summary>
/// <param name="tables">The copies.</param>
/// <param name="origin">The table that all of them were copied from.</param>
internal sealed class ReadtableMerger(Readtable[] tables, Readtable origin)
{
    private readonly List<ReadtableConflict> _conflicts = [];

    public Readtable Merge()
    {
        Readtable merged = origin.Copy();
        foreach (int code in tables.SelectMany(table => table.CodePoints).Distinct().Order())
            merged.Store(code, MergeEntries(Characters.Of(code)));
        foreach (BackquoteMark mark in Enum.GetValues<BackquoteMark>())
            merged.Store(mark, Choose(table => table.GetBackquoteHandler(mark), new($"the {mark} handler")));

        merged.ChecksBackquoteNesting = Choose(
            table => table.ChecksBackquoteNesting,
            new(nameof(Readtable.ChecksBackquoteNesting))
        );
        merged.Tokens = Choose(table => table.Tokens, new(nameof(Readtable.Tokens)));
        merged.StringEscape = Choose(table => table.StringEscape, new(nameof(Readtable.StringEscape)));
        merged.Case = Choose(table => table.Case, new(nameof(Readtable.Case)));
        merged.Declared = [.. tables.SelectMany(table => table.Declared).Distinct()];
        return _conflicts.Count == 0 ? merged : throw new ReadtableConflictException(_conflicts);
    }

    /// <summary>The different values that the copies have given to a setting.</summary>
    private T[] ChangesOf<T>(Func<Readtable, T> setting) => [.. tables.Select(setting).Except([setting(origin)])];

    /// <summary>The changed value of a setting, or else the original. Notes a conflict if there are several.</summary>
    private T Choose<T>(Func<Readtable, T> setting, ReadtableConflict conflict)
    {
        T[] changes = ChangesOf(setting);
        if (changes.Length > 1)
            _conflicts.Add(conflict);
        return changes.Length == 0 ? setting(origin) : changes[0];
    }

    private Readtable.Entry MergeEntries(Rune character)
    {
        Readtable.Entry[] changes = ChangesOf(table => table.At(character.Value));
        bool allDispatch = changes.All(entry => entry.Dispatcher is not null && entry.Syntax == changes[0].Syntax);
        if (changes.Length < 2 || !allDispatch)
            return Choose(table => table.At(character.Value), new(character.ToString(), character));

        // Changes under one dispatch character conflict only if they are to the same sub-character.
        var dispatcher = new Dispatcher([]);
        foreach (Rune sub in changes.SelectMany(entry => entry.Dispatcher!.SubCharacters).Distinct().Order())
        {
            var conflict = new ReadtableConflict($"{character}{sub}", character, sub);
            DispatchHandler? handler = Choose(table => table.At(character.Value).Dispatcher?.Get(sub), conflict);
            dispatcher = dispatcher.With(sub, handler);
        }

        return changes[0] with
        {
            Handler = dispatcher.Read,
        };
    }
}
