using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Turns some of the spaces of one-line text into line breaks with indentation. It changes nothing else.
/// </summary>
/// <param name="flat">The text.</param>
/// <param name="options">The width, and how lines are ended and indented.</param>
/// <param name="places">Offsets in the text, in order, which are moved with what they point at.</param>
internal sealed class Layout(string flat, PrinterOptions options, List<(Datum Datum, int Start)>? places)
{
    // Past the margin by this much, breaking no longer helps, and ever deeper indentation would take quadratic space.
    private const int Overhang = 40;

    // A first argument stays beside its operator if about this much room is left for the arguments.
    private const int UsefulRoom = 32;

    private readonly StringBuilder _text = new(flat.Length + 64);
    private readonly int _width = options.Width ?? int.MaxValue;
    private int _column = options.Indent;
    private int _placesMoved;

    private enum Role
    {
        Any,
        Definitions,
        Definition,
    }

    /// <summary>The text, or null if it grew too long.</summary>
    public string? Run(Block root)
    {
        Place(root, 0, Role.Any);
        return _text.Length <= options.MaxLength ? _text.ToString() : null;
    }

    /// <summary>Whether a block is an atom, or a quoted one.</summary>
    private static bool IsSimple(Block block) =>
        (block.Parts is null && block.Datum is not Cons)
        || (block.Parts is [{ Parts: null } only] && only.End == block.End);

    private static bool IsKeyword(Block block) => block.Datum is LispSymbol { IsKeyword: true };

    /// <summary>Writes a block that so many closing characters will follow.</summary>
    private void Place(Block block, int closers, Role role)
    {
        if (
            block.Parts is not { } parts
            || Fits(block, closers)
            || _column - Overhang > _width
            || _text.Length > options.MaxLength
        )
        {
            Copy(block.Start, block.End);
            return;
        }

        if (StackGuard.IsLow)
        {
            StackGuard.Continue(state => Place(block, closers, state), role);
            return;
        }

        Copy(block.Start, parts[0].Start);
        int inside = _column;
        closers += block.End - parts[^1].End;
        Place(parts[0], parts.Count == 1 ? closers : 0, role == Role.Definitions ? Role.Definition : Role.Any);
        if (parts.Count > 1)
            PlaceRest(block, parts, inside, closers, role);
        Copy(parts[^1].End, block.End);
    }

    private void PlaceRest(Block block, List<Block> parts, int inside, int closers, Role role)
    {
        LispSymbol? head = block.Datum is Cons && role != Role.Definitions ? parts[0].Datum as LispSymbol : null;
        int? header =
            head is null ? null
            : role == Role.Definition ? 1
            : options.HeaderLength?.Invoke(head) ?? CodeStyle.HeaderLength(head, parts[1].Datum);
        bool isLoop = CodeStyle.Is(head, "loop"),
            fills = header is null && parts.TrueForAll(IsSimple);
        bool isCall = head is { IsKeyword: false } && header is null && !fills;
        bool hangs =
            isCall && _column + 1 + Math.Min(parts.Skip(1).Max(part => part.End - part.Start), UsefulRoom) <= _width;
        int aligned =
            hangs ? _column + 1
            : isCall || header is not null ? inside + 1
            : inside;

        for (int i = 1; i < parts.Count; i++)
        {
            Block part = parts[i];
            int after = i == parts.Count - 1 ? closers : 0;
            bool fits = Fits(part, after + 1);
            bool staysOnLine =
                i <= header ? i == 1 || fits || IsSimple(parts[i - 1])
                : i == 1 && !fills && (isCall || header is not null) ? hangs
                : isLoop ? !CodeStyle.StartsLoopClause(part.Datum) && (fits || IsSimple(parts[i - 1]))
                : IsKeyword(parts[i - 1]) && !IsKeyword(part) ? fits || !IsSimple(part)
                : fits && header is null && IsSimple(part) && IsSimple(parts[i - 1]) && (fills || !IsKeyword(part));
            if (staysOnLine)
                Copy(parts[i - 1].End, part.Start);
            else
                _text.Append(options.NewLine).Append(' ', _column = i <= header ? aligned + 2 : aligned);
            Place(
                part,
                after,
                role == Role.Definitions ? Role.Definition
                    : i == 1 && CodeStyle.BindsFunctions(head) ? Role.Definitions
                    : Role.Any
            );
        }
    }

    // No character is narrower than half a code unit, so a long block need not be measured.
    private bool Fits(Block block, int closers) =>
        (block.End - block.Start) / 2 <= _width
        && _column + closers + TerminalText.Width(flat.AsSpan(block.Start..block.End)) <= _width;

    private void Copy(int start, int end)
    {
        ReadOnlySpan<char> piece = flat.AsSpan(start..end);
        int lineStart = piece.LastIndexOfAny('\n', '\r') + 1;
        _column = (lineStart > 0 ? 0 : _column) + TerminalText.Width(piece[lineStart..]);
        for (; _placesMoved < places?.Count && places[_placesMoved] is var (datum, at) && at <= end; _placesMoved++)
            places[_placesMoved] = (datum, _text.Length + at - start);
        _text.Append(piece);
    }
}
