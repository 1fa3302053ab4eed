using System.Text;

namespace Lisp.Reader;

/// <summary>A reader macro. The reader has just consumed the macro character.</summary>
/// <returns>What was read, or null for no value, as from a comment.</returns>
public delegate Datum? MacroHandler(LispReader reader, Rune character);

/// <summary>
/// A reader macro under a dispatch character such as <c>#</c>. The reader has just consumed the sub-character.
/// </summary>
/// <param name="reader">The reader to read on from.</param>
/// <param name="subCharacter">The sub-character, in the case that it was written in.</param>
/// <param name="argument">
/// The decimal number between the two characters, if any. One beyond <see cref="int.MaxValue"/> is an error.
/// </param>
/// <returns>What was read, or null for no value.</returns>
public delegate Datum? DispatchHandler(LispReader reader, Rune subCharacter, int? argument);

/// <summary>
/// Builds the datum for one backquote mark, after the reader has read its operand and checked the nesting.
/// </summary>
public delegate Datum BackquoteHandler(LispReader reader, Datum operand);

/// <summary>The syntax types of CLHS 2.1.4.</summary>
public enum SyntaxType
{
    /// <summary>Part of a token.</summary>
    Constituent,

    /// <summary>Separates tokens.</summary>
    Whitespace,

    /// <summary>A macro character that also ends a token, as <c>(</c> does.</summary>
    TerminatingMacro,

    /// <summary>A macro character that is a constituent inside a token, as <c>#</c> is.</summary>
    NonTerminatingMacro,

    /// <summary>Escapes the next character, as <c>\</c> does.</summary>
    SingleEscape,

    /// <summary>Escapes all up to its next occurrence, as <c>|</c> does.</summary>
    MultipleEscape,

    /// <summary>An error unless escaped.</summary>
    Invalid,
}

/// <summary>What becomes of the unescaped letters of a token (CLHS 23.1.2).</summary>
public enum ReadtableCase
{
    /// <summary>They become upper case.</summary>
    Upcase,

    /// <summary>They become lower case.</summary>
    Downcase,

    /// <summary>They stay.</summary>
    Preserve,

    /// <summary>If all have one case they get the other; otherwise they stay.</summary>
    Invert,
}
