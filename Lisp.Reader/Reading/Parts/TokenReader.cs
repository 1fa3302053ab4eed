using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Steps 5 to 10 of CLHS 2.2, and the interpretation of tokens of CLHS 2.3. <see cref="QuickTokens"/> takes the common
/// cases first.
/// </summary>
internal sealed class TokenReader(LispReader reader, Input input, Settings settings, RunFinder runs, Reporter reporter)
{
    private TokenBuffer? _buffer;

    /// <summary>What a lone dot reads as. Only a list accepts it.</summary>
    public static readonly LispSymbol ConsingDot = LispSymbol.Uninterned(".");

    /// <summary>An offset that no token ends at.</summary>
    public const long NoToken = -1;

    /// <summary>Where the last token ended.</summary>
    public long LastEnd { get; set; } = NoToken;

    public TokenBuffer Buffer => _buffer ??= new TokenBuffer();

    /// <summary>Lets go of a buffer that a huge token has made large.</summary>
    public void Trim()
    {
        if (_buffer is { IsLarge: true })
            _buffer = null;
    }

    public LispToken ReadToken()
    {
        TokenBuffer token = Accumulate();
        return new LispToken(token.Text, token.HasEscapes, token.Colons > 0);
    }

    /// <summary>Reads a number, a symbol or the consing dot.</summary>
    public Datum Read()
    {
        long start = input.Offset;
        TokenBuffer token = Accumulate();
        ReadOnlySpan<char> text = token.Text;
        if (OpensPackagePrefixedForm(token))
            return ReadPackagePrefixedForm(text[..^2].ToString(), start);
        if (settings.IsSuppressed)
            return LispSymbol.Nil;

        if (
            !token.HasEscapes
            && text is [char first, ..]
            && TokenRules.MayStartNumber(first, settings.Options.ReadBase)
        )
        {
            if (text is ".")
                return settings.Table.Tokens.DotIsSymbol ? Intern(text) : ConsingDot;
            if (ParseNumber(text, start) is { } number)
                return number;
            if (settings.Table.Tokens is { ReservesDots: true, DotIsSymbol: false } && !text.ContainsAnyExcept('.'))
                return reporter.Report(Problems.OnlyDots, start, input.Offset);
        }

        try
        {
            return InterpretSymbol(token) ?? ReportPackageMarker(token, start);
        }
        catch (Exception exception) when (reporter.IsUnplaced(exception))
        {
            return reporter.Report(exception, start);
        }
    }

    public Datum? ParseNumber(ReadOnlySpan<char> text, long start)
    {
        try
        {
            TokenRules rules = settings.Table.Tokens;
            Datum? number = rules.Numbers(text, settings.Options);
            return number is not null && rules.KeepsNumberSpelling
                ? new LispLiteral(LiteralKind.Number, input.TextFrom(start).ToString())
                : number;
        }
        catch (Exception exception) when (reporter.IsUnplaced(exception))
        {
            return reporter.Report(exception, start);
        }
    }

    public Datum Intern(ReadOnlySpan<char> name, string? package = null, bool isInternal = false)
    {
        ReaderOptions options = settings.Options;
        if (package is null && options.DefaultPackage is { } prefix && (name is not "NIL" || settings.Host is not null))
        {
            package = prefix;
            isInternal = true;
        }
        if (settings.Host is { } host)
        {
            // The table takes cl:nil for NIL, which the host may not.
            if (name is "NIL")
                return host.Intern("NIL", package, isInternal);
            LispSymbol token = package is null
                ? options.Symbols.Intern(name)
                : options.Symbols.Intern(name, package, isInternal);
            settings.FollowSymbols();
            return Hosted(token, length: 0);
        }

        if (options.ResolveSymbol is { } resolve)
            return resolve(new SymbolName(name.ToString(), package, isInternal))
                ?? throw new InvalidOperationException("ResolveSymbol returned null.");
        return package is null
            ? settings.Table.Tokens.UnlessNil(options.Symbols.Intern(name))
            : options.Symbols.Intern(name, package, isInternal);
    }

    /// <summary>
    /// The host's symbol for a token. It is remembered for as long as the host's packages stay as they are.
    /// </summary>
    /// <param name="token">The token, as a symbol of the reader's own table.</param>
    /// <param name="length">How much text it has just taken, to place an error. With 0, the caller places it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Datum Hosted(LispSymbol token, int length) =>
        token.Hosted is { } known && known.Origin == settings.SymbolOrigin ? known : AskHost(token, length);

    private Datum AskHost(LispSymbol token, int length)
    {
        try
        {
            // A standard symbol is in every table, and so would keep the host alive.
            Datum symbol = settings.Host!.Intern(token.Name, token.Package, token.IsInternal);
            if (!token.IsStandard && symbol is HostObject found)
                token.Hosted = found;
            return symbol;
        }
        catch (Exception exception) when (length > 0 && reporter.IsUnplaced(exception))
        {
            return reporter.Report(exception, input.Offset - length);
        }
    }

    private Datum ReportPackageMarker(TokenBuffer token, long start)
    {
        bool lacksName = token.LastColon - token.FirstColon <= 1 && input.Peek() < 0;
        return reporter.Report(
            Problems.BadPackageMarker(input.TextFrom(start)) with
            {
                IsIncomplete = lacksName,
            },
            start,
            input.Offset
        );
    }

    /// <summary>The valid patterns of CLHS 2.3.5, or null.</summary>
    private Datum? InterpretSymbol(TokenBuffer token)
    {
        ReadOnlySpan<char> text = token.Text;
        if (settings.Table.Tokens.Constants?.GetValueOrDefault(text.ToString()) is { } constant)
            return constant;
        switch (token.Colons == 0 ? ColonSyntax.Constituent : settings.Table.Tokens.Colons)
        {
            case ColonSyntax.KeywordPrefix when token.FirstColon == 0:
                return Intern(text[1..], LispSymbol.KeywordPackage);
            case ColonSyntax.PackageMarker:
                ReadOnlySpan<char> package = text[..token.FirstColon];
                ReadOnlySpan<char> name = text[(token.LastColon + 1)..];
                if (token.LastColon - token.FirstColon > 1 || (name.IsEmpty && !token.HasEscapeAfterColons))
                    return null;
                return package.IsEmpty && !token.HasEscapeBeforeColons
                    ? Intern(name, LispSymbol.KeywordPackage)
                    : Intern(name, package.ToString(), token.Colons == 2);
            default:
                return Intern(text);
        }
    }

    private bool OpensPackagePrefixedForm(TokenBuffer token) =>
        settings.Options.AllowPackagePrefixedForms
        && settings.Table.Tokens.Colons == ColonSyntax.PackageMarker
        && token is { Colons: 2, FirstColon: > 0, HasEscapeAfterColons: false }
        && token.FirstColon == token.Text.Length - 2;

    // Read as a macro would be, so that it counts toward the depth and its errors have a place.
    private Datum ReadPackagePrefixedForm(string package, long start) => reader.ReadAsMacro(start, (inner, _) =>
        {
            using (inner.Use(inner.Options with { DefaultPackage = package }))
                return inner.Read();
        })!;

    private TokenBuffer Accumulate()
    {
        TokenBuffer token = Buffer;
        token.Clear();
        long start = input.Offset;
        long plainStart = start;
        while (true)
        {
            int next = input.PeekCodePoint();
            SyntaxType syntax = next < 0 ? SyntaxType.Whitespace : settings.Table.At(next).Syntax;
            if ((next >= 0 && settings.Table.ContinuesToken(next)) || ContinuesNumber(next, start))
            {
                input.Advance(next);
                input.Index += runs.ScanName(input.Index, out _);
                continue;
            }

            reader.CheckText(plainStart);
            AddPlain(token, input.Slice(plainStart, input.Offset));
            if (syntax is SyntaxType.Whitespace or SyntaxType.TerminatingMacro)
                break;

            input.Advance(next);
            if (syntax == SyntaxType.SingleEscape)
                AccumulateEscape(token, betweenBars: false);
            else if (syntax == SyntaxType.MultipleEscape)
                AccumulateBetweenBars(token, Characters.Of(next));
            else if (!settings.IsSuppressed)
                reporter.Report(Problems.InvalidCharacter(next), input.Offset - 1, input.Offset);
            plainStart = input.Offset;
        }

        LastEnd = input.Offset;
        token.ConvertCase(settings.Table.Case);
        return token;
    }

    private void AddPlain(TokenBuffer token, ReadOnlySpan<char> plain)
    {
        bool folds = settings.Table.Tokens.FoldsCase && !Ascii.IsValid(plain);
        if (settings.Host is { HasUtf16Characters: true })
            token.AddUnits(plain, folds);
        else
            token.Add(folds ? UnicodeTables.Fold(plain) : plain);
    }

    private bool ContinuesNumber(int next, long tokenStart) =>
        next == '#'
        && settings.Table.Tokens.SharpContinuesNumbers
        && StartsLikeNumber(input.Slice(tokenStart, input.Offset));

    private static bool StartsLikeNumber(ReadOnlySpan<char> token) =>
        token switch
        {
            ['-', '>', ..] or ['.', '.', ..] => false,
            [>= '0' and <= '9', ..] or ['+' or '-' or '.', _, ..] => true,
            _ => false,
        };

    private void AccumulateEscape(TokenBuffer token, bool betweenBars)
    {
        long backslash = input.Offset - 1;
        token.NoteEscape();
        if (reader.ReadChar() is not { } next)
            reporter.Report(Problems.NothingFollows(input.TextFrom(backslash), atEnd: true), backslash, input.Offset);
        else if (betweenBars && settings.Table.Tokens.Escapes == EscapeSyntax.Lenient)
            token.AddEscaped(Escapes.ReadLeniently(reader, next) ?? Escapes.Refuse(reader, backslash));
        else if (StartsSchemeEscape(next))
            token.AddEscaped(Escapes.ReadScheme(reader, next, betweenBars) ?? Escapes.Refuse(reader, backslash));
        else
            token.AddEscaped(next);
    }

    private bool StartsSchemeEscape(Rune next)
    {
        TokenRules rules = settings.Table.Tokens;
        return rules.HasStringEscapes || (rules.Escapes == EscapeSyntax.HexadecimalOutsideBars && next.Value == 'x');
    }

    private void AccumulateBetweenBars(TokenBuffer token, Rune bar)
    {
        long opened = input.Offset - bar.Utf16SequenceLength;
        token.NoteEscape();
        while (reader.ReadChar() is { } next)
        {
            SyntaxType syntax = settings.Table.At(next.Value).Syntax;
            if (syntax == SyntaxType.MultipleEscape)
                return;
            if (syntax == SyntaxType.SingleEscape && settings.Table.Tokens.EscapesBetweenBars)
                AccumulateEscape(token, betweenBars: true);
            else
                token.AddEscaped(next);
        }

        reporter.Report(
            Problems.UnclosedText(bar.ToString(), bar.ToString()),
            opened,
            opened + bar.Utf16SequenceLength
        );
    }
}
