using System.Net;
using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Writes a handout as one web page. No input ever reaches the script or the styles: it is all escaped text in the
/// body.
/// </summary>
internal static class HtmlFormat
{
    private const int Width = 72;
    private const int ColumnWidth = 36;
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

    public static string Write(IReadOnlyList<Section> sections) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{Prose.Render(TitleOf(sections), Encode, Encode)}</title>
            <style>
            {Resources.Read("page.css")}</style>
            </head>
            <body>
            <main>
            {Body(sections)}
            </main>
            <script>
            {Resources.Read("page.js")}</script>
            </body>
            </html>

            """;

    public static string Body(IEnumerable<Section> sections) => string.Join('\n', sections.Select(Write));

    public static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string TitleOf(IEnumerable<Section> sections) =>
        sections.OfType<Heading>().FirstOrDefault()?.Text ?? "Backquote";

    private static string Inline(string prose) => Prose.Render(prose, Encode, code => $"<code>{Encode(code)}</code>");

    private static string Write(Section section) =>
        section switch
        {
            Heading(int level, string text) => $"<h{level}>{Inline(text)}</h{level}>",
            Paragraph(string text) => $"<p>{Inline(text)}</p>",
            Bullets(var items) => $"<ul>{string.Concat(items.Select(item => $"<li>{Inline(item)}</li>"))}</ul>",
            Markup(string html) => html,
            Listing listing => Block(listing, Width),
            Columns(var parts) => $"<div class=\"columns\">{string.Concat(parts.Select(Column))}</div>",
            Picture(var diagram, string description) => SvgDiagram.Figure(diagram, description),
            Table(var header, var rows) => $"<table><thead>{Row(header, "th")}</thead>"
                + $"<tbody>{string.Concat(rows.Select(row => Row(row, "td")))}</tbody></table>",
            Stepper(var title, var slides, _) => $"""
                {(title is null ? "" : Write(title))}
                <section class="stepper">
                <nav hidden><button type="button" class="back">← Back</button>
                <output aria-live="polite"></output><button type="button" class="next">Next →</button></nav>
                {string.Join('\n', slides.Select(Step))}
                </section>
                """,
            _ => throw new ArgumentOutOfRangeException(nameof(section)),
        };

    private static string Row(IEnumerable<string> cells, string tag) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Inline(cell)}</{tag}>"))}</tr>";

    private static string Column(IEnumerable<Section> part) => $"<div>{string.Concat(part.Select(InColumn))}</div>";

    private static string InColumn(Section section) =>
        section is Listing listing ? Block(listing, ColumnWidth) : Write(section);

    private static string Step(Slide slide, int index) =>
        $"""<article class="step"><h3>{index + 1}. {Inline(slide.Title)} <small>{Inline(slide.Aside)}</small></h3>"""
        + $"<p>{Inline(slide.Sentence)} <cite>{Encode(slide.Source)}</cite></p>"
        + $"{string.Concat(slide.Listings.Select(listing => Block(listing, Width)))}</article>";

    private static string Block(Listing listing, int width)
    {
        var html = new StringBuilder($"<pre class=\"{listing.Kind}\">");
        var owners = new Queue<Owner>(listing.Tags ?? []);

        // The owner of the next character, if a tag has come before it.
        Owner? owner = null;
        foreach (Rune character in listing.Text(width).EnumerateRunes())
        {
            if (character.Value == Owners.Tag && owners.Count > 0)
            {
                owner = owners.Dequeue();
                continue;
            }

            html.Append(Character(character, owner));
            owner = null;
        }

        return html.Append("</pre>").ToString();
    }

    private static string Character(Rune character, Owner? owner)
    {
        if (character.Value == ExpansionStep.MarkStart)
            return "<mark>";
        if (character.Value == ExpansionStep.MarkEnd)
            return "</mark>";

        string text = character.ToString();
        if (character.Value is not ('\n' or '\t'))
            text = Encode(TerminalText.Escape(text));
        if (owner is not var (index, color))
            return text;
        return $"<b class=\"owner o{color}\" data-owner=\"{Prose.Label(index)}\">{text}</b>";
    }
}
