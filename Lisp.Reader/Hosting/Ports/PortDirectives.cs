namespace Lisp.Reader;

/// <summary>
/// What directives have made of the host's readtable, for one port. After <c>#!fold-case</c> that is a copy which folds
/// case. If the host then sets a macro character, the port gets the new macro and goes on folding.
/// </summary>
internal sealed class PortDirectives
{
    /// <summary>The host's table that <see cref="_table"/> was derived from.</summary>
    private Readtable _hostTable;

    /// <summary>Its <see cref="Readtable.Changes"/> at that time, to notice a change in place.</summary>
    private int _hostChanges;

    /// <summary>A copy of it from that time. What differs from this is the directives' doing.</summary>
    private Readtable _before;

    private Readtable _table;

    public PortDirectives(Readtable hostTable, Readtable table)
    {
        _hostTable = hostTable;
        _hostChanges = hostTable.Changes;
        _before = Snapshot(hostTable);
        _table = table;
    }

    /// <summary>Notes the table that a further directive has made.</summary>
    public void Note(Readtable table) => _table = table;

    /// <summary>The table to read the port with, given the host's present one.</summary>
    public Readtable ApplyTo(Readtable hostTable)
    {
        if (hostTable == _hostTable && hostTable.Changes == _hostChanges)
            return _table;

        _table = hostTable.WithChanges(_before, _table);
        _hostTable = hostTable;
        _hostChanges = hostTable.Changes;
        _before = Snapshot(hostTable);
        return _table;
    }

    private static Readtable Snapshot(Readtable table) => table.IsFrozen ? table : table.Copy();
}
