using System.Text;
using Lisp.Reader;
using static HostLisp.Library;

namespace HostLisp;

/// <summary>The functions on input streams. They work on the Lisp's own streams, and need no reader.</summary>
internal static class StreamFunctions
{
    private static readonly Symbol StandardInput = Symbol.Variable(
        "*STANDARD-INPUT*",
        new FileInput(Console.OpenStandardInput(), "<stdin>")
    );

    public static void Install()
    {
        Define("MAKE-STRING-INPUT-STREAM", x => OpenString((string)x[0], x.At(1), x.At(2)));
        Define("MAKE-SYNONYM-STREAM", x => new SynonymInput((Symbol)x[0]));
        Define("FILE-POSITION", x => x is [_, long place] ? Move(In(x[0]), place) : In(x[0]).FilePosition);
        Define("READ-CHAR", x => In(x.At(0)).Read() is >= 0 and int next ? new Rune(next) : AtEnd(x));
        Define("PEEK-CHAR", x =>
            Peek(In(x.At(1)), x.At(0)) is >= 0 and int next ? new Rune(next) : AtEnd([.. x.Skip(1)])
        );
        Define("READ-LINE", x => In(x.At(0)).Peek() < 0 ? new Values(AtEnd(x), Symbol.True) : ReadLine(In(x.At(0))));
        Define("UNREAD-CHAR", x => Unread(In(x.At(1)), (Rune)x[0]));
    }

    public static InputStream In(object? designator) => designator as InputStream ?? (InputStream)StandardInput.Value!;

    /// <summary>The arguments of every reading function are the stream, eof-error-p and eof-value.</summary>
    public static object AtEnd(object[] x) =>
        x.At(1) == Symbol.Nil ? x.At(2) ?? Symbol.Nil : throw new LispError("the input has ended", isEndOfFile: true);

    public static (int Start, int End) Bounds(string text, object? start, object? end) =>
        (Strings.Offset(text, start as long? ?? 0), end is long last ? Strings.Offset(text, last) : text.Length);

    private static StringInput OpenString(string text, object? start, object? end)
    {
        (int first, int last) = Bounds(text, start, end);
        return new StringInput(text, first, last);
    }

    private static Symbol Move(InputStream stream, long place)
    {
        stream.FilePosition = place;
        return Symbol.True;
    }

    private static Symbol Unread(InputStream stream, Rune character)
    {
        stream.Unread(character);
        return Symbol.Nil;
    }

    private static int Peek(InputStream stream, object? upTo)
    {
        var table = (Readtable)Syntax.Table.Value!;
        while (stream.Peek() is >= 0 and int next && IsSkipped(new Rune(next)))
            stream.Read();
        return stream.Peek();

        bool IsSkipped(Rune next) =>
            upTo is Rune wanted ? next != wanted : upTo.IsTrue() && table.GetSyntaxType(next) == SyntaxType.Whitespace;
    }

    private static Values ReadLine(InputStream stream)
    {
        var line = new StringBuilder();
        int next;
        while ((next = stream.Read()) is >= 0 and not '\n')
            line.Append(new Rune(next).ToString());
        return new Values(line.ToString(), (next < 0).Truth());
    }
}
