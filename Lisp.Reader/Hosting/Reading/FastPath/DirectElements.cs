namespace Lisp.Reader;

/// <summary>
/// The elements that <see cref="DirectLists{T}"/> makes with no datum in between: <c>name</c>, <c>12</c>, and under
/// Common Lisp's own handlers <c>"text"</c> and <c>'form</c>. For any other it consumes nothing.
/// </summary>
internal sealed class DirectElements<T>(OutermostRead<T> read)
{
    /// <summary>So many digits always fit a <see cref="long"/>.</summary>
    private const int ShortDigits = 18;

    private readonly LispHost<T> _host = read.Host;
    private readonly LispReader _reader = read.Reader;
    private readonly Converter<T> _converter = read.Converter;
    private readonly Settings _settings = read.Reader.Settings;
    private readonly Input _input = read.Parts.Input;
    private readonly OpenMacros _macros = read.Parts.Macros;
    private readonly RunFinder _runs = read.Parts.Runs;
    private readonly ItemReader _items = read.Parts.Items;

    public RecentSymbols<T> Symbols { get; } = new();

    /// <summary>Reads the element that starts with the next character, if it is one of these kinds.</summary>
    public bool TryRead(int next, out T value)
    {
        value = default!;
        if (next is <= ' ' or > '~' || !_settings.HasPlainSymbols)
            return false;
        object? handler = _settings.Table.At(next).Handler;
        if (handler is null)
            return TryReadToken(out value);

        bool isString = ReferenceEquals(handler, StandardMacros.DoubleQuote);
        bool isQuote = ReferenceEquals(handler, StandardMacros.SingleQuote);
        if (!isString && !isQuote)
            return false;

        // At some depths the plain way checks the limit and the stack.
        if (ItemReader.IsCheckedAt(_macros.Depth, _settings))
            return false;

        // An error is to name the same place as if the handler were running.
        long outerStart = _macros.Start;
        _macros.Start = _input.Offset;
        _macros.Depth++;
        _input.Index++;
        value = isString ? ReadString(next) : ReadQuoted();
        _macros.Depth--;
        _macros.Start = outerStart;
        return true;
    }

    private T ReadString(int delimiter) =>
        _host.FromString(StandardMacros.ReadPlainString(_reader, Characters.Of(delimiter)));

    private T ReadQuoted()
    {
        if (!TryRead(_input.PlainNext, out T operand))
            operand = _converter.Unwrap(_reader.Read());
        return _host.List([_host.StandardFor(StandardSymbols.Quote), operand], _host.Nil);
    }

    private bool TryReadToken(out T value)
    {
        int length = _runs.ScanName(_input.Index, out NameKey key);
        ReadOnlySpan<char> text = _input.Buffer.AsSpan(_input.Index);
        Readtable table = _settings.Table;
        if (table.Scanner.IsWholeSymbol(text[0], text[length]) && _settings.SymbolOrigin is { } origin)
        {
            if (Symbols.TryFind(key, origin, out value))
            {
                _input.Index += length;
                return true;
            }

            value = _converter.Unwrap(_items.Read(text[0])!);
            Symbols.Add(key, origin, value);
            return true;
        }

        value = default!;
        if (!Reals.TryParseShort(text[..length], 10, out long number))
            return false;
        if (!table.EndsAsciiToken(text[length]) || !HasStandardIntegers(table))
            return false;
        _input.Index += length;
        value = _host.FromInteger(number);
        return true;
    }

    private bool HasStandardIntegers(Readtable table) =>
        table.Tokens.HasPlainIntegers && _settings.Options is { ReadBase: 10, MaxNumberDigits: >= ShortDigits };
}
