namespace Lisp.Backquote;

/// <summary>
/// The fast path of <see cref="Derivation"/>, for the lists, atoms, <c>,</c> and <c>,@</c> of a template that nobody
/// watches. It goes from the data straight to each piece of an <c>append</c>, which it has simplified at once, and
/// passes over what is constant. So neither the forms nor the canonical expansion ever exist as a whole.
/// </summary>
internal readonly struct OnePass(Expansion expansion)
{
    private static readonly Quote Nil = new(LispSymbol.Nil);

    /// <summary>Stands for the code of a part that is all constant.</summary>
    private static readonly Quote Constant = new(LispSymbol.Nil);

    private Seam Seam => expansion.Seam;

    /// <summary>The finished code for a template, or null if it has more in it than this path knows.</summary>
    public Code? Run(Datum template)
    {
        Sight list = Seam.See(template);
        if (list.Seen is not Cons || expansion.Expander.Dialect.Quasiquote.ReplaceSymbols is not null)
            return null;
        if (expansion.Notation.Read(list, Position.Whole, 0) is not { IsEscape: false, LevelChange: 0 })
            return null;

        long counted = expansion.Limits.Elements;
        Code? code = List(list);
        if (code is null)
        {
            // The general path will count them again.
            expansion.Limits.Elements = counted;
            return null;
        }

        return ReferenceEquals(code, Constant) ? new Quote(template) : code;
    }

    private static bool IsAtom(Datum seen) =>
        seen is LispSymbol or LispString or LispInteger or LispFloat or LispCharacter or LispBoolean
        || seen is HostObject { Value: not IHostContainer };

    /// <summary><c>`list</c>, or <see cref="Constant"/>; or null if this path does not know it.</summary>
    private Code? List(Sight list)
    {
        if (expansion.Limits.IsStackLow)
            return null;

        var pieces = new Pieces(list.Part);
        Sight rest = list;
        while (rest.Seen is Cons cell)
        {
            Sight element = Seam.See(cell.Car);
            bool mayBeTail =
                element.Seen is LispSymbol head && rest.Part != list.Part && expansion.Notation.IsMark(head);
            if (mayBeTail && expansion.Notation.Read(rest, Position.Tail, 0) != default)
                break;

            Code? piece = Piece(element);
            if (piece is null)
                return null;

            rest = Seam.See(cell.Cdr);
            if (ReferenceEquals(piece, Constant))
                pieces.AddConstant(element.Part);
            else if (rest.Seen.IsNil && piece is not ListOf && expansion.Expander.LastSpliceIsTail)
                return Join(list, ref pieces, tail: piece);
            else
                pieces.Add(piece, rest.Part);
        }

        if (IsAtom(rest.Seen))
            return pieces.AreAllConstant
                ? Constant
                : Finish(list, pieces.BeforeConstants, QuoteOf(pieces.Constants, rest));
        if (expansion.Notation.Read(rest, Position.Tail, 0).Operand is not { } operand)
            return null;
        return Join(list, ref pieces, tail: OperandOf(rest, operand));
    }

    /// <summary><c>[element]</c>, or <see cref="Constant"/>; or null if this path does not know it.</summary>
    private Code? Piece(Sight element)
    {
        expansion.Limits.CountElement();
        Code? code = Constant;
        if (!IsAtom(element.Seen))
        {
            MarkReading reading = expansion.Notation.Read(element, Position.Element, 0);
            if (reading.HasMany || reading.Mark == BackquoteMark.CommaDot || element.Seen is Backquoted)
                return null;
            if (reading.Mark == BackquoteMark.CommaAt)
                return OperandOf(element, reading.Operand!);
            code = reading.Operand is { } operand ? OperandOf(element, operand) : Compound(element, reading);
        }

        if (ReferenceEquals(code, Constant))
            return expansion.Simplifier.IsOn ? code : new ListOf(new Quote(element.Part));
        return code is null ? null : new ListOf(code);
    }

    /// <summary>As <see cref="List"/>, for any element that is no atom. Containers and the like take the general path.</summary>
    private Code? Compound(Sight element, MarkReading reading)
    {
        if (element.Seen is Cons && reading.LevelChange == 0)
            return List(element);

        Code general = expansion.CodeForElement(element, reading);
        return general is Quote(var constant) && constant == element.Part ? Constant : general;
    }

    private Code OperandOf(Sight comma, Datum form) =>
        expansion.Simplifier.Simplified(expansion.OperandOf(comma.Part, form));

    private static Quote QuoteOf(Datum constants, Sight end) =>
        constants == end.Part && end.Seen.IsNil ? Nil : new Quote(constants);

    private Code Join(Sight list, ref Pieces pieces, Code tail) => Finish(list, pieces.All(), tail);

    /// <summary>Puts each piece in front of the code so far, and simplifies that.</summary>
    private Code Finish(Sight list, Append? lastPiece, Code tail)
    {
        Simplifier simplifier = expansion.Simplifier;
        Code code = tail;
        int nestedCalls = 0;
        while (lastPiece is { } join)
        {
            lastPiece = join.Rest as Append;
            join.Rest = code;
            code = join;
            simplifier.SimplifyJoin(ref code, ref nestedCalls);
        }

        return Seam.IsHosts && code is not Operand ? new Placed(code, list.Part) : code;
    }

    /// <summary>
    /// The pieces of a list so far, chained from the last to the first. Constant elements wait, since they become
    /// pieces only if a comma follows them.
    /// </summary>
    private struct Pieces(Datum list)
    {
        private Append? _last;
        private Buffer<Datum> _waiting;
        private int _waitingCount;

        /// <summary>The rest of the list after the last piece that is not constant.</summary>
        public Datum Constants { get; private set; } = list;

        /// <summary>That piece.</summary>
        public Append? BeforeConstants { get; private set; }

        public readonly bool AreAllConstant => BeforeConstants is null;

        public void AddConstant(Datum element)
        {
            if (_waitingCount == Buffer<Datum>.Length)
                All();
            _waiting[_waitingCount] = element;
            _waitingCount++;
        }

        public void Add(Code piece, Datum rest)
        {
            _last = new Append(piece, All() ?? (Code)Code.End);
            BeforeConstants = _last;
            Constants = rest;
        }

        /// <summary>The last piece, once the constants that wait have become pieces too.</summary>
        public Append? All()
        {
            for (int i = 0; i < _waitingCount; i++)
                _last = new Append(new ListOf(new Quote(_waiting[i])), _last ?? (Code)Code.End);
            _waitingCount = 0;
            return _last;
        }
    }
}
