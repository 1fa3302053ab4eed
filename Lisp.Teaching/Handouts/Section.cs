namespace Lisp.Teaching;

/// <summary>A part of a handout, in no format yet. In its prose, <see cref="Prose"/> marks what is Lisp.</summary>
internal abstract record Section
{
    /// <summary>What text and Markdown have in its place, if only a page can show it as it is.</summary>
    public IEnumerable<Section>? OnPaper =>
        this switch
        {
            Stepper stepper => stepper.Written,
            Columns columns => columns.Parts.SelectMany(part => part),
            _ => null,
        };
}

internal sealed record Heading(int Level, string Text) : Section;

internal sealed record Paragraph(string Text) : Section;

internal sealed record Bullets(IReadOnlyList<string> Items) : Section;

/// <summary>
/// Lisp, laid out for a width. <paramref name="Tags"/> has the owner of each of its <see cref="Owners.Tag"/> marks.
/// </summary>
internal sealed record Listing(Func<int, string> Text, IReadOnlyList<Owner>? Tags = null) : Section
{
    /// <summary>Its class on a page.</summary>
    public string Kind { get; init; } = "";

    public static Listing Of(Datum datum, PrinterOptions printing, IReadOnlyList<Owner>? tags = null) =>
        new(width => LispPrinter.Print(datum, printing with { Width = width }), tags);
}

/// <summary>Parts that stand side by side on a page that has room, and elsewhere one after the other.</summary>
internal sealed record Columns(IReadOnlyList<IReadOnlyList<Section>> Parts) : Section;

/// <summary>Sections that have been written for a page already.</summary>
internal sealed record Markup(string Html) : Section;

internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows) : Section;

/// <summary>Only a page can draw it. <paramref name="Description"/> says the same in words.</summary>
internal sealed record Picture(Diagram Diagram, string Description) : Section;

/// <summary>
/// A step, ready to be shown. <paramref name="From"/> and <paramref name="To"/> are the piece that it rewrote, as
/// prose.
/// </summary>
internal sealed record ShownStep(
    int Number,
    string Phase,
    string Name,
    IReadOnlyList<RuleText> Rules,
    string From,
    string To,
    Listing Before,
    Listing After
);

/// <summary>What a page shows for one step. <paramref name="Source"/> says where its sentence comes from.</summary>
internal sealed record Slide(
    string Title,
    string Aside,
    string Sentence,
    string Source,
    IReadOnlyList<Listing> Listings
);

/// <summary>
/// A page shows one slide at a time, under a title if there is one. Paper gets <paramref name="Written"/>.
/// </summary>
internal sealed record Stepper(Heading? Title, IReadOnlyList<Slide> Slides, IReadOnlyList<Section> Written) : Section;

/// <summary>
/// Steps that are written together, with the form as the last of them leaves it. Each tells the rules that are new.
/// </summary>
internal sealed record StepGroup(IReadOnlyList<(ShownStep Step, RuleText[] New)> Steps) : Section;
