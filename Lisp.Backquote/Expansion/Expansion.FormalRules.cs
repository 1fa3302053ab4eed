using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

// The formal rules of CLHS 2.4.6, which the Scheme family shares.
internal sealed partial class Expansion<TMode>
{
    /// <summary>
    /// How deep a flat template may nest the calls that it expands to. Beyond it a few conses are wasted,
    /// since no compiler could take a call nested a million deep.
    /// </summary>
    private const int MaxChain = 200;

    /// <summary><c>`template</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code Derive(Datum template, Position position, int level) => Derive(template, Read(template, position, level), level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code Derive(Datum template, Reading reading, int level) => Marked(Step, template switch
    {
        // `,form is form.
        _ when reading.IsEscape => Derives(Rule.Comma) ? Operand(template, reading) : Pending(template),
        Cons list => DeriveList(list, reading.LevelChange, level),
        not LispSymbol when _notation.LooksInto(template, expander.Constructors) => DeriveContainer(template, level),

        // `basic is 'basic.
        _ => Derives(Rule.Basic) ? new Code(Op.Quote, template) : Pending(template),
    });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Reading Read(Datum datum, Position position, int level) =>
        datum is LispSymbol || (datum is Cons && _notation is CommaNotation) ? default : _notation.Read(datum, position, level);

    // `(x1 ... xn . tail) is (append [x1] ... [xn] tail).
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Code DeriveList(Cons list, int levelChange, int level)
    {
        if (IsStackLow)
            return StackGuard.Continue(DeriveList, list, levelChange, level);
        int step = Step;
        if (!Derives(levelChange == 0 ? Rule.ProperList : levelChange > 0 ? Rule.InnerQuasiquote : Rule.InnerUnquote))
            return Pending(list);

        var room = default(Pieces.Room);
        var pieces = new Pieces(room);
        Code end = Brackets(ref pieces, list, step, levelChange, level);
        return Join(pieces.All, end);
    }

    /// <summary>Adds a piece for each element of a list, and gives its tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code Brackets(ref Pieces pieces, Cons cell, int step, int levelChange, int level)
    {
        while (true)
        {
            Reading element = Read(cell.Car, Position.Element, level);
            if (_rules.LastSpliceIsTail && cell.Cdr.IsNil && element is { Mark: BackquoteMark.CommaAt, HasMany: false })
                return Tail(step, Rule.LastSpliceIsTail, Operand(cell.Car, element with { Mark = BackquoteMark.Comma }));
            Bracket(ref pieces, cell.Car, element, cell, level);

            Datum rest = cell.Cdr;
            Reading tail = Read(rest, Position.Tail, level += levelChange);
            if (rest.IsNil)
                return Code.EmptyList;
            if (tail.IsEscape)
                return Tail(step, Rule.CommaTail, Operand(rest, tail));
            if (rest is not Cons next)
                return Tail(step, Rule.DottedList, Atom(rest, level));
            (cell, levelChange) = (next, tail.LevelChange);
        }
    }

    // The standard quotes any atom after a dot. But a vector is one too, and its commas still count.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Code Atom(Datum tail, int level) =>
        _notation.LooksInto(tail, expander.Constructors) && (_notation is not CommaNotation || Operands.HasComma(tail)) ? Derive(tail, Position.Tail, level) : new Code(Op.Quote, tail);

    /// <summary><c>[element]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Bracket(ref Pieces pieces, Datum element, Reading reading, Cons? cell, int level)
    {
        if (--_partsLeft < 0)
            throw TooMuchGrowth();

        // [form] is (list `form).
        int step = Step;
        if (!reading.IsEscape)
        {
            pieces.Add(Marked(step, Derives(Rule.BracketForm) ? new Piece(Derive(element, reading, level), BackquoteMark.Comma, cell) : PendingBracket(element)));
        }
        else if (reading.HasMany)
        {
            foreach (Piece piece in ManyOperands(element, reading))
                pieces.Add(Marked(step, piece));
        }
        else
        {
            pieces.Add(Marked(step, BracketComma(element, reading)));
        }
    }

    // [,form] is (list form), and [,@form] is form.
    private Piece BracketComma(Datum comma, Reading reading)
    {
        (Rule rule, BackquoteMark mark) = reading.Mark switch
        {
            BackquoteMark.Comma => (Rule.BracketComma, reading.Mark),
            BackquoteMark.CommaAt => (Rule.BracketSplice, reading.Mark),
            _ => MayModify(reading.Operand!) ? (Rule.BracketNconc, reading.Mark) : (Rule.BracketLiteralNconc, BackquoteMark.CommaAt),
        };
        return Derives(rule) ? new Piece(Operand(comma, reading), mark) : PendingBracket(comma);
    }

    // [(unquote a b)] is [,a] [,b].
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Piece[] ManyOperands(Datum unquote, Reading reading) => Derives(Rule.BracketManyOperands)
        ? Array.ConvertAll(reading.Operand!.AsList()!, operand => new Piece(Operand(unquote, reading with { Operand = operand }), reading.Mark))
        : [PendingBracket(unquote)];

    private LispException TooMuchGrowth() => Mistakes.TooMuchGrowth(expander.MaxGrowth).At(_form);

    private bool MayModify(Datum operand) => expander.UseNconc && _constructors.Nconc is not null && !Operands.IsLiteral(operand) && _innerResults?.Contains(operand) != true;

    /// <summary>
    /// Puts a piece before the rest as one more argument of <c>append</c>. After <c>,.</c> it is <c>nconc</c>,
    /// which is then given that operand and no other to modify.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Code Append(Piece piece, Code rest, ref int chain)
    {
        Op op = piece.Mark == BackquoteMark.CommaDot && (rest.Op == Op.Nconc || chain++ < MaxChain) ? Op.Nconc : Op.Append;
        Datum form = piece.IsElement ? Datum.List(_constructors.List, Write(piece.Code)) : Write(piece.Code);
        return MarkedNconc(new Code(op, new Cons(form, rest.Op == op ? rest.Datum : new Cons(Write(op == Op.Append ? rest : OneForm(rest)), LispSymbol.Nil))));
    }

    /// <summary>What may become several forms cannot be the last argument of anything but <c>append</c>.</summary>
    private static Code OneForm(Code rest) => rest.IsManyForms ? new Code(Op.Append, new Cons(rest.Datum, LispSymbol.Nil)) : rest;

    // `#(x1 ... xn) is (apply #'vector `(x1 ... xn)). No list is made of the elements, since in #(a unquote x) nothing is a tail.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Code DeriveContainer(Datum container, int level)
    {
        if (IsStackLow)
            return StackGuard.Continue(DeriveContainer, container, level);
        if (!Derives(container is LispVector ? Rule.Vector : Rule.Container))
            return Pending(container);

        // A box or a hash table has a fixed number of parts, and so has a structure's name.
        Datum[] parts = container.Parts!;
        bool splices = container is LispVector or LispStructure or HostObject;
        var leading = new List<Code>();
        for (int i = 0; i < parts.Length && (!splices || _notation.IsLiteralPart(container, i)); i++)
            leading.Add(_notation.IsLiteralPart(container, i) ? new Code(Op.Quote, parts[i]) : Derive(parts[i], Position.Whole, level));
        if (!splices)
            return Construct(container, leading, null);

        int step = Step;
        Span<Datum> elements = parts.AsSpan(leading.Count);
        if (!Derives(elements.IsEmpty ? Rule.Basic : Rule.ProperList))
            return Construct(container, leading, Marked(step, Pending(Datum.List(elements))));

        var pieces = new Pieces([]);
        foreach (Datum element in elements)
            Bracket(ref pieces, element, Read(element, Position.Element, level), null, level);
        return Spread(container, leading, pieces.All, step);
    }

    /// <summary>Calls a container's constructor on some arguments, and through <c>apply</c> on a list of further ones.</summary>
    private Code Call(Datum container, IEnumerable<Datum> arguments, Code? list)
    {
        Datum name = _makeHole is null ? _constructors.For(container)! : container;
        return new Code(Op.Form, list is not { } further
            ? new Cons(name, Datum.List(arguments))
            : Datum.List([_constructors.Apply, _constructors.Function is { } function ? Datum.List(function, name) : name, .. arguments, Write(further)]));
    }
}
