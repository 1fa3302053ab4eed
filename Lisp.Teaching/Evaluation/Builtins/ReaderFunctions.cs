using System.Text;

namespace Lisp.Teaching;

/// <summary>The functions with which a reader macro reads. An input stream is a <see cref="LispReader"/>.</summary>
internal static class ReaderFunctions
{
    // Making a reader takes about as long as this many steps.
    private const int StepsForAStream = 100;

    public static void AddTo(BuiltinTable table)
    {
        table.Function("make-string-input-stream|", 1, 1, OpenString);
        table.Function("file-position|", 1, 1, call => StreamOf(call, 0).Offset);
        table.Function("read|", 0, 4, call => Read(call, preservesWhitespace: false));
        table.Function("read-preserving-whitespace|", 0, 4, call => Read(call, preservesWhitespace: true));
        table.Function("read-char|", 0, 4, call => UnlessAtEnd(call, 1, CharacterOf(StreamOf(call, 0).ReadChar())));
        table.Function("read-line|", 0, 4, ReadLine);
        table.Function("peek-char|", 0, 5, PeekChar);
        table.Command("unread-char|", 1, 2, UnreadChar);
        table.Function("read-delimited-list|", 1, 3, ReadDelimitedList);
    }

    /// <summary>A stream argument, set to read as the program wants. Nil and t stand for standard input.</summary>
    public static LispReader StreamOf(Call call, int index)
    {
        Machine machine = call.Machine;
        Datum stream = call[index];
        if (stream.IsNil || stream == machine.Dialect.True)
            stream = machine.Variables.ValueOf(machine.Dialect.Intern("*standard-input*"), machine.Globals);
        if (stream is HostObject(OutputStream))
            throw Machine.Refuse($"{call.Name} for an output stream");
        LispReader reader = call.As<LispReader>(stream, "a stream");
        reader.Options = machine.Reading.InForce(reader.Options);
        return reader;
    }

    private static HostObject OpenString(Call call)
    {
        call.Machine.Spend(StepsForAStream);
        ReaderOptions options = call.Machine.Reading.Options with { Start = new(0, 1, 1), SourceName = "string" };
        return new HostObject(new LispReader(call.String(0), options));
    }

    private static LispCharacter? CharacterOf(Rune? character) =>
        character is { } found ? LispCharacter.Of(found) : null;

    /// <summary>
    /// What was read. From an index on, the arguments are the standard's eof-error-p, eof-value and recursive-p.
    /// </summary>
    private static Datum UnlessAtEnd(Call call, int index, Datum? read)
    {
        bool endIsAnError = index >= call.Count || !call[index].IsNil;
        Datum valueAtEnd = call[index + 1];

        // The reader knows by itself whether it is inside a read.
        call.Ignore(index + 2);
        return read ?? (endIsAnError ? throw Machine.Fail(Problems.EndOfInput(call.Name)) : valueAtEnd);
    }

    private static Datum Read(Call call, bool preservesWhitespace)
    {
        LispReader reader = StreamOf(call, 0);
        using OptionsScope scope = reader.Use(reader.Options with { PreserveWhitespace = true });
        Datum? read = reader.TryRead(out Datum? datum) ? datum : null;

        // As in SBCL, an outermost read takes one blank after any object, and not only after a token.
        bool isRecursive = !call[3].IsNil;
        if (!preservesWhitespace && !isRecursive && IsAtBlank(reader))
            reader.ReadChar();
        return UnlessAtEnd(call, 1, read);
    }

    private static bool IsAtBlank(LispReader reader) =>
        reader.PeekChar() is { } next && reader.Options.Readtable.GetSyntaxType(next) == SyntaxType.Whitespace;

    /// <summary>The line, and whether the input ended before a newline did.</summary>
    private static Datum ReadLine(Call call)
    {
        LispReader reader = StreamOf(call, 0);
        var line = new StringBuilder();
        Rune? next = reader.ReadChar();
        for (; next is { Value: not '\n' } character; next = reader.ReadChar())
            line.Append(character.ToString());
        bool isEmptyEnd = next is null && line.Length == 0;
        Datum text = UnlessAtEnd(call, 1, isEmptyEnd ? null : call.NewString(line.ToString()));
        return SeveralValues.Of(text, call.Truth(next is null));
    }

    private static Datum PeekChar(Call call)
    {
        LispReader reader = StreamOf(call, 1);
        Datum stop = call[0];
        while (stop is LispCharacter(var wanted) && reader.PeekChar() is { } next && next != wanted)
            reader.ReadChar();
        return UnlessAtEnd(call, 2, CharacterOf(reader.PeekChar(skipWhitespace: stop == call.Machine.Dialect.True)));
    }

    private static void UnreadChar(Call call)
    {
        LispReader reader = StreamOf(call, 1);
        ReadtableFunctions.Guarded(call, reader.UnreadChar);
        if (reader.PeekChar() != call.Character(0).Value)
            throw Machine.Refuse("unread-char of another character than the last one read");
    }

    private static Datum ReadDelimitedList(Call call)
    {
        // This is recursive-p, as in UnlessAtEnd.
        call.Ignore(2);
        return Datum.List(StreamOf(call, 1).ReadDelimitedList(call.Character(0)));
    }
}
