using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Common Lisp's functions on readtables. A program's function becomes a handler in a real <see cref="Readtable"/>,
/// and a handler that is there becomes a function that the program can call.
/// </summary>
internal static class ReadtableFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        AddChange("set-macro-character|", 2, 4, call =>
            TableOf(call, 3).SetMacroCharacter(call.Character(0), MacroHandlerOf(call), nonTerminating: !call[2].IsNil)
        );
        AddChange("make-dispatch-macro-character|", 1, 3, call =>
            TableOf(call, 2).MakeDispatchMacroCharacter(call.Character(0), nonTerminating: !call[1].IsNil)
        );
        AddChange("set-dispatch-macro-character|", 3, 4, call =>
            TableOf(call, 3).SetDispatchMacroCharacter(call.Character(0), call.Character(1), DispatchHandlerOf(call))
        );
        AddChange("set-syntax-from-char|", 2, 4, call =>
        {
            Readtable model = call[3].IsNil ? Readtable.CommonLisp : TableOf(call, 3);
            TableOf(call, 2).SetSyntaxFromChar(call.Character(0), call.Character(1), model);
        });
        table.Function("get-macro-character|", 1, 2, GetMacroCharacter);
        table.Function("get-dispatch-macro-character|", 2, 3, GetDispatchMacroCharacter);
        table.Function("copy-readtable|", 0, 2, call => new HostObject(
            TableOf(call, 0).Copy(call[1].IsNil ? null : TableOf(call, 1))
        ));
        table.Function("readtable-case|", 1, 1, call =>
            LispSymbol.Keyword(TableOf(call, 0).Case.ToString().ToUpperInvariant())
        );
        table.Setter("readtable-case|", 1, 1, call =>
            Guarded(call, () =>
                TableOf(call, 1).Case = Enum.Parse<ReadtableCase>(call.Symbol(0).Name, ignoreCase: true)
            )
        );

        void AddChange(string name, int least, int? most, Action<Call> change) =>
            table.Function(name, least, most, call =>
            {
                Guarded(call, () => change(call));
                return call.Truth(true);
            });
    }

    /// <summary>Turns the reader's objection to a misuse into an error of the program's.</summary>
    public static void Guarded(Call call, Action work)
    {
        try
        {
            work();
        }
        catch (Exception objection) when (objection is ArgumentException or InvalidOperationException)
        {
            // What follows a semicolon, and the name of a parameter, are advice for C#.
            string reason = objection.Message.Split(" (Parameter")[0].Split(';')[0];
            throw call.Machine.Unclassified(Problems.Signalled($"{call.Name} cannot do that: {reason}"));
        }
    }

    /// <summary>A readtable argument: the current one if it is left out, and the standard one for nil.</summary>
    private static Readtable TableOf(Call call, int index)
    {
        if (index >= call.Count)
            return call.Machine.Reading.Current ?? call.Machine.Reading.OwnTable;
        return call[index].IsNil ? Readtable.CommonLisp : call.Need<Readtable>(index, "a readtable");
    }

    private static Datum GetMacroCharacter(Call call)
    {
        LispCharacter character = call.Character(0);
        Readtable table = TableOf(call, 1);
        Datum function = FunctionOf(call.Machine, character, table.GetMacroCharacter(character));
        return SeveralValues.Of(function, call.Truth(table.GetSyntaxType(character) == SyntaxType.NonTerminatingMacro));
    }

    private static Datum GetDispatchMacroCharacter(Call call)
    {
        DispatchHandler? handler = null;
        Guarded(call, () => handler = TableOf(call, 2).GetDispatchMacroCharacter(call.Character(0), call.Character(1)));
        return FunctionOf(call.Machine, call.Character(1), handler);
    }

    private static MacroHandler MacroHandlerOf(Call call)
    {
        Datum function = call[1];
        if (function is HostObject(Primitive { Handler: MacroHandler standard }))
            return standard;
        MacroHandler handler = (reader, character) => Run(call.Machine, function, reader, character);
        call.Machine.Reading.Functions[handler] = function;
        return handler;
    }

    private static DispatchHandler? DispatchHandlerOf(Call call)
    {
        Datum function = call[2];
        if (function.IsNil)
            return null;
        if (function is HostObject(Primitive { Handler: DispatchHandler standard }))
            return standard;
        DispatchHandler handler = (reader, character, number) =>
            Run(call.Machine, function, reader, character, number is { } given ? given : LispSymbol.Nil);
        call.Machine.Reading.Functions[handler] = function;
        return handler;
    }

    /// <summary>Calls a program's reader macro. It gives null for <c>(values)</c>, with which a comment ends.</summary>
    private static Datum? Run(Machine machine, Datum function, LispReader reader, Rune character, params Datum[] more)
    {
        Datum result = machine.ApplyForValues(function, [new HostObject(reader), LispCharacter.Of(character), .. more]);
        reader.Options = machine.Reading.InForce(reader.Options);
        return SeveralValues.In(result).FirstOrDefault();
    }

    /// <summary>A handler as a function that a program can call. Given no character, it takes its own.</summary>
    private static Datum FunctionOf(Machine machine, LispCharacter own, Delegate? handler)
    {
        if (handler is null)
            return LispSymbol.Nil;
        int count = handler is MacroHandler ? 2 : 3;
        return machine.Reading.Functions.GetValueOrDefault(handler)
            ?? new HostObject(new Primitive("standard reader macro", count, count, CallHandler) { Handler = handler });

        Datum CallHandler(Call call)
        {
            LispReader reader = ReaderFunctions.StreamOf(call, 0);
            Rune character = (call[1] as LispCharacter ?? own).Value;
            int? number = call[2].IsNil ? null : call.Index(2, int.MaxValue);
            Datum? read = null;
            Guarded(call, () =>
            {
                read = handler is MacroHandler plain
                    ? plain(reader, character)
                    : ((DispatchHandler)handler)(reader, character, number);
            });
            return read ?? SeveralValues.Of();
        }
    }
}
