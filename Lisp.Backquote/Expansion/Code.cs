using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

internal enum Op : byte
{
    /// <summary>A constant, not yet quoted.</summary>
    Quote,

    /// <summary>A finished form, such as a comma's operand. The rules never look inside it for calls to improve.</summary>
    Form,

    // Calls that can still take arguments at the front.
    List,
    Cons,
    ListStar,
    Append,
    Nconc,
}

/// <summary>Part of an expansion: a constant, a form, or a call whose arguments are the list in <paramref name="Datum"/>.</summary>
internal readonly record struct Code(Op Op, Datum Datum)
{
    public static Code EmptyList => new(Op.Quote, LispSymbol.Nil);

    public bool IsEmptyList => Op == Op.Quote && Datum.IsNil;

    /// <summary>Whether an outer <c>,@</c> will put any number of forms here, as in <c>,,@x</c>.</summary>
    public bool IsManyForms => Datum is Comma comma && Op == Op.Form && Splices(comma);

    private static bool Splices(Comma comma)
    {
        while (comma is { Splices: false, Operand: Comma inner })
            comma = inner;
        return comma.Splices;
    }
}

/// <summary>What one bracket stands for: an element if its mark is a plain comma, or else a list to splice.</summary>
/// <param name="Code">The element, or the list.</param>
/// <param name="Mark">How it is joined to what follows.</param>
/// <param name="Cell">The template's cons that holds it, which a constant tail can reuse.</param>
internal readonly record struct Piece(Code Code, BackquoteMark Mark, Cons? Cell = null)
{
    public bool IsElement => Mark == BackquoteMark.Comma;
}

/// <summary>The pieces of one list. A short list's stay on the stack.</summary>
internal ref struct Pieces(Span<Piece> room)
{
    private Span<Piece> _room = room;
    private int _count;

    public readonly ReadOnlySpan<Piece> All => _room[.._count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Piece piece)
    {
        if (_count == _room.Length)
            _room = Doubled(_room);
        _room[_count++] = piece;
    }

    private static Piece[] Doubled(ReadOnlySpan<Piece> full)
    {
        var larger = new Piece[(2 * full.Length) + 1];
        full.CopyTo(larger);
        return larger;
    }

    [InlineArray(8)]
    public struct Room
    {
        private Piece _first;
    }
}
