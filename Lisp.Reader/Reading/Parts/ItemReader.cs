using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>The reader algorithm of CLHS 2.2: skip whitespace, then call a macro handler or read a token.</summary>
internal sealed class ItemReader(
    LispReader reader,
    Input input,
    Settings settings,
    OpenMacros macros,
    RunFinder runs,
    QuickTokens tokens,
    BackquoteNesting backquotes,
    Reporter reporter
)
{
    /// <summary>While recovering: where a list first started a line inside the form, if one did.</summary>
    public long? FirstListAtMargin { get; set; }

    /// <summary>
    /// Whether the limit and the stack are checked at a depth. Every eighth level is enough for the stack.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsCheckedAt(int depth, Settings settings) => depth >= settings.MaxDepth || (depth & 7) == 7;

    /// <summary>Steps 4 to 10, for the item that starts with a character. Null if a macro gave no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum? Read(int next) => settings.IsCareful ? ReadCarefully(next) : Dispatch(next);

    /// <summary>A recursive read that must find a datum.</summary>
    public Datum ReadOperand()
    {
        long prefixEnd = input.Offset;
        while (true)
        {
            int next = runs.SkipWhitespace();

            // Saying that the parenthesis is unmatched would blame the wrong character.
            if (next < 0 || (next == macros.AwaitedCloser && settings.Table.At(next).Handler == StandardMacros.Closer))
                return reporter.Report(
                    Problems.NothingFollows(
                        input.Slice(macros.Start, Math.Max(prefixEnd, macros.Start)).TrimEnd(),
                        next < 0
                    ),
                    macros.Start,
                    prefixEnd
                );
            if (ReadNested(next) is { } datum)
                return datum;
        }
    }

    /// <summary>A recursive read of one item. False at the end of the input.</summary>
    public bool TryReadNested(out Datum? datum)
    {
        int next = runs.SkipWhitespace();
        datum = next < 0 ? null : ReadNested(next);
        return next >= 0;
    }

    /// <summary>
    /// Prepares an item outside a list for its caller: a dot is an error, and a host gets its own object.
    /// </summary>
    public Datum? Finish(Datum? datum)
    {
        if (datum == TokenReader.ConsingDot)
            return reporter.Report(Problems.MisplacedDot("a dot cannot stand here"), input.Offset - 1, input.Offset);
        return datum is not null && settings.Host is { } host ? host.Adopt(datum) : datum;
    }

    /// <summary>Runs a handler whose text starts at an offset, and has been consumed up to here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum? CallMacro(MacroHandler handler, int character, long start)
    {
        OpenMacros open = macros;
        int depth = open.Depth;
        if (IsCheckedAt(depth, settings) && IsAtEdge(start))
            return StackGuard.Continue(CallMacro, handler, character, start);

        long outerStart = open.Start;
        open.Start = start;
        open.Depth = depth + 1;
        Datum? datum = handler(reader, Characters.Of(character));
        open.Start = outerStart;
        open.Depth = depth;
        return input.Offset > start ? datum : throw reporter.Stop(Problems.HandlerStalled, start);
    }

    public bool IsListAtMargin(char previous, int next) =>
        previous is '\n' or '\r' && next is '(' or '[' or '{' && settings.Table.At(next).Handler is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum? Dispatch(int next)
    {
        if (settings.Table.At(next).Handler is not { } handler)
            return tokens.Read();
        Input text = input;
        long start = text.Offset;
        text.Advance(next);
        return CallMacro(handler, next, start);
    }

    private Datum? DispatchAndPlace(int next)
    {
        // Lines are counted onward from the last place that was asked for, so the start is asked for first.
        SourcePosition start = input.PositionAt(input.Offset);
        Datum? datum = Dispatch(next);
        if (datum is null || datum == TokenReader.ConsingDot || settings.IsSuppressed)
            return datum;
        Datum placed = settings.Host!.Place(datum, start);
        backquotes.NoteReplacement(datum, placed);
        return placed;
    }

    /// <summary>Whether the next macro must run on another stack.</summary>
    private bool IsAtEdge(long start)
    {
        if (macros.Depth >= settings.MaxDepth)
            throw reporter.Stop(Problems.TooDeep(settings.MaxDepth), start);
        if (!StackGuard.IsLow)
            return false;
        if (!settings.MayChangeThread)
            throw reporter.Stop(Problems.StackExhausted, start);
        return true;
    }

    private Datum? ReadNested(int next)
    {
        MacroFrame frame = macros.Frame;
        try
        {
            return Finish(Read(next));
        }
        finally
        {
            // The handler that called may catch an error and read on.
            macros.Frame = frame;
        }
    }

    /// <summary>Reads an item while recovering, building a tree or telling a host of places.</summary>
    private Datum? ReadCarefully(int next)
    {
        long start = input.Offset;
        int errors = reporter.ErrorCount;
        int mark = settings.Recorder?.Mark ?? 0;
        bool wasSuppressed = settings.IsSuppressed;
        Datum? datum = settings.Options.Recover ? DispatchAndRecover(next) : DispatchWithHooks(next);
        if (settings.Recorder is not { } recorder)
            return datum;

        SyntaxKind kind = datum switch
        {
            null when reporter.ErrorCount > errors => SyntaxKind.Error,
            null when recorder.Mark > mark => SyntaxKind.Skipped,
            null => SyntaxKind.Comment,
            _ when datum == TokenReader.ConsingDot => SyntaxKind.Punctuation,
            _ => wasSuppressed ? SyntaxKind.Skipped : SyntaxKind.Datum,
        };

        // An item without parts has no whitespace to be told from text.
        if (recorder.Mark == mark)
            recorder.DropTextFrom(start);
        Datum? recorded = kind == SyntaxKind.Datum ? datum : null;
        recorder.Add(kind, start, input.Offset, recorded, mark, settings.Table.Scanner);
        return datum;
    }

    private Datum? DispatchWithHooks(int next) => settings.PlacesObjects ? DispatchAndPlace(next) : Dispatch(next);

    /// <summary>Reads an item. If its handler throws, that is reported, and reading goes on after it.</summary>
    private Datum? DispatchAndRecover(int next)
    {
        long start = input.Offset;
        MacroFrame frame = macros.Frame;
        if (macros.Depth > 0 && input.Index > 0 && IsListAtMargin(input.Buffer[input.Index - 1], next))
            FirstListAtMargin ??= start;
        try
        {
            return DispatchWithHooks(next);
        }
        catch (Exception exception) when (settings.Options.Recover && reporter.IsUnplaced(exception))
        {
            macros.Frame = frame;
            if (input.Offset <= start)
                reader.MoveTo(start + 1);
            return reporter.Report(exception, start);
        }
    }
}
