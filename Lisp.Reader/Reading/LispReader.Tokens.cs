using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

// Steps 5 to 10 of CLHS 2.2, and the interpretation of tokens of CLHS 2.3.
public sealed partial class LispReader
{
    private TokenBuffer? _token;
    private long _tokenEnd = -1;

    /// <summary>Reads the token that starts here, without interpreting it. It is empty if a delimiter comes next.</summary>
    public LispToken ReadToken()
    {
        TokenBuffer token = _token ??= new TokenBuffer();
        int length = ScanName(_input.Index, out NameKey key);
        if (EndsToken(_input.Buffer[_input.Index + length]) && _table.Tokens.Colons != ColonSyntax.Constituent)
        {
            Consume(length);
            return new LispToken(token.Spell(key, length), hasEscapes: false, hasColon: false);
        }

        Accumulate();
        return new LispToken(token.Text, token.HasEscapes, token.Colons > 0);
    }

    /// <summary>Reads the token that starts here as a number or symbol, even if it starts with a non-terminating macro character.</summary>
    public Datum ReadAtom() => RefuseDot(ReadAnyToken())!;

    /// <summary>The symbol for a name, from the host's resolver or else the symbol table.</summary>
    /// <param name="name">The exact name.</param>
    /// <param name="package">The prefix: <c>KEYWORD</c> for a keyword, or null.</param>
    /// <param name="isInternal">Whether the prefix has two colons.</param>
    public Datum Intern(ReadOnlySpan<char> name, string? package = null, bool isInternal = false)
    {
        if (package is null && _options.DefaultPackage is { } prefix && name is not "NIL")
            (package, isInternal) = (prefix, true);
        if (_options.ResolveSymbol is { } resolve)
            return resolve(new SymbolName(name.ToString(), package, isInternal)) ?? throw new InvalidOperationException("ResolveSymbol returned null.");
        return package is null ? UnlessNil(_options.Symbols.Intern(name)) : _options.Symbols.Intern(name, package, isInternal);
    }

    /// <summary>Whether the number syntax is asked about a token that starts with this character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool MayStartNumber(int first, int radix) => (first <= '9' && first is >= '0' or '+' or '-' or '.') || (radix > 10 && Reals.Weight(first) < radix);

    /// <summary>Most tokens are short, plain ASCII and known already. They are scanned, folded and looked up without being copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum ReadTokenDatum()
    {
        int index = _input.Index, length = ScanName(index, out NameKey key);
        if (_hasPlainSymbols && EndsToken(CharAt(index + length)) && !MayStartNumber(CharAt(index), 10) && _options.Symbols.Unqualified.Find(key) is { } symbol)
            return Consume(length, UnlessNil(symbol));
        return ReadNumberOrPrefixed();
    }

    /// <summary>The next most common tokens, which need no copy either.</summary>
    private Datum ReadNumberOrPrefixed()
    {
        Input input = _input;
        int length = ScanName(input.Index, out NameKey key);
        ReadOnlySpan<char> text = input.Buffer.AsSpan(input.Index);
        if (IsSuppressed && length > 0 && EndsToken(text[length]))
            return Consume(length, LispSymbol.Nil);
        if (_hasPlainSymbols && length > 0 && EndsToken(text[length]) && MayStartNumber(text[0], 10))
        {
            if (text[..length] is ".")
                return Consume(1, ConsingDot);
            Consume(length);
            if (ParseNumber(text[..length], input.Offset - length) is { } number)
                return number;
            input.Index -= length;
            if (text[0] != '.' && _options.Symbols.Unqualified.Find(key) is { } symbol)
                return Consume(length, symbol);
        }
        else if (_hasPlainSymbols && text[length] == ':' && _table.At(':').Syntax == SyntaxType.Constituent
            && (length == 0 ? _table.Tokens.Colons != ColonSyntax.Constituent : _table.Tokens.Colons == ColonSyntax.PackageMarker))
        {
            int colons = length > 0 && text[length + 1] == ':' ? 2 : 1, nameLength = ScanName(input.Index + length + colons, out NameKey name);
            if (nameLength > 0 && EndsToken(text[length + colons + nameLength])
                && (length == 0 ? _options.Symbols.Keywords : _options.Symbols.FindPackage(key, isInternal: colons == 2))?.Find(name) is { } symbol)
            {
                return Consume(length + colons + nameLength, symbol);
            }
        }

        return ReadAnyToken();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Datum Consume(int length, Datum datum)
    {
        Consume(length);
        return datum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consume(int length)
    {
        _input.Index += length;
        _tokenEnd = Offset;
    }

    /// <summary>For the fast paths: false also for the NUL that ends the buffer, and beyond ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsToken(char next) => (uint)(next - 1) < 127 && _table.At(next).EndsToken;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LispSymbol UnlessNil(LispSymbol symbol) => _table.Tokens.NilIsEmptyList || !symbol.IsNil ? symbol : Known.NameNil;

    private Datum ReadAnyToken()
    {
        long start = Offset;
        TokenBuffer token = Accumulate();
        ReadOnlySpan<char> text = token.Text;
        if (IsSuppressed)
            return OpensPackagePrefixedForm(token) ? ReadPackagePrefixedForm(token, start) : LispSymbol.Nil;

        if (!token.HasEscapes && text is [char first, ..] && MayStartNumber(first, _options.ReadBase))
        {
            if (text is ".")
                return ConsingDot;
            if (ParseNumber(text, start) is { } number)
                return number;
            if (_table.Tokens.ReservesDots && !text.ContainsAnyExcept('.'))
                return Report(Problems.OnlyDots, start, Offset);
        }

        if (OpensPackagePrefixedForm(token))
            return ReadPackagePrefixedForm(token, start);
        try
        {
            return InterpretSymbol(token) ?? Report(Problems.BadPackageMarker(GetText(start)), start, Offset);
        }
        catch (Exception exception) when (IsUnplaced(exception, out _))
        {
            return Report(exception, start);
        }
    }

    private Datum? ParseNumber(ReadOnlySpan<char> text, long start)
    {
        try
        {
            return _table.Tokens.Numbers(text, _options);
        }
        catch (Exception exception) when (IsUnplaced(exception, out _))
        {
            return Report(exception, start);
        }
    }

    /// <summary>The valid patterns of CLHS 2.3.5, or null.</summary>
    private Datum? InterpretSymbol(TokenBuffer token)
    {
        ReadOnlySpan<char> text = token.Text;
        switch (token.Colons == 0 ? ColonSyntax.Constituent : _table.Tokens.Colons)
        {
            case ColonSyntax.KeywordPrefix when token.FirstColon == 0:
                return Intern(text[1..], LispSymbol.KeywordPackage);
            case ColonSyntax.PackageMarker:
                ReadOnlySpan<char> package = text[..token.FirstColon], name = text[(token.LastColon + 1)..];
                if (token.LastColon - token.FirstColon > 1 || (name.IsEmpty && !token.HasEscapeAfterColons))
                    return null;
                if (package.IsEmpty)
                    return Intern(name, LispSymbol.KeywordPackage);
                return _options.ResolveSymbol is null ? _options.Symbols.Intern(name, package, token.Colons == 2) : Intern(name, package.ToString(), token.Colons == 2);
            default:
                return Intern(text);
        }
    }

    private bool OpensPackagePrefixedForm(TokenBuffer token) =>
        _options.AllowPackagePrefixedForms && _table.Tokens.Colons == ColonSyntax.PackageMarker
        && token is { Colons: 2, FirstColon: > 0, HasEscapeAfterColons: false } && token.FirstColon == token.Text.Length - 2;

    private Datum ReadPackagePrefixedForm(TokenBuffer token, long start)
    {
        // Read as a macro would be, so that it counts toward the depth and its errors have a place.
        (string package, long end) = (token.Text[..^2].ToString(), Offset);
        MoveTo(start);
        return CallMacro((reader, _) =>
        {
            MoveTo(end);
            using (Use(_options with { DefaultPackage = package }))
                return Read();
        }, ':')!;
    }

    private TokenBuffer Accumulate()
    {
        TokenBuffer token = _token ??= new TokenBuffer();
        token.Clear();
        long plainStart = Offset;
        while (true)
        {
            int next = _input.PeekCodePoint();
            SyntaxType syntax = next < 0 ? SyntaxType.Whitespace : _table.At(next).Syntax;
            if (syntax is SyntaxType.Constituent or SyntaxType.NonTerminatingMacro)
            {
                _input.Advance(next);
                _input.Index += ScanName(_input.Index, out _);
                continue;
            }

            CheckText(plainStart);
            token.Add(_input.Slice(plainStart, Offset));
            if (syntax is SyntaxType.Whitespace or SyntaxType.TerminatingMacro)
                break;

            _input.Advance(next);
            if (syntax == SyntaxType.SingleEscape)
                AccumulateEscape(token, betweenBars: false);
            else if (syntax == SyntaxType.MultipleEscape)
                AccumulateBetweenBars(token, new Rune(next));
            else if (!IsSuppressed)
                Report(Problems.InvalidCharacter(next), Offset - 1, Offset);
            plainStart = Offset;
        }

        _tokenEnd = Offset;
        token.ConvertCase(_table.Case);
        return token;
    }

    private void AccumulateEscape(TokenBuffer token, bool betweenBars)
    {
        long backslash = Offset - 1;
        token.NoteEscape();
        if (ReadChar() is not { } next)
            Report(Problems.NothingFollows(GetText(backslash), atEnd: true), backslash, Offset);
        else if (_table.Tokens.Escapes == EscapeSyntax.Hexadecimal)
            token.AddEscaped(Escapes.ReadScheme(this, next, betweenBars) ?? Escapes.Refuse(this, backslash));
        else
            token.AddEscaped(next);
    }

    private void AccumulateBetweenBars(TokenBuffer token, Rune bar)
    {
        long opened = Offset - bar.Utf16SequenceLength;
        token.NoteEscape();
        while (ReadChar() is { } next)
        {
            SyntaxType syntax = _table.At(next.Value).Syntax;
            if (syntax == SyntaxType.MultipleEscape)
                return;
            if (syntax == SyntaxType.SingleEscape && _table.Tokens.Escapes != EscapeSyntax.QuotingOutsideBars)
                AccumulateEscape(token, betweenBars: true);
            else
                token.AddEscaped(next);
        }

        Report(Problems.UnclosedText(bar.ToString(), bar.ToString()), opened, opened + bar.Utf16SequenceLength);
    }
}
