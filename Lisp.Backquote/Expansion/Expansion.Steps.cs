using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

// How a run is stopped part of the way, and how the step in question is marked.
internal sealed partial class Expansion<TMode>
{
    /// <summary>A constant to the compiler.</summary>
    private static bool IsTraced
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(TMode) == typeof(Traced);
    }

    /// <summary>The number that the next use of a rule will have.</summary>
    private int Step
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => !IsTraced || _gate is null ? 0 : _gate.Asked.Count;
    }

    /// <summary>Whether to apply a formal rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Derives(Rule rule) => !IsTraced || _gate is null || _gate.IsSimplifying || _gate.Allows(rule);

    /// <summary>Whether to apply a simplification.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Simplifies(Rule rule) => _simplifies && (!IsTraced || _gate is null || (_gate.IsSimplifying && _gate.Allows(rule)));

    /// <summary>A template that is not derived yet.</summary>
    private Code Pending(Datum template) => new(Op.Form, _rules.CountsLevels ? Datum.List(Known.Quasiquote, template) : new Backquoted(template));

    private static Piece PendingBracket(Datum element) => new(new Code(Op.Form, Annotation.Bracket(element)), BackquoteMark.CommaAt);

    /// <summary>Which of the rules for lists was used shows only at the list's end.</summary>
    private Code Tail(int step, Rule rule, Code tail)
    {
        if (IsTraced && _gate is { IsSimplifying: false } && _gate.Asked[step] == Rule.ProperList)
            _gate.Asked[step] = rule;
        return tail;
    }

    /// <summary>The outcome of a formal rule, marked if that is the step in question.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code Marked(int step, Code code) => IsTraced && _gate is not null && _gate.IsFormalFocus(step) ? Focus(code) : code;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Piece Marked(int step, Piece piece) => IsTraced && _gate is not null && _gate.IsFormalFocus(step) ? Focus(piece) : piece;

    /// <summary>What <c>[,.form]</c> becomes is the whole call of <c>nconc</c>, so the mark moves out from the operand.</summary>
    private Code MarkedNconc(Code call) => IsTraced && _gate is { IsSimplifying: false } && call is (Op.Nconc, Cons(HostObject(Annotation { Items: [var operand] }), var rest))
        ? Focus(call with { Datum = new Cons(operand, rest) })
        : call;

    /// <summary>The outcome of a simplification, marked if the step in question was asked for since <paramref name="step"/>.</summary>
    private Code MarkedSince(int step, Code code, int end = int.MaxValue) => IsTraced && IsFocus(step, end) ? Focus(code) : code;

    /// <summary>Of an <c>append</c> that is still open, only the arguments so far are marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Code MarkedJoin(int step, Code joined) => IsTraced && IsFocus(step, step + 1) ? FocusArguments(joined) : joined;

    private bool IsFocus(int step, int end) => _gate is { IsSimplifying: true } && _gate.Focus >= step && _gate.Focus < Math.Min(end, Step);

    private Code FocusArguments(Code code) => code.Op == Op.Append ? code with { Datum = Datum.List(Annotation.Focus(code.Datum.AsList()!)) } : Focus(code);

    private Piece Focus(Piece piece) =>
        piece.IsElement ? new Piece(Focus(new Code(Op.List, Datum.List(Write(piece.Code)))), BackquoteMark.CommaAt) : piece with { Code = Focus(piece.Code) };

    private Code Focus(Code code) => new(Op.Form, Annotation.Focus(Write(code)));
}
