using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The fast path of <see cref="ListReader"/>. Most of a program is known symbols in standard brackets, and one loop
/// reads those, however they nest, without a call. Any other element goes the plain way.
/// </summary>
internal sealed class QuickLists(Input input, Settings settings, OpenMacros macros, RunFinder runs, ListReader plain)
{
    private const int MostLevels = 24;

    public ListReader Plain => plain;

    public Datum Read(int closer, DotSyntax dots) =>
        settings is { Host: null, HasPlainSymbols: true } && dots != DotSyntax.Pair && !StackGuard.IsLow
            ? ReadNest(closer, dots)
            : plain.Read(closer, dots);

    [SkipLocalsInit]
    private Datum ReadNest(int closer, DotSyntax dots)
    {
        (int Depth, long Start, int AwaitedCloser) outer = macros.Frame;
        long openerEnd = input.Offset;
        Unsafe.SkipInit(out Openers openers);
        (int level, int awaited) = (0, closer);

        // An inner list is built in the car of its holder, whose cdr meanwhile leads to the holder around that.
        Datum result = null!;
        ref Datum end = ref result;
        Cons? holder = null;
        while (true)
        {
            // A handler may have changed any of these.
            (Readtable table, SyntaxRecorder? recorder) = (settings.Table, settings.Recorder);
            (Scanner scanner, NameTable names, int index) = (table.Scanner, settings.Names, input.Index);
            long origin = input.Offset - index;
            int room = Math.Min(MostLevels, settings.MaxDepth - outer.Depth);
            ref char text = ref input.CharAt(0);
            runs.Refresh();
            while (settings.HasPlainSymbols)
            {
                ref char first = ref Unsafe.Add(ref text, (uint)(index = runs.SkipBlanks(index)));
                if (first == awaited)
                {
                    if (level == 0)
                        break;
                    end = LispSymbol.Nil;
                    (long start, int mark, awaited, _) = openers[--level];
                    index++;
                    recorder?.Add(SyntaxKind.Datum, start, origin + index, holder!.Car, mark, scanner);
                    end = ref holder!.CdrField;
                    holder = (Cons?)end;
                }
                else if (first is '(' or '[')
                {
                    ListMacro? inner = ListMacro.Of(table.At(first).Handler);
                    // Recovery wants to know of a list that starts a line.
                    if (
                        inner is null
                        || level >= room
                        || (settings.IsCareful && (index == 0 || Unsafe.Add(ref first, -1) is '\n' or '\r'))
                    )
                        break;
                    openers[level++] = (origin + index++, recorder?.Mark ?? 0, awaited, inner.Dots);
                    awaited = inner.Closer;
                    var cell = new Cons(null!) { CdrField = holder! };
                    end = holder = cell;
                    end = ref cell.CarField;
                }
                else
                {
                    int length = runs.CountPlain(index);
                    if (
                        !scanner.IsWholeSymbol(first, Unsafe.Add(ref first, (uint)length))
                        || names.Find(scanner.KeyOf(ref first, length)) is not { } symbol
                    )
                        break;
                    symbol = symbol.IsNil ? table.Tokens.UnlessNil(symbol) : symbol;
                    recorder?.Add(
                        SyntaxKind.Datum,
                        origin + index,
                        origin + index + length,
                        symbol,
                        int.MaxValue,
                        scanner
                    );
                    index += length;
                    var cell = new Cons(symbol);
                    end = cell;
                    end = ref cell.CdrField;
                }
            }

            input.Index = index;
            macros.Frame = (outer.Depth + level, level == 0 ? outer.Start : openers[level - 1].Start, awaited);
            long innerEnd = level == 0 ? openerEnd : macros.Start + 1;
            Datum? item = NextPlainly(innerEnd);
            if (item is not null && item != TokenReader.ConsingDot)
            {
                var cell = new Cons(item);
                end = cell;
                end = ref cell.CdrField;
                continue;
            }

            end = LispSymbol.Nil;
            ref Datum list = ref holder is null ? ref result : ref holder.CarField;
            if (item is not null)
                list = plain.FinishDotted(
                    list as Cons,
                    LastOf(list),
                    item,
                    level == 0 ? dots : openers[level - 1].Dots,
                    innerEnd
                );
            if (holder is null)
                break;
            awaited = openers[--level].OuterCloser;
            settings.Recorder?.Add(
                SyntaxKind.Datum,
                openers[level].Start,
                input.Offset,
                list,
                openers[level].Mark,
                settings.Table.Scanner
            );
            end = ref holder.CdrField;
            holder = (Cons?)end;
        }

        macros.Frame = outer;
        return result;
    }

    private static Cons? LastOf(Datum list)
    {
        var last = list as Cons;
        while (last?.Cdr is Cons next)
            last = next;
        return last;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Datum? NextPlainly(long openerEnd) => plain.Next(macros.AwaitedCloser, openerEnd);

    [InlineArray(MostLevels)]
    private struct Openers
    {
        private (long Start, int Mark, int OuterCloser, DotSyntax Dots) _first;
    }
}
