using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Backquote;

/// <summary>
/// Lets <c>lint</c> read past a reader macro that nobody has declared, such as <c>#_getpid</c> or <c>#L(+ !1 1)</c>. It
/// takes what follows for one datum of which nothing is known, so that the code around it is still judged.
/// </summary>
internal static class UnknownSyntax
{
    private static readonly ConditionalWeakTable<Readtable, Readtable> Tolerant = [];

    /// <summary>A Common Lisp readtable in which every character after <c>#</c> has a meaning.</summary>
    public static Readtable AllowedIn(Readtable table) =>
        table.IsFrozen ? Tolerant.GetValue(table, AddHandlers) : AddHandlers(table);

    private static Readtable AddHandlers(Readtable table)
    {
        Readtable tolerant = table.Copy();
        try
        {
            for (char sub = '!'; sub <= '~'; sub++)
            {
                if (!char.IsAsciiDigit(sub) && table.GetDispatchMacroCharacter('#', sub) is null)
                    tolerant.SetDispatchMacroCharacter('#', sub, Read);
            }
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            // Its # is no dispatch character.
            return table;
        }

        return tolerant.Freeze();
    }

    private static Datum? Read(LispReader reader, Rune sub, int? argument)
    {
        // A sign makes it a feature test of the project's own, as in #!+sb-doc.
        int? next = reader.PeekChar()?.Value;
        bool isFeatureTest = sub.Value == '!' && next is '+' or '-';
        if (isFeatureTest && reader.Readtable.GetDispatchMacroCharacter('#', (char)next!.Value) is { } test)
            return test(reader, reader.ReadChar()!.Value, null);

        if (sub.Value == '"')
            reader.UnreadChar();
        if (sub.Value == '"' || next is '(' or '"' or '\'' or '`' or ',')
            return new LispTagged(reader.GetText(reader.MacroStart).ToString(), [reader.Read()]) { IsMacro = true };
        reader.ReadToken();
        return new LispLiteral(LiteralKind.Verbatim, reader.GetText(reader.MacroStart).ToString());
    }
}
