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

    /// <summary>In a pattern, whichever symbol a template has made of the name that is its constant.</summary>
    AnySymbol,
}

/// <summary>An element or the tail of a <see cref="Shape"/>.</summary>
/// <param name="Kind">Which of the other fields count.</param>
/// <param name="Constant">The datum of a constant.</param>
/// <param name="Nested">The shape of a nested part.</param>
/// <param name="Hole">The hole.</param>
/// <param name="Index">Where the hole's value is among the values.</param>
/// <param name="Modifies">Whether a splice may reuse its list's conses.</param>
internal readonly record struct Part(
    PartKind Kind,
    Datum? Constant = null,
    Shape? Nested = null,
    Hole? Hole = null,
    int Index = 0,
    bool Modifies = false
);

/// <summary>
/// A simplified expansion in a form that needs no evaluator: elements before a tail. In <c>`(a ,b ,@c)</c> they are a
/// constant and a value, before a splice. If there is a container, the elements are its parts. Immutable.
/// </summary>
internal sealed class Shape(Part[] elements, Part tail, Datum? container, bool checksStack)
{
    private const int LevelsPerStackCheck = 16;

    public Part[] Elements => elements;

    public Part Tail => tail;

    public Datum? Container => container;

    /// <summary>Compiles a simplified expansion whose operands are <see cref="Part"/>s.</summary>
    public static Shape Of(Code code, int depth = 0)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Of, code, depth);

        var container = code as Construct;
        List<Part> elements = [.. container?.Arguments.Select(Single) ?? []];
        Code rest = container is null ? code : container.List ?? Code.End;
        while (rest is Call call)
        {
            AddFirstOf(call);
            rest = call.Rest;
        }

        Part tail = rest is Operand(HostObject(Part hole)) ? hole : Single(rest);
        bool checksStack = (depth + 1) % LevelsPerStackCheck == 0;
        return new Shape([.. elements], tail, container?.Model, checksStack);

        void AddFirstOf(Call call)
        {
            if (call is Join(Operand(HostObject(Part splice)), _))
            {
                elements.Add(splice with { Modifies = call is Nconc });
            }
            else if (call is Append(ListOf piece, _))
            {
                for (ListOf? element = piece; element is not null; element = element.Rest as ListOf)
                    elements.Add(Single(element.First));
            }
            else
            {
                elements.Add(Single(call.First));
            }
        }

        Part Single(Code part) =>
            part switch
            {
                Operand(HostObject(Part { Kind: PartKind.Value or PartKind.AnySymbol } value)) => value,
                Quote(var constant) => new Part(PartKind.Constant, constant),
                Literal(var constant) => new Part(PartKind.Constant, constant),
                End => new Part(PartKind.Constant, LispSymbol.Nil),
                _ => new Part(PartKind.Nested, Nested: Of(part, depth + 1)),
            };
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
        part.Kind switch
        {
            PartKind.Constant => part.Constant!,
            PartKind.Nested => part.Nested!.Build(values),
            _ => values[part.Index],
        };

    private static bool IsProperList(Datum list)
    {
        list.CountConses(out Datum? end);
        return end is { IsNil: true };
    }

    private static Datum Splice(in Part part, Datum list, Datum rest)
    {
        int length = list.CountConses(out Datum? end);
        if (end is not { IsNil: true })
            return Datum.ListStar([.. part.Hole!.ElementsOfOther(list), rest]);
        if (length == 0)
            return rest;

        var source = (Cons)list;
        Cons first = part.Modifies ? source : new Cons(source.Car, rest);
        Cons last = first;
        for (int i = 1; i < length; i++)
        {
            source = (Cons)source.Cdr;
            Cons next = part.Modifies ? source : new Cons(source.Car, rest);
            last.Cdr = next;
            last = next;
        }

        last.Cdr = rest;
        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum BuildList(ReadOnlySpan<Datum> values)
    {
        Datum list = ValueOf(tail, values);
        if (tail.Kind == PartKind.Splice && !IsProperList(list))
            throw tail.Hole!.NotAList(list);
        Part[] parts = elements;
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            ref readonly Part part = ref parts[i];
            list =
                part.Kind == PartKind.Splice
                    ? Splice(part, values[part.Index], list)
                    : new Cons(ValueOf(part, values), list);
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

        parts.AddRange(ElementsOf(tail, values));
        if (!Construct.Fits(container, parts.Count))
            throw elements.Append(tail).Last(part => part.Kind == PartKind.Splice).Hole!.Fail(Problems.UnpairedKey);
        return container.WithParts(parts);

        static IReadOnlyList<Datum> ElementsOf(in Part part, ReadOnlySpan<Datum> values) =>
            ValueOf(part, values).AsList() ?? part.Hole!.ElementsOfOther(values[part.Index]);
    }
}
