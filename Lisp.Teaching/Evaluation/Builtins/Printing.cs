namespace Lisp.Teaching;

/// <summary>The functions that print.</summary>
internal static class Printing
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("prin1|", 1, 2, call => Print(call, TextOf(call, escapes: true)));
        table.Function("princ|", 1, 2, call =>
            Print(call, TextOf(call, escapes: false, isForPeople: StreamOf(call, 1) == call.Machine.Output))
        );
        table.Function("print|", 1, 2, call => Print(call, $"\n{TextOf(call, escapes: true)} "));
        table.Command("|write", 1, 1, call => Print(call, TextOf(call, escapes: true)));
        table.Command("|display", 1, 1, call => Print(call, TextOf(call, escapes: false)));
        table.Command("terpri|", 0, 1, call => StreamOf(call, 0).Write("\n"));
        table.Command("|newline", 0, 0, call => call.Machine.Output.Write("\n"));
        table.Function("fresh-line|", 0, 1, FreshLine);
        table.Function("prin1-to-string|", 1, 1, call => TextOf(call, escapes: true));
        table.Function("princ-to-string|", 1, 1, call => TextOf(call, escapes: false));
        table.Function("|number->string", 1, 1, call =>
            Types.IsReal(call[0]) ? TextOf(call, escapes: true) : throw call.Wrong("a real number", call[0])
        );
        table.Function("make-string-output-stream|", 0, 0, _ => new HostObject(new OutputStream()));
        table.Function("get-output-stream-string|", 1, 1, call => call.Need<OutputStream>(0, "a stream").Take());
        table.Function("format|", 2, most: null, FormatTo);
    }

    private static string TextOf(Call call, bool escapes, bool isForPeople = false) =>
        new PrintedText(call.Machine, escapes, isForPeople).Of(call[0]);

    /// <summary>Writes to the stream that is the second argument, and gives the first.</summary>
    private static Datum Print(Call call, string text)
    {
        StreamOf(call, 1).Write(text);
        return call[0];
    }

    private static Datum FreshLine(Call call)
    {
        OutputStream stream = StreamOf(call, 0);
        bool wasInLine = stream.Column > 0;
        stream.StartLine();
        return call.Truth(wasInLine);
    }

    private static Datum FormatTo(Call call)
    {
        if (call[0] is LispString || call[1] is HostObject(Operator))
            throw Machine.Refuse("format to a string, or with a function as its control");
        OutputStream stream = call[0].IsNil ? new OutputStream() : StreamOf(call, 0, tIsTerminal: false);
        new Format(call.Machine, isForPeople: stream == call.Machine.Output).Write(
            call.String(1),
            call.All[2..],
            stream
        );
        return call[0].IsNil ? stream.Take() : LispSymbol.Nil;
    }

    /// <summary>A stream argument. Nil is <c>*standard-output*</c>, and so is t for <c>format</c> alone.</summary>
    private static OutputStream StreamOf(Call call, int index, bool tIsTerminal = true)
    {
        Machine machine = call.Machine;
        Datum stream = call[index];
        bool isT = stream == machine.Dialect.True;
        if ((isT && tIsTerminal) || (stream.IsNil && !machine.IsCommonLisp))
            return machine.Output;
        if (isT || stream.IsNil)
            stream = machine.Variables.ValueOf(machine.Dialect.Intern("*standard-output*"), machine.Globals);
        return machine.IsCommonLisp || stream is HostObject(OutputStream)
            ? call.As<OutputStream>(stream, "a stream")
            : throw Machine.Refuse($"{machine.Show(stream)} as a stream");
    }
}
