namespace Lisp.Teaching;

/// <summary>
/// Evaluates a nested Common Lisp template as a REPL shows it: the outermost backquote's commas are filled in, and the
/// inner backquotes stay as they were written. If <c>x</c> is <c>y</c>, then <c>``(a ,,x)</c> gives <c>`(a ,y)</c>.
/// </summary>
internal sealed class OuterBackquoteFiller(Machine machine)
{
    public Datum After(Backquoted form) => One(Fill(form.Template, 1));

    /// <summary>
    /// What a part becomes. A splice gives any number of parts, and each gets the commas that stood before it.
    /// </summary>
    private Datum[] Fill(Datum part, int level) =>
        part switch
        {
            _ when StackGuard.IsLow => StackGuard.Continue(Fill, part, level),
            Comma comma when level == 1 => ValuesOf(comma),
            Comma comma => Array.ConvertAll(Fill(comma.Operand, level - 1), Datum (operand) =>
                new Comma(operand, comma.Mark)
            ),
            Backquoted inner => [new Backquoted(One(Fill(inner.Template, level + 1)))],
            LispVector vector => [new LispVector(vector.Items.SelectMany(item => Fill(item, level)))],
            Cons list => [List(list, level)],
            _ => [part],
        };

    private Datum[] ValuesOf(Comma comma)
    {
        Datum value = machine.Run(comma.Operand, null);
        if (!comma.Splices)
            return [value];
        return value.AsList() ?? throw Machine.Fail(Problems.WrongType(",@", "a proper list", machine.Show(value)));
    }

    private Datum List(Datum list, int level)
    {
        var items = new List<Datum>();
        for (; list is Cons cell; list = cell.Cdr)
            items.AddRange(Fill(cell.Car, level));
        return Datum.ListStar([.. items, One(Fill(list, level))]);
    }

    // Where there is room for one comma only, several are appended.
    private Datum One(Datum[] parts)
    {
        if (parts is [var only])
            return only;

        IEnumerable<Datum> operands = parts.Select(part => (part as Comma)?.Operand ?? part);
        return new Comma(Datum.List([machine.Dialect.Constructors.Append, .. operands]), BackquoteMark.Comma);
    }
}
