namespace Lisp.Reader;

/// <summary><c>#lang</c> and <c>#reader</c>, which choose how the text after them is read.</summary>
internal static class RacketLanguages
{
    private const int MostNested = 4;

    public static Datum? Lang(LispReader reader) => Lang(reader, 0);

    private static Datum? Lang(LispReader reader, int depth)
    {
        if (ReadLanguage(reader, depth) is not [_, ..] name)
            return reader.Report(Problems.Malformed("#lang needs a space and a language", "#lang racket"));
        switch (name.Split('/'))
        {
            case ["scribble", ..]:
                ScribbleBody.Start(reader);
                break;
            case ["datalog" or "algol60" or "honu" or "rhombus" or "shrubbery" or "pollen" or "sweet-exp", ..]
                when name != "datalog/sexp":
                return Refuse(reader, $"#lang {name}");

            // These take another language as an argument.
            case ["at-exp"]:
                reader.Readtable = AtExpressions.AddTo(reader.Readtable);
                return Lang(reader, depth + 1);
            case ["2d"]:
                reader.Readtable = reader.Readtable.Copy();
                RefuseTables(reader.Readtable);
                return Lang(reader, depth + 1);
            case ["s-exp" or "reader"]:
                reader.Read();
                break;
        }

        return null;
    }

    /// <summary>
    /// Reads a space and a name. After a language that takes another, any whitespace may follow the space.
    /// </summary>
    private static string? ReadLanguage(LispReader reader, int depth)
    {
        if (!reader.TryReadChar(' '))
            return null;
        if (depth > 0)
            reader.PeekChar(skipWhitespace: true);
        return depth > MostNested ? null : reader.ReadToken().Text.ToString();
    }

    public static Datum? Reader(LispReader reader)
    {
        Datum module = reader.Inspect(reader.Read());
        string path = module switch
        {
            LispSymbol symbol => symbol.Name,
            Cons(LispSymbol("lib"), var parts) => string.Join(
                '/',
                (parts.AsList() ?? [])
                    .Reverse()
                    .OfType<LispString>()
                    .Select(part => Path.ChangeExtension(part.Value, null))
            ),
            _ => (module as LispString)?.Value ?? "",
        };
        switch (path.Split('/'))
        {
            // DrRacket's header for a teaching language, with the file's settings after it.
            case ["lang" or "deinprogramm", .., var file] when file.EndsWith("reader", StringComparison.Ordinal):
                reader.Read();
                return null;
            case ["scribble", "reader"]
                when reader.PeekChar(skipWhitespace: true) is not null && AtText.TryRead(reader, "#lang"):
                reader.Readtable = AtExpressions.AddTo(reader.Readtable);
                return Lang(reader);
            case ["scribble", "reader"]:
                using (reader.Use(reader.Options with { Readtable = AtExpressions.AddTo(reader.Readtable) }))
                    return reader.Read();
            case ["scribble", "comment-reader"]:
                return reader.Read();
            default:
                return Refuse(reader, $"#reader {path}");
        }
    }

    private static void RefuseTables(Readtable table)
    {
        DispatchHandler number = table.GetDispatchMacroCharacter('#', 'd')!;
        table.SetDispatchMacroCharacter('#', 'd', (reader, letter, argument) =>
            argument == 2 ? Refuse(reader, "#lang 2d") : number(reader, letter, argument)
        );
    }

    /// <summary>
    /// Nobody knows where such syntax ends, so the rest of the text is passed over, and the open lists with it.
    /// </summary>
    private static Datum? Refuse(LispReader reader, string name) =>
        throw reader.Stop(Problems.ForeignReader(name), reader.MacroStart);
}
