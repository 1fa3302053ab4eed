using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Reads an interpolated string, with <c>⟨name⟩</c> in place of each hole and a reader macro for that. Holes are the
/// only escapes here: the text's own backquotes and commas are data, and a hole is filled at any depth inside them.
/// </summary>
internal sealed class InterpolationParser : Notation
{
    private const char Opener = '⟨';

    private readonly Dictionary<long, Slot> _slots = [];

    public override bool IsBackquote => false;

    public static Shape Parse(List<TextPiece> pieces, ReaderOptions options)
    {
        var parser = new InterpolationParser();
        string text = parser.Spell(pieces);
        Readtable table = options.Readtable.Copy();
        table.SetMacroCharacter(Opener, parser.ReadHole, nonTerminating: true);
        SyntaxNode root = ParsedTemplate.ReadOne(text, options with { Readtable = table }, parser.CheckHoles);
        return new ParsedTemplate(root, options.DialectInForce, parser, hole =>
            ((Slot)((HostObject)hole).Value).Index
        ).Shape;
    }

    public override MarkReading Read(Datum datum, Position position, int level) =>
        datum is HostObject(Slot slot)
            ? Escape(datum, datum, slot.Format == "@" ? BackquoteMark.CommaAt : BackquoteMark.Comma, position)
            : default;

    public override bool LooksInto(Datum container, Constructors constructors) => container.Parts.Count > 0;

    public override bool IsLiteralPart(Datum container, int index) => false;

    private string Spell(List<TextPiece> pieces)
    {
        var text = new StringBuilder();
        foreach (TextPiece piece in pieces)
        {
            // The name must not end a string or comment that the hole has strayed into.
            string name =
                piece.Text.Length is > 0 and < 40
                && piece.Text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.')
                    ? piece.Text
                    : $"hole{_slots.Count + 1}";
            if (piece.IsHole)
                _slots[text.Length] = new Slot(_slots.Count, $"{Opener}{name}⟩", piece.Format);
            text.Append(piece.IsHole ? _slots[text.Length].Text : piece.Text);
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
        foreach (
            SyntaxNode node in tree.Nodes.SelectMany(top =>
                top.DescendantsAndSelf(node => node.Kind == SyntaxKind.Datum)
            )
        )
        {
            if (
                (node.Kind == SyntaxKind.Datum && node.Children.Count > 0)
                || node.Datum is HostObject(Slot)
                || !node.TextSpan.Contains(Opener)
            )
                continue;
            foreach (
                (long start, Slot slot) in _slots.Where(entry =>
                    entry.Key >= node.StartOffset && entry.Key < node.EndOffset
                )
            )
            {
                string where = node.Datum switch
                {
                    null => "a comment or a skipped form",
                    LispString => "a string",
                    LispSymbol => "a symbol",
                    _ => "a literal",
                };
                throw new LispException(
                    node.Place(
                        Problems.MisplacedHole(slot.Text, where),
                        (int)(start - node.StartOffset),
                        slot.Text.Length
                    )
                );
            }
        }
    }

    private sealed record Slot(int Index, string Text, string? Format);
}
