using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

internal enum PartKind
{
    Constant,

    /// <summary>A hole that stands for one datum.</summary>
    Value,

    /// <summary>A hole that stands for the elements of a list.</summary>
    Splice,

    /// <summary>A list or container that has holes of its own.</summary>
    Nested,
}

/// <summary>An element or the tail of a <see cref="Shape"/>.</summary>
/// <param name="Kind">Which of the other fields count.</param>
/// <param name="Constant">The datum of a constant.</param>
/// <param name="Nested">The shape of a nested part.</param>
/// <param name="Hole">The hole.</param>
/// <param name="Index">Where the hole's value is among the values.</param>
/// <param name="Modifies">Whether a splice may reuse its list's conses.</param>
internal readonly record struct Part(PartKind Kind, Datum? Constant = null, Shape? Nested = null, Hole? Hole = null, int Index = 0, bool Modifies = false);

/// <summary>
/// A simplified expansion in a form that needs no evaluator: elements before a tail. If there is a container,
/// the elements of that list are the container's parts. Immutable.
/// </summary>
internal sealed class Shape(Part[] elements, Part tail, Datum? container, bool checksStack)
{
    public Part[] Elements => elements;

    public Part Tail => tail;

    public Datum? Container => container;

    /// <summary>Compiles code, asking <paramref name="hole"/> about each form from left to right.</summary>
    public static Shape Of(Code code, Func<Code, (Hole Hole, int Index)> hole, int depth = 0)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Of, code, hole, depth);

        var elements = new List<Part>();
        Datum? container = code.Op is Op.Build or Op.Apply ? code.Datum : null;
        Code? rest = code;
        for (bool isFirst = true; rest is { Op: Op.List or Op.ListStar or Op.Append or Op.Nconc } || (isFirst && container is not null); isFirst = false)
        {
            Code call = rest!;
            rest = null;
            foreach (Code argument in call.Arguments)
            {
                if (argument.Next is null && call.Op is not (Op.List or Op.Build))
                    rest = argument;
                else if (call.Op is not (Op.Append or Op.Nconc))
                    elements.Add(Single(argument));
                else if (argument.Op == Op.List)
                    elements.AddRange(argument.Arguments.Select(Single));
                else
                    elements.Add(HoleOf(argument) with { Modifies = call.Op == Op.Nconc });
            }
        }

        Part tail = rest is null ? new Part(PartKind.Constant, Symbol.Nil) : rest.Op == Op.Form ? HoleOf(rest) : Single(rest);
        return new Shape([.. elements], tail, container, checksStack: depth % 16 == 15);

        Part Single(Code piece) => piece switch
        {
            { Op: Op.Quote or Op.Literal } => new Part(PartKind.Constant, piece.Datum),
            { Op: Op.Form, Mark: BackquoteMark.Comma } => HoleOf(piece),
            _ => new Part(PartKind.Nested, Nested: Of(piece, hole, depth + 1)),
        };

        Part HoleOf(Code form)
        {
            (Hole found, int index) = hole(form);
            return new Part(form.Mark == BackquoteMark.Comma ? PartKind.Value : PartKind.Splice, Hole: found, Index: index);
        }
    }

    /// <summary>Builds from the tail forward, so that each cons is made once and complete.</summary>
    public Datum Build(ReadOnlySpan<Datum> values)
    {
        if (container is not null || checksStack)
            return BuildCarefully(values);
        return BuildList(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Datum ValueOf(in Part part, ReadOnlySpan<Datum> values) =>
        part.Kind == PartKind.Constant ? part.Constant! : part.Kind == PartKind.Nested ? part.Nested!.Build(values) : values[part.Index];

    private static int LengthOf(Datum list, Hole hole)
    {
        int length = list.CountConses(out Datum? end);
        return end is { IsNil: true } ? length : throw hole.NotAList(list);
    }

    private static Datum Splice(in Part part, Datum list, Datum rest)
    {
        int length = LengthOf(list, part.Hole!);
        if (length == 0)
            return rest;

        var source = (Cons)list;
        Cons first = part.Modifies ? source : new Cons(source.Car), last = first;
        for (int i = 1; i < length; i++)
        {
            source = (Cons)source.Cdr;
            last = part.Modifies ? source : (Cons)(last.Cdr = new Cons(source.Car));
        }

        last.Cdr = rest;
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum BuildList(ReadOnlySpan<Datum> values)
    {
        Datum list = ValueOf(tail, values);
        if (tail.Kind == PartKind.Splice)
            LengthOf(list, tail.Hole!);
        Part[] parts = elements;
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            ref readonly Part part = ref parts[i];
            list = part.Kind == PartKind.Splice ? Splice(part, values[part.Index], list) : new Cons(ValueOf(part, values), list);
        }

        return list;
    }

    private Datum BuildCarefully(ReadOnlySpan<Datum> values)
    {
        if (checksStack && StackGuard.IsLow)
            return StackGuard.Continue((Datum[] copy) => BuildCarefully(copy), values.ToArray());
        if (container is null)
            return BuildList(values);

        var parts = new List<Datum>(elements.Length);
        foreach (Part part in elements)
        {
            if (part.Kind == PartKind.Splice)
                parts.AddRange(ElementsOf(part, values));
            else
                parts.Add(ValueOf(part, values));
        }

        return container.WithParts([.. parts, .. ElementsOf(tail, values)]);

        static Datum[] ElementsOf(in Part part, ReadOnlySpan<Datum> values) => ValueOf(part, values).AsList() ?? throw part.Hole!.NotAList(values[part.Index]);
    }
}
