using System.Collections.Immutable;

namespace Lisp.Teaching;

/// <summary>A backquote: which one of its outermost template it is, and its colour.</summary>
internal readonly record struct Owner(int Index, int Color)
{
    private const int Colors = 6;

    /// <summary>Takes the colours in turn, but none of a backquote whose text holds this one.</summary>
    public static Owner Inside(ImmutableStack<Owner> around, int index) =>
        new(
            index,
            Enumerable
                .Range(index, Colors)
                .FirstOrDefault(turn => around.All(other => other.Color != turn % Colors), index) % Colors
        );
}

/// <summary>Ties each comma of a template to the backquote that owns it.</summary>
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

    public static bool IsComma(Datum part, Dialect dialect) =>
        part is Comma
        || (
            part is Cons(var head, var operands)
            && dialect.Quasiquote.MarkOf(head) is BackquoteMark.Comma or BackquoteMark.CommaAt
            && (dialect.Quasiquote.AllowsManyOperands || !operands.IsNil)
        );

    /// <summary>Of the backquotes around a datum, those are open that no comma has left.</summary>
    private Datum Visit(Datum datum, ImmutableStack<Owner> open, ImmutableStack<Owner> around) =>
        StackGuard.IsLow
            ? StackGuard.Continue((part, stacks) => Visit(part, stacks.open, stacks.around), datum, (open, around))
            : datum.Rewrite(part =>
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

                return part is LispHashTable table
                    ? table.WithParts([
                        .. table.Parts.Select((entry, i) => i % 2 == 0 ? entry : Visit(entry, open, around)),
                    ])
                    : null;
            });

    private HostObject Enter(Datum part, Owner owner, ImmutableStack<Owner> open, ImmutableStack<Owner> around)
    {
        Tags.Add(owner);
        return Highlight.Around($"{Tag}", [part.WithParts(part.Parts.Select(child => Visit(child, open, around)))], "");
    }
}
