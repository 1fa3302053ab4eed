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
        IEnumerable<SyntaxNode> suspects = source.Tree.Nodes.Where(top =>
            source.MayUse(top, ",.") || MayHaveLookAlike(top.TextSpan)
        );

        // One warning of a pasted character is enough for a line.
        long lastWarnedLine = 0;
        foreach (SyntaxNode node in suspects.SelectMany(top => top.Read()))
        {
            if (IsCommaDotBeforeLiteral(node))
            {
                source.Findings.Add(node.Place(Problems.NconcOnLiteral));
            }
            else if (FindLookAlike(node) is { Span.Start.Line: long line } warning && line > lastWarnedLine)
            {
                source.Findings.Add(warning);
                lastWarnedLine = line;
            }
        }
    }

    private static bool IsCommaDotBeforeLiteral(SyntaxNode node)
    {
        if (node.Datum is not Comma comma || !ModifiesLiteral(comma))
            return false;

        // A label or a conditional around the comma has the same datum, and must not be reported too.
        return node.Children is [{ Kind: SyntaxKind.Punctuation }, ..] && node.Children[^1].Datum == comma.Operand;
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
        bool isSymbol = node is { Datum: LispSymbol, Children.Count: 0 };
        if (!isSymbol && node.Kind != SyntaxKind.Whitespace)
            return null;

        ReadOnlySpan<char> text = node.TextSpan;
        int at = text.IndexOfAny(LookAlikes);
        if (at < 0)
            return null;

        bool isEscaped = text.ContainsAny('|', '\\');
        bool isByteOrderMark = node.StartOffset + at == 0 && text[at] == '\uFEFF';
        return isEscaped || isByteOrderMark ? null : node.Place(DescribeLookAlike(text[at]), at, 1);
    }

    private static Diagnostic DescribeLookAlike(char character) =>
        character switch
        {
            '\u2018' or '\u2019' => Problems.LookAlike(
                character,
                "a curly quote",
                "write ' to quote, or ` for a backquote"
            ),
            '\u201C' or '\u201D' => Problems.LookAlike(character, "a curly double quote", "write \" around a string"),
            '\u00A0' or '\u202F' => Problems.LookAlike(character, "a no-break space", "write a plain space"),
            _ => Problems.LookAlike(character, "an invisible character", "remove it"),
        };
}
