namespace Lisp.Teaching;

/// <summary>One call of a built-in function. Each way to take an argument checks its type.</summary>
internal readonly record struct Call(Machine Machine, string Name, Datum[] All)
{
    /// <summary>An optional argument that is not given is the empty list.</summary>
    public Datum this[int index] => index < All.Length ? All[index] : LispSymbol.Nil;

    public Datum Truth(bool value) => Machine.Truth(value);

    public LispException Wrong(string wanted, Datum got) => Machine.Wrong(Name, wanted, got);

    public T Need<T>(int index, string wanted)
        where T : class =>
        this[index] as T ?? (this[index] as HostObject)?.Value as T ?? throw Wrong(wanted, this[index]);

    public LispSymbol Symbol(int index) => Need<LispSymbol>(index, "a symbol");

    public LispCharacter Character(int index) => Need<LispCharacter>(index, "a character");

    public Datum[] List(int index) => Machine.Elements(Name, this[index]);

    public int Index(int index, int count) =>
        this[index] is LispInteger(var n) && n >= 0 && n < count
            ? (int)n
            : throw Wrong("an index that is in range", this[index]);

    /// <summary>The text of a string, a symbol or a character.</summary>
    public string Text(int index) =>
        this[index] switch
        {
            LispSymbol symbol => symbol.Name,
            LispCharacter(var character) => $"{character}",
            _ => Need<LispString>(index, "a string").Value,
        };

    /// <summary>The elements of a list, a vector or a string.</summary>
    public Datum[] Sequence(int index)
    {
        Datum[] elements = this[index] switch
        {
            LispVector vector => [.. vector.Items],
            LispString(var text) => [.. text.EnumerateRunes().Select(LispCharacter.Of)],
            _ => List(index),
        };
        Machine.Spend(this[index] is Cons ? 0 : elements.Length);
        return elements;
    }

    /// <summary>A new string, which counts toward the limit as a list of its length would.</summary>
    public Datum String(string text)
    {
        Machine.Spend(text.Length);
        return text;
    }
}
