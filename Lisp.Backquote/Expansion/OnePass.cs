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
        if (template is not Cons list || expander.Dialect.Quasiquote.ReplaceSymbols is not null)
            return null;
        if (notation.Read(list, Position.Whole, 0) is not { IsEscape: false, LevelChange: 0 })
            return null;

        long elementsLeft = limits.ElementsLeft;
        if (!TryList(list, out Code? code))
        {
            // The general path will count them again.
            limits.ElementsLeft = elementsLeft;
            return null;
        }

        code ??= Quoted(list);
        simplifier.SimplifyArgument(ref code);
        return code;
    }

    /// <summary>Gives null for the code of a list that is all constant.</summary>
    private bool TryList(Cons list, out Code? code)
    {
        code = null;
        if (limits.IsStackLow)
            return false;

        // The pieces so far, last first. They are joined from the right, once the tail is known.
        Code reversedPieces = Code.End;

        // The elements from here to the one in hand are constant. They become pieces only if a comma follows.
        Datum constants = list;
        Datum rest = list;
        MarkReading tail = default;
        while (rest is Cons cell && !tail.IsEscape)
        {
            MarkReading element = Read(cell.Car, Position.Element);
            if (!TryPiece(cell.Car, element, out Code? piece))
                return false;

            rest = cell.Cdr;
            tail = Read(rest, Position.Tail);
            if (tail.LevelChange != 0)
                return false;
            if (piece is null && !tail.IsEscape)
                continue;

            for (; constants != cell; constants = ((Cons)constants).Cdr)
                reversedPieces = new Append(new ListOf(Quoted(((Cons)constants).Car)), reversedPieces);

            bool isLastSplice = element.Mark == BackquoteMark.CommaAt && rest.IsNil;
            if (isLastSplice && expander.LastSpliceIsTail)
                code = piece;
            else
                reversedPieces = new Append(piece ?? new ListOf(Quoted(cell.Car)), reversedPieces);
            constants = rest;
        }

        if (!tail.IsEscape && !IsAtom(rest))
            return false;
        if (constants == list)
            return true;

        code ??= tail.IsEscape ? Simplified(new Operand(tail.Operand!)) : Quoted(constants);
        code = JoinBefore(code, reversedPieces);
        return true;
    }

    /// <summary>Puts each piece in front of the code so far, and simplifies that.</summary>
    private Code JoinBefore(Code code, Code reversedPieces)
    {
        int nestedCalls = 0;
        while (reversedPieces is Append join)
        {
            reversedPieces = join.Rest;
            join.Rest = code;
            code = join;
            simplifier.SimplifyJoin(ref code, ref nestedCalls);
        }

        return code;
    }

    /// <summary>Gives <c>[element]</c>, or null for one that is constant.</summary>
    private bool TryPiece(Datum element, MarkReading reading, out Code? piece)
    {
        piece = null;
        limits.CountElement();
        if (reading.HasMany || reading.Mark == BackquoteMark.CommaDot || reading.LevelChange != 0)
            return false;

        if (reading.Operand is { } operand)
        {
            piece = Simplified(new Operand(operand));
        }
        else
        {
            bool isKnown = element is Cons list ? TryList(list, out piece) : IsAtom(element);
            if (!isKnown)
                return false;
            if (!simplifier.IsOn)
                piece ??= new Quote(element);
        }

        if (piece is not null && reading.Mark != BackquoteMark.CommaAt)
            piece = new ListOf(piece);
        return true;
    }

    // Most of a template is symbols, which no notation takes for a mark.
    private MarkReading Read(Datum datum, Position position) =>
        datum is LispSymbol ? default : notation.Read(datum, position, 0);

    private static bool IsAtom(Datum datum) =>
        datum is LispSymbol or LispString or LispInteger or LispFloat or LispCharacter or LispBoolean;

    private Code Quoted(Datum constant) => Simplified(constant.IsNil ? Nil : new Quote(constant));

    private Code Simplified(Code code)
    {
        simplifier.Simplify(ref code);
        return code;
    }
}
