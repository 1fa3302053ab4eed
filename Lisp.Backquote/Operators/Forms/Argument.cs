namespace Lisp.Backquote;

/// <summary>How a part of a list is reached.</summary>
internal enum Selector
{
    /// <summary>It is no part, but all that a parameter takes.</summary>
    Whole,

    /// <summary>The element at an index.</summary>
    Element,

    /// <summary>The elements from an index on.</summary>
    Tail,

    /// <summary>Each element in turn.</summary>
    Each,
}

/// <summary>
/// What a macro's caller gives for a parameter, or a part of that. In <c>(defmacro m (spec) `(f ,(cadr spec)))</c>, the
/// comma inserts element 1 of the whole of <c>spec</c>.
/// </summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Selector">Which part it is.</param>
/// <param name="Index">For an element or a tail, where it starts.</param>
/// <param name="List">What it is a part of, unless it is the whole.</param>
internal sealed record Argument(Parameter Parameter, Selector Selector, int Index = 0, Argument? List = null)
{
    /// <summary>Whether it is a list of the call's operands, as a <c>&amp;rest</c> parameter's value is.</summary>
    public bool IsOperandList =>
        Selector == Selector.Whole
            ? Parameter.Kind == ParameterKind.Rest
            : Selector == Selector.Tail && List!.IsOperandList;

    /// <summary>Whether it is one of the call's operands, as it was written.</summary>
    public bool IsOperand => !IsOperandList && (Selector == Selector.Whole || List!.IsOperandList);

    /// <summary>Whether it is another form in each round of a loop over a list.</summary>
    public bool Varies => Selector == Selector.Each || List?.Varies == true;

    public int Depth => List is null ? 0 : List.Depth + 1;

    /// <summary>A part of this. A part of a tail is named as a part of the list that it is the tail of.</summary>
    public Argument Select(Selector selector, int index = 0)
    {
        if (Selector != Selector.Tail)
            return new Argument(Parameter, selector, index, this);
        return new Argument(Parameter, selector, selector == Selector.Each ? 0 : Index + index, List);
    }
}
