using System.Runtime.InteropServices;

namespace Lisp.Backquote;

/// <summary>
/// Runs the <see cref="Code"/> of a host's template, and builds the value itself. As when an expansion runs, all the
/// operands of a list are evaluated before any of them is spliced.
/// </summary>
internal sealed class ValueBuilder<T>(
    Expansion expansion,
    LispHost<T> host,
    HostAccess<T> access,
    HostSeam<T> seam,
    Func<T, T> evaluate
)
{
    /// <summary>The elements so far of all the lists that are being built, the innermost last.</summary>
    private readonly List<T> _items = new(capacity: 12);

    /// <summary>Which of those are still to be spliced.</summary>
    private List<(int Index, Operand Operand)>? _splices;

    /// <summary>The elements of the list that is being spliced.</summary>
    private List<Datum>? _cars;

    public T Build(Code code) =>
        code switch
        {
            Operand(var form) => evaluate(host.Unwrap(form)),
            Quote(var constant) => host.Unwrap(constant),
            Literal(var constant) => host.Unwrap(constant),
            Placed(var built, var part) => access.FromTemplate(Build(built), host.Unwrap(part), isCode: false),
            Construct container => BuildContainer(container),
            _ => BuildList(code),
        };

    private T BuildList(Code code)
    {
        expansion.Limits.RequireStack();
        int first = _items.Count;
        Code rest = AddElements(code, mayHaveTail: expansion.Expander.HasTails);
        T tail = rest is End ? access.Nil : Build(rest);
        Splice(first);

        T list = access.List(CollectionsMarshal.AsSpan(_items)[first..], tail);
        CollectionsMarshal.SetCount(_items, first);
        return list;
    }

    private T BuildContainer(Construct container)
    {
        expansion.Limits.RequireStack();
        int first = _items.Count;
        foreach (Code argument in container.Arguments)
            _items.Add(Build(argument));
        AddElements(container.List ?? Code.End, mayHaveTail: false);
        Splice(first);

        var parts = new Datum[_items.Count - first];
        for (int i = 0; i < parts.Length; i++)
            parts[i] = host.Wrap(_items[first + i]);
        CollectionsMarshal.SetCount(_items, first);
        if (!Construct.Fits(container.Model, parts.Length))
            throw Problems.UnpairedKey("this template").At(container.Original.Part);
        return host.Unwrap(container.Model.WithParts(parts));
    }

    /// <summary>Adds the elements of a list from left to right, and gives the code for its tail.</summary>
    private Code AddElements(Code code, bool mayHaveTail)
    {
        for (; code is Call call; code = call.Rest)
        {
            if (call is not Join)
                _items.Add(Build(call.First));
            else if (call.First is Operand splice)
                AddSplice(splice);
            else
                AddElements(call.First, mayHaveTail: false);
        }

        if (code is Operand last && !mayHaveTail)
        {
            AddSplice(last);
            return Code.End;
        }

        if (code is not Quote(Cons constants))
            return code;

        // These conses are no objects of the host's, so there is nothing to share.
        Datum rest = constants;
        for (; rest is Cons cell; rest = cell.Cdr)
            _items.Add(host.Unwrap(cell.Car));
        return new Quote(rest);
    }

    private void AddSplice(Operand splice)
    {
        _items.Add(Build(splice));
        _splices ??= [];
        _splices.Add((_items.Count - 1, splice));
    }

    /// <summary>Puts the elements of each splice from an index on in its place.</summary>
    private void Splice(int first)
    {
        if (_splices is not [.., var last] || last.Index < first)
            return;

        int firstSplice = _splices.Count - 1;
        while (firstSplice > 0 && _splices[firstSplice - 1].Index >= first)
            firstSplice--;

        // The result grows after the items, and then moves down over them.
        int end = _items.Count;
        int next = firstSplice;
        for (int i = first; i < end; i++)
        {
            if (next < _splices.Count && _splices[next].Index == i)
            {
                AddElementsOf(_items[i], _splices[next].Operand);
                next++;
            }
            else
            {
                _items.Add(_items[i]);
            }
        }

        _items.RemoveRange(first, end - first);
        CollectionsMarshal.SetCount(_splices, firstSplice);
    }

    private void AddElementsOf(T sequence, Operand splice)
    {
        List<Datum> cars = _cars ??= [];
        cars.Clear();
        Sight? end = seam.Walk(host.Wrap(sequence), cars);
        IReadOnlyList<Datum>? elements = end switch
        {
            { Seen.IsNil: true } => cars,
            { Seen: var other } when cars.Count == 0 => Sequences.ElementsOf(other, expansion.Expander),
            _ => null,
        };
        if (elements is null)
            throw Problems.CannotSplice(expansion.Expander).At(splice.Comma!);
        for (int i = 0; i < elements.Count; i++)
            _items.Add(host.Unwrap(elements[i]));
    }
}
