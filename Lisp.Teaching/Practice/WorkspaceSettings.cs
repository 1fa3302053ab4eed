using System.Text;

namespace Lisp.Teaching;

/// <summary>Reads what a learner has typed beside the text: variables, reader macros, and the two marks.</summary>
internal static class WorkspaceSettings
{
    public static Dictionary<string, string> ValuesOf(Workspace workspace)
    {
        var values = new Dictionary<string, string>();
        foreach (string line in workspace.Variables)
        {
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] value])
                throw Refusal($"{TerminalText.Shorten(line)} gives no variable a value", "write it as x = (1 2)");
            values[name] = value;
        }

        return values;
    }

    public static Readtable ReadtableOf(Workspace workspace)
    {
        Readtable standard = workspace.Dialect.Readtable;
        if (workspace is { Backquote: "`", Comma: ",", Macros.Count: 0 })
            return standard;

        Rune? backquote = OnlyCharacterOf(workspace.Backquote);
        Rune? comma = OnlyCharacterOf(workspace.Comma);
        if (backquote is null || comma is null || backquote == comma)
            throw Refusal("backquote and comma need one character each, and not the same one");

        // The usual marks become letters, unless they are chosen again.
        Readtable table = standard.Copy();
        table.SetSyntaxFromChar('`', 'a', standard);
        table.SetSyntaxFromChar(',', 'a', standard);
        table.SetSyntaxFromChar(backquote.Value, '`', standard);
        table.SetSyntaxFromChar(comma.Value, ',', standard);
        try
        {
            foreach (string macro in workspace.Macros)
                table.Declare(macro);
        }
        catch (FormatException wrong)
        {
            throw Refusal(wrong.Message);
        }

        return table.Freeze();
    }

    private static Rune? OnlyCharacterOf(string text) => text.EnumerateRunes().ToArray() is [Rune only] ? only : null;

    private static LispException Refusal(string message, string? help = null) =>
        new(Problems.BadSetting(message, help));
}
