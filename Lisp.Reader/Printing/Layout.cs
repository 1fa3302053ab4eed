using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Turns some of the spaces of one-line text into line breaks with indentation. It changes nothing else. Where
/// <c>(when x (f) (g))</c> is too wide, <c>x</c> stays beside <c>when</c>, and each call gets a line of its own.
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
    private readonly int _width = options.Width!.Value;
    private int _column = options.Indent;
    private int _placesMoved;

    private enum Role
    {
        Any,

        /// <summary>The list of local functions of an <c>flet</c>.</summary>
        Definitions,

        /// <summary>One of those functions.</summary>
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

    /// <summary>Writes a block, leaving room for the closing characters that will follow it on its last line.</summary>
    private void Place(Block block, int closers, Role role)
    {
        bool isHopeless = _column - Overhang > _width || _text.Length > options.MaxLength;
        if (block.Parts is not { } parts || isHopeless || Fits(block, closers))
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
        Style style = StyleOf(block, parts, role);
        int aligned = style.HasOperands ? inside + 1 : inside;
        if (style.Hangs)
            aligned = _column + 1;

        for (int i = 1; i < parts.Count; i++)
        {
            int after = i == parts.Count - 1 ? closers : 0;
            if (StaysOnLine(style, parts, i, fits: Fits(parts[i], after + 1)))
                Copy(parts[i - 1].End, parts[i].Start);
            else
                BreakLine(i <= style.Header ? aligned + 2 : aligned);
            Place(parts[i], after, RoleOfPart(i, style.Head, role));
        }
    }

    private Style StyleOf(Block block, List<Block> parts, Role role)
    {
        LispSymbol? head = block.Datum is Cons && role != Role.Definitions ? parts[0].Datum as LispSymbol : null;
        int? header = null;
        if (head is not null)
            header = role == Role.Definition ? 1 : HeaderLength(head, parts[1].Datum);

        bool fills = header is null && parts.TrueForAll(IsSimple);
        bool isCall = head is { IsKeyword: false } && header is null && !fills;
        int widest = parts.Skip(1).Max(part => part.End - part.Start);
        bool hangs = isCall && _column + 1 + Math.Min(widest, UsefulRoom) <= _width;
        return new Style(head, header, fills, HasOperands: isCall || header is not null, hangs);
    }

    private int? HeaderLength(LispSymbol head, Datum? first) =>
        options.HeaderLength?.Invoke(head) ?? CodeStyle.HeaderLength(head, first);

    /// <summary>Whether a part of a list follows the one before it on the same line.</summary>
    private static bool StaysOnLine(Style style, List<Block> parts, int index, bool fits)
    {
        Block part = parts[index];
        Block previous = parts[index - 1];
        if (index <= style.Header)
            return index == 1 || fits || IsSimple(previous);
        if (index == 1 && style.HasOperands)
            return style.Hangs;
        if (CodeStyle.Is(style.Head, "loop"))
            return !CodeStyle.StartsLoopClause(part.Datum) && (fits || IsSimple(previous));
        if (IsKeyword(previous) && !IsKeyword(part))
            return fits || !IsSimple(part);

        bool continuesAtoms = IsSimple(previous) && IsSimple(part) && (style.Fills || !IsKeyword(part));
        return fits && style.Header is null && continuesAtoms;
    }

    private static Role RoleOfPart(int index, LispSymbol? head, Role ofList)
    {
        if (ofList == Role.Definitions)
            return Role.Definition;
        return index == 1 && CodeStyle.BindsFunctions(head) ? Role.Definitions : Role.Any;
    }

    private void BreakLine(int column)
    {
        _text.Append(options.NewLine).Append(' ', column);
        _column = column;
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

    /// <summary>How one list is broken.</summary>
    /// <param name="Head">The symbol that it starts with, if it may be an operator.</param>
    /// <param name="Header">How many operands stay beside the operator before an indented body, if it has one.</param>
    /// <param name="Fills">Whether it holds only atoms, which fill each line as words do.</param>
    /// <param name="HasOperands">Whether it is a call or has a body, and so is no plain data.</param>
    /// <param name="Hangs">Whether its arguments are aligned under the first, which stays beside the function.</param>
    private readonly record struct Style(LispSymbol? Head, int? Header, bool Fills, bool HasOperands, bool Hangs);
}
