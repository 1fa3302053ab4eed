namespace Lisp.Backquote;

/// <summary>
/// The functions that come with a structure or a class. <c>(defstruct point x)</c> gives <c>make-point</c>,
/// <c>copy-point</c>, <c>point-p</c> and <c>point-x</c>.
/// </summary>
internal static class Accessors
{
    public static IEnumerable<Definition> OfStructure(Datum header, Datum[] slots, OperatorTable table)
    {
        Datum[] parts = header.AsList() ?? [header];
        if (parts is not [LispSymbol structure, .. var options])
            return [];

        string name = table.Spell(structure);
        string prefix = OptionValues(options, "conc-name", table).DefaultIfEmpty($"{name}-").Last();
        IEnumerable<LispSymbol> slotNames = slots.Select(slot => (slot as Cons)?.Car ?? slot).OfType<LispSymbol>();
        return
        [
            .. OptionValues(options, "constructor", table).DefaultIfEmpty($"make-{name}").Select(Function),
            .. OptionValues(options, "copier", table).DefaultIfEmpty($"copy-{name}").Select(Function),
            .. OptionValues(options, "predicate", table).DefaultIfEmpty($"{name}-p").Select(Accessor),
            .. slotNames.Select(slot => Accessor(prefix + table.Spell(slot))),
        ];
    }

    public static IEnumerable<Definition> OfClass(Datum slots, OperatorTable table)
    {
        foreach (Datum slot in slots.AsList() ?? [])
        {
            foreach (Datum[] option in (slot.AsList() ?? []).Skip(1).Chunk(2))
            {
                if (option is not [LispSymbol key, LispSymbol name])
                    continue;
                if (table.Spell(key) is "reader" or "accessor")
                    yield return Accessor(name.Name);
                else if (table.Spell(key) is "writer")
                    yield return Function(name.Name);
            }
        }
    }

    private static Definition Function(string name) => new(DefinitionKind.Function, name);

    private static Definition Accessor(string name) => Function(name) with { IsAccessor = true };

    /// <summary>The names that the options with a keyword give. For <c>nil</c> that is the empty name.</summary>
    private static IEnumerable<string> OptionValues(Datum[] options, string keyword, OperatorTable table)
    {
        foreach (Datum option in options)
        {
            if (option is not Cons(LispSymbol key, Cons(var value, _)) || table.Spell(key) != keyword)
                continue;
            yield return value switch
            {
                LispString text => text.Value,
                LispSymbol { IsNil: false } name => table.Spell(name),
                _ => "",
            };
        }
    }
}
