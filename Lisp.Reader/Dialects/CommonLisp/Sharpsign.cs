using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>The <c>#</c> macros of CLHS 2.4.8.</summary>
internal static class Sharpsign
{
    // The standard and semi-standard names, the control characters, and the aliases that implementations share. Unicode
    // names all others.
    private static readonly Dictionary<string, Rune> Names = CharacterNames.Read(
        StringComparer.OrdinalIgnoreCase,
        [
            .. CharacterNames.Ascii,
            .. (
                "C80 C81 Break-Permitted No-Break-Permitted C84 Next-Line Start-Selected-Area End-Selected-Area "
                + "Character-Tabulation-Set Character-Tabulation-With-Justification Line-Tabulation-Set "
                + "Partial-Line-Forward Partial-Line-Backward Reverse-Linefeed Single-Shift-Two Single-Shift-Three "
                + "Device-Control-String Private-Use-One Private-Use-Two Set-Transmit-State Cancel-Character "
                + "Message-Waiting Start-Guarded-Area End-Guarded-Area Start-String C99 Single-Character-Introducer "
                + "Control-Sequence-Introducer String-Terminator Operating-System-Command Privacy-Message "
                + "Application-Program-Command"
            )
                .Split(' ')
                .Select((name, index) => (name, 0x80 + index)),
            ("Null", 0),
            ("Bell", 7),
            ("Backspace", 8),
            ("Tab", 9),
            ("Newline", 10),
            ("Linefeed", 10),
            ("Nl", 10),
            ("Page", 12),
            ("Formfeed", 12),
            ("Np", 12),
            ("Return", 13),
            ("Escape", 27),
            ("Altmode", 27),
            ("Space", 32),
            ("Rubout", 127),
            ("Delete", 127),
            ("Del", 127),
        ]
    );

    public static Datum Backslash(LispReader reader, Rune subCharacter, int? argument)
    {
        if (reader.ReadChar() is not { } first)
            return reader.Report(Problems.NothingFollows(reader.MacroText, atEnd: true));
        ReadOnlySpan<char> rest = reader.ReadToken().Text;
        if (rest.IsEmpty || reader.IsSuppressed)
            return CharacterNames.Single(reader, first);

        int? code = first.Value is 'U' or 'u' ? CharacterNames.FromHex(rest is ['+', ..] ? rest[1..] : rest) : null;
        string name = $"{first}{rest}";
        if (code is >= 0xD800 and <= 0xDFFF && CharacterNames.AskHost(reader, name) is null)
            return reader.IsFileText
                ? new LispLiteral(LiteralKind.SurrogateCharacter, $"#\\U{code:X4}")
                : (LispCharacter)(char)code;
        Rune? byCode = Names.ContainsKey(name) ? null : Escapes.ToRune(code) ?? UnicodeTables.Named(name);
        return CharacterNames.Resolve(reader, name, Names, byCode);
    }

    public static Datum LeftParenthesis(LispReader reader, Rune subCharacter, int? length) =>
        new LispVector(ImpliedElements.Pad(reader, reader.ReadDelimitedList(')'), length));

    public static Datum Asterisk(LispReader reader, Rune subCharacter, int? length)
    {
        LispToken token = reader.ReadToken();
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (token.HasEscapes || token.Text.ContainsAnyExcept('0', '1'))
            return reader.Report(Problems.Malformed("a bit vector holds only 0 and 1", "#*1011"));
        return new LispBitVector(
            ImpliedElements.Pad(reader, Array.ConvertAll(token.Text.ToArray(), digit => digit == '1'), length)
        );
    }

    public static Datum Colon(LispReader reader, Rune subCharacter, int? argument)
    {
        LispToken token = reader.ReadToken();
        return token.HasColon && !reader.IsSuppressed
            ? reader.Report(Problems.Malformed("an uninterned symbol has no package", "#:name"))
            : LispSymbol.Uninterned(token.Text.ToString());
    }

    public static Datum Dot(LispReader reader, Rune subCharacter, int? argument)
    {
        Datum form = reader.ReadOutsideBackquote("#.");
        return reader.IsSuppressed
            ? LispSymbol.Nil
            : reader.Options.ReadEval?.Invoke(form) ?? reader.Report(Problems.ReadEvalRefused);
    }

    public static Datum Radix(LispReader reader, int? radix)
    {
        LispToken token = reader.ReadToken();
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (radix is not (>= 2 and <= 36))
            return reader.Report(Problems.BadArgument("#R needs a radix from 2 to 36, as in #3r21"));
        bool isCut = token.Text is "" or [.., '+' or '-' or '/'] && reader.PeekChar() is null;
        return (token.HasEscapes ? null : CommonLispNumbers.ParseRational(token.Text, radix.Value, reader.Options))
            ?? reader.Report(
                Problems.BadNumber(
                    reader.MacroText,
                    string.Create(CultureInfo.InvariantCulture, $"an integer or a ratio in base {radix}")
                ) with
                {
                    IsIncomplete = isCut,
                }
            );
    }

    public static Datum C(LispReader reader, Rune subCharacter, int? argument)
    {
        Datum parts = reader.ReadToInspect(static inner => inner.ReadOutsideBackquote("#C"));
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (DependsOnEvaluation(parts))
            return new LispTagged("#C", [parts]);
        if (parts.AsList() is not [var real, var imaginary] || !Reals.IsReal(real) || !Reals.IsReal(imaginary))
            return reader.Report(Problems.Malformed("a complex number has two real parts", "#C(1 2)"));

        Datum number = LispComplex.Of(real, imaginary);
        return
            number is LispComplex { Real: LispFloat x, Imaginary: LispFloat y }
            && !(double.IsFinite(x.Value) && double.IsFinite(y.Value))
            ? reader.Report(Problems.FloatOutOfRange(tooLarge: true, x.Format))
            : number;
    }

    /// <summary>
    /// Whether the parts of a complex number are right as far as they go, but one is a <c>#.</c> that was kept.
    /// </summary>
    private static bool DependsOnEvaluation(Datum parts)
    {
        if (parts.AsList() is not [var real, var imaginary])
            return parts is ReadTimeEval;
        return (real, imaginary) switch
        {
            (ReadTimeEval, _) => imaginary is ReadTimeEval || Reals.IsReal(imaginary),
            (_, ReadTimeEval) => Reals.IsReal(real),
            _ => false,
        };
    }

    public static Datum S(LispReader reader, Rune subCharacter, int? argument)
    {
        Datum list = reader.ReadToInspect(static inner => inner.ReadOutsideBackquote("#S"));
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (NamesDependOnEvaluation(list))
            return new LispTagged("#S", [list]);
        if (list.AsList() is not [LispSymbol or HostObject, .. var slots] parts || !AreNamesAndValues(slots))
        {
            return reader.Report(
                Problems.Malformed("a structure has a name, then a value for each slot name", "#S(point :x 1 :y 2)")
            );
        }

        var structure = new LispStructure(parts[0], slots);
        return reader.Options.BuildStructure?.Invoke(structure) ?? structure;
    }

    private static bool AreNamesAndValues(Datum[] slots) =>
        slots.Chunk(2).All(slot => slot is [LispSymbol or LispString or LispCharacter or HostObject, _]);

    /// <summary>Whether a <c>#.</c> that was kept gives a structure's name, a slot's name or the whole list.</summary>
    private static bool NamesDependOnEvaluation(Datum list) =>
        list.AsList() is [var name, .. var slots]
            ? name is ReadTimeEval || slots.Where((_, i) => i % 2 == 0).Any(slot => slot is ReadTimeEval)
            : list is ReadTimeEval;

    public static Datum P(LispReader reader, Rune subCharacter, int? argument) =>
        reader.ReadToInspect(static inner => inner.ReadOutsideBackquote("#P")) switch
        {
            _ when reader.IsSuppressed => LispSymbol.Nil,
            LispString name => new LispLiteral(LiteralKind.Pathname, name.Value),
            LispLiteral { Kind: LiteralKind.Pathname } pathname => pathname,
            ReadTimeEval name => new LispTagged("#P", [name]),
            _ => reader.Report(Problems.Malformed("a pathname is a string", "#P\"notes.txt\"")),
        };

    /// <summary>CLHS 2.4.8.20 to 2.4.8.22. These are errors even in a form that is being skipped.</summary>
    public static Datum Refuse(LispReader reader, Rune subCharacter, int? argument)
    {
        Datum placeholder = reader.Report(Problems.Unreadable(reader.MacroText));
        if (subCharacter.Value != '<')
            reader.UnreadChar();
        else if (reader.SkipUntil('>', '\n'))
            reader.TryReadChar('>');
        return placeholder;
    }
}
