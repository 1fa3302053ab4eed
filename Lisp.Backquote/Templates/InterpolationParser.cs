using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Reads an interpolated string, with <c>⟨name⟩</c> in place of each hole and a reader macro for that. Holes are the
/// only escapes here: the text's own backquotes and commas are data, and a hole is filled at any depth inside them.
/// </summary>
internal sealed class InterpolationParser(Dialect dialect) : Notation(dialect)
{
    private const char Opener = '⟨';

    // The holes, by their offsets in the text that is read.
    private readonly Dictionary<long, Slot> _slots = [];

    public override bool IsBackquote => false;

    public static Shape Parse(List<TextPiece> pieces, ReaderOptions options)
    {
        var parser = new InterpolationParser(options.DialectInForce);
        string text = parser.Spell(pieces);
        Readtable table = options.Readtable.Copy();
        table.SetMacroCharacter(Opener, parser.ReadHole, nonTerminating: true);
        SyntaxNode root = ParsedTemplate.ReadOne(text, options with { Readtable = table }, parser.CheckHoles);
        return new ParsedTemplate(root, options.DialectInForce, parser, IndexOf).Shape;

        static int IndexOf(Datum hole) => ((Slot)((HostObject)hole).Value).Index;
    }

    public override MarkReading Read(Sight sight, Position position, int level) =>
        sight.Seen is HostObject(Slot slot)
            ? Escape(sight.Part, sight.Part, slot.Format == "@" ? BackquoteMark.CommaAt : BackquoteMark.Comma, position)
            : default;

    public override bool LooksInto(Datum container, Constructors constructors) => container.Parts.Count > 0;

    public override bool IsLiteralPart(Datum container, int index) => false;

    /// <summary>
    /// Whether a hole's C# expression can be its name. It must not end a string or comment that it is in.
    /// </summary>
    private static bool IsPlainName(string expression) =>
        expression.Length is > 0 and < 40 && expression.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.');

    /// <summary>
    /// Whether the reader has passed over a node's text, or taken it for one atom, without seeing a hole.
    /// </summary>
    private static bool MaySwallowHole(SyntaxNode node)
    {
        bool hasParts = node.Kind == SyntaxKind.Datum && node.Children.Count > 0;
        return !hasParts && node.Datum is not HostObject(Slot) && node.TextSpan.Contains(Opener);
    }

    private static string Describe(SyntaxNode node) =>
        node.Datum switch
        {
            null => "a comment or a skipped form",
            LispString => "a string",
            LispSymbol => "a symbol",
            _ => "a literal",
        };

    private string Spell(List<TextPiece> pieces)
    {
        var text = new StringBuilder();
        foreach (TextPiece piece in pieces)
        {
            if (!piece.IsHole)
            {
                text.Append(piece.Text);
                continue;
            }

            string name = IsPlainName(piece.Text) ? piece.Text : $"hole{_slots.Count + 1}";
            var slot = new Slot(_slots.Count, $"{Opener}{name}⟩", piece.Format);
            _slots[text.Length] = slot;
            text.Append(slot.Text);
        }

        return text.ToString();
    }

    private Datum ReadHole(LispReader reader, Rune opener)
    {
        if (!_slots.TryGetValue(reader.MacroStart, out Slot? slot))
        {
            reader.UnreadChar();
            return reader.ReadAtom();
        }

        while (reader.Offset < reader.MacroStart + slot.Text.Length)
            reader.ReadChar();
        if (reader.ReadToken() is { Text.IsEmpty: false } or { HasEscapes: true })
            return reader.Report(Problems.MisplacedHole(slot.Text, "a symbol"));
        return slot.Format is null or "@" ? new HostObject(slot) : reader.Report(Problems.BadFormat(slot.Text));
    }

    /// <summary>Every hole must have been read as a datum of its own.</summary>
    private void CheckHoles(SyntaxTree tree)
    {
        IEnumerable<SyntaxNode> nodes = tree.Nodes.SelectMany(top =>
            top.DescendantsAndSelf(node => node.Kind == SyntaxKind.Datum)
        );
        foreach (SyntaxNode node in nodes.Where(MaySwallowHole))
        {
            foreach ((long start, Slot slot) in _slots)
            {
                if (start < node.StartOffset || start >= node.EndOffset)
                    continue;

                Diagnostic problem = Problems.MisplacedHole(slot.Text, Describe(node));
                throw new LispException(node.Place(problem, (int)(start - node.StartOffset), slot.Text.Length));
            }
        }
    }

    private sealed record Slot(int Index, string Text, string? Format);
}
