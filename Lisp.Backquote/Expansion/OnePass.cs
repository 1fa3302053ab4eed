namespace Lisp.Backquote;

/// <summary>
/// The fast path of <see cref="Derivation"/>, for a template of lists, atoms, <c>,</c> and <c>,@</c> that nobody
/// watches. It goes from the data straight to each piece of an <c>append</c>, which it has simplified at once, and
/// passes over what is constant. So neither the forms nor the canonical expansion ever exist as a whole.
/// </summary>
internal readonly struct OnePass(Expander expander, Notation notation, Simplifier simplifier, Limits limits)
{
    private static readonly Quote Nil = new(LispSymbol.Nil);

    /// <summary>The finished code for a template, or null if it has more in it than this path knows.</summary>
    public Code? Run(Datum template)
    {
        long elementsLeft = limits.ElementsLeft;
        if (
            template is not Cons list
            || expander.Dialect.Quasiquote.ReplaceSymbols is not null
            || notation.Read(list, Position.Whole, 0) is not { IsEscape: false, LevelChange: 0 }
            || !TryList(list, out Code? code)
        )
        {
            limits.ElementsLeft = elementsLeft;
            return null;
        }

        code ??= Quoted(list);
        simplifier.SimplifyArgument(ref code);
        return code;
    }

    /// <summary>Gives null for the code of a list that stays as it is.</summary>
    private bool TryList(Cons list, out Code? code)
    {
        // Until the tail is known, the rest of each append is the one before it.
        (code, Code joins, Datum constants, Datum rest) = (null, Code.End, list, list);
        if (limits.IsStackLow)
            return false;
        MarkReading tail = default;
        while (rest is Cons cell && !tail.IsEscape)
        {
            MarkReading element = cell.Car is LispSymbol ? default : notation.Read(cell.Car, Position.Element, 0);
            if (!TryPiece(cell.Car, element, out Code? piece))
                return false;
            tail = (rest = cell.Cdr) is LispSymbol ? default : notation.Read(rest, Position.Tail, 0);
            if (tail.LevelChange != 0)
                return false;
            if (piece is null && !tail.IsEscape)
                continue;
            for (; constants != cell; constants = ((Cons)constants).Cdr)
                joins = new Append(new ListOf(Quoted(((Cons)constants).Car)), joins);
            if (element.Mark == BackquoteMark.CommaAt && rest.IsNil && expander.Dialect.Quasiquote.LastSpliceIsTail)
                code = piece;
            else
                joins = new Append(piece ?? new ListOf(Quoted(cell.Car)), joins);
            constants = rest;
        }

        if (!tail.IsEscape && !IsAtom(rest))
            return false;
        if (constants == list)
            return true;
        code ??= tail.IsEscape ? Simplified(new Operand(tail.Operand!)) : Quoted(constants);
        for (int chain = 0; joins is Append join; )
        {
            (joins, join.Rest, code) = (join.Rest, code, join);
            simplifier.SimplifyJoin(ref code, ref chain);
        }

        return true;
    }

    /// <summary>Gives <c>[element]</c>, or null for one that stays as it is.</summary>
    private bool TryPiece(Datum element, MarkReading reading, out Code? piece)
    {
        piece = null;
        limits.CountElement();
        if (reading is { HasMany: true } or { Mark: BackquoteMark.CommaDot } or { LevelChange: not 0 })
            return false;
        if (reading.Operand is { } operand)
            piece = Simplified(new Operand(operand));
        else if (element is Cons list ? !TryList(list, out piece) : !IsAtom(element))
            return false;
        else if (!simplifier.IsOn)
            piece ??= new Quote(element);
        if (piece is not null && reading.Mark != BackquoteMark.CommaAt)
            piece = new ListOf(piece);
        return true;
    }

    private static bool IsAtom(Datum datum) =>
        datum is LispSymbol or LispString or LispInteger or LispFloat or LispCharacter or LispBoolean;

    private Code Quoted(Datum constant) => Simplified(constant.IsNil ? Nil : new Quote(constant));

    private Code Simplified(Code code)
    {
        simplifier.Simplify(ref code);
        return code;
    }
}
