namespace Lisp.Backquote;

/// <summary>Watches an expansion, and shows the whole form before and after each use of a rule.</summary>
/// <param name="form">The outermost backquote form.</param>
/// <param name="expander">The expander that is watched.</param>
/// <param name="limits">The limits of its run.</param>
/// <param name="root">Gives the code of the backquote in hand, as it stands.</param>
/// <param name="onStep">Gets each step.</param>
internal sealed class Trace(Datum form, Expander expander, Limits limits, Func<Code> root, Action<ExpansionStep> onStep)
{
    private readonly Dictionary<Datum, Datum> _results = new(ReferenceEqualityComparer.Instance);
    private readonly CodeWriter _writer = new(expander, Seam.OfData, limits)
    {
        Brackets = Annotation.BracketsFor(expander.Dialect),
    };
    private Datum _backquote = LispSymbol.Nil;

    public void Start(Datum backquote) => _backquote = backquote;

    public void Finish(Datum result) => _results[_backquote] = result;

    /// <summary>What a backquote form has been expanded to. One that is shared is explained once.</summary>
    public Datum? ResultOf(Datum backquote) => _results.GetValueOrDefault(backquote);

    /// <summary>Shows a result taking a place, which is left as it was.</summary>
    public void Record(ref Code place, Rule rule, Code result)
    {
        // ,'a is written as a constant already, so there is nothing to see when it is folded.
        Code old = place;
        if (old is Operand && DatumComparer.Equal.Equals(_writer.Write(old), _writer.Write(result)))
            return;

        // A bracket's rule rewrites one argument of append, and a simplification all from there on.
        bool isInAppend = old is Append;
        Code end = old is Append(Form, var rest) ? rest : Code.End;
        (Datum, Datum) before = (Whole(ref place, old), Whole(ref place, Marked(old, isInAppend, end)));
        (Datum, Datum) after = (
            Whole(ref place, result),
            Whole(ref place, Marked(result, isInAppend || old is Nconc, end))
        );
        place = old;
        onStep(new ExpansionStep(rule.WithBrackets(_writer.Brackets), expander.Dialect, _backquote, before, after));
    }

    private static Operand Mark(IReadOnlyList<Datum> forms) =>
        new(Annotation.Around($"{ExpansionStep.MarkStart}", forms, $"{ExpansionStep.MarkEnd}"));

    /// <summary>
    /// Some code with marks around it. In an <c>append</c>, only its arguments before an end are marked.
    /// </summary>
    private Code Marked(Code code, bool isInAppend, Code end)
    {
        if (code == end)
            return code;
        if (!isInAppend || code is not Append)
            return Mark([_writer.Write(code)]);

        var arguments = new List<Datum>();
        for (; code != end && code is Append piece; code = piece.Rest)
            arguments.Add(_writer.First(piece));
        if (end is End)
        {
            if (code is not End)
                arguments.Add(_writer.Write(code));
            return new Append(Mark(arguments), end);
        }

        Code marked = end;
        for (int i = arguments.Count - 1; i >= 0; i--)
            marked = new Append(Mark([arguments[i]]), marked);
        return marked;
    }

    /// <summary>The outermost form as it looks with some code in a place.</summary>
    private Datum Whole(ref Code place, Code code)
    {
        place = code;
        Datum current = _writer.Write(root());
        if (_backquote == form)
            return limits.Reveal(current);

        // An inner backquote is in hand. Those that are finished are shown as their expansions.
        Datum template = limits.Template.Rewrite(part => part == _backquote ? current : ResultOf(part));
        return limits.Reveal(form.WithParts([template]));
    }
}
