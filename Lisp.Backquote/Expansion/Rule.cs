namespace Lisp.Backquote;

/// <summary>Every way in which the expander rewrites code.</summary>
internal enum Rule
{
    // The formal rules.
    Basic,
    Comma,
    ProperList,
    DottedList,
    CommaTail,
    LastSpliceIsTail,
    InnerQuasiquote,
    InnerUnquote,
    Vector,
    Container,
    BracketForm,
    BracketComma,
    BracketSplice,
    BracketNconc,
    BracketLiteralNconc,
    BracketManyOperands,
    OneForm,

    // The simplifications.
    FoldOperand,
    ConstantTail,
    ConstantSplice,
    EmptySplice,
    ShareLastSplice,
    DropEmptyTail,
    MergeLists,
    Cons,
    ListStar,
    ConstantContainer,
    SpreadArguments,
    DropQuote,
}
