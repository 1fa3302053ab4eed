using System.Collections.Immutable;

namespace Lisp.Teaching;

/// <summary>A backquote: which one of its outermost template it is, and its colour.</summary>
internal readonly record struct Owner(int Index, int Color)
{
    private const int Colors = 6;

    /// <summary>Takes the colours in turn, but none of a backquote whose text holds this one.</summary>
    public static Owner Inside(ImmutableStack<Owner> around, int index)
    {
        for (int turn = index; turn < index + Colors; turn++)
        {
            int color = turn % Colors;
            if (around.All(other => other.Color != color))
                return new Owner(index, color);
        }

        return new Owner(index, index % Colors);
    }
}

/// <summary>
/// Ties each comma of a template to the backquote that owns it. In <c>``(a ,,x)</c>, the first comma is the second
/// backquote's, and the second comma the first's.
/// </summary>
internal sealed class Owners
{
    /// <summary>Stands in the printed template just before each backquote and comma.</summary>
    public const char Tag = '\uFDD2';

    private readonly Expander _expander;

    public Owners(Datum form, Dialect dialect)
    {
        _expander = new Expander(dialect);
        Tagged = Visit(form, [], []);
    }

    /// <summary>The template, to be printed with its tags.</summary>
    public Datum Tagged { get; }

    /// <summary>For each tag in order, its backquote.</summary>
    public List<Owner> Tags { get; } = [];

    /// <summary>The backquotes in order, each with its level, from 1, and its commas.</summary>
    public List<(int Level, List<Datum> Commas)> Backquotes { get; } = [];

    public static bool IsComma(Datum part, Dialect dialect)
    {
        if (part is not Cons(var head, var operands))
            return part is Comma;

        bool startsWithMark = dialect.Quasiquote.MarkOf(head) is BackquoteMark.Comma or BackquoteMark.CommaAt;
        return startsWithMark && (dialect.Quasiquote.AllowsManyOperands || !operands.IsNil);
    }

    /// <summary>Puts the tags into a datum.</summary>
    /// <param name="datum">A part of the template.</param>
    /// <param name="open">The backquotes around it that no comma has left.</param>
    /// <param name="around">All the backquotes around it.</param>
    private Datum Visit(Datum datum, ImmutableStack<Owner> open, ImmutableStack<Owner> around)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Visit, datum, open, around);
        return datum.Rewrite(part => TagIfMark(part, open, around));
    }

    private Datum? TagIfMark(Datum part, ImmutableStack<Owner> open, ImmutableStack<Owner> around)
    {
        if (_expander.IsBackquote(part))
        {
            var owner = Owner.Inside(around, Backquotes.Count);
            Backquotes.Add((open.Count() + 1, []));
            return Enter(part, owner, open.Push(owner), around.Push(owner));
        }

        if (!open.IsEmpty && IsComma(part, _expander.Dialect))
        {
            Backquotes[open.Peek().Index].Commas.Add(part);
            return Enter(part, open.Peek(), open.Pop(), around);
        }

        // Without dotted lists, the rest of a list is never a mark.
        if (part is Cons && _expander.Dialect.Readtable.Tokens.DotIsSymbol && part.AsList() is { } elements)
            return Datum.List(elements.Select(element => Visit(element, open, around)));

        // Backquote does not look into the keys of a hash table.
        if (part is LispHashTable table)
            return table.WithParts([
                .. table.Parts.Select((entry, i) => i % 2 == 0 ? entry : Visit(entry, open, around)),
            ]);
        return null;
    }

    private HostObject Enter(Datum part, Owner owner, ImmutableStack<Owner> open, ImmutableStack<Owner> around)
    {
        Tags.Add(owner);
        Datum tagged = part.AsList() is { } elements
            ? Datum.List(elements.Select(element => Visit(element, open, around)))
            : part.WithParts(part.Parts.Select(child => Visit(child, open, around)));
        return Highlight.Around($"{Tag}", [tagged], "");
    }
}
