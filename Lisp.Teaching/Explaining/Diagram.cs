namespace Lisp.Teaching;

/// <summary>One slot of a cell: a text, the end of a list, or a pointer to another cell.</summary>
internal sealed record DiagramSlot(int X, int Width, string? Text, Datum? Target, bool IsCdr);

/// <summary>A cons, or a container with a slot for each part.</summary>
internal sealed record DiagramCell(int X, int Row, CellKind Kind, string Label, IReadOnlyList<DiagramSlot> Slots)
{
    public int Right => Slots[^1].X + Slots[^1].Width;

    public int LabelRight => X + (Label.Length * Diagram.LabelCharacterWidth);
}

/// <summary>Lays out a box-and-pointer diagram: a row for each list, with its sublists on rows below.</summary>
internal sealed class Diagram
{
    public const int PointerWidth = 28;
    public const int Gap = 26;
    public const int CharacterWidth = 9;

    public const int LabelCharacterWidth = 7;

    private const int TextPadding = 14;
    private const int LongestText = 20;
    private const int MaxCells = 80;
    private const int MaxSlots = 24;

    private readonly Func<Datum, (CellKind Kind, string Label)> _origin;
    private readonly PrinterOptions _printing;

    public Diagram(Datum value, Func<Datum, (CellKind Kind, string Label)> origin, PrinterOptions printing)
    {
        _origin = origin;
        _printing = printing;
        if (IsCell(value))
            PlaceRow(value, 0);
    }

    /// <summary>The cells that are drawn. A pointer to any other is drawn as an ellipsis.</summary>
    public Dictionary<Datum, DiagramCell> Cells { get; } = new(ReferenceEqualityComparer.Instance);

    public int Rows { get; private set; }

    public bool IsCut => Cells.Count >= MaxCells;

    private static bool IsCell(Datum datum) => datum is Cons or LispVector { Items.Count: > 0 };

    private bool WantsPlace(Datum datum) => IsCell(datum) && !Cells.ContainsKey(datum) && !IsCut;

    private void PlaceRow(Datum list, int x)
    {
        int row = Rows;
        Rows++;

        var placed = new List<DiagramCell>();
        Datum? rest = list;
        while (rest is not null && WantsPlace(rest))
        {
            DiagramCell cell = MakeCell(rest, x, row);
            Cells[rest] = cell;
            placed.Add(cell);
            x = Math.Max(cell.Right + Gap, cell.LabelRight);
            rest = (rest as Cons)?.Cdr;
        }

        // Later elements get the nearer rows, so that no downward pointer crosses a row.
        foreach (DiagramSlot slot in placed.SelectMany(cell => cell.Slots).Reverse())
        {
            if (slot is { IsCdr: false, Target: { } target } && WantsPlace(target))
                PlaceRow(target, slot.X);
        }
    }

    private DiagramCell MakeCell(Datum datum, int x, int row)
    {
        var slots = new List<DiagramSlot>();
        int left = x;
        foreach (Datum part in datum.Parts.Take(MaxSlots))
        {
            DiagramSlot slot = MakeSlot(part, left, isCdr: datum is Cons && slots.Count == 1);
            slots.Add(slot);
            left += slot.Width;
        }

        if (datum is LispVector { Items.Count: > MaxSlots })
            slots[^1] = slots[^1] with { Text = "…", Target = null };

        (CellKind kind, string label) = _origin(datum);
        return new DiagramCell(x, row, kind, datum is Cons ? label : $"{label} vector", slots);
    }

    private DiagramSlot MakeSlot(Datum part, int x, bool isCdr)
    {
        if (IsCell(part))
            return new DiagramSlot(x, PointerWidth, Text: null, Target: part, isCdr);
        if (isCdr && part.IsNil)
            return new DiagramSlot(x, PointerWidth, Text: null, Target: null, isCdr);

        string text = LispPrinter.Print(part, _printing);
        if (text.Length > LongestText)
            text = $"{text[..(LongestText - 1)]}…";
        text = TerminalText.Escape(text);

        int width = Math.Max(PointerWidth, (TerminalText.Width(text) * CharacterWidth) + TextPadding);
        return new DiagramSlot(x, width, text, Target: null, isCdr);
    }
}
