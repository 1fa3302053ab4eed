namespace Lisp.Backquote;

/// <summary>
/// The fast path of <see cref="Derivation"/>, for the lists, atoms, <c>,</c> and <c>,@</c> of a template that nobody
/// watches. It goes from the data straight to each piece of an <c>append</c>, which it has simplified at once, and
/// passes over what is constant. So neither the forms nor the canonical expansion ever exist as a whole.
/// </summary>
internal readonly struct OnePass(Expansion expansion)
{
    private static readonly Quote Nil = new(LispSymbol.Nil);

    private readonly Seam _seam = expansion.Seam;
    private readonly Limits _limits = expansion.Limits;
    private readonly Simplifier _simplifier = expansion.Simplifier;

    /// <summary>The finished code for a template, or null if it has more in it than this path knows.</summary>
    public Code? Run(Datum template)
    {
        Sight list = _seam.See(template);
        if (list.Seen is not Cons || expansion.Expander.Dialect.Quasiquote.ReplaceSymbols is not null)
            return null;
        if (Read(list, Position.Whole) is not { IsEscape: false, LevelChange: 0 })
            return null;

        long counted = _limits.Elements;
        if (!TryList(list, out Code? code))
        {
            // The general path will count them again.
            _limits.Elements = counted;
            return null;
        }

        code ??= Quoted(template);
        _simplifier.SimplifyArgument(ref code);
        return code;
    }

    /// <summary>Gives null for the code of a list that is all constant.</summary>
    private bool TryList(Sight list, out Code? code)
    {
        code = null;
        if (_limits.IsStackLow)
            return false;

        // The pieces so far, last first. They are joined from the right, once the tail is known.
        Code reversedPieces = Code.End;

        // So many elements from here on are constant. They become pieces only if a comma follows.
        Sight constants = list;
        int constantCount = 0;
        Sight rest = list;
        MarkReading tail = default;
        while (rest.Seen is Cons cell && !tail.IsEscape)
        {
            Sight element = _seam.See(cell.Car);
            MarkReading reading = Read(element, Position.Element);
            if (!TryPiece(element, reading, out Code? piece))
                return false;

            rest = _seam.See(cell.Cdr);
            tail = Read(rest, Position.Tail);
            if (tail.LevelChange != 0)
                return false;
            if (piece is null && !tail.IsEscape)
            {
                constantCount++;
                continue;
            }

            reversedPieces = PushConstants(constants, constantCount, reversedPieces);
            bool isLastSplice = reading.Mark == BackquoteMark.CommaAt && rest.Seen.IsNil;
            if (isLastSplice && expansion.Expander.LastSpliceIsTail)
                code = piece;
            else
                reversedPieces = new Append(piece ?? new ListOf(Quoted(cell.Car)), reversedPieces);
            constants = rest;
            constantCount = 0;
        }

        if (!tail.IsEscape && !IsAtom(rest.Seen))
            return false;
        if (constants.Part == list.Part)
            return true;

        if (tail.IsEscape)
            code = Simplified(expansion.OperandOf(rest.Part, tail.Operand!));
        code ??= Quoted(constants.Seen.IsNil ? LispSymbol.Nil : constants.Part);
        code = JoinBefore(code, reversedPieces);
        if (_seam.IsHosts && code is not Operand)
            code = new Placed(code, list.Part);
        return true;
    }

    private Code PushConstants(Sight cells, int count, Code reversedPieces)
    {
        for (int i = 0; i < count; i++)
        {
            var cell = (Cons)cells.Seen;
            reversedPieces = new Append(new ListOf(Quoted(_seam.See(cell.Car).Part)), reversedPieces);
            if (i + 1 < count)
                cells = _seam.See(cell.Cdr);
        }

        return reversedPieces;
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
            _simplifier.SimplifyJoin(ref code, ref nestedCalls);
        }

        return code;
    }

    /// <summary>Gives <c>[element]</c>, or null for one that is constant.</summary>
    private bool TryPiece(Sight element, MarkReading reading, out Code? piece)
    {
        piece = null;
        _limits.CountElement();
        if (reading.HasMany || reading.Mark == BackquoteMark.CommaDot || element.Seen is Backquoted)
            return false;

        if (reading.Operand is { } operand)
            piece = Simplified(expansion.OperandOf(element.Part, operand));
        else if (!TryElement(element, reading, out piece))
            return false;
        else if (!_simplifier.IsOn)
            piece ??= new Quote(element.Part);

        if (piece is not null && reading.Mark != BackquoteMark.CommaAt)
            piece = new ListOf(piece);
        return true;
    }

    /// <summary>Gives <c>`element</c>, or null for one that is constant. Containers and the like take the general path.</summary>
    private bool TryElement(Sight element, MarkReading reading, out Code? code)
    {
        code = null;
        if (element.Seen is Cons && reading.LevelChange == 0)
            return TryList(element, out code);
        if (IsAtom(element.Seen))
            return true;

        Code general = expansion.CodeForElement(element, reading);
        bool isConstant = general is Quote(var constant) && constant == element.Part;
        code = isConstant ? null : general;
        return true;
    }

    // Most of a template is symbols, which no notation takes for a mark.
    private MarkReading Read(Sight sight, Position position) =>
        sight.Seen is LispSymbol ? default : expansion.Notation.Read(sight, position, 0);

    private static bool IsAtom(Datum seen) =>
        seen is LispSymbol or LispString or LispInteger or LispFloat or LispCharacter or LispBoolean
        || seen is HostObject { Value: not IHostContainer };

    private Code Quoted(Datum constant) => Simplified(constant.IsNil ? Nil : new Quote(constant));

    private Code Simplified(Code code)
    {
        _simplifier.Simplify(ref code);
        return code;
    }
}
