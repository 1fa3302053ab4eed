using System.Text;
using static System.FormattableString;

namespace Lisp.Teaching;

/// <summary>
/// Draws a <see cref="Diagram"/>. Each kind of cell has its own outline and label as well as its colour.
/// </summary>
internal static class SvgDiagram
{
    private const int Height = 28;
    private const int RowHeight = 72;
    private const int Top = 22;
    private const int Margin = 4;

    public static string Meaning(CellKind kind) =>
        kind switch
        {
            CellKind.Fresh => "fresh",
            CellKind.Template => "shared with the template",
            CellKind.Value => "shared with a given list",
            _ => "changed by nconc",
        };

    public static string Figure(Diagram diagram, string description)
    {
        int width =
            diagram.Cells.Values.Max(cell => Math.Max(cell.Right + Diagram.Gap, cell.LabelRight)) + (2 * Margin);
        int height = diagram.Rows * RowHeight;
        var svg = new StringBuilder(
            Invariant(
                $"""
                <figure><div class="scroll"><svg role="img" aria-label="{description}" width="{width}" height="{height}"
                style="min-width: {width * 2 / 3}px" viewBox="{-Margin} 0 {width} {height}">
                """
            )
        );
        foreach (DiagramCell cell in diagram.Cells.Values)
            svg.Append(Cell(cell));
        foreach (DiagramCell cell in diagram.Cells.Values)
            svg.AppendJoin(
                "",
                cell.Slots.Where(slot => slot.Target is not null)
                    .Select(slot => Pointer(cell, slot, diagram.Cells.GetValueOrDefault(slot.Target!)))
            );

        svg.Append("</svg></div><figcaption>");
        foreach (CellKind kind in Enum.GetValues<CellKind>())
            svg.Append(
                Invariant(
                    $"""
                    <span><svg width="26" height="16" aria-hidden="true"><g class="{ClassOf(kind)}">
                    <rect x="2" y="2" width="22" height="12"/></g></svg> {Meaning(kind)}</span>
                    """
                )
            );
        return svg.Append("</figcaption></figure>").ToString();
    }

    private static string ClassOf(CellKind kind) => kind.ToString().ToLowerInvariant();

    private static int TopOf(DiagramCell cell) => Top + (cell.Row * RowHeight);

    private static string Cell(DiagramCell cell)
    {
        int y = TopOf(cell);
        var svg = new StringBuilder(
            Invariant(
                $"""
                <g class="cell {ClassOf(cell.Kind)}">
                <rect x="{cell.X}" y="{y}" width="{cell.Right - cell.X}" height="{Height}"/>
                """
            )
        );

        // The label keeps clear of a pointer that comes down into the first slot.
        int x = cell.X + (cell.Row == 0 ? 0 : 20);
        string label = HtmlFormat.Encode(Prose.Clean(cell.Label));
        svg.Append(Invariant($"""<text class="label" x="{x}" y="{y - 6}">{label}</text>"""));
        foreach (DiagramSlot slot in cell.Slots)
        {
            if (slot.X > cell.X)
                svg.Append(Invariant($"""<path d="M{slot.X} {y}v{Height}"/>"""));
            if (slot.Text is { } text)
                svg.Append(
                    Invariant(
                        $"""<text x="{slot.X + (slot.Width / 2)}" y="{y + 19}">{HtmlFormat.Encode(text)}</text>"""
                    )
                );
            else if (slot.Target is null)
                svg.Append(Invariant($"""<path d="M{slot.X} {y + Height}l{slot.Width} {-Height}"/>"""));
        }

        return svg.Append("</g>").ToString();
    }

    private static string Pointer(DiagramCell from, DiagramSlot slot, DiagramCell? to)
    {
        int x = slot.X + (slot.Width / 2);
        int y = TopOf(from) + (Height / 2);
        if (to is null)
            return Invariant($"""<text x="{x}" y="{y + 5}">…</text>""");

        (string line, string head) = Arrow(from, slot, to, x, y);
        return Invariant(
            $"""
            <g class="pointer"><circle cx="{x}" cy="{y}" r="3"/>
            <path class="line" d="M{x} {y}{line}"/><path d="{head}"/></g>
            """
        );
    }

    /// <summary>
    /// The paths of a pointer's line and of its head: to the right, down into a cell, or up from below.
    /// </summary>
    private static (string Line, string Head) Arrow(DiagramCell from, DiagramSlot slot, DiagramCell to, int x, int y)
    {
        if (slot.IsCdr && to.Row == from.Row && to.X > from.X)
            return (Invariant($"H{to.X - 7}"), Invariant($"M{to.X - 1} {y}l-8 -4v8z"));

        int toX = to.X + (Diagram.PointerWidth / 2);
        int top = TopOf(to);
        if (to.Row > from.Row)
            return (
                Invariant($"C{x} {top - 20} {toX} {top - 34} {toX} {top - 7}"),
                Invariant($"M{toX} {top - 1}l-4 -8h8z")
            );

        int bottom = top + Height;
        return (
            Invariant($"C{x} {y + 42} {toX} {bottom + 28} {toX} {bottom + 7}"),
            Invariant($"M{toX} {bottom + 1}l-4 8h8z")
        );
    }
}
