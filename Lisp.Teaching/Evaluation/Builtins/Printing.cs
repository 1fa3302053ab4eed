using System.Text;

namespace Lisp.Teaching;

/// <summary>Collects what a program prints.</summary>
internal sealed class OutputStream
{
    private const int MaxLength = 1_000_000;

    private readonly StringBuilder _text = new();

    /// <summary>How many characters its last line has.</summary>
    public int Column { get; private set; }

    public void Write(string text)
    {
        if (_text.Length + text.Length > MaxLength)
            throw Machine.Fail(Problems.TooMuchOutput(MaxLength));
        _text.Append(text);
        Column = text.LastIndexOf('\n') is >= 0 and var last ? text.Length - last - 1 : Column + text.Length;
    }

    /// <summary>Gives what has been written, and forgets it.</summary>
    public string Take()
    {
        string text = _text.ToString();
        (_text.Length, Column) = (0, 0);
        return text;
    }

    public override string ToString() => "output stream";
}

/// <summary>The functions that print.</summary>
internal static class Printing
{
    public static void AddTo(BuiltinTable table)
    {
        Print("prin1|write", x => Text(x.Machine, x[0], escapes: true));
        Print("princ write-string write-char|display", x => Text(x.Machine, x[0], escapes: false));
        Print("print|", x => $"\n{Text(x.Machine, x[0], escapes: true)} ");
        table.Function("terpri|newline", 0, 1, x => Write(StreamOf(x, 0), "\n", x.Machine.Dialect.False));
        table.Function("prin1-to-string write-to-string|number->string", 1, 1, x =>
            Text(x.Machine, x[0], escapes: true)
        );
        table.Function("princ-to-string|", 1, 1, x => Text(x.Machine, x[0], escapes: false));
        table.Function("make-string-output-stream|", 0, 0, _ => new HostObject(new OutputStream()));
        table.Function("get-output-stream-string|", 1, 1, x => StreamOf(x, 0).Take());
        table.Function("format|", 2, BuiltinTable.Any, x =>
        {
            OutputStream stream = x[0].IsNil ? new() : StreamOf(x, 0);
            new Format(x.Machine, stream).Run(x.Need<LispString>(1, "a string of directives").Value, x.All[2..]);
            return x[0].IsNil ? stream.Take() : LispSymbol.Nil;
        });

        void Print(string names, Func<Call, string> text) =>
            table.Function(names, 1, 2, x => Write(StreamOf(x, 1), text(x), x[0]));
    }

    /// <summary>A value as <c>prin1</c> writes it, or without escapes as <c>princ</c> does.</summary>
    public static string Text(Machine machine, Datum value, bool escapes)
    {
        var bare = new Dictionary<Datum, string>(ReferenceEqualityComparer.Instance);
        foreach (Datum part in escapes ? [] : value.DescendantsAndSelf())
        {
            if (part is LispString or LispCharacter or LispSymbol { IsNil: false })
                bare[part] = new Call(machine, "princ", [part]).Text(0);
        }

        var options = new PrinterOptions
        {
            Dialect = machine.Dialect,
            Sharing = Sharing.WhenNeeded,
            Spellings = bare,
            MaxLength = 1_000_000,
        };
        string text = LispPrinter.Print(value, options);
        machine.Spend(text.Length);
        return text;
    }

    /// <summary>What a call of <c>error</c> says.</summary>
    public static string ErrorMessage(Call x)
    {
        if (x.Machine is not { IsCommonLisp: true, IsEmacs: false } || x[0] is not LispString(var directives))
            return string.Join(' ', x.All.Select((part, i) => Text(x.Machine, part, escapes: i > 0)));
        var message = new OutputStream();
        new Format(x.Machine, message).Run(directives, x.All[1..]);
        return message.Take();
    }

    private static Datum Write(OutputStream stream, string text, Datum value)
    {
        stream.Write(text);
        return value;
    }

    private static OutputStream StreamOf(Call x, int index)
    {
        Datum standard = x.Machine.Globals[x.Machine.Dialect.Intern("*standard-output*")]
            ?? new HostObject(x.Machine.Output);
        return (x[index] is LispSymbol ? x with { All = [.. x.All.Take(index), standard] } : x).Need<OutputStream>(
            index,
            "a stream"
        );
    }
}
