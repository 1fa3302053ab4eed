namespace Lisp.Teaching;

/// <summary>The operands of a <c>loop</c>, which are read from left to right.</summary>
internal sealed class LoopWords(Machine machine, Datum[] words)
{
    private readonly Queue<Datum> _words = new(words);

    public bool IsAtEnd => _words.Count == 0;

    public Datum Next() =>
        _words.TryDequeue(out Datum? next)
            ? next
            : throw Machine.Fail(Problems.Malformed("this loop ends in the middle of a clause"));

    /// <summary>Takes the next word if it is one of some keywords, and says which.</summary>
    public string? Take(params string[] keywords) =>
        _words.TryPeek(out Datum? next) && keywords.Contains(Names.WordOf(next)) ? Names.WordOf(Next()) : null;

    /// <summary>Takes the compound forms that come next.</summary>
    public Datum[] Forms()
    {
        var forms = new List<Datum>();
        while (_words.TryPeek(out Datum? next) && next is Cons or Backquoted)
            forms.Add(Next());
        return forms.Count > 0 ? [.. forms] : throw Unknown(Next());
    }

    /// <summary>Takes the type that may follow a variable (CLHS 6.1.1.7).</summary>
    public Datum? TakeType()
    {
        if (machine.IsEmacs)
            return null;
        if (Take("of-type") is not null)
            return Next();
        return Take("fixnum", "float", "t") is { } simple ? Library.Own(simple) : null;
    }

    /// <summary>Reads one thing, and another after each <c>and</c>.</summary>
    public List<T> Joined<T>(Func<T> read)
    {
        List<T> all = [read()];
        while (Take("and") is not null)
            all.Add(read());
        return all;
    }

    public LispException Unknown(Datum word) => Machine.Refuse($"{machine.Show(word)} at this place in a loop");
}
