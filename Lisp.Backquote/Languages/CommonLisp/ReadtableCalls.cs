using System.Buffers;
using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>The calls and assignments with which a Common Lisp program changes how it is read.</summary>
internal static partial class ReadtableCalls
{
    private static readonly SearchValues<string> Words = SearchValues.Create(
        ["READ", "SYNTAX", "MACRO-CHARACTER"],
        StringComparison.Ordinal
    );

    /// <summary>Whether <see cref="Note"/> may have a use for calls of this name.</summary>
    public static bool Watches(string name)
    {
        bool mayConcernReader = name.Length >= "IN-READER".Length && name.AsSpan().ContainsAny(Words);
        return mayConcernReader || name is "LOAD";
    }

    /// <summary>Notes a call in a top-level form. Says whether it asks for the standard readtable.</summary>
    public static bool Note(Effect call, ReaderChanges reader, SyntaxNode form, bool mayBeSwitch)
    {
        switch (call.Name, call.Arguments)
        {
            case ("IN-READTABLE", [LispSymbol("STANDARD" or "COMMON-LISP") { IsKeyword: true }]):
                return true;
            case ("IN-READTABLE", [LispSymbol("CURRENT") { IsKeyword: true }]):
                break;
            case ("SET-MACRO-CHARACTER" or "SET-SYNTAX-FROM-CHAR", [LispCharacter, ..]):
            case ("MAKE-DISPATCH-MACRO-CHARACTER", [LispCharacter, ..]):
                reader.SetMacro($"{((LispCharacter)call.Arguments[0]).Value}", form);
                break;
            case ("SET-DISPATCH-MACRO-CHARACTER", [LispCharacter(var character), LispCharacter(var sub), ..]):
                reader.SetMacro($"{character}{sub}", form);
                break;
            case ("LOAD", [_, ..]):
                reader.LoadFile(form);
                break;
            case ("IN-READTABLE", [LispSymbol("MODERN")]):
            case ("MAKE-DISPATCH-MACRO-CHARACTER", [_, ..]) or ("COPY-READTABLE", [_, LispSymbol("*READTABLE*")]):
            case var _ when mayBeSwitch && Switch().IsMatch(call.Name):
                reader.SetUnknownReadtable(form);
                break;
        }

        return false;
    }

    /// <summary>Notes an assignment in a top-level form. Says whether it asks for the standard readtable.</summary>
    public static bool NoteAssignment(Datum place, Datum value, ReaderChanges reader, SyntaxNode form)
    {
        switch (place, value.AsList())
        {
            case (LispSymbol("*READTABLE*"), [LispSymbol("COPY-READTABLE"), { IsNil: true }]):
                return true;
            case (LispSymbol("*READTABLE*"), [LispSymbol("COPY-READTABLE")]):
            case (LispSymbol("*READTABLE*"), [LispSymbol("COPY-READTABLE"), LispSymbol("*READTABLE*")]):
                break;
            case (LispSymbol("*READTABLE*"), _):
                reader.SetUnknownReadtable(form);
                break;
            case (Cons(LispSymbol("READTABLE-CASE"), _), _) when value is not LispSymbol("UPCASE"):
                reader.SetCase(inverts: value is LispSymbol("INVERT") { IsKeyword: true }, form);
                break;
            case (LispSymbol("*READ-BASE*"), _):
                reader.SetBase(value, form);
                break;
        }

        return false;
    }

    /// <summary>
    /// The standard's own operators, and libraries' in the manner of enable-sql-reader-syntax, in-readtable and
    /// use-syntax.
    /// </summary>
    [GeneratedRegex(
        @"(^|-)(ENABLE|USE|IN|INSTALL|SET|SETUP|MERGE)-(.*-)?(SYNTAX|READER|READTABLES?|READ-MACROS?|"
            + @"MACRO-CHARACTERS?)(-|$)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Switch();
}
