using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Lisp.Reader;

/// <summary>
/// Converts between data and the host's objects during one read, so that nothing is converted twice. A handler that
/// inspects the host's <c>(a (b))</c> and returns its second element gives the host that very list back.
/// </summary>
internal sealed class Converter<T>(LispHost<T> host, Settings settings)
{
    /// <summary>The object that each inspected datum shows.</summary>
    private Dictionary<Datum, T>? _originals;

    /// <summary>
    /// What each object was made from, while the parts of a literal are read. The reader can then look into the list of
    /// <c>#C(1 2)</c> although the host has no view of lists or numbers.
    /// </summary>
    private Dictionary<Identity<T>, Datum>? _madeFrom;

    /// <summary>Whether something is being read only to be taken apart, as after <c>#C</c> or <c>#+</c>.</summary>
    public bool IsInLiteral => _madeFrom is not null;

    /// <summary>Lets go of the last form's objects.</summary>
    public void Clear() => _originals = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Unwrap(Datum datum) => Wrapping.TryOpen(datum, out T value) ? value : Convert(datum);

    public Datum Adopt(Datum datum) => Wrapping.IsTheHosts(datum) ? datum : host.Wrap(Convert(datum));

    public Datum Intern(string name, string? package, bool isInternal)
    {
        T symbol = host.Intern(new SymbolName(name, package, isInternal && package != LispSymbol.KeywordPackage));
        _madeFrom?.TryAdd(new(symbol), new LispSymbol(name, package, isInternal));
        return Wrapping.Wrap(host, symbol, settings.SymbolOrigin ?? host);
    }

    /// <summary>The host's list for conses whose elements and tail have all been adopted.</summary>
    public T ListOf(Cons first)
    {
        var items = new List<T>();
        Datum rest = first;
        while (rest is Cons cell)
        {
            items.Add(Unwrap(cell.Car));
            rest = cell.Cdr;
        }

        T list = host.ListBefore(CollectionsMarshal.AsSpan(items), Unwrap(rest));
        _madeFrom?.TryAdd(new(list), first);
        return list;
    }

    public Datum Inspect(Datum datum)
    {
        _originals ??= new(ReferenceEqualityComparer.Instance);
        return new FromHost<T>(host, _originals, _madeFrom).Convert(datum);
    }

    /// <summary>Reads the parts of a literal, and inspects them.</summary>
    public Datum ReadToInspect(LispReader reader, Func<LispReader, Datum> read)
    {
        Dictionary<Identity<T>, Datum>? outer = _madeFrom;
        _madeFrom = outer ?? [];

        // A remembered symbol would not pass through Intern, which notes what it was made from.
        settings.SymbolOrigin = null;
        try
        {
            return Inspect(read(reader));
        }
        finally
        {
            _madeFrom = outer;
        }
    }

    private T Convert(Datum datum)
    {
        T value = new ToHost<T>(host, _originals).Convert(datum);
        _madeFrom?.TryAdd(new(value), datum);
        return value;
    }
}
