using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>Where <see cref="LispReader.ReadList"/> allows a dot.</summary>
public enum DotSyntax
{
    /// <summary>Before the last element: <c>(a b . c)</c>.</summary>
    Tail,

    /// <summary>Also around one element, which moves to the front, as in Racket's <c>(a . &lt; . b)</c>.</summary>
    TailOrInfix,

    /// <summary>There must be one, between exactly two elements.</summary>
    Pair,

    /// <summary>Nowhere.</summary>
    None,
}

public sealed partial class LispReader
{
    private int _awaitedCloser = -1;

    /// <summary>The character that will close the innermost list being read, if any.</summary>
    public Rune? AwaitedDelimiter => _awaitedCloser < 0 ? null : new Rune(_awaitedCloser);

    /// <summary>Reads data up to and including a closing character, as <c>read-delimited-list</c> does.</summary>
    public IReadOnlyList<Datum> ReadDelimitedList(LispCharacter closer)
    {
        Datum list = ReadList(closer, DotSyntax.None);
        return list.Take(list.CountConses(out _));
    }

    /// <summary>Reads data up to and including a closing character into conses, as <c>(</c> does.</summary>
    public Datum ReadList(LispCharacter closer, DotSyntax dots = DotSyntax.Tail)
    {
        if (_depth == 0)
            return ReadListAtTopLevel(closer, dots);

        int outerCloser = _awaitedCloser;
        _awaitedCloser = closer.Value.Value;
        long openerEnd = _input.Offset;
        Cons? first = null, last = null;
        Datum? item;
        while ((item = NextInList(openerEnd)) is not null && item != ConsingDot)
        {
            var cell = new Cons(item);
            if (last is null)
                first = cell;
            else
                last.Cdr = cell;
            last = cell;
        }

        last?.Cdr = LispSymbol.Nil;
        Datum list = item is null && dots != DotSyntax.Pair ? first ?? (Datum)LispSymbol.Nil : FinishDottedList(first, last, item, dots, openerEnd);
        _awaitedCloser = outerCloser;
        return list;
    }

    /// <summary>The next element, the consing dot, or null once the list has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum? NextInList(long openerEnd)
    {
        while (true)
        {
            int next = SkipWhitespace();
            if (next == _awaitedCloser)
            {
                _input.Advance(next);
                return null;
            }

            if (next < 0)
                return ReportUnclosed(openerEnd);
            if (ReadItem(next) is { } item)
                return item;
            if (TakesWrongCloser())
                return null;
        }
    }

    private Datum FinishDottedList(Cons? first, Cons? last, Datum? dot, DotSyntax dots, long openerEnd)
    {
        // Everything after the first dot, so that one misplaced dot is one error.
        long dotEnd = Offset;
        var rest = new List<Datum>();
        (long Start, long End)? splice = null;
        while (dot is not null && NextInList(openerEnd) is { } item)
        {
            splice ??= SpliceJustRead(item);
            rest.Add(item);
        }

        Datum list = first ?? (Datum)LispSymbol.Nil;
        bool isTail = rest is [var only] && only != ConsingDot;
        if (dots == DotSyntax.Pair && !(isTail && first is not null && first == last))
            return IsSuppressed ? list : Report(Problems.Malformed("this is not a pair", "(key . value)"), openerEnd - 1, Offset);
        if (last is not null && dots != DotSyntax.None && isTail)
        {
            if (splice is var (start, end))
                Report(Problems.SpliceAfterDot(_spliceMark), start, end);
            last.Cdr = rest[0];
            return list;
        }

        bool isInfix = dots == DotSyntax.TailOrInfix && rest.Count > 2 && rest.IndexOf(ConsingDot) == 1 && rest.LastIndexOf(ConsingDot) == 1;
        if (last is not null && isInfix)
        {
            last.Cdr = Datum.List(rest[2..]);
            return new Cons(rest[0], list);
        }

        if (!HasRunOut)
        {
            string why = dots == DotSyntax.None ? "a dot cannot stand here" : last is null ? "nothing comes before this dot"
                : rest.Count == 0 ? "nothing follows this dot" : "more than one object follows this dot";
            Report(Problems.MisplacedDot(why), dotEnd - 1, dotEnd);
        }

        return Datum.Prepend(list.AsList(), Datum.List(rest.Where(item => item != ConsingDot)));
    }

    /// <summary>Outside any handler, the list counts as a top-level form whose opener is already gone.</summary>
    private Datum ReadListAtTopLevel(LispCharacter closer, DotSyntax dots)
    {
        (MacroStart, _depth) = (Math.Max(Offset - 1, _input.KeepFrom), 1);
        try
        {
            return ReadList(closer, dots);
        }
        finally
        {
            (_depth, _awaitedCloser, _formState) = (0, -1, null);
        }
    }
}
