namespace Lisp.Backquote;

/// <summary>
/// Measures a large template of a host's, as <see cref="TreeSize"/> does plain data, but without entering its operands.
/// </summary>
internal static class HostTemplateSize
{
    /// <summary>How many conses and parts of containers it has.</summary>
    /// <exception cref="LispException">It is circular, malformed or past a limit.</exception>
    public static int Of(Datum template, Datum form, Expander expander, Seam seam)
    {
        Notation notation = Notation.Of(expander, seam);
        var enclosing = new HashSet<Datum>(seam.Identity);
        var pending = new Stack<Visit>([new Visit(template, Position.Whole, Level: 0, Depth: 0)]);
        int size = 0;
        while (pending.TryPop(out Visit visit))
        {
            if (visit.IsDone)
            {
                enclosing.Remove(visit.Part);
                continue;
            }

            if (visit.Depth > expander.MaxDepth)
                throw Problems.TooDeep(expander.MaxDepth).At(form);
            Visit[] inside = PartsOf(visit, seam.See(visit.Part), notation, expander);
            if (inside.Length == 0)
                continue;

            size += inside[^1].Position == Position.Tail ? 1 : inside.Length;
            if (size > expander.MaxSize)
                throw Problems.TooLarge(expander.MaxSize).At(form);
            if (!enclosing.Add(visit.Part))
                throw Problems.Circular.At(form);
            pending.Push(visit with { IsDone = true });
            for (int i = inside.Length - 1; i >= 0; i--)
                pending.Push(inside[i]);
        }

        return size;
    }

    private static Visit[] PartsOf(Visit visit, Sight sight, Notation notation, Expander expander)
    {
        int level = visit.Level;
        int deeper = visit.Depth + 1;
        if (sight.Seen is Backquoted inner)
            return [new(inner.Template, Position.Whole, level + 1, deeper)];
        if (sight.Seen is Comma comma)
            return level == 0 ? [] : [new(comma.Operand, Position.Element, level - 1, deeper)];

        MarkReading reading = notation.Read(sight, visit.Position, level);
        if (reading.IsEscape)
            return [];
        if (sight.Seen is Cons(var car, var cdr))
            return
            [
                new(car, Position.Element, level, deeper),
                new(cdr, Position.Tail, level + reading.LevelChange, visit.Depth),
            ];
        if (!notation.LooksInto(sight.Seen, expander.Constructors))
            return [];

        IEnumerable<Datum> filled = sight.Seen.Parts.Where((_, i) => !notation.IsLiteralPart(sight.Seen, i));
        return [.. filled.Select(part => new Visit(part, Position.Element, level, deeper))];
    }

    /// <summary>A part that is still to be measured, or one whose own parts are all done.</summary>
    private readonly record struct Visit(Datum Part, Position Position, int Level, int Depth, bool IsDone = false);
}
