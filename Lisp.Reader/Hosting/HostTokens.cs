using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// The fast path for a host's tokens: short integers, and the symbols that were read lately under the same package.
/// </summary>
internal sealed class HostTokens<T>(HostLink<T> link)
{
    private const int MostRemembered = 4096;

    private readonly Settings _settings = link.Reader.Settings;
    private readonly Input _input = link.Reader.Core.Input;
    private readonly RunFinder _runs = link.Reader.Core.Runs;

    // Each name has one place, which it takes from whatever was there. It grows with use, so a short text pays little.
    private Entry[] _recent = new Entry[1];
    private int _misses;

    /// <summary>Reads the token that starts here, unless it needs the plain way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(out T value)
    {
        int index = _input.Index,
            length = _runs.ScanName(index, out NameKey key);
        ref char first = ref _input.CharAt(index);
        value = default!;
        if (!_settings.HasPlainSymbols || _settings.IsCareful)
            return false;
        if (!_settings.Table.Scanner.IsWholeSymbol(first, Unsafe.Add(ref first, length)))
            return TryReadInteger(length, out value);

        Entry[] recent = _recent;
        ref Entry entry = ref recent[key.Hash & (recent.Length - 1)];
        if (entry.Key.Matches(key) && entry.Origin == _settings.SymbolOrigin)
        {
            _input.Index = index + length;
            value = entry.Symbol;
        }
        else
        {
            value = ReadAndRemember(key);
        }

        return true;
    }

    private T ReadAndRemember(NameKey key)
    {
        T symbol = link.Unwrap(link.Reader.Core.Items.Read(_input.Peek())!);
        if (_settings.SymbolOrigin is not { } origin)
            return symbol;
        if (_recent.Length < MostRemembered && ++_misses > 4 * _recent.Length)
            _recent = new Entry[8 * _recent.Length];
        _recent[key.Hash & (_recent.Length - 1)] = new Entry(key, origin, symbol);
        return symbol;
    }

    private bool TryReadInteger(int length, out T value)
    {
        ReadOnlySpan<char> text = _input.Buffer.AsSpan(_input.Index);
        Readtable table = _settings.Table;
        value = default!;
        if (
            !Reals.TryParseShort(text[..length], 10, out long number)
            || !table.EndsAsciiToken(text[length])
            || !ReferenceEquals(table.Tokens, Readtable.CommonLisp.Tokens)
            || _settings.Options is not { ReadBase: 10, MaxNumberDigits: >= 18 }
        )
            return false;
        _input.Index += length;
        value = link.Host.FromInteger(number);
        return true;
    }

    private readonly record struct Entry(NameKey Key, object Origin, T Symbol);
}
