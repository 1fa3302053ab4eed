namespace Lisp.Backquote;

/// <summary>How many of a list's elements a piece stands for.</summary>
internal enum Amount
{
    One,

    /// <summary>One, none or several copies, as the macro decides.</summary>
    Perhaps,

    /// <summary>It is a blank for a list, whose elements are spliced in.</summary>
    Spliced,

    /// <summary>It is no element, but the atom after a dot.</summary>
    Tail,
}

/// <summary>
/// A form, as an element of a list that may be a sketch. The sketch of <c>`(f ,@(when a `(,b)) ,@rest)</c> has three
/// pieces: one <c>f</c>, perhaps <c>b</c>, and the spliced <c>rest</c>. In real code each piece is one element.
/// </summary>
/// <param name="Form">The form.</param>
/// <param name="Holder">The list that it is written in.</param>
/// <param name="When">What decides whether it is evaluated.</param>
/// <param name="Amount">How many elements it stands for.</param>
internal readonly record struct Piece(Datum Form, Datum Holder, Circumstance? When, Amount Amount = Amount.One)
{
    // Lists that share their parts can unfold to any number of pieces.
    private const int MostSplices = 10_000;

    public static Piece Of(Datum form) => new(form, form, null);

    /// <summary>The symbol that it surely is, unless that is a keyword or the empty list.</summary>
    public LispSymbol? Name =>
        Amount == Amount.One && Form is LispSymbol { IsKeyword: false, IsNil: false } name ? name : null;

    public bool IsKeyword => Amount == Amount.One && Form is LispSymbol { IsKeyword: true };

    /// <summary>The pieces of the list that this is. A circular list has none.</summary>
    public Piece[] Elements()
    {
        var pieces = new List<Piece>();
        var pending = new Stack<Piece>();
        PushElements(this with { Amount = Amount.One }, pending);
        int splices = 0;
        while (pending.TryPop(out Piece next))
        {
            if (Blank.Of(next.Form) is not SplicedBlank spliced)
            {
                pieces.Add(next);
                continue;
            }

            splices++;
            if (splices <= MostSplices)
                PushElements(next with { Form = spliced.List }, pending);
            else
                pieces.Add(next with { Form = new ComputedBlank(spliced.List).AsDatum(), Amount = Amount.Spliced });
        }

        return [.. pieces];
    }

    /// <summary>If the macro chooses this piece among several, each of those. Otherwise null.</summary>
    public Piece[]? Alternatives()
    {
        if (Blank.Of(Form) is not ChoiceBlank choice)
            return null;
        var alternatives = new Piece[choice.Alternatives.Length];
        for (int arm = 0; arm < alternatives.Length; arm++)
        {
            var chosen = new Circumstance(CircumstanceKind.Chosen, choice, When, arm);
            alternatives[arm] = this with { Form = choice.Alternatives[arm], When = chosen };
        }

        return alternatives;
    }

    private static void PushElements(Piece list, Stack<Piece> pending)
    {
        List<Piece> elements = DirectElementsOf(list);
        for (int i = elements.Count - 1; i >= 0; i--)
            pending.Push(elements[i]);
    }

    /// <summary>Goes one step into a list. A list inside it that is still to be opened is given as a splice.</summary>
    private static List<Piece> DirectElementsOf(Piece list)
    {
        if (list.Alternatives() is { } alternatives)
            return [.. alternatives.Select(PerhapsSpliced)];
        if (Blank.Of(list.Form) is CopiesBlank copies)
        {
            var copied = new Circumstance(CircumstanceKind.Copied, copies, list.When);
            return [PerhapsSpliced(list with { Form = copies.Items, When = copied })];
        }

        if (Blank.Of(list.Form) is not null)
            return [list with { Amount = Amount.Spliced }];

        var elements = new List<Piece>(list.Form.CountConses(out Datum? tail));
        if (tail is null)
            return elements;
        for (Datum rest = list.Form; rest is Cons cell; rest = cell.Cdr)
            elements.Add(list with { Form = cell.Car, Holder = list.Form });
        if (!tail.IsNil)
            elements.Add(list with { Form = tail, Holder = list.Form, Amount = Amount.Tail });
        return elements;
    }

    private static Piece PerhapsSpliced(Piece list) =>
        list with
        {
            Form = new SplicedBlank(list.Form).AsDatum(),
            Amount = Amount.Perhaps,
        };
}
