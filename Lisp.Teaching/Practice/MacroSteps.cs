namespace Lisp.Teaching;

/// <summary>
/// Shows what one macro call becomes, an expansion at a time, with the parts that came from the caller marked.
/// </summary>
/// <remarks>
/// A symbol is the same object wherever it is written, so nothing tells the caller's <c>x</c> from the template's. Each
/// atom of the call is therefore given a stand-in, a new symbol, and the macro is run on those as well. If it then
/// gives the same code, the stand-ins show exactly what the caller wrote.
/// </remarks>
internal sealed class MacroSteps(Machine machine, PrinterOptions printing, MacroCall call)
{
    private const int MaxSteps = 8;
    private const int MaxSize = 2000;

    // The caller's atom behind each stand-in.
    private readonly Dictionary<Datum, Datum> _atoms = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Datum> _callersLists = new(ReferenceEqualityComparer.Instance);

    /// <summary>Nothing if the call cannot be expanded: running the program reports that.</summary>
    public IEnumerable<Section> Sections()
    {
        if (!Fits(call.Form) || call.Form.AsList() is not [var name, .. var arguments])
            return [];

        machine.Gensyms = call.Gensyms;
        Datum form = Datum.List([
            name,
            .. arguments.Select(argument => argument.IsNil ? StandIn(argument) : WithStandIns(argument)),
        ]);

        // Many macros ask whether an argument is nil, and none can take a stand-in for it.
        if (arguments.Any(argument => argument.IsNil) && Expand((Cons)form, call.Macro) is not { IsExact: true })
            form = Datum.List([name, .. arguments.Select(WithStandIns)]);
        machine.Gensyms = call.Gensyms;
        List<Slide> slides = Expansions((Cons)form);
        if (slides.Count == 0)
            return [];

        return
        [
            new Heading(2, $"What {Code(call.Form)} becomes"),
            new Paragraph("The marked parts came from the caller, and the rest from a template."),
            slides is [var only] ? only.Listings[0] : new Stepper(Title: null, slides, Written: []),
        ];
    }

    /// <summary>A slide for the call, and one for each call of the program's macros in what it becomes.</summary>
    private List<Slide> Expansions(Cons first)
    {
        var slides = new List<Slide>();
        Datum form = first;
        (Cons Form, Closure Macro)? next = (first, call.Macro);
        while (next is var (inner, macro) && slides.Count < MaxSteps)
        {
            if (Expand(inner, macro) is not var (expansion, _))
                break;

            form = Map(form, part => part == inner ? expansion : null);
            string sentence = $"The call {Code(Plain(inner))} is replaced by the code that the macro gives.";
            Listing listing = Listing.Of(Marked(form), printing) with { Kind = "caller" };
            slides.Add(new Slide(Code(Plain(inner.Car)), Aside: "", sentence, Source: "", [listing]));
            next = Fits(form) ? FirstCallIn(form) : null;
        }

        return slides;
    }

    private static bool Fits(Datum datum) => TreeSize.Of(datum, MaxSize, Workspace.MaxDepth).Fits;

    /// <summary>
    /// Replaces the outermost elements for which there is a replacement. A list without any stays itself.
    /// </summary>
    private static Datum Map(Datum datum, Func<Datum, Datum?> replace)
    {
        if (replace(datum) is { } replacement)
            return replacement;
        Datum[] elements = datum.AsList() ?? [];
        Datum[] mapped = [.. elements.Select(element => Map(element, replace))];
        return elements.SequenceEqual(mapped, ReferenceEqualityComparer.Instance) ? datum : Datum.List(mapped);
    }

    private Datum WithStandIns(Datum datum)
    {
        if (datum is LispSymbol { IsNil: true } or LispSymbol { IsKeyword: true })
            return datum;
        if (datum.AsList() is { } elements)
        {
            Datum list = Datum.List([.. elements.Select(WithStandIns)]);
            _callersLists.Add(list);
            return list;
        }

        return StandIn(datum);
    }

    private LispSymbol StandIn(Datum datum)
    {
        var standIn = LispSymbol.Uninterned((datum as LispSymbol)?.Name ?? "atom");
        _atoms[standIn] = datum;
        return standIn;
    }

    private bool IsCallers(Datum part) => _atoms.ContainsKey(part) || _callersLists.Contains(part);

    private Datum Plain(Datum datum) => datum.Rewrite(_atoms.GetValueOrDefault);

    private Datum Marked(Datum datum) => Plain(Map(datum, part => IsCallers(part) ? Highlight.Focus([part]) : null));

    private string Text(Datum datum) => LispPrinter.Print(datum, printing);

    private string Code(Datum datum) => Prose.Brief(Text(datum));

    private (Cons Form, Closure Macro)? FirstCallIn(Datum code)
    {
        foreach (Cons form in MacroCall.FormsIn(code, Plain))
        {
            if (machine.MacroOf(Plain(form), call.Scope) is { IsBuiltIn: false } macro)
                return (form, macro);
        }

        return null;
    }

    private (Datum Code, bool IsExact)? Expand(Cons form, Closure macro)
    {
        int before = machine.Gensyms;
        if (Run(macro, (Cons)Plain(form)) is not { } real)
            return null;
        int after = machine.Gensyms;
        machine.Gensyms = before;
        Datum? traced = Run(macro, form);
        machine.Gensyms = after;
        if (traced is not null && Text(Plain(traced)) == Text(real))
            return (traced, true);

        // The macro looks at its arguments. What is equal to one is the caller's, unless the macro has it too.
        HashSet<Datum> own = new(macro.Body.SelectMany(part => part.DescendantsAndSelf()), DatumComparer.Equal);
        var callers = new Dictionary<Datum, Datum>(DatumComparer.Equal);
        foreach (Datum part in form.Cdr.DescendantsAndSelf().Where(IsCallers))
            callers.TryAdd(Plain(part), part);
        return (Map(real, part => own.Contains(part) ? null : callers.GetValueOrDefault(part)), false);
    }

    private Datum? Run(Closure macro, Cons form)
    {
        try
        {
            Datum code = machine.Start(() => machine.Expand(macro, form, call.Scope));
            return Fits(code) ? code : null;
        }
        catch (LispException)
        {
            return null;
        }
    }
}
