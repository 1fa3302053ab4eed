using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>Reads the elements of a list up to its closer, and judges its dots.</summary>
internal sealed class ListReader(
    Input input,
    Settings settings,
    OpenMacros macros,
    RunFinder runs,
    ItemReader items,
    BackquoteNesting backquotes,
    Reporter reporter
)
{
    /// <summary>While recovering: the closer of the innermost list that the input ended in.</summary>
    public Rune? MissingCloser { get; set; }

    public Datum Read(int closer, DotSyntax dots) =>
        settings.Host is { } host && dots is DotSyntax.Tail or DotSyntax.TailOrInfix
            ? host.ReadList(closer, dots)
            : ReadConses(closer, dots, adopter: null);

    /// <summary>Reads a list into conses. If a host is to make its own list of them, it adopts each element.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Datum ReadConses(int closer, DotSyntax dots, ReaderClient? adopter)
    {
        int outerCloser = macros.AwaitedCloser;
        macros.AwaitedCloser = closer;
        long openerEnd = input.Offset;
        Cons? first = null;
        Cons? last = null;
        Datum? item;
        while (true)
        {
            item = Next(closer, openerEnd);
            if (item is null || item == TokenReader.ConsingDot)
                break;
            var cell = new Cons(adopter is null ? item : adopter.Adopt(item));
            if (last is null)
                first = cell;
            else
                last.Cdr = cell;
            last = cell;
        }

        last?.Cdr = LispSymbol.Nil;
        Datum list =
            item is null && dots != DotSyntax.Pair
                ? first ?? (Datum)LispSymbol.Nil
                : FinishDotted(first, last, item, dots, openerEnd);
        macros.AwaitedCloser = outerCloser;
        return list;
    }

    /// <summary>The next element, the consing dot, or null once the list has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum? Next(int closer, long openerEnd) => Next(closer, openerEnd, runs.SkipWhitespace());

    /// <summary>The same, once whitespace has been skipped up to a character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum? Next(int closer, long openerEnd, int next)
    {
        for (; ; next = runs.SkipWhitespace())
        {
            if (next == closer)
            {
                input.Advance(next);
                return null;
            }

            if (next < 0)
                return ReportUnclosed(Characters.Of(closer), openerEnd);
            if (items.Read(next) is { } item)
                return item;
            if (reporter.TakeWrongCloser())
                return null;
        }
    }

    private Datum? ReportUnclosed(Rune closer, long openerEnd)
    {
        MissingCloser ??= closer;
        reporter.Report(
            Problems.Unclosed(input.Slice(macros.Start, Math.Max(openerEnd, macros.Start)), closer),
            macros.Start,
            openerEnd
        );
        return null;
    }

    private static string WhyMisplaced(DotSyntax dots, bool followsElement, int itemsAfter)
    {
        if (dots == DotSyntax.None)
            return "a dot cannot stand here";
        if (!followsElement)
            return "nothing comes before this dot";
        return itemsAfter == 0 ? "nothing follows this dot" : "more than one object follows this dot";
    }

    /// <summary>Reads what follows a list's first dot, given the conses before it.</summary>
    public Datum FinishDotted(Cons? first, Cons? last, Datum? dot, DotSyntax dots, long openerEnd)
    {
        // Everything after the first dot, so that one misplaced dot is one error.
        long dotEnd = input.Offset;
        var rest = new List<Datum>();
        BackquoteNesting.Splice? splice = null;
        while (dot is not null && Next(macros.AwaitedCloser, openerEnd) is { } item)
        {
            splice ??= backquotes.SpliceJustRead(item);
            rest.Add(item == TokenReader.ConsingDot ? item : items.Finish(item)!);
        }

        Datum list = first ?? (Datum)LispSymbol.Nil;
        bool isTail = rest is [var only] && only != TokenReader.ConsingDot;
        if (dots == DotSyntax.Pair && !(isTail && first is not null && first == last))
            return settings.IsSuppressed
                ? list
                : reporter.Report(
                    Problems.Malformed("this is not a pair", "(key . value)"),
                    openerEnd - 1,
                    input.Offset
                );
        if (last is not null && dots != DotSyntax.None && isTail)
        {
            if (splice is { } found)
            {
                Dialect dialect = settings.Options.DialectInForce;
                reporter.Report(
                    Problems.SpliceAfterDot(backquotes.MarkOf(found), dialect.Respell),
                    found.Start,
                    found.End
                );
            }

            last.Cdr = rest[0];
            return list;
        }

        bool isInfix =
            dots == DotSyntax.TailOrInfix
            && rest.Count > 2
            && rest.IndexOf(TokenReader.ConsingDot) == 1
            && rest.LastIndexOf(TokenReader.ConsingDot) == 1;
        if (last is not null && isInfix)
        {
            last.Cdr = Datum.List(rest[2..]);
            return new Cons(rest[0], list);
        }

        if (!reporter.HasRunOut)
        {
            string why = WhyMisplaced(dots, followsElement: last is not null, rest.Count);
            reporter.Report(Problems.MisplacedDot(why), dotEnd - 1, dotEnd);
        }

        return Datum.Prepend(list.AsList(), Datum.List(rest.Where(item => item != TokenReader.ConsingDot)));
    }
}
