namespace Lisp.Teaching;

/// <summary>
/// One run of a <c>loop</c> (CLHS 6.1). Reading a clause binds its variables, and gives what it does in each round.
/// <c>for x in '(1 2) collect x</c> gives two clauses: one sets x or ends the loop, and the other adds x to the value.
/// </summary>
internal sealed class Loop(Machine machine, Datum blockName, Datum[] operands, Bindings outer)
{
    private readonly bool _isSimple = operands.Length > 0 && operands.All(form => form is Cons or Backquoted);
    private readonly LoopWords _words = new(machine, operands);
    private readonly LoopVariables _variables = new(machine, outer);
    private readonly List<Clause> _round = [];
    private readonly List<LoopFor> _forClauses = [];
    private readonly List<Datum> _initially = [];
    private readonly List<Datum> _finally = [];

    // By their variables. That of the loop's own value is under nil.
    private readonly Dictionary<Datum, LoopAccumulator> _accumulators = [];

    // Where in a round the first clause stands that does more than stepping and testing.
    private int? _bodyStart;
    private Datum? _valueOfTests;
    private Datum? _earlyValue;

    /// <summary>Does its work for one round, and says whether the loop goes on.</summary>
    private delegate bool Clause();

    public Outcome Run()
    {
        if (_isSimple)
            _round.Add(Do());
        while (!_words.IsAtEnd)
            ReadClause();
        LoopAccumulator? own = _accumulators.GetValueOrDefault(LispSymbol.Nil);
        if (own is not null && _valueOfTests is not null)
            throw Machine.Fail(Problems.Malformed("this loop both gathers a value and gives that of a test"));

        _initially.ForEach(form => _variables.Evaluate(form));
        while (_round.TrueForAll(clause => clause()))
        {
            machine.Spend(1);
            _forClauses.ForEach(clause => clause.EndRound());
        }

        if (_earlyValue is not null)
            return new Outcome(_earlyValue);
        _finally.ForEach(form => _variables.Evaluate(form));
        return new Outcome(own?.Value ?? _valueOfTests ?? LispSymbol.Nil);
    }

    private void ReadClause()
    {
        string? word = _words.Take("with", "for", "as", "initially", "finally", "repeat", "while", "until");
        switch (word)
        {
            case "with":
                foreach ((Datum pattern, Datum value) in _words.Joined(ReadWith))
                    _variables.Bind(pattern, value);
                break;
            case "for" or "as" when _bodyStart is not null && machine.IsCommonLisp:
                throw Machine.Fail(Problems.Malformed($"{word} must come before the body of a loop"));
            case "for" or "as":
                _forClauses.Add(new LoopFor(machine, _words, _variables));
                _round.Add(_forClauses[^1].StartRound);
                break;
            case "initially" or "finally":
                (word == "initially" ? _initially : _finally).AddRange(ReadFormsOutsideRounds());
                break;
            case "repeat":
                // SBCL counts before the body, wherever this is written.
                _round.Insert(machine.IsCommonLisp ? _bodyStart ?? _round.Count : _round.Count, Repeat());
                break;
            case "while" or "until":
                Datum test = _words.Next();
                _round.Add(() => Holds(test) == (word == "while"));
                break;
            default:
                _bodyStart ??= _round.Count;
                _round.Add(_words.Take("always", "never", "thereis") is { } kind ? Test(kind) : BodyClause(null));
                break;
        }
    }

    private (Datum Pattern, Datum Value) ReadWith()
    {
        Datum pattern = _words.Next();
        Datum? type = _words.TakeType();
        bool hasValue = _words.Take("=") is not null;
        return (pattern, hasValue ? _variables.Evaluate(_words.Next()) : _variables.ZeroOf(pattern, type));
    }

    /// <summary>Emacs also allows <c>finally return x</c> and <c>finally do</c>.</summary>
    private Datum[] ReadFormsOutsideRounds() =>
        machine.IsEmacs && _words.Take("return", "do", "doing") == "return"
            ? [Datum.List(Library.Own("return-from"), blockName, _words.Next())]
            : _words.Forms();

    /// <summary>
    /// Reads a clause that may stand under a condition, whose value <paramref name="it"/> then gives.
    /// </summary>
    private Clause BodyClause(Func<Datum>? it)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(BodyClause, it);
        Datum keyword = _words.Next();
        string word = Names.WordOf(keyword);
        if (word is "do" or "doing")
            return Do();
        if (word is "when" or "if" or "unless")
            return Conditional(wanted: word != "unless");
        AccumulationKind? kind = LoopAccumulator.KindOf(word);
        if (kind is null && word != "return")
            throw _words.Unknown(keyword);

        Datum form = _words.Next();
        Func<Datum> values = it is not null && Names.Is(form, "it") ? it : AllValues;
        if (kind is null)
            return () => End(values());
        LoopAccumulator accumulator = ReadAccumulator(kind.Value);
        return () =>
        {
            accumulator.Add(word, SeveralValues.First(values()));
            return true;
        };

        Datum AllValues() => machine.Finish(new Outcome(form, _variables.Scope));
    }

    private Clause Do()
    {
        Datum[] forms = _words.Forms();
        return () =>
        {
            Array.ForEach(forms, form => _variables.Evaluate(form));
            return true;
        };
    }

    private Clause Repeat()
    {
        Datum left = _variables.Evaluate(_words.Next());
        return () =>
        {
            // For a count that is no integer, SBCL rounds up, and Emacs down.
            bool goesOn = machine.IsTrue(
                machine.IsEmacs ? _variables.Call(">=", left, 1) : _variables.Call(">", left, 0)
            );
            left = _variables.Call("1-", left);
            return goesOn;
        };
    }

    private Clause Test(string word)
    {
        Datum form = _words.Next();
        _valueOfTests = machine.Truth(word != "thereis");
        if (word != "thereis")
            return () => Holds(form) == (word == "always") || End(LispSymbol.Nil);
        return () =>
        {
            Datum value = _variables.Evaluate(form);
            return !machine.IsTrue(value) || End(value);
        };
    }

    private Clause Conditional(bool wanted)
    {
        Datum test = _words.Next();
        Datum tested = LispSymbol.Nil;
        List<Clause> then = Branch();
        List<Clause> otherwise = _words.Take("else") is null ? [] : Branch();
        _words.Take("end");
        return () =>
        {
            tested = _variables.Evaluate(test);
            return (machine.IsTrue(tested) == wanted ? then : otherwise).TrueForAll(clause => clause());
        };

        List<Clause> Branch()
        {
            List<Clause> clauses = [BodyClause(() => tested)];
            while (_words.Take("and") is not null)
                clauses.Add(BodyClause(machine.IsEmacs ? () => tested : null));
            return clauses;
        }
    }

    private LoopAccumulator ReadAccumulator(AccumulationKind kind)
    {
        Datum name = _words.Take("into") is null ? LispSymbol.Nil : machine.Names.Symbol(_words.Next());
        Datum? type = kind == AccumulationKind.List ? null : _words.TakeType();
        if (_accumulators.TryGetValue(name, out LoopAccumulator? known))
            return known.Kind == kind
                ? known
                : throw Machine.Fail(Problems.Malformed("this loop gathers two kinds of value in one place"));

        // The standard leaves the maximum of nothing open. It is 0 in SBCL, and nil in Emacs.
        bool startsAtZero =
            kind == AccumulationKind.Total || (kind == AccumulationKind.Extreme && machine.IsCommonLisp);
        Datum variable = name.IsNil ? LispSymbol.Uninterned("value") : name;
        Datum start = _variables.ZeroOf(variable, type);
        _variables.Bind(variable, startsAtZero && start.IsNil ? 0 : start);
        _accumulators[name] = new LoopAccumulator(machine, _variables, variable, kind);
        return _accumulators[name];
    }

    private bool Holds(Datum test) => machine.Holds(test, _variables.Scope);

    /// <summary>Ends the loop with a value, and without its <c>finally</c>.</summary>
    private bool End(Datum value)
    {
        _earlyValue = value;
        return false;
    }
}
