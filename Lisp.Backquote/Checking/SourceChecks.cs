using System.Buffers;
using System.Text;

namespace Lisp.Backquote;

/// <summary>The checks that go beyond reading.</summary>
internal static class SourceChecks
{
    private static readonly SearchValues<char> LookAlikes = SearchValues.Create(
        "\u2018\u2019\u201C\u201D\u00A0\u202F\u200B\uFEFF"
    );

    public static bool MayHaveLookAlike(ReadOnlySpan<char> text) =>
        !Ascii.IsValid(text) && text.ContainsAny(LookAlikes);

    public static bool ModifiesLiteral(Datum datum) =>
        datum is Comma { Mark: BackquoteMark.CommaDot } comma && Operands.IsLiteral(comma.Operand);

    public static void Run(SourcePart source)
    {
        ExpandTemplates(SourceTemplates.Find(source));
        long lastLine = 0;
        foreach (
            SyntaxNode node in source
                .Tree.Nodes.Where(top => source.MayUse(top, ",.") || MayHaveLookAlike(top.TextSpan))
                .SelectMany(top => top.Read())
        )
        {
            if (
                node is { Datum: Comma comma, Children: [{ Kind: SyntaxKind.Punctuation }, ..] }
                && node.Children[^1].Datum == comma.Operand
                && ModifiesLiteral(comma)
            )
            {
                source.Findings.Add(node.Place(Problems.NconcOnLiteral));
            }
            else if (FindLookAlike(node) is { } hint && hint.Span!.Value.Start.Line > lastLine)
            {
                source.Findings.Add(hint);
                lastLine = hint.Span.Value.Start.Line;
            }
        }
    }

    /// <summary>A template is malformed if it cannot be expanded.</summary>
    private static void ExpandTemplates(SourceTemplates templates)
    {
        foreach (SyntaxNode form in templates.Source.Forms)
        {
            templates.Visit(form, template =>
            {
                if (!UsesDeclaredMacro(template) && templates.Program.HazardOf(template.Datum!) is null)
                    templates.Program.Expand(template.Datum!);
                return false;
            });
        }

        // A comma inside a declared macro cannot be expanded, but it is no mistake.
        bool UsesDeclaredMacro(SyntaxNode template) =>
            templates.Source.Options.Readtable.Declared.Count > 0
            && template.Read().Any(node => node.Datum is LispTagged);
    }

    /// <summary>
    /// A word processor's quote or space, where it is no deliberate part of a string, comment or escaped name.
    /// </summary>
    private static Diagnostic? FindLookAlike(SyntaxNode node)
    {
        if (node is not ({ Kind: SyntaxKind.Whitespace } or { Datum: LispSymbol, Children.Count: 0 }))
            return null;
        ReadOnlySpan<char> text = node.TextSpan;
        int at = text.IndexOfAny(LookAlikes);
        if (at < 0 || text.ContainsAny('|', '\\') || (node.StartOffset + at == 0 && text[at] == '\uFEFF'))
            return null;
        return node.Place(
            text[at] switch
            {
                '\u2018' or '\u2019' => Problems.LookAlike(
                    text[at],
                    "a curly quote",
                    "write ' to quote, or ` for a backquote"
                ),
                '\u201C' or '\u201D' => Problems.LookAlike(
                    text[at],
                    "a curly double quote",
                    "write \" around a string"
                ),
                '\u00A0' or '\u202F' => Problems.LookAlike(text[at], "a no-break space", "write a plain space"),
                _ => Problems.LookAlike(text[at], "an invisible character", "remove it"),
            },
            at,
            1
        );
    }
}
