using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The fast path of <see cref="TokenReader"/>. Most tokens are short, plain ASCII and known already, and are scanned,
/// folded and looked up without being copied. Any other goes the plain way.
/// </summary>
internal sealed class QuickTokens(Input input, Settings settings, RunFinder runs, TokenReader plain)
{
    public LispToken ReadToken()
    {
        int length = runs.ScanName(input.Index, out NameKey key);
        if (!EndsToken(input.Buffer[input.Index + length]) || settings.Table.Tokens.Colons == ColonSyntax.Constituent)
            return plain.ReadToken();
        Consume(length, LispSymbol.Nil);
        return new LispToken(plain.Buffer.Spell(key, length), hasEscapes: false, hasColon: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum Read()
    {
        Input text = input;
        Settings now = settings;
        Readtable table = now.Table;
        int index = text.Index;
        int length = runs.ScanName(index, out NameKey key);
        ref char first = ref text.CharAt(index);
        if (
            !now.HasPlainSymbols
            || !table.Scanner.IsWholeSymbol(first, Unsafe.Add(ref first, length))
            || now.Names.Find(key) is not { } symbol
        )
            return ReadNumberOrPrefixed();
        text.Index = index + length;
        plain.LastEnd = text.Offset;
        if (now.Host is not null)
            return plain.Hosted(symbol, length);
        return symbol.IsNil ? table.Tokens.UnlessNil(symbol) : symbol;
    }

    private Datum ReadNumberOrPrefixed()
    {
        int length = runs.ScanName(input.Index, out NameKey key);
        ReadOnlySpan<char> text = input.Buffer.AsSpan(input.Index);
        Readtable table = settings.Table;
        if (settings.IsSuppressed && length > 0 && EndsToken(text[length]))
            return Consume(length, LispSymbol.Nil);
        if (settings.HasPlainSymbols && length > 0 && EndsToken(text[length]) && TokenRules.MayStartNumber(text[0], 10))
        {
            Consume(length, LispSymbol.Nil);
            if (text[..length] is "." && !table.Tokens.DotIsSymbol)
                return TokenReader.ConsingDot;
            if (plain.ParseNumber(text[..length], input.Offset - length) is { } number)
                return number;
            input.Index -= length;
            if (text[0] != '.' && table.Tokens.Constants is null && settings.Names.Find(key) is { } symbol)
                return Found(length, symbol);
        }
        else if (settings.HasPlainSymbols && text[length] == ':' && ColonMakesPrefix(isKeyword: length == 0))
        {
            SymbolTable symbols = settings.Options.Symbols;
            int colons = length > 0 && text[length + 1] == ':' ? 2 : 1;
            int nameLength = runs.ScanName(input.Index + length + colons, out NameKey name);
            int wholeLength = length + colons + nameLength;
            if (nameLength == 0 || !EndsToken(text[wholeLength]))
                return plain.Read();
            NameTable? names = length == 0 ? symbols.Keywords : symbols.FindPackage(key, isInternal: colons == 2);
            if (names?.Find(name) is { } symbol)
                return Found(wholeLength, symbol);
        }

        return plain.Read();
    }

    private bool ColonMakesPrefix(bool isKeyword)
    {
        Readtable table = settings.Table;
        if (table.At(':').Syntax != SyntaxType.Constituent)
            return false;
        ColonSyntax colons = table.Tokens.Colons;
        return isKeyword ? colons != ColonSyntax.Constituent : colons == ColonSyntax.PackageMarker;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum Consume(int length, LispSymbol symbol)
    {
        input.Index += length;
        plain.LastEnd = input.Offset;
        return symbol;
    }

    private Datum Found(int length, LispSymbol symbol)
    {
        Consume(length, symbol);
        return settings.Host is null ? symbol : plain.Hosted(symbol, length);
    }

    // In one dialect, whether # ends a token depends on the token.
    private bool EndsToken(char next) => next != '#' && settings.Table.EndsAsciiToken(next);
}
