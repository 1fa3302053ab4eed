using System.Numerics;

namespace Lisp.Teaching;

/// <summary>
/// One call of a function in C#. Each way to take an argument checks its type, and notes that it was taken. A call
/// that leaves an argument untouched is refused, so no function can ignore one by accident.
/// </summary>
internal sealed class Call(Machine machine, string name, Datum[] arguments)
{
    // One bit for each argument. Only a function that takes All of them can have more than there are bits.
    private ulong _taken;
    private bool _hasTakenAll;

    public Machine Machine => machine;

    public string Name => name;

    public int Count => arguments.Length;

    public Datum[] All
    {
        get
        {
            _hasTakenAll = true;
            return arguments;
        }
    }

    /// <summary>An optional argument that is not given is the empty list.</summary>
    public Datum this[int index]
    {
        get
        {
            Ignore(index);
            return index < Count ? arguments[index] : LispSymbol.Nil;
        }
    }

    /// <summary>Says that an argument rightly makes no difference.</summary>
    public void Ignore(int index) => _taken |= 1UL << index;

    public void RefuseUnusedArgument()
    {
        int firstUnused = BitOperations.TrailingZeroCount(~_taken);
        if (!_hasTakenAll && firstUnused < Count)
            throw Machine.Refuse($"{name} with {machine.Show(arguments[firstUnused])} as argument {firstUnused + 1}");
    }

    public Datum Truth(bool value) => machine.Truth(value);

    public LispException Wrong(string wanted, Datum got) => machine.Wrong(name, wanted, got);

    /// <summary>A datum as a <typeparamref name="T"/>, or the one that a <see cref="HostObject"/> holds.</summary>
    public T As<T>(Datum value, string wanted)
        where T : class => value as T ?? (value as HostObject)?.Value as T ?? throw Wrong(wanted, value);

    public T Need<T>(int index, string wanted)
        where T : class => As<T>(this[index], wanted);

    public LispSymbol Symbol(int index) =>
        this[index].IsNil && machine.IsScheme
            ? throw Wrong("a symbol", this[index])
            : Need<LispSymbol>(index, "a symbol");

    public LispCharacter Character(int index) => Need<LispCharacter>(index, "a character");

    public string String(int index) => Need<LispString>(index, "a string").Value;

    public LispVector Vector(int index) => Need<LispVector>(index, "a vector");

    public Datum[] List(int index) => machine.Elements(name, this[index]);

    /// <summary>The elements of a list, a vector or a string.</summary>
    public Datum[] Sequence(int index) => Sequences.ElementsOf(machine, name, this[index]);

    public BigInteger Natural(int index) =>
        this[index] is LispInteger(var n) && n >= 0 ? n : throw Wrong("an integer that is not negative", this[index]);

    public int Index(int index, int count) =>
        this[index] is LispInteger(var n) && n >= 0 && n < count
            ? (int)n
            : throw Wrong("an index that is in range", this[index]);

    /// <summary>The text of a string, or except in Scheme of a symbol or a character.</summary>
    public string Text(int index) =>
        this[index] switch
        {
            LispSymbol { IsNil: true } when machine.IsEmacs => "nil",
            LispSymbol { IsKeyword: true } keyword when machine.IsEmacs => $":{keyword.Name}",
            LispSymbol symbol when !machine.IsScheme => symbol.Name,
            LispCharacter(var character) when !machine.IsScheme => $"{character}",
            _ => String(index),
        };

    /// <summary>A new string, which counts toward the limit as a list of its length would.</summary>
    public Datum NewString(string text)
    {
        machine.Spend(text.Length);
        return text;
    }
}
