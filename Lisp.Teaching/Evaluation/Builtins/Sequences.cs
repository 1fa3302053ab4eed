using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// What lists, vectors and strings have in common. The prelude takes a sequence apart into a list, works on that, and
/// makes a sequence of the first one's kind with <c>like</c>.
/// </summary>
internal static class Sequences
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("vector", 0, most: null, call => new LispVector(call.All));
        table.Function("length|", 1, 1, call => Items(call).Count);
        table.Function("elt|", 2, 2, call => ElementOf(call, Items(call)));
        table.Function("aref|", 2, 2, call =>
            Types.IsVector(call[0]) ? ElementOf(call, Items(call)) : throw call.Wrong("an array", call[0])
        );
        table.Function("svref|vector-ref", 2, 2, call => ElementOf(call, call.Vector(0).Items));
        table.Function("char schar|string-ref", 2, 2, call => ElementOf(call, Characters(call)));
        table.Setter("aref svref char schar|", 2, 2, call => Store(call, vector: 1, index: 2, value: 0));
        table.Function("elements|", 1, 1, call => Datum.List(call.Sequence(0)));
        table.Function("like|", 2, 2, call => Like(call, call[0], call.List(1)));
        table.Function("overwrite|", 2, 2, Overwrite);
        table.Function("reverse|", 1, 1, call => Like(call, call[0], [.. Enumerable.Reverse(call.Sequence(0))]));

        table.Function("|list->vector", 1, 1, call => new LispVector(call.List(0)));
        table.Function("|list->string", 1, 1, call => Like(call, "", call.List(0)));
        table.Function("|vector->list", 1, 1, call => Datum.List(ElementsOf(call.Machine, call.Name, call.Vector(0))));
        table.Function("|string->list", 1, 1, call => Datum.List(Characters(call)));
        table.Function("|vector-length", 1, 1, call => call.Vector(0).Items.Count);
        table.Function("|string-length", 1, 1, call => Characters(call).Length);
        table.Command("|vector-set!", 3, 3, call => Store(call, vector: 0, index: 1, value: 2));
    }

    /// <summary>The elements of a sequence. In Emacs Lisp, those of a string are integers.</summary>
    public static Datum[] ElementsOf(Machine machine, string function, Datum sequence)
    {
        if (!Types.IsVector(sequence))
            return machine.Elements(function, sequence);
        Datum[] elements = sequence switch
        {
            LispString(var text) => [.. text.EnumerateRunes().Select(Element)],
            LispBitVector bits => [.. bits.Bits.Select(Datum (bit) => bit ? 1 : 0)],
            _ => [.. sequence.Parts],
        };
        machine.Spend(elements.Length);
        return elements;

        Datum Element(Rune character) => machine.IsEmacs ? character.Value : (Datum)LispCharacter.Of(character);
    }

    /// <summary>A list, a vector or a string, as the model is.</summary>
    private static Datum Like(Call call, Datum model, Datum[] elements) =>
        model switch
        {
            LispVector => new LispVector(elements),
            LispString => string.Concat(elements.Select(element => CharacterOf(call, element))),
            LispBitVector => new LispBitVector(elements.Select(element => IsOne(call, element))),
            _ => Datum.List(elements),
        };

    private static Rune CharacterOf(Call call, Datum element)
    {
        if (!call.Machine.IsEmacs)
            return call.As<LispCharacter>(element, "a character").Value;
        int code = int.CreateSaturating(call.As<LispInteger>(element, "a character").Value);
        return Rune.IsValid(code) ? new Rune(code) : throw Machine.Refuse($"the character {code}");
    }

    private static bool IsOne(Call call, Datum bit) =>
        bit is LispInteger(var n) && (n.IsZero || n.IsOne) ? n.IsOne : throw call.Wrong("a bit", bit);

    private static IReadOnlyList<Datum> Items(Call call) => (call[0] as LispVector)?.Items ?? call.Sequence(0);

    private static Datum[] Characters(Call call) => ElementsOf(call.Machine, call.Name, call.String(0));

    private static Datum ElementOf(Call call, IReadOnlyList<Datum> items) => items[call.Index(1, items.Count)];

    private static void Store(Call call, int vector, int index, int value)
    {
        if (call[vector] is LispString or LispBitVector && !call.Machine.IsScheme)
        {
            Datum[] elements = call.Sequence(vector);
            elements[call.Index(index, elements.Length)] = call[value];
            call.Machine.Changed.Replace(call[vector], Like(call, call[vector], elements));
            return;
        }

        LispVector target = call.Vector(vector);
        target[call.Index(index, target.Items.Count)] = call[value];
    }

    /// <summary>
    /// Gives a sequence other elements, in place. It must get as many as it has.
    /// </summary>
    private static Datum Overwrite(Call call)
    {
        Datum sequence = call[0];
        Datum[] elements = call.List(1);
        if (sequence is LispVector vector)
        {
            for (int i = 0; i < elements.Length; i++)
                vector[i] = elements[i];
        }
        else if (!Types.IsVector(sequence))
        {
            Datum rest = sequence;
            foreach (Datum element in elements)
            {
                Cons cell = call.As<Cons>(rest, "a list that keeps its length");
                cell.Car = element;
                rest = cell.Cdr;
            }
        }
        else if (!call.Sequence(0).SequenceEqual(elements))
        {
            call.Machine.Changed.Replace(sequence, Like(call, sequence, elements));
        }

        return sequence;
    }
}
