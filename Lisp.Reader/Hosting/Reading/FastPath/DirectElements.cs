namespace Lisp.Reader;

/// <summary>
/// Reads one element of a host's list. Under the standard handlers, a short integer, a string and a quoted form are
/// made once, with no datum in between; any other element goes the plain way, and is unwrapped.
/// </summary>
internal sealed class DirectElements<T>(HostClient<T> link)
{
    private readonly LispHost<T> _host = link.Host;
    private readonly Settings _settings = link.Reader.Settings;
    private readonly Input _input = link.Reader.Core.Input;
    private readonly OpenMacros _macros = link.Reader.Core.Macros;
    private readonly RunFinder _runs = link.Reader.Core.Runs;
    private readonly ListReader _lists = link.Reader.Core.Lists;
    private readonly TokenRules _standardTokens = Readtable.CommonLisp.Tokens;

    public RecentSymbols<T> Symbols { get; } = new();

    /// <summary>Reads the next element. False after the closer or a dot.</summary>
    public bool TryRead(long openerEnd, out T value, out bool isDot)
    {
        if (_input.Index == _input.End)
            _input.Fill(new SureRun(_macros.AwaitedCloser, -1, _settings.Table.Scanner.Classes));
        int next = _runs.SkipWhitespace();
        isDot = false;
        if (next != _macros.AwaitedCloser && TryReadDirectly(next, out value))
            return true;
        Datum? item = _lists.Next(_macros.AwaitedCloser, openerEnd, next);
        isDot = item == TokenReader.ConsingDot;
        value = item is null || isDot ? default! : link.Unwrap(item);
        return item is not null && !isDot;
    }

    private bool TryReadDirectly(int next, out T value)
    {
        value = default!;
        if (
            next is <= ' ' or > '~'
            || _settings is not { HasPlainSymbols: true, IsCareful: false }
            || link.MadeFrom is not null
        )
            return false;
        object? handler = _settings.Table.At(next).Handler;
        if (handler is null)
            return TryReadToken(out value);

        // At some levels the plain way checks the depth and the stack.
        (int depth, long outerStart) = (_macros.Depth, _macros.Start);
        bool isString = handler == (object)StandardMacros.DoubleQuote;
        if ((!isString && handler != (object)StandardMacros.SingleQuote) || ItemReader.IsCheckedAt(depth, _settings))
            return false;
        (_macros.Start, _macros.Depth) = (_input.Offset, depth + 1);
        _input.Index++;
        value = isString
            ? _host.FromString(StandardMacros.ReadPlainString(link.Reader, Characters.Of(next)))
            : ReadQuoted();
        (_macros.Start, _macros.Depth) = (outerStart, depth);
        return true;
    }

    private T ReadQuoted()
    {
        if (!TryReadDirectly(_input.PlainNext, out T operand))
            operand = link.Unwrap(link.Reader.Read());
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
                _input.Index += length;
            else
                Symbols.Add(key, origin, value = link.Unwrap(link.Reader.Core.Items.Read(text[0])!));
            return true;
        }

        value = default!;
        if (
            !Reals.TryParseShort(text[..length], 10, out long number)
            || !table.EndsAsciiToken(text[length])
            || !ReferenceEquals(table.Tokens, _standardTokens)
            || _settings.Options is not { ReadBase: 10, MaxNumberDigits: >= 18 }
        )
            return false;
        _input.Index += length;
        value = _host.FromInteger(number);
        return true;
    }
}
