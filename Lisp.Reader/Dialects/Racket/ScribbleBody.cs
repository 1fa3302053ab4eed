using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A file that is text from its <c>#lang</c> line on. Each string and each form is a top-level datum. So that no
/// character is taken for Racket, the table in force makes a macro of whichever one comes next.
/// </summary>
internal sealed class ScribbleBody
{
    private readonly Readtable _text;
    private readonly Readtable _escape;
    private readonly AtTables _tables;

    private ScribbleBody(Readtable racket)
    {
        _tables = AtExpressions.TablesFor(racket);
        _text = racket.Copy();
        _escape = _tables.Commands.Copy();
        _escape.SetMacroCharacter('|', (reader, bar) =>
            reader.AwaitedDelimiter is null ? Resume(reader, null) : AtExpressions.BarSymbol(reader, bar)
        );
    }

    public static void Start(LispReader reader) => new ScribbleBody(reader.Readtable).Resume(reader, null);

    private Datum? Resume(LispReader reader, Datum? item)
    {
        if (reader.PeekChar() is { } next && !ReferenceEquals(_text.GetMacroCharacter(next)?.Target, this))
            _text.SetMacroCharacter(next, Read);
        if (reader.Readtable != _text)
            reader.Readtable = _text;
        return item;
    }

    private Datum? Read(LispReader reader, Rune first)
    {
        reader.Rewind(reader.MacroStart);
        int indent = AtText.SkipBlanks(reader);
        if (AtText.TryReadLineEnd(reader))
            return Resume(reader, "\n");
        if (indent > 0 && reader.GetPosition(reader.MacroStart).Column == 1)
            return Resume(reader, new string(' ', indent));

        reader.Rewind(reader.MacroStart);
        string? run = ReadRun(reader);
        if (reader.Offset > reader.MacroStart)
            return Resume(reader, run is null ? null : new LispString(run));
        reader.ReadChar();
        if (reader.TryReadChar('|'))
        {
            reader.Readtable = _escape;
            return null;
        }

        Datum? form;
        using (AtExpressions.Use(reader, _tables.Data))
            form = AtExpressions.Read(reader, _tables);
        return Resume(reader, form);
    }

    /// <summary>Consumes a character or a run of blanks. False if the line ends first, or with those blanks.</summary>
    private static bool TryReadInLine(LispReader reader)
    {
        int blanks = AtText.SkipBlanks(reader);
        if (AtText.TryReadLineEnd(reader))
            return false;
        if (blanks == 0)
            reader.ReadChar();
        return true;
    }

    /// <summary>The text up to a line end or a form. A comment or <c>@"string"</c> does not end it.</summary>
    private string? ReadRun(LispReader reader)
    {
        StringBuilder? run = null;
        while (reader.PeekChar() is { } next)
        {
            long start = reader.Offset;
            if (next.Value == '@')
            {
                using OptionsScope racket = AtExpressions.Use(reader, _tables.Data);
                if (AtText.TryRead(reader, "@;"))
                {
                    AtExpressions.SkipComment(reader, _tables);
                    continue;
                }

                reader.ReadChar();
                if (
                    reader.PeekChar()?.Value == '"'
                    && AtExpressions.Read(reader, _tables) is { } form
                    && reader.Inspect(form) is LispString(var text)
                )
                {
                    run ??= new();
                    run.Append(text);
                    continue;
                }
            }
            else if (TryReadInLine(reader))
            {
                run ??= new();
                run.Append(reader.GetText(start));
                continue;
            }

            reader.Rewind(start);
            break;
        }

        return run?.ToString();
    }
}
