namespace Lisp.Backquote;

/// <summary>The Scheme family. Only an unquote at level zero escapes; the others stay data.</summary>
internal sealed class LevelNotation(Expander expander, Seam seam) : Notation(expander.Dialect)
{
    private readonly QuasiquoteRules _rules = expander.Dialect.Quasiquote;

    /// <summary>The <c>x</c> of an operand <c>(splice x)</c>, in a dialect that writes a splice so.</summary>
    public static Datum? SplicedInsideComma(Datum operand, MarkNames names, Seam seam)
    {
        if (!names.SpliceIsInsideComma || seam.See(operand).Seen is not Cons(var head, var rest))
            return null;
        bool isSplice =
            seam.See(head).Seen is LispSymbol name
            && (name.Name, name.Package) == (names.CommaAt.Name, names.CommaAt.Package);
        return isSplice ? seam.OnlyElementOf(rest) : null;
    }

    public override bool IsMark(LispSymbol head) => _rules.MarkOf(head) is not null;

    public override MarkReading Read(Sight sight, Position position, int level)
    {
        if (sight.Seen is not Cons list || (position == Position.Tail && !expander.HasTails))
            return default;
        if (seam.See(list.Car).Seen is not LispSymbol head || _rules.MarkOf(head) is not { } mark)
            return default;
        if (expander.IsRebound?.Invoke(head) == true)
            return default;

        Datum? only = seam.OnlyElementOf(list.Cdr);
        if (mark == BackquoteMark.Backquote)
        {
            bool takesAnyOperands = _rules is { ChecksEveryLevel: true, AllowsManyOperands: false };
            return only is not null || takesAnyOperands ? new MarkReading(LevelChange: 1) : default;
        }

        bool isWellFormed =
            only is not null || (MayHaveManyOperands(position, level) && seam.ElementsOf(list.Cdr) is not null);
        if (!isWellFormed)
        {
            bool passesForData = !_rules.ChecksEveryLevel && (level > 0 || position == Position.Tail);
            if (passesForData)
                return default;
            throw Problems.OperandCount(head.Name, _rules.AllowsManyOperands).At(sight.Part);
        }

        if (level == 0 && only is not null && SplicedInsideComma(only, _rules.Names, seam) is { } spliced)
            return Escape(sight.Part, spliced, BackquoteMark.CommaAt, position);

        // A misplaced splice is refused at every level.
        MarkReading escape = Escape(sight.Part, only ?? list.Cdr, mark, position);
        return level == 0 ? escape with { HasMany = only is null } : new MarkReading(LevelChange: -1);
    }

    private bool MayHaveManyOperands(Position position, int level)
    {
        bool isUnchecked = level > 0 && !_rules.ChecksEveryLevel;
        return position == Position.Element && (_rules.AllowsManyOperands || isUnchecked);
    }
}
