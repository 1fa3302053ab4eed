using System.Numerics;
using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

// The rules that save conses. None moves one form past another, so operands are still evaluated from left to right.
internal sealed partial class Expansion<TMode>
{
    /// <summary>Works from the right, so that each piece meets a finished tail.</summary>
    private Code Join(ReadOnlySpan<Piece> pieces, Code rest)
    {
        int chain = 0;
        for (int i = pieces.Length - 1; i >= 0; i--)
        {
            ref readonly Piece piece = ref pieces[i];
            rest = MarkedJoin(Step, piece.IsElement ? JoinElement(piece, rest, ref chain) : JoinSplice(piece, rest, ref chain));
        }

        return rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code JoinElement(in Piece piece, Code rest, ref int chain)
    {
        Code element = piece.Code;
        return rest.Op switch
        {
            // (list 'a) '(b) is '(a b): the template's own cons, if nothing in it changed.
            Op.Quote when element.Op == Op.Quote => !Simplifies(Rule.ConstantTail) ? Append(piece, rest, ref chain)
                : new Code(Op.Quote, piece.Cell is { } cell && cell.Car == element.Datum && cell.Cdr == rest.Datum ? cell : new Cons(element.Datum, rest.Datum)),

            // (list a) 'nil is (list a), and (list a) (list b) is (list a b).
            Op.Quote when rest.Datum.IsNil && Simplifies(Rule.DropEmptyTail) => new Code(Op.List, new Cons(Argument(element), LispSymbol.Nil)),
            Op.List when Simplifies(Rule.MergeLists) => new Code(Op.List, new Cons(Argument(element), rest.Datum)),

            // (list a) (cons b c) is (list* a b c).
            Op.Cons or Op.ListStar when _constructors.ListStar is not null && Simplifies(Rule.ListStar) => new Code(Op.ListStar, new Cons(Argument(element), rest.Datum)),

            // (list a) x is (cons a x). What may become several forms cannot be an argument of cons.
            _ when chain++ < MaxChain && (!element.IsManyForms || _constructors.ListStar is not null) && Simplifies(element.IsManyForms ? Rule.ListStar : Rule.Cons) =>
                new Code(element.IsManyForms ? Op.ListStar : Op.Cons, new Cons(Argument(element), new Cons(Argument(OneForm(rest)), LispSymbol.Nil))),
            _ => Append(piece, rest, ref chain),
        };
    }

    private Code JoinSplice(in Piece piece, Code rest, ref int chain) => piece.Code switch
    {
        // 'nil x is x, and '(a) '(b) is '(a b).
        { IsEmptyList: true } when Simplifies(Rule.EmptySplice) => OneForm(rest),
        (Op.Quote, var list) when rest.Op == Op.Quote && list.AsList() is { } items && Simplifies(Rule.ConstantSplice) => new Code(Op.Quote, Datum.Prepend(items, rest.Datum)),

        // x 'nil is x, which is then shared rather than copied.
        var last when rest.IsEmptyList && Simplifies(Rule.ShareLastSplice) =>
            last.IsManyForms ? new Code(piece.Mark == BackquoteMark.CommaDot ? Op.Nconc : Op.Append, Datum.List(last.Datum)) : last,
        _ => Append(piece, rest, ref chain),
    };

    // '1 is 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum Argument(Code code) => code.Op == Op.Quote && expander.Dialect.SelfEvaluates(code.Datum) ? Unquoted(code) : Write(code);

    private Datum Unquoted(Code constant) => Write(MarkedSince(Step, Simplifies(Rule.DropQuote) ? constant with { Op = Op.Form } : constant));

    // (apply #'vector (append (list a) (list b) x)) is (apply #'vector a b x), and with 'nil for x it is (vector a b).
    private Code Spread(Datum container, List<Code> leading, ReadOnlySpan<Piece> pieces, int listStep)
    {
        int known = 0;
        while (known < pieces.Length && pieces[known].IsElement)
            known++;
        Code rest = Join(pieces[known..], Code.EmptyList);
        Datum[]? constants = rest.Op == Op.Quote ? rest.Datum.AsList() : null;

        if (known == 0 && constants is null)
            return Construct(container, leading, Marked(listStep, rest));
        int step = Step;
        if (!Simplifies(Rule.SpreadArguments))
            return MarkedSince(step, Construct(container, leading, Marked(listStep, Join(pieces[..known], rest))), step + 1);

        foreach (Piece piece in pieces[..known])
            leading.Add(piece.Code);
        leading.AddRange((constants ?? []).Select(constant => new Code(Op.Quote, constant)));
        return MarkedSince(step, Construct(container, leading, constants is null ? rest : null), step + 1);
    }

    // (vector 'a 'b) is '#(a b): the template's own vector, if nothing in it changed.
    private Code Construct(Datum container, List<Code> arguments, Code? list)
    {
        int step = Step;
        if (list is not null || arguments.Exists(argument => argument.Op != Op.Quote))
            return Call(container, arguments.ConvertAll(Argument), list);
        if (!Simplifies(Rule.ConstantContainer))
            return MarkedSince(step, Call(container, arguments.Select(Write), null));

        Datum[] parts = [.. arguments.Select(argument => argument.Datum)];
        return MarkedSince(step, new Code(Op.Quote, parts.SequenceEqual(container.Parts!, ReferenceEqualityComparer.Instance) ? container : container.WithParts(parts)));
    }

    /// <summary>A comma's operand, or its value if that is constant and the dialect folds such.</summary>
    private Code Operand(Datum comma, Reading reading)
    {
        var form = new Code(Op.Form, _makeHole?.Invoke(comma, reading) ?? reading.Operand!);
        if (!_simplifies || !_rules.FoldsConstants || _makeHole is not null || ConstantValue(form.Datum) is not { } value)
            return form;

        // ,'a is written as a constant already, so nothing is rewritten.
        return form.Datum is Cons(var head, _) && head == expander.Dialect.Constructors.Quote
            ? new Code(Op.Quote, value)
            : MarkedSince(Step, Simplifies(Rule.FoldOperand) ? new Code(Op.Quote, value) : form);
    }

    private Datum? ConstantValue(Datum operand)
    {
        if (expander.Dialect.SelfEvaluates(operand))
            return operand;
        if (operand is Cons(LispSymbol head, Cons(var quoted, { IsNil: true })) && head == expander.Dialect.Constructors.Quote && expander.IsRebound?.Invoke(head) != true)
            return _isNested && Operands.HasComma(quoted) ? null : quoted;
        return expander.GetConstantValue is { } host && !(_isNested && Operands.HasComma(operand)) ? host(operand) ?? Arithmetic(operand) : null;
    }

    private Datum? Arithmetic(Datum operand)
    {
        if (operand.AsList() is not [LispSymbol("+" or "-" or "*") head, _, ..] call || expander.IsRebound?.Invoke(head) == true || StackGuard.IsLow)
            return null;
        BigInteger total = head.Name == "*" ? 1 : 0;
        for (int i = 1; i < call.Length; i++)
        {
            if (ConstantValue(call[i]) is not LispInteger(var value) || total.GetBitLength() > 4096)
                return null;
            total = head.Name == "*" ? total * value : head.Name == "+" || (i == 1 && call.Length > 2) ? total + value : total - value;
        }

        return total;
    }
}
