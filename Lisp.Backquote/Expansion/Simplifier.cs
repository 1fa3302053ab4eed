namespace Lisp.Backquote;

/// <summary>
/// Rewrites a canonical expansion into the one that allocates the fewest conses, by small named rules.
/// No rule moves one form past another, so they are still evaluated from left to right.
/// </summary>
internal readonly struct Simplifier(Expansion expansion, Trace? trace)
{
    public void Run(Code code)
    {
        Simplify(code);
        DropQuotes(code);
    }

    private void Simplify(Code code)
    {
        if (code.Op == Op.Form && expansion.ConstantValue(code.Datum) is { } value)
        {
            using (trace?.Record(Rule.FoldOperand, code))
                code.BecomeQuote(value);
        }

        if (code.First is null && code.Op != Op.Build)
            return;
        if (expansion.IsStackLow())
        {
            StackGuard.Continue(Simplify, code);
            return;
        }

        for (Code? argument = code.First; argument is not null; argument = argument.Next)
        {
            if ((argument.Op == Op.List ? argument.First! : argument) is { Op: not Op.Quote } inner)
                Simplify(inner);
        }

        if (code.Op is Op.Append or Op.Nconc)
            Join(code);
        else if (code.Op == Op.Apply)
            Spread(code);
        if (code.Op == Op.Build)
            FoldContainer(code);
    }

    /// <summary>Works through an <c>append</c> from the right, so that each piece meets a finished tail.</summary>
    private void Join(Code call)
    {
        Stack<Code> pieces = expansion.Pieces;
        for (Code piece = call.First!; piece.Next is not null; piece = piece.Next)
            pieces.Push(piece);

        int chain = 0;
        while (pieces.TryPop(out Code? piece))
        {
            if (piece.Op == Op.List)
                JoinElement(piece, call, ref chain);
            else
                JoinSplice(piece, call);
        }

        // (append x) is x.
        if (call.First is { Next: null, IsManyForms: false } only)
        {
            using (trace?.Record(Rule.SingleArgument, call))
                call.Become(only);
        }
    }

    /// <summary>Joins <c>(list element)</c> to all that follows it.</summary>
    private void JoinElement(Code piece, Code call, ref int chain)
    {
        Code element = piece.First!, rest = piece.Next!;
        bool isLast = rest.Next is null && !rest.IsManyForms;
        if (isLast && rest.Op == Op.Quote && element.Op == Op.Quote)
        {
            // (append (list 'a) '(b)) is '(a b): the template's own cons, if nothing in it changed.
            Datum tail = piece.Source is Cons cell && cell.Car == element.Datum && cell.Cdr == rest.Datum ? cell : new Cons(element.Datum, rest.Datum);
            using (trace?.Record(Rule.ConstantTail, call))
                (piece.Op, piece.Datum, piece.First, piece.Next) = (Op.Quote, tail, null, null);
        }
        else if (isLast && rest.IsEmptyList)
        {
            // (append (list a) 'nil) is (list a).
            using (trace?.Record(Rule.DropEmptyTail, call))
                piece.Next = null;
        }
        else if (isLast && rest.Op is Op.List or Op.ListStar)
        {
            // (append (list a) (list b)) is (list a b), and (append (list a) (cons b c)) is (list* a b c).
            using (trace?.Record(rest.Op == Op.List ? Rule.MergeLists : Rule.ListStar, call))
                (piece.Op, element.Next, piece.Next) = (rest.Op, rest.First, null);
        }
        else if (isLast || ++chain <= Code.MaxChain)
        {
            // (append (list a) x) is (cons a x). Several pieces, or what may become several, keep their append.
            using (trace?.Record(Rule.Cons, call))
                (piece.Op, element.Next, piece.Next) = (Op.ListStar, isLast ? rest : Code.Call(Op.Append, rest), null);
        }
    }

    private void JoinSplice(Code piece, Code call)
    {
        Code rest = piece.Next!;
        bool isLast = rest.Next is null;
        if (piece.IsEmptyList)
        {
            // (append 'nil x) is x.
            using (trace?.Record(Rule.EmptySplice, call))
            {
                piece.Become(rest);
                piece.Next = rest.Next;
            }
        }
        else if (isLast && rest.Op == Op.Quote && piece.Op == Op.Quote && piece.Datum.AsList() is { } items)
        {
            // (append '(a) '(b)) is '(a b).
            using (trace?.Record(Rule.ConstantSplice, call))
                (piece.Datum, piece.Next) = (Datum.Prepend(items, rest.Datum), null);
        }
        else if (isLast && rest.IsEmptyList)
        {
            // (append x 'nil) is x, which is then shared rather than copied.
            using (trace?.Record(Rule.ShareLastSplice, call))
                piece.Next = null;
        }
        else if (isLast && rest.Op == call.Op)
        {
            // (nconc a (nconc b c)) is (nconc a b c).
            using (trace?.Record(Rule.Flatten, call))
                piece.Next = rest.First;
        }
    }

    // (apply #'vector (list a b)) is (vector a b), and (apply #'vector (cons a x)) is (apply #'vector a x).
    private void Spread(Code call)
    {
        List<Code> arguments = [.. call.Arguments];
        Code list = arguments[^1];
        if (list.Op is Op.List or Op.ListStar)
            arguments = [.. arguments[..^1], .. list.Arguments];
        Datum[]? constants = list.Op != Op.List && arguments[^1].Op == Op.Quote ? arguments[^1].Datum.AsList() : null;
        if (constants is not null)
            arguments = [.. arguments[..^1], .. constants.Select(constant => new Code(Op.Quote, constant))];
        else if (list.Op is not (Op.List or Op.ListStar))
            return;

        using (trace?.Record(Rule.SpreadArguments, call))
        {
            (call.Op, call.First) = (list.Op == Op.List || constants is not null ? Op.Build : Op.Apply, null);
            for (int i = arguments.Count - 1; i >= 0; i--)
                (arguments[i].Next, call.First) = (call.First, arguments[i]);
        }
    }

    // (vector 'a 'b) is '#(a b): the template's own vector, if nothing in it changed.
    private void FoldContainer(Code call)
    {
        if (call.Arguments.Any(argument => argument.Op != Op.Quote))
            return;
        Datum[] parts = [.. call.Arguments.Select(argument => argument.Datum)];
        Datum constant = parts.SequenceEqual(call.Datum.Parts!, ReferenceEqualityComparer.Instance) ? call.Datum : call.Datum.WithParts(parts);
        using (trace?.Record(Rule.ConstantContainer, call))
            call.BecomeQuote(constant);
    }

    // '1 is 1.
    private void DropQuotes(Code code)
    {
        if (code.Op == Op.Quote && expansion.Dialect.SelfEvaluates(code.Datum))
        {
            using (trace?.Record(Rule.DropQuote, code))
                code.Op = Op.Literal;
        }
        else if (code.First is not null && expansion.IsStackLow())
        {
            StackGuard.Continue(DropQuotes, code);
        }
        else
        {
            for (Code? argument = code.First; argument is not null; argument = argument.Next)
                DropQuotes(argument);
        }
    }
}
