using System.Globalization;
using System.Numerics;
using System.Text;

namespace Lisp.Reader;

/// <summary>Writes symbols, numbers, characters, strings and literals.</summary>
internal sealed class AtomWriter(StringBuilder text, PrinterOptions options, Proofreader? proof)
{
    private readonly Readtable _table = options.Dialect.Readtable;
    private readonly PrintRules _rules = options.Dialect.Printing;

    public void WriteSymbol(LispSymbol symbol) => text.Append(Spell(symbol));

    public string Spell(LispSymbol symbol)
    {
        if (symbol.Spelling is Spelling known && IsForThisPrinter(known))
            return known.Text;
        string spelled = _rules.WriteAtom?.Invoke(symbol) ?? SymbolSpelling.Of(symbol, _table, _rules, options.Case);
        spelled = proof?.RequireSymbol(spelled, symbol) ?? spelled;
        if (_table.IsStandard || (_table.IsFrozen && proof is not null))
            symbol.Spelling = new Spelling(_table, _rules, options.Case, spelled);
        return spelled;
    }

    public void Write(Datum atom)
    {
        int start = text.Length;
        string? own = _rules.WriteAtom?.Invoke(atom);
        if (own is null)
            WriteStandard(atom);
        text.Append(own);
        if (own is not null || atom is not HostObject)
            proof?.RequireAtom(text.ToString(start, text.Length - start), atom);
    }

    private bool IsForThisPrinter(Spelling known) =>
        known.Table == _table && ReferenceEquals(known.Rules, _rules) && known.Case == options.Case;

    private void WriteStandard(Datum atom)
    {
        switch (atom)
        {
            case LispString value:
                WriteString(value.Value);
                break;
            case LispInteger or LispRatio or LispFloat:
                WriteReal(atom);
                break;
            case LispComplex number:
                WriteComplex(number);
                break;
            case LispCharacter character:
                WriteCharacter(character.Value);
                break;
            case LispBoolean truth:
                text.Append(truth.Value ? "#t" : "#f");
                break;
            case LispBitVector vector:
                text.Append("#*").Append([.. vector.Bits.Select(bit => bit ? '1' : '0')]);
                break;
            case LispByteVector vector:
                WriteBytes(Encoding.Latin1.GetString(vector.Bytes.Span));
                break;
            case LispLiteral literal:
                WriteLiteral(literal);
                break;
            default:
                object opaque = ((HostObject)atom).Value;
                text.Append(options.SpellObject?.Invoke(opaque) ?? FormattableString.Invariant($"#<{opaque}>"));
                break;
        }
    }

    private void WriteReal(Datum real)
    {
        if (real is LispFloat number)
            WriteFloat(number);
        else if (real is LispRatio ratio)
            text.Append(CultureInfo.InvariantCulture, $"{ratio.Numerator}/{ratio.Denominator}");
        else
            WriteInteger(((LispInteger)real).Value);
    }

    private void WriteInteger(BigInteger integer)
    {
        if (integer.GetBitLength() < 64)
            text.Append(CultureInfo.InvariantCulture, $"{(long)integer}");
        else
            text.Append(integer.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>The fewest digits that read back as the same float, laid out as CLHS 22.1.3.1.3 says.</summary>
    private void WriteFloat(LispFloat number)
    {
        double value = number.Value;
        if (!double.IsFinite(value))
        {
            string name = value switch
            {
                double.NaN => "+nan.0",
                > 0 => "+inf.0",
                _ => "-inf.0",
            };
            text.Append(_rules.MarksFloatFormats ? $"#<float {name}>" : name);
            return;
        }

        (string digits, int exponent) = DecimalOf(number);
        bool isScientific = _rules.MarksFloatFormats ? exponent is < -3 or >= 7 : exponent is < -7 or >= 21;
        int whole = isScientific ? 1 : Math.Max(exponent + 1, 1);
        digits = (isScientific || exponent >= 0 ? digits : new string('0', -exponent) + digits).PadRight(
            whole + 1,
            '0'
        );
        text.Append(double.IsNegative(value) ? "-" : "")
            .Append(digits, 0, whole)
            .Append('.')
            .Append(digits, whole, digits.Length - whole);

        char marker =
            _rules.MarksFloatFormats && number.Format != options.DefaultFloatFormat
                ? Reals.ExponentMarkers[(int)number.Format]
                : 'e';
        if (isScientific || marker != 'e')
            text.Append(CultureInfo.InvariantCulture, $"{marker}{(isScientific ? exponent : 0)}");
    }

    /// <summary>
    /// A finite float's significant digits, and the power of ten of the first: 0.0125 has 125 and -2.
    /// </summary>
    private static (string Digits, int Exponent) DecimalOf(LispFloat number)
    {
        double magnitude = Math.Abs(number.Value);
        if (magnitude == 0)
            return ("", 0);
        string shortest =
            number.Format <= FloatFormat.SingleFloat
                ? ((float)magnitude).ToString("R", CultureInfo.InvariantCulture)
                : magnitude.ToString("R", CultureInfo.InvariantCulture);

        string[] halves = shortest.Split('E');
        int power = halves is [_, var written] ? int.Parse(written, CultureInfo.InvariantCulture) : 0;
        string[] aroundPoint = halves[0].Split('.');
        string digits = string.Concat(aroundPoint);
        int leadingZeros = digits.Length - digits.TrimStart('0').Length;
        return (digits.Trim('0'), aroundPoint[0].Length - 1 - leadingZeros + power);
    }

    private void WriteComplex(LispComplex number)
    {
        if (_rules.MarksFloatFormats)
        {
            text.Append("#C(");
            WriteReal(number.Real);
            text.Append(' ');
            WriteReal(number.Imaginary);
            text.Append(')');
            return;
        }

        bool hasSign = number.Imaginary is LispFloat(var y)
            ? double.IsNegative(y) || !double.IsFinite(y)
            : Reals.Fraction(number.Imaginary).Numerator < 0;
        WriteReal(number.Real);
        if (!hasSign)
            text.Append('+');
        WriteReal(number.Imaginary);
        text.Append('i');
    }

    private void WriteCharacter(Rune character)
    {
        text.Append("#\\");
        if (_rules.CharacterNames.TryGetValue(character, out string? name))
            text.Append(name);
        else if (SymbolSpelling.IsVisible(character))
            text.AppendRune(character);
        else
            text.Append(CultureInfo.InvariantCulture, $"{_rules.CharacterCodePrefix}{character.Value:X4}");
    }

    private void WriteString(string value)
    {
        text.Append('"');
        if (NeedsNoEscape(value))
            text.Append(value);
        else
            WriteEscaped(value);
        text.Append('"');
    }

    private bool NeedsNoEscape(ReadOnlySpan<char> value)
    {
        if (_table.BeginUse().SoleEscape is not { } escape || value.ContainsAny('"', escape, '\r'))
            return false;
        return _rules.Strings == StringEscapes.None || !value.ContainsAnyExceptInRange(' ', '~');
    }

    private void WriteEscaped(string value)
    {
        char? escape = _table.EscapesInString('\\') ? '\\' : _table.BeginUse().SoleEscape;
        bool hasLetterEscapes = _rules.Strings != StringEscapes.None;
        bool afterReturn = false;
        foreach (Rune character in Characters.In(value))
        {
            // A bare CR or CRLF would read back as one newline.
            bool isLineEnd = character.Value == '\r' || (character.Value == '\n' && afterReturn);
            bool quotesLineEnd = isLineEnd && !hasLetterEscapes && escape is not null;
            afterReturn = character.Value == '\r';
            if (character.Value == '"' || _table.EscapesInString(character.Value) || quotesLineEnd)
                text.Append(escape ?? '\\').AppendRune(character);
            else if (hasLetterEscapes && TerminalText.IsControl(character))
                text.Append(EscapeOf(character.Value));
            else
                text.AppendRune(character);
        }
    }

    private string EscapeOf(int control) =>
        control switch
        {
            '\a' => @"\a",
            '\b' => @"\b",
            '\t' => @"\t",
            '\n' => @"\n",
            '\r' => @"\r",
            _ when _rules.Strings == StringEscapes.Scheme => $@"\x{control:x};",
            <= char.MaxValue => $@"\u{control:x4}",
            _ => _rules.Strings == StringEscapes.Guile ? $@"\U{control:x6}" : $@"\U{control:x8}",
        };

    private void WriteBytes(string bytes)
    {
        text.Append("#\"");
        foreach (char value in bytes)
            text.Append(
                value switch
                {
                    '"' or '\\' => $"\\{value}",
                    >= ' ' and <= '~' => $"{value}",
                    _ => $"\\{Convert.ToString(value, 8).PadLeft(3, '0')}",
                }
            );
        text.Append('"');
    }

    private void WriteLiteral(LispLiteral literal)
    {
        text.Append(
            literal.Kind switch
            {
                LiteralKind.Pathname => "#P",
                LiteralKind.Regexp or LiteralKind.ByteRegexp => "#rx",
                LiteralKind.PerlRegexp or LiteralKind.BytePerlRegexp => "#px",
                LiteralKind.InterpolatedString => "#",
                LiteralKind.SlashRegexp => $"#/{literal.Text}/",
                LiteralKind.CaseFoldedSlashRegexp => $"#/{literal.Text}/i",
                LiteralKind.CharSet => $"#[{literal.Text}]",
                _ => literal.Text,
            }
        );
        if (literal.Kind is LiteralKind.ByteRegexp or LiteralKind.BytePerlRegexp)
            WriteBytes(literal.Text);
        else if (
            literal.Kind
            is LiteralKind.Pathname
                or LiteralKind.Regexp
                or LiteralKind.PerlRegexp
                or LiteralKind.InterpolatedString
        )
            WriteString(literal.Text);
    }

    private sealed record Spelling(Readtable Table, PrintRules Rules, PrintCase Case, string Text);
}
