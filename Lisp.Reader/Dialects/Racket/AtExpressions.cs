using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Scribble's <c>@command[data]{text}</c> (The Scribble Reference, "@ Syntax"). <c>@f[1]{a b}</c> reads as
/// <c>(f 1 "a b")</c>.
/// </summary>
internal static class AtExpressions
{
    private static readonly (string Mark, LispSymbol Name)[] Prefixes =
    [
        ("'", StandardSymbols.SchemeQuote),
        ("`", LispSymbol.Quasiquote),
        (",@", LispSymbol.UnquoteSplicing),
        (",", LispSymbol.Unquote),
        ("#'", StandardSymbols.Syntax),
        ("#`", StandardSymbols.Quasisyntax),
        ("#,@", StandardSymbols.UnsyntaxSplicing),
        ("#,", StandardSymbols.Unsyntax),
    ];

    public static Readtable AddTo(Readtable racket) => TablesFor(racket).Data;

    public static AtTables TablesFor(Readtable racket)
    {
        // In a command a bar ends a name, as in @a|{text}| and @|a|.
        Readtable data = racket.Copy();
        Readtable commands = racket.Copy();
        var tables = new AtTables(data, commands);
        data.SetMacroCharacter('@', (reader, _) => Read(reader, tables), nonTerminating: true);
        commands.SetMacroCharacter('@', (reader, _) => Read(reader, tables), nonTerminating: true);
        commands.SetMacroCharacter('|', BarSymbol);
        return tables;
    }

    /// <summary>What follows an <c>@</c>. Null for a comment.</summary>
    public static Datum? Read(LispReader reader, AtTables tables)
    {
        if (reader.TryReadChar(';'))
        {
            SkipComment(reader, tables);
            return null;
        }

        var prefixes = new Stack<LispSymbol>();
        while (Array.Find(Prefixes, prefix => AtText.TryRead(reader, prefix.Mark)).Name is { } name)
            prefixes.Push(name);
        if (reader.PeekChar() is not { } next || Rune.IsWhiteSpace(next))
            return reader.Report(
                Problems.Malformed(
                    "@ must be followed at once by its form",
                    "@b{text}, or @\"@\" for the sign itself"
                ) with
                {
                    IsIncomplete = reader.PeekChar() is null,
                }
            );
        return prefixes.Aggregate(ReadForm(reader, tables), (form, name) => StandardMacros.Wrap(name, form));
    }

    public static void SkipComment(LispReader reader, AtTables tables)
    {
        if (AtText.Read(reader, tables) is not null)
            return;
        reader.ReadLine();
        while (reader.TryReadChar(' ') || reader.TryReadChar('\t')) { }
    }

    /// <summary>The data between two bars, after the first.</summary>
    public static IReadOnlyList<Datum> ReadEscape(LispReader reader, AtTables tables)
    {
        using (Use(reader, tables.Commands))
            return reader.ReadDelimitedList('|');
    }

    public static OptionsScope Use(LispReader reader, Readtable table) =>
        reader.Use(reader.Options with { Readtable = table });

    public static Datum BarSymbol(LispReader reader, Rune bar)
    {
        long start = reader.Offset;
        if (!reader.SkipUntil('|', '|'))
            return reader.Report(Problems.UnclosedText("|", "|"), start - 1, start);
        Datum symbol = reader.Intern(reader.GetText(start).ToString());
        reader.ReadChar();
        return symbol;
    }

    private static Datum ReadForm(LispReader reader, AtTables tables)
    {
        if (AtText.Read(reader, tables) is { } text)
            return Datum.List(text);
        if (reader.TryReadChar('|'))
            return ReadEscape(reader, tables) is [var only]
                ? only
                : reader.Report(Problems.Malformed("outside text, @|...| holds exactly one form", "@|name|"));

        Datum? command = null;
        if (reader.PeekChar()?.Value != '[')
        {
            using (Use(reader, tables.Commands))
                command = reader.Read();
        }

        IReadOnlyList<Datum>? data = null;
        if (reader.TryReadChar('['))
        {
            using (Use(reader, tables.Data))
                data = reader.ReadDelimitedList(']');
        }

        List<Datum>? lines = AtText.Read(reader, tables);
        Datum operands = Datum.List([.. data ?? [], .. lines ?? []]);
        if (command is null)
            return operands;
        return data is null && lines is null ? command : new Cons(command, operands);
    }
}

/// <summary>The readtables for the data of an <c>@</c> form, and for its command.</summary>
internal sealed record AtTables(Readtable Data, Readtable Commands);
