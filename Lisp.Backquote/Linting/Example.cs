namespace Lisp.Backquote;

/// <summary>
/// Shows what a call of a macro becomes, by putting its arguments into the macro's sketch:
/// <c>(square (next)) becomes (* (next) (next))</c>. What only running the macro would show is written <c>...</c>.
/// </summary>
internal sealed class Example
{
    public static readonly LispSymbol Ellipsis = LispSymbol.Uninterned("...");

    private const int LongestCall = 60;
    private const int LongestExpansion = 140;
    private const int MostForms = 2000;

    private readonly MacroFacts _macro;
    private readonly MacroCall _call;

    // The parts of the sketch that lead to the mistake, and how many of its places each of them holds.
    private readonly Dictionary<Datum, int> _placesIn = new(ReferenceEqualityComparer.Instance);
    private readonly Datum[] _places;

    // Whether the expansion is too long, so that what does not lead to the mistake is left out.
    private bool _cuts;

    // Which round of one of the macro's loops is being shown.
    private int _round;
    private int _formsLeft;

    private Example(MacroFacts macro, MacroCall call, Datum[] places)
    {
        _macro = macro;
        _call = call;
        _places = [.. places.Distinct<Datum>(ReferenceEqualityComparer.Instance)];
    }

    /// <summary>A form that has an effect and a new value each time.</summary>
    public static Datum Next(Dialect dialect) => Datum.List(dialect.Intern("next"));

    /// <param name="macro">The macro.</param>
    /// <param name="call">The call.</param>
    /// <param name="places">
    /// The parts of the sketch that must be seen. Of a long expansion, the rest is left out.
    /// </param>
    public static string Of(MacroFacts macro, MacroCall call, params Datum[] places)
    {
        string expansion = new Example(macro, call, places).ShowExpansion();
        return $"{Cut(macro.Show(call.Form), LongestCall)} becomes {Cut(expansion, LongestExpansion)}";
    }

    /// <summary>The same for a call that stands in the project.</summary>
    public static string Of(MacroFacts macro, CallSite site, params Datum[] places) =>
        $"at {site.Place}, {Of(macro, site.Call, places)}";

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
            return LispPrinter.Abridge(datum, dialect, LongestExpansion);
        }
    }

    private static string Cut(string text, int length)
    {
        string line = text.ReplaceLineEndings(" ");
        return line.Length <= length ? line : $"{line[..(length - 3)]}...";
    }

    private static IEnumerable<Datum> PartsOf(Datum sketch) =>
        Blank.Of(sketch)?.Contents ?? (sketch is Cons ? sketch.AsList() ?? [] : sketch.Parts);

    private static bool IsSmall(Datum part) => Blank.Of(part) is null or ArgumentBlank && TreeSize.Of(part, 4, 2).Fits;

    /// <summary>
    /// The whole expansion if it is short, or else as much of the way to the mistake as there is room for.
    /// </summary>
    private string ShowExpansion()
    {
        Datum shown = _macro.Sketch.Expansion;
        string text = ShowPart(shown);
        if (text.Length <= LongestExpansion)
            return text;

        _cuts = true;
        text = ShowPart(shown);
        while (text.Length > LongestExpansion && InnerPartWithAllPlaces(shown) is { } inner)
        {
            shown = inner;
            text = $"... {ShowPart(shown)} ...";
        }

        return text;
    }

    private Datum? InnerPartWithAllPlaces(Datum sketch) =>
        _places.Contains(sketch) ? null : PartsOf(sketch).FirstOrDefault(part => PlacesIn(part) >= PlacesIn(sketch));

    private string ShowPart(Datum sketch)
    {
        _formsLeft = MostForms;
        return Blank.Of(sketch) is SplicedBlank or CopiesBlank
            ? string.Join(' ', Elements(sketch).Select(_macro.Show))
            : _macro.Show(Fill(sketch));
    }

    private int PlacesIn(Datum sketch)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(PlacesIn, sketch);
        if (!_placesIn.TryGetValue(sketch, out int count))
        {
            int own = _places.Contains(sketch) ? 1 : 0;
            count = (int)Math.Min(own + PartsOf(sketch).Sum(part => (long)PlacesIn(part)), _places.Length);
            _placesIn[sketch] = count;
        }

        return count;
    }

    private Datum Fill(Datum sketch)
    {
        if (StackGuard.IsLow)
            return StackGuard.Continue(Fill, sketch);
        _formsLeft--;
        bool isLeftOut = _cuts && PlacesIn(sketch) == 0 && !IsSmall(sketch);
        if (_formsLeft < 0 || isLeftOut)
            return Ellipsis;
        return Blank.Of(sketch) switch
        {
            ArgumentBlank blank => CodeFor(blank.Argument),
            ChoiceBlank choice => Fill(choice.Alternatives.MaxBy(PlacesIn) ?? LispSymbol.Nil),
            ComputedBlank computed => Fill(computed.Contents.FirstOrDefault(input => PlacesIn(input) > 0, Ellipsis)),
            CopiesBlank copies => Datum.List([.. InRound(0, copies), .. InRound(1, copies)]),
            null when sketch is Backquoted or Comma => sketch.WithParts(sketch.Parts.Select(Fill)),
            null when sketch is Cons => FillList(sketch),
            null => sketch,
            _ => Ellipsis,
        };
    }

    private Datum CodeFor(Argument argument)
    {
        Datum[] given = _call.CodeFor(argument);
        if (given.Length > 0)
            return given[Math.Min(_round, given.Length - 1)];
        Datum? initial = argument.Parameter.Default?.Form;
        bool needsRunning = argument.List is not null || initial is Cons;
        return needsRunning ? Ellipsis : initial ?? LispSymbol.Nil;
    }

    /// <summary>
    /// The elements that a loop of the macro writes in one of its rounds, if the call has that round.
    /// </summary>
    private Datum[] InRound(int round, CopiesBlank copies)
    {
        bool isMistakeOfEach = _places.Any(place => Blank.Of(place) is ArgumentBlank { Argument.Varies: true });
        if (round > 0 && (isMistakeOfEach || PlacesIn(copies.Items) == 0))
            return [Ellipsis];
        int outer = _round;
        _round = round;
        Datum[] elements = Elements(copies.Items);
        _round = outer;
        return elements;
    }

    private Datum[] Elements(Datum list) =>
        Blank.Of(list) is SplicedBlank spliced ? Elements(spliced.List) : Fill(list).AsList() ?? [Ellipsis];

    private Datum FillList(Datum list)
    {
        var items = new List<Datum>();
        for (; list is Cons cell; list = cell.Cdr)
        {
            foreach (Datum item in Blank.Of(cell.Car) is SplicedBlank ? Elements(cell.Car) : [Fill(cell.Car)])
            {
                bool repeatsEllipsis = item == Ellipsis && items.LastOrDefault() == Ellipsis;
                if (!repeatsEllipsis)
                    items.Add(item);
            }
        }

        return Datum.ListStar([.. items, list]);
    }
}
