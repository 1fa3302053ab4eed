namespace Lisp.Teaching;

/// <summary>
/// One <c>for</c> clause, with those that <c>and</c> joins to it (CLHS 6.1.2.1). In each round, all its variables are
/// stepped at once, then tested, and then given their elements. So <c>for i below 2</c> leaves i at 2.
/// </summary>
internal sealed class LoopFor
{
    private readonly Machine _machine;
    private readonly LoopWords _words;
    private readonly LoopVariables _variables;
    private readonly List<(Datum Pattern, Datum Value)> _bindings = [];
    private readonly List<Step> _steps = [];
    private readonly List<Func<bool>> _tests = [];
    private readonly List<Action> _elementSetters = [];
    private readonly bool _isJoined;
    private bool _isFirstRound = true;

    public LoopFor(Machine machine, LoopWords words, LoopVariables variables)
    {
        _machine = machine;
        _words = words;
        _variables = variables;
        _isJoined = words.Joined(ReadVariable).Count > 1;
        foreach ((Datum pattern, Datum value) in _bindings)
            variables.Bind(pattern, value);
    }

    /// <summary>Gives the variables their values for a round, or false if they have no more.</summary>
    public bool StartRound()
    {
        if (_isFirstRound)
            SetTogether(_steps.FindAll(step => step.First is not null), step => step.First!());
        else
            SetTogether(_steps.FindAll(step => !IsAtEnd(step)), step => step.Next());
        _isFirstRound = false;
        if (!_tests.TrueForAll(test => test()))
            return false;
        _elementSetters.ForEach(set => set());
        return true;
    }

    public void EndRound() => SetTogether(_steps.FindAll(IsAtEnd), step => step.Next());

    /// <summary>Emacs steps most variables after the body, and not at their clause's place in the next round.</summary>
    private bool IsAtEnd(Step step) =>
        _machine.IsEmacs && (step.First is null || (_isJoined && step.First != step.Next));

    private void SetTogether(List<Step> steps, Converter<Step, Datum> compute)
    {
        foreach ((Step step, Datum value) in steps.Zip(steps.ConvertAll(compute)))
            _variables.Assign(step.Pattern, value);
    }

    private Datum ReadVariable()
    {
        Datum pattern = _words.Next();
        Datum? type = _words.TakeType();
        string? preposition = _words.Take("in", "on", "across", "=", "being");
        switch (preposition)
        {
            case "in" or "on":
                OverList(pattern, takesTails: preposition == "on");
                break;
            case "across":
                OverVector(pattern);
                break;
            case "=":
                Computed(pattern);
                break;
            case "being":
                OverHashTable(pattern);
                break;
            default:
                OverNumbers(pattern, type);
                break;
        }

        return pattern;
    }

    private Datum NextValue() => _variables.Evaluate(_words.Next());

    private void OverList(Datum pattern, bool takesTails)
    {
        Datum list = NextValue();
        Datum by = _words.Take("by") is null ? Library.Own("cdr") : NextValue();

        // With "on", a plain variable is itself what walks down the list.
        bool isOwnCursor = takesTails && pattern is LispSymbol { IsNil: false };
        Datum cursor = isOwnCursor ? pattern : _variables.BindHidden(list);
        _bindings.Add((pattern, isOwnCursor ? list : LispSymbol.Nil));
        _tests.Add(() => takesTails || _machine.IsEmacs ? Rest() is Cons : _variables.Call("endp", Rest()).IsNil);
        if (!isOwnCursor)
            _elementSetters.Add(() => _variables.Assign(pattern, takesTails ? Rest() : ((Cons)Rest()).Car));

        // With "in", SBCL moves on before the body runs, and so misses what that adds after the last element.
        if (takesTails || _machine.IsEmacs)
            _steps.Add(new Step(cursor, null, Further));
        else
            _elementSetters.Add(() => _variables.Assign(cursor, Further()));

        Datum Rest() => _variables.Evaluate(cursor);

        Datum Further() => _machine.Apply(by, Rest());
    }

    private void OverVector(Datum pattern)
    {
        Datum vector = NextValue();
        if (!Types.IsVector(vector))
            throw _machine.Wrong("loop", "a vector", vector);
        OverElements(pattern, (vector as LispVector)?.Items ?? Sequences.ElementsOf(_machine, "loop", vector));
        if (vector is not LispVector)
            _tests.Add(IsUnchanged);

        bool IsUnchanged() =>
            _machine.Changed.Latest(vector) == vector
                ? true
                : throw Machine.Refuse("a loop across a string that changes");
    }

    private void OverHashTable(Datum pattern)
    {
        if (_words.Take("the", "each") is null)
            throw _words.Unknown(_words.Next());
        string part = _words.Take("hash-key", "hash-keys", "hash-value", "hash-values")
            ?? throw _words.Unknown(_words.Next());
        if (_words.Take("of", "in") is null)
            throw _words.Unknown(_words.Next());
        Datum[] entries = _machine.Elements("loop", _variables.Call("hash-table-entries", NextValue()));
        bool wantsKeys = part.StartsWith("hash-key", StringComparison.Ordinal);
        Datum other = _words.Take("using") is null ? LispSymbol.Nil : OtherHalf(wantsKeys ? "hash-value" : "hash-key");
        OverElements(wantsKeys ? new Cons(pattern, other) : new Cons(other, pattern), entries);
    }

    private Datum OtherHalf(string word)
    {
        Datum written = _words.Next();
        return written.AsList() is [var head, var pattern] && Names.Is(head, word)
            ? pattern
            : throw _words.Unknown(written);
    }

    private void OverElements(Datum pattern, IReadOnlyList<Datum> elements)
    {
        int index = 0;
        _bindings.Add((pattern, LispSymbol.Nil));
        _tests.Add(() => index < elements.Count);
        _elementSetters.Add(() =>
        {
            _variables.Assign(pattern, elements[index]);
            index++;
        });
    }

    private void Computed(Datum pattern)
    {
        Func<Datum> first = Later(_words.Next());
        Func<Datum> next = _words.Take("then") is null ? first : Later(_words.Next());
        _bindings.Add((pattern, LispSymbol.Nil));
        _steps.Add(new Step(pattern, first, next));

        Func<Datum> Later(Datum form) => () => _variables.Evaluate(form);
    }

    private void OverNumbers(Datum pattern, Datum? type)
    {
        Datum? start = null;
        Datum? limit = null;
        Datum? by = null;
        var words = new List<string>();
        while (_words.Take("from", "upfrom", "downfrom", "to", "upto", "downto", "below", "above", "by") is { } word)
        {
            words.Add(word);
            if (word == "by" && by is null)
                by = NextValue();
            else if (word.EndsWith("from", StringComparison.Ordinal) && start is null)
                start = NextValue();
            else if (word is "to" or "upto" or "downto" or "below" or "above" && limit is null)
                limit = NextValue();
            else
                throw _words.Unknown(_machine.Dialect.Intern(word));
        }

        if (words.Count == 0)
            throw _words.Unknown(_words.Next());
        bool isDown = words.Exists(word => word is "downfrom" or "downto" or "above");
        bool isUp = words.Exists(word => word is "upfrom" or "upto" or "below");
        bool hasDirection = !isDown || (!isUp && start is not null);
        bool movesOn = by is null || _machine.IsTrue(_variables.Call("plusp", by));
        if (!hasDirection || !movesOn)
            throw Machine.Fail(Problems.Malformed("this loop needs one direction, a start, and a step above zero"));

        Datum counter = pattern.IsNil ? LispSymbol.Uninterned("counter") : _machine.Names.Symbol(pattern);
        start ??= type is null || Names.Is(type, "t") ? 0 : _variables.ZeroOf(counter, type);
        _bindings.Add((counter, start));
        _steps.Add(new Step(counter, null, () => _variables.Call(isDown ? "-" : "+", Now(), by ?? 1)));
        string order = isDown ? ">" : "<";
        string test = words.Exists(word => word is "below" or "above") ? order : $"{order}=";
        if (limit is not null)
            _tests.Add(() => _machine.IsTrue(_variables.Call(test, Now(), limit)));

        Datum Now() => _variables.Evaluate(counter);
    }

    /// <summary>
    /// How a pattern gets its value in each later round, and in the first unless it was bound to that.
    /// </summary>
    private sealed record Step(Datum Pattern, Func<Datum>? First, Func<Datum> Next);
}
