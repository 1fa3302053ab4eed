namespace Lisp.Teaching;

/// <summary>One slot of a cell: a text, the end of a list, or a pointer to another cell.</summary>
internal sealed record DiagramSlot(int X, int Width, string? Text, Datum? Target, bool IsCdr);

/// <summary>A cons, or a container with a slot for each part.</summary>
internal sealed record DiagramCell(int X, int Row, CellKind Kind, string Label, IReadOnlyList<DiagramSlot> Slots)
{
    public int Right => Slots[^1].X + Slots[^1].Width;
}

/// <summary>Lays out a box-and-pointer diagram: a row for each list, with its sublists on rows below.</summary>
internal sealed class Diagram
{
    public const int PointerWidth = 28,
        Gap = 26,
        CharacterWidth = 9;

    private const int MaxCells = 80,
        MaxSlots = 24;

    private readonly Func<Datum, (CellKind Kind, string Label)> _origin;
    private readonly PrinterOptions _printing;

    public Diagram(Datum value, Func<Datum, (CellKind Kind, string Label)> origin, PrinterOptions printing)
    {
        (_origin, _printing) = (origin, printing);
        if (IsCell(value))
            PlaceRow(value, 0);
    }

    /// <summary>The cells that are drawn. A pointer to any other is drawn as an ellipsis.</summary>
    public Dictionary<Datum, DiagramCell> Cells { get; } = new(ReferenceEqualityComparer.Instance);

    public int Rows { get; private set; }

    public bool IsCut => Cells.Count >= MaxCells;

    private static bool IsCell(Datum datum) => datum is Cons or LispVector { Items.Count: > 0 };

    private void PlaceRow(Datum datum, int x)
    {
        int row = Rows++;
        var placed = new List<DiagramCell>();
        for (
            Datum? next = datum;
            next is not null && IsCell(next) && !Cells.ContainsKey(next) && Cells.Count < MaxCells;
            next = (next as Cons)?.Cdr
        )
        {
            var slots = new List<DiagramSlot>();
            foreach (Datum part in next.Parts.Take(MaxSlots))
                slots.Add(Slot(part, x + slots.Sum(slot => slot.Width), next is Cons && slots.Count == 1));
            if (next is LispVector { Items.Count: > MaxSlots })
                slots[^1] = slots[^1] with { Text = "…", Target = null };

            (CellKind kind, string label) = _origin(next);
            placed.Add(Cells[next] = new DiagramCell(x, row, kind, next is Cons ? label : $"{label} vector", slots));
            x = Math.Max(placed[^1].Right + Gap, x + (placed[^1].Label.Length * 7));
        }

        // Later elements get the nearer rows, so that no downward pointer crosses a row.
        foreach (DiagramSlot slot in placed.SelectMany(cell => cell.Slots).Reverse())
        {
            if (slot is { IsCdr: false, Target: { } target } && !Cells.ContainsKey(target) && Cells.Count < MaxCells)
                PlaceRow(target, slot.X);
        }
    }

    private DiagramSlot Slot(Datum part, int x, bool isCdr)
    {
        if (IsCell(part) || (isCdr && part.IsNil))
            return new DiagramSlot(x, PointerWidth, null, part.IsNil ? null : part, isCdr);
        string text = LispPrinter.Print(part, _printing);
        text = TerminalText.Escape(text.Length > 20 ? $"{text[..19]}…" : text);
        return new DiagramSlot(
            x,
            Math.Max(PointerWidth, (TerminalText.Width(text) * CharacterWidth) + 14),
            text,
            null,
            isCdr
        );
    }
}
