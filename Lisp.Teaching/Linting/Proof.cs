namespace Lisp.Teaching;

/// <summary>Makes up a call of a macro, and shows what it becomes by putting the arguments into the template.</summary>
internal sealed class Proof(FileFacts file, Definition macro)
{
    private const int LongestShown = 140;

    private static readonly LispSymbol Ellipsis = LispSymbol.Uninterned("...");

    // The forms that each parameter stands for.
    private readonly Dictionary<Datum, Datum> _values = [];
    private Datum[] _places = [];

    /// <summary>A form that has an effect and a new value each time.</summary>
    public Datum Next => Datum.List(file.Dialect.Intern("next"));

    public static string Show(Datum datum, Dialect dialect)
    {
        var printing = new PrinterOptions
        {
            Dialect = dialect,
            Case = PrintCase.Lower,
            Sharing = Sharing.WhenNeeded,
            Spellings = new Dictionary<Datum, string>(ReferenceEqualityComparer.Instance) { [Ellipsis] = "..." },
        };
        try
        {
            return LispPrinter.Print(datum, printing);
        }
        catch (LispException)
        {
            return LispPrinter.Abridge(datum, dialect, LongestShown);
        }
    }

    /// <summary>The sentence for a call that gives one parameter some forms.</summary>
    /// <param name="parameter">The parameter, or null for any call.</param>
    /// <param name="forms">One form, or for the rest of the arguments any number.</param>
    /// <param name="template">The template that the macro returns.</param>
    /// <param name="places">The lists in it that must be seen. Of a long expansion, the rest is left out.</param>
    public string Of(Variable? parameter, Datum[] forms, Datum template, params Datum[] places)
    {
        string call = Show(new Cons(macro.Name, Arguments(macro.LambdaList, parameter?.Name, forms)), file.Dialect);
        _places = places;
        Datum whole = file.Expander.TemplateOf(template)!;
        string expansion = Show(Fill(whole, cuts: false), file.Dialect);
        if (expansion.Length > LongestShown)
            expansion = Show(Fill(whole, cuts: true), file.Dialect);
        return $"{call} becomes "
            + (expansion.Length > 3 * LongestShown ? $"{expansion[..(3 * LongestShown)]}..." : expansion);
    }

    /// <summary>Each other argument is its parameter's name. Those that may be left out are.</summary>
    private Datum Arguments(Datum lambdaList, LispSymbol? chosen, Datum[] forms)
    {
        (Parameter? Parameter, Datum? Nested)[] entries = [.. Parameter.In(lambdaList)];
        int last = Array.FindLastIndex(entries, entry => entry.Parameter is null || entry.Parameter.Name == chosen);
        var arguments = new List<Datum>();
        foreach ((int index, (Parameter? parameter, Datum? nested)) in entries.Index())
        {
            if (parameter is null)
            {
                arguments.Add(Arguments(nested!, chosen, forms));
                continue;
            }

            bool isGiven =
                parameter.Name == chosen
                || parameter.Section == ""
                || (parameter.Section == "&optional" && index < last);
            Datum[] given =
                parameter.Name == chosen ? forms
                : isGiven ? [parameter.Name]
                : [];
            if (isGiven && parameter.Section == "&key")
                arguments.Add(LispSymbol.Keyword(parameter.Name.Name));
            arguments.AddRange(given);
            _values[parameter.Name] =
                parameter.Kind == VariableKind.Rest ? Datum.List(given)
                : isGiven ? given[0]
                : parameter.Kind == VariableKind.Local || parameter.Default is Cons ? Ellipsis
                : parameter.Default ?? LispSymbol.Nil;
        }

        return Datum.List(arguments);
    }

    private Datum Fill(Datum part, bool cuts) => FillAll(part, cuts) is [var only] ? only : Ellipsis;

    private Datum[] FillAll(Datum part, bool cuts)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(FillAll, part, cuts);
        if (file.OperandOf(part) is { } operand)
            return FillComma(operand, file.Splices(part), cuts);
        if (part is not Cons || file.Expander.IsBackquote(part))
            return [part];
        if (cuts && !HoldsPlace(part))
            return [Ellipsis];
        Datum[] elements = file.ElementsOf(part, out Datum tail);
        Datum[] filled = [.. elements.SelectMany(element => FillAll(element, cuts && !IsSmall(element)))];
        return
        [
            Datum.ListStar([
                .. filled.Where((form, i) => form != Ellipsis || i == 0 || filled[i - 1] != Ellipsis),
                tail,
            ]),
        ];
    }

    /// <summary>
    /// A local variable mostly holds a gensym. What any other operand gives, only running it would show.
    /// </summary>
    private Datum[] FillComma(Datum operand, bool splices, bool cuts)
    {
        if (_values.TryGetValue(operand, out Datum? value))
            return splices ? value.AsList() ?? [Ellipsis] : [value];
        if (operand is LispSymbol local && !splices)
            return [LispSymbol.Uninterned(local.Name)];
        Datum? inner = operand
            .DescendantsAndSelf()
            .Select(file.Expander.TemplateOf)
            .FirstOrDefault(template => template is not null && HoldsPlace(template));
        return inner is null ? [Ellipsis]
            : splices ? [.. file.ElementsOf(inner).SelectMany(form => FillAll(form, cuts))]
            : FillAll(inner, cuts);
    }

    private bool HoldsPlace(Datum part) => part.DescendantsAndSelf().Any(_places.Contains);

    private static bool IsSmall(Datum part) => TreeSize.Of(part, 8, 8).Fits;
}
