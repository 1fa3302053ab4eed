using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Common Lisp's functions on readtables, and those with which a reader macro reads. A stream is a reader.
/// </summary>
internal static class ReaderFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        Change("set-macro-character|", 2, 3, (x, readtable) =>
            readtable.SetMacroCharacter(x.Character(0), MacroHandlerOf(x), nonTerminating: !x[2].IsNil)
        );
        Change("make-dispatch-macro-character|", 1, 2, (x, readtable) =>
            readtable.MakeDispatchMacroCharacter(x.Character(0), nonTerminating: !x[1].IsNil)
        );
        Change("set-dispatch-macro-character|", 3, 3, (x, readtable) =>
            readtable.SetDispatchMacroCharacter(
                x.Character(0),
                x.Character(1),
                x[2].IsNil ? null : DispatchHandlerOf(x)
            )
        );
        Change("set-syntax-from-char|", 2, 2, (x, readtable) =>
            readtable.SetSyntaxFromChar(
                x.Character(0),
                x.Character(1),
                x[3].IsNil ? Readtable.CommonLisp : TableOf(x, 3)
            )
        );
        table.Function("get-macro-character|", 1, 2, x =>
            SeveralValues.Of(
                FunctionOf(x, x.Character(0), TableOf(x, 1).GetMacroCharacter(x.Character(0))),
                x.Truth(TableOf(x, 1).GetSyntaxType(x.Character(0)) == SyntaxType.NonTerminatingMacro)
            )
        );
        table.Function("get-dispatch-macro-character|", 2, 3, x =>
            Guarded(x, () =>
                FunctionOf(x, x.Character(1), TableOf(x, 2).GetDispatchMacroCharacter(x.Character(0), x.Character(1)))
            )
        );
        table.Function("copy-readtable|", 0, 2, x => new HostObject(
            TableOf(x, 0).Copy(x[1].IsNil ? null : TableOf(x, 1))
        ));
        table.Function("readtable-case|", 1, 1, x =>
            LispSymbol.Keyword(TableOf(x, 0).Case.ToString().ToUpperInvariant())
        );
        table.Setter("readtable-case|", 1, 1, x => Guarded(x, () =>
            {
                TableOf(x, 1).Case = Enum.Parse<ReadtableCase>(x.Symbol(0).Name, ignoreCase: true);
                return x[0];
            }));

        table.Function("make-string-input-stream|", 1, 1, x =>
        {
            x.Machine.Spend(100);
            return new HostObject(
                new LispReader(
                    x.Text(0),
                    x.Machine.Reading.Options with
                    {
                        Start = new(0, 1, 1),
                        SourceName = "string",
                    }
                )
            );
        });
        table.Function("file-position|", 1, 1, x => StreamOf(x, 0).Offset);
        table.Function("read read-preserving-whitespace|", 0, 4, x =>
            UnlessAtEnd(x, 1, StreamOf(x, 0).TryRead(out Datum? datum) ? datum : null)
        );
        table.Function("read-char|", 0, 4, x => UnlessAtEnd(x, 1, CharacterOf(StreamOf(x, 0).ReadChar())));
        table.Function("read-line|", 0, 4, x =>
            UnlessAtEnd(x, 1, StreamOf(x, 0).ReadLine() is { } line ? x.String(line) : null)
        );
        table.Function("peek-char|", 0, 5, PeekChar);
        table.Function("unread-char|", 1, 2, x => Guarded(x, () =>
            {
                StreamOf(x, 1).UnreadChar();
                return LispSymbol.Nil;
            }));
        table.Function("read-delimited-list|", 1, 3, x => Datum.List(StreamOf(x, 1).ReadDelimitedList(x.Character(0))));

        // The readtable is the first optional argument after those that are counted.
        void Change(string name, int least, int counted, Action<Call, Readtable> change) =>
            table.Function(name, least, counted + 2, x => Guarded(x, () =>
                {
                    change(x, TableOf(x, counted));
                    return x.Truth(true);
                }));
    }

    /// <summary>Turns a refusal of the library's into an error of the program's.</summary>
    private static Datum Guarded(Call x, Func<Datum> work)
    {
        try
        {
            return work();
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            throw Machine.Fail(
                Problems.Signalled($"{x.Name} cannot do that: {refusal.Message.Split(" (Parameter")[0].Split(';')[0]}")
            );
        }
    }

    /// <summary>A readtable argument: the current one if it is left out, and the standard one for nil.</summary>
    private static Readtable TableOf(Call x, int index) =>
        index >= x.All.Length ? x.Machine.Reading.Current ?? x.Machine.Reading.OwnTable
        : x[index].IsNil ? Readtable.CommonLisp
        : x.Need<Readtable>(index, "a readtable");

    private static LispReader StreamOf(Call x, int index)
    {
        Datum stream =
            x[index] is LispSymbol
                ? x.Machine.Globals[x.Machine.Dialect.Intern("*standard-input*")] ?? x[index]
                : x[index];
        LispReader reader = (x with { All = [stream] }).Need<LispReader>(0, "a stream");
        reader.Options = x.Machine.Reading.InForce(reader.Options);
        return reader;
    }

    private static LispCharacter? CharacterOf(Rune? character) =>
        character is { } found ? LispCharacter.Of(found) : null;

    /// <summary>What was read. At the end of the input, the arguments from an index on say what happens.</summary>
    private static Datum UnlessAtEnd(Call x, int index, Datum? read) =>
        read
        ?? (index < x.All.Length && x[index].IsNil ? x[index + 1] : throw Machine.Fail(Problems.EndOfInput(x.Name)));

    private static Datum PeekChar(Call x)
    {
        LispReader reader = StreamOf(x, 1);
        while (x[0] is LispCharacter(var wanted) && reader.PeekChar() is { } next && next != wanted)
            reader.ReadChar();
        return UnlessAtEnd(x, 2, CharacterOf(reader.PeekChar(skipWhitespace: x[0] is LispSymbol { IsNil: false })));
    }

    private static MacroHandler MacroHandlerOf(Call x) =>
        x[1] is HostObject(Primitive { Handler: MacroHandler standard })
            ? standard
            : Remember<MacroHandler>(x.Machine, x[1], (reader, character) => Run(x.Machine, x[1], reader, character));

    private static DispatchHandler DispatchHandlerOf(Call x) =>
        x[2] is HostObject(Primitive { Handler: DispatchHandler standard })
            ? standard
            : Remember<DispatchHandler>(x.Machine, x[2], (reader, character, number) =>
                Run(x.Machine, x[2], reader, character, number is { } given ? given : LispSymbol.Nil)
            );

    private static T Remember<T>(Machine machine, Datum function, T handler)
        where T : Delegate
    {
        machine.Reading.Functions[handler] = function;
        return handler;
    }

    private static Datum? Run(Machine machine, Datum function, LispReader reader, Rune character, params Datum[] more)
    {
        Datum result = machine.ApplyForValues(function, [new HostObject(reader), LispCharacter.Of(character), .. more]);
        reader.Options = machine.Reading.InForce(reader.Options);
        return SeveralValues.In(result).FirstOrDefault();
    }

    /// <summary>A handler as a function that a program can call. Given no character, it takes its own.</summary>
    private static Datum FunctionOf(Call x, LispCharacter own, Delegate? handler)
    {
        if (handler is null)
            return LispSymbol.Nil;
        return x.Machine.Reading.Functions.GetValueOrDefault(handler)
            ?? new HostObject(new Primitive("standard reader macro", 2, 3, Run) { Handler = handler });

        Datum Run(Call call) =>
            Guarded(call, () =>
                (
                    handler is MacroHandler plain
                        ? plain(StreamOf(call, 0), (call[1] as LispCharacter ?? own).Value)
                        : ((DispatchHandler)handler)(
                            StreamOf(call, 0),
                            (call[1] as LispCharacter ?? own).Value,
                            call[2].IsNil ? null : call.Index(2, int.MaxValue)
                        )
                ) ?? SeveralValues.Of()
            );
    }
}
