using System.Collections.Immutable;

namespace Lisp.Teaching;

/// <summary>Ties each comma of a template to the backquote that owns it.</summary>
internal sealed class Owners
{
    /// <summary>Stands in the printed template just before each backquote and comma.</summary>
    public const char Tag = '\uFDD2';

    private readonly Expander _expander;

    public Owners(Datum form, Dialect dialect)
    {
        _expander = new Expander(dialect);
        Tagged = Visit(form, []);
    }

    /// <summary>The template, to be printed with its tags.</summary>
    public Datum Tagged { get; }

    /// <summary>For each tag in order, the index of its backquote.</summary>
    public List<int> Tags { get; } = [];

    /// <summary>The backquotes in order, each with its level, from 1, and its commas.</summary>
    public List<(int Level, List<Datum> Commas)> Backquotes { get; } = [];

    public static bool IsComma(Datum part, Dialect dialect) =>
        part is Comma
        || (
            part is Cons(var head, var operands)
            && dialect.Quasiquote.MarkOf(head) is BackquoteMark.Comma or BackquoteMark.CommaAt
            && (dialect.Quasiquote.AllowsManyOperands || !operands.IsNil)
        );

    private Datum Visit(Datum datum, ImmutableStack<int> open) =>
        StackGuard.IsLow
            ? StackGuard.Continue(Visit, datum, open)
            : datum.Rewrite(part =>
            {
                if (_expander.IsBackquote(part))
                {
                    Backquotes.Add((open.Count() + 1, []));
                    return Enter(part, Backquotes.Count - 1, open.Push(Backquotes.Count - 1));
                }

                if (!open.IsEmpty && IsComma(part, _expander.Dialect))
                {
                    Backquotes[open.Peek()].Commas.Add(part);
                    return Enter(part, open.Peek(), open.Pop());
                }

                return part is LispHashTable table
                    ? table.WithParts([.. table.Parts.Select((entry, i) => i % 2 == 0 ? entry : Visit(entry, open))])
                    : null;
            });

    private HostObject Enter(Datum part, int owner, ImmutableStack<int> inside)
    {
        Tags.Add(owner);
        return Highlight.Around($"{Tag}", [part.WithParts(part.Parts.Select(child => Visit(child, inside)))], "");
    }
}
