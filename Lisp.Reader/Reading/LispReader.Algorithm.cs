using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Lisp.Reader;

// The reader algorithm of CLHS 2.2: skip whitespace, then call a macro handler or read a token.
public sealed partial class LispReader
{
    /// <summary>What a lone dot reads as. Only a list accepts it.</summary>
    private static readonly LispSymbol ConsingDot = LispSymbol.Uninterned(".");

    private int _depth;
    private bool? _suppress;
    private Dictionary<Type, object>? _formState;

    /// <summary>Whether the form is only being skipped, as after a false <c>#+</c>. A handler should then consume its text, check nothing and do nothing.</summary>
    public bool IsSuppressed { get; private set; }

    /// <summary>The offset of the macro character whose handler is running.</summary>
    public long MacroStart { get; private set; }

    internal ReadOnlySpan<char> MacroText => GetText(MacroStart);

    /// <summary>Reads the next datum with <see cref="IsSuppressed"/> on or off, as <c>#+</c> does for a form and for its feature.</summary>
    public Datum Read(bool suppress)
    {
        bool? outer = _suppress;
        _suppress = suppress;
        RefreshModes();
        try
        {
            return Read();
        }
        finally
        {
            _suppress = outer;
            RefreshModes();
        }
    }

    /// <summary>A handler's own state for the current top-level form, such as its labels. It is made on first use.</summary>
    public T GetFormState<T>()
        where T : class, new()
    {
        ref object? state = ref CollectionsMarshal.GetValueRefOrAddDefault(_formState ??= [], typeof(T), out _);
        return (T)(state ??= new T());
    }

    /// <summary>Steps 4 to 10. Null if a macro gave no value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum? ReadItem(int next) => _isCareful ? ReadItemCarefully(next) : Dispatch(next);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum? Dispatch(int next) => _table.At(next).Handler is { } handler ? CallMacro(handler, next) : ReadTokenDatum();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum? CallMacro(MacroHandler handler, int character)
    {
        int depth = _depth;
        if ((depth >= _maxDepth || (depth & 7) == 7) && IsAtEdge())
            return StackGuard.Continue(CallMacro, handler, character);

        long outerStart = MacroStart, start = _input.Offset;
        (MacroStart, _depth) = (start, depth + 1);
        _input.Advance(character);
        Datum? datum = handler(this, Unsafe.BitCast<int, Rune>(character));
        (MacroStart, _depth) = (outerStart, depth);
        return _input.Offset > start ? datum : throw Stop(Problems.HandlerStalled, start);
    }

    private bool IsAtEdge() => _depth >= _maxDepth ? throw Stop(Problems.TooDeep(_maxDepth), Offset) : StackGuard.IsLow;

    /// <summary>A recursive read that must find a datum.</summary>
    private Datum ReadOperand()
    {
        long prefixEnd = Offset;
        while (true)
        {
            int next = SkipWhitespace();

            // Saying that the parenthesis is unmatched would blame the wrong character.
            if (next < 0 || (next == _awaitedCloser && _table.At(next).Handler == StandardMacros.Closer))
                return Report(Problems.NothingFollows(_input.Slice(MacroStart, Math.Max(prefixEnd, MacroStart)).TrimEnd(), next < 0), MacroStart, prefixEnd);
            if (ReadNested(next) is { } datum)
                return datum;
        }
    }

    private bool TryReadNested(out Datum? datum)
    {
        int next = SkipWhitespace();
        datum = next < 0 ? null : ReadNested(next);
        return next >= 0;
    }

    private Datum? ReadNested(int next)
    {
        (int depth, long macroStart, int closer) = (_depth, MacroStart, _awaitedCloser);
        try
        {
            return RefuseDot(ReadItem(next));
        }
        finally
        {
            // The handler that called may catch an error and read on.
            (_depth, MacroStart, _awaitedCloser) = (depth, macroStart, closer);
        }
    }

    private Datum? RefuseDot(Datum? datum) => datum == ConsingDot ? Report(Problems.MisplacedDot("a dot cannot stand here"), Offset - 1, Offset) : datum;

    private bool TryReadTopLevel(out Datum? datum)
    {
        datum = null;
        int next = FindTopLevel();
        if (next >= 0)
            datum = ReadTopLevel(next);
        if (datum is null)
            return next >= 0;

        // CLHS 2.2, step 8: the whitespace that ends a token is consumed with it.
        if (!_options.PreserveWhitespace && _tokenEnd == Offset && _input.Rest is [char after, ..] && _table.At(after).Syntax == SyntaxType.Whitespace)
            _input.Index++;
        if (IsSuppressed)
            datum = LispSymbol.Nil;
        return true;
    }

    /// <summary>Moves to the next top-level item, and gives its first character or -1.</summary>
    private int FindTopLevel()
    {
        if (_isInBrokenForm)
            SkipBrokenForm();
        if (_hasStopped)
            return -1;
        try
        {
            if (Offset == 0 && _input.Peek() == '\uFEFF')
                _input.Index++;
            return SkipWhitespace();
        }
        catch (LispException failure)
        {
            // The source itself is unreadable, as when it names an unknown encoding.
            _hasStopped = true;
            Record(failure.Diagnostic with { SourceName = _options.SourceName }, null);
            return -1;
        }
    }

    /// <summary>Reads one top-level item from a clean state, and gives a place to whatever a handler throws.</summary>
    private Datum? ReadForm(int next)
    {
        (BackquoteDepth, _openCommas, _literal, _formState) = (_options.BackquoteDepth, 0, null, null);
        MacroStart = _input.KeepFrom;
        try
        {
            return RefuseDot(ReadItem(next));
        }
        catch (Exception exception) when (IsUnplaced(exception, out long start))
        {
            return Report(exception, start);
        }
        finally
        {
            (_depth, _awaitedCloser) = (0, -1);
        }
    }
}
