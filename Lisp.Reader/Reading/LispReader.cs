using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

/// <summary>
/// Reads Lisp data from text, one form at a time, as its readtable directs. It holds one top-level form in memory,
/// and does not wait for input past the end of a form. An instance is for one thread at a time.
/// </summary>
public sealed partial class LispReader : IDisposable
{
    private readonly Input _input;
    private Stream? _ownedStream;
    private ReaderOptions _options;

    // Copies of what the inner loop needs from the options.
    private Readtable _table;
    private bool _isCareful, _hasPlainSymbols;
    private int _maxDepth;

    /// <summary>Reads from a string.</summary>
    public LispReader(string text, ReaderOptions? options = null)
        : this((text ?? throw new ArgumentNullException(nameof(text))).AsMemory(), options)
    {
    }

    /// <summary>Reads from memory.</summary>
    public LispReader(ReadOnlyMemory<char> text, ReaderOptions? options = null)
        : this(new MemorySource(text), options)
    {
    }

    /// <summary>Reads from a text reader, which stays open. One that might wait for input is read a character at a time.</summary>
    public LispReader(TextReader reader, ReaderOptions? options = null)
        : this(new TextReaderSource(reader ?? throw new ArgumentNullException(nameof(reader))), options)
    {
    }

    /// <summary>Reads from a stream, which stays open. See <see cref="ReaderOptions.Encoding"/>.</summary>
    public LispReader(Stream stream, ReaderOptions? options = null)
        : this(new StreamSource(stream ?? throw new ArgumentNullException(nameof(stream)), options?.Encoding), options)
    {
    }

    internal LispReader(CharSource source, ReaderOptions? options)
    {
        _input = new Input(source, (options ?? ReaderOptions.Default).Start);
        Options = options ?? ReaderOptions.Default;
    }

    /// <summary>The options in force. A change takes effect at once and lasts; <see cref="Use"/> makes one that ends.</summary>
    public ReaderOptions Options
    {
        get => _options;
        [MemberNotNull(nameof(_options), nameof(_table))]
        set
        {
            _options = value ?? throw new ArgumentNullException(nameof(value));
            _table = value.Readtable;
            _maxDepth = value.MaxDepth;
            _input.Cancellation = value.CancellationToken;
            RefreshModes();
        }
    }

    /// <summary>The readtable of <see cref="Options"/>.</summary>
    public Readtable Readtable
    {
        get => _table;
        set => Options = _options with { Readtable = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>Opens a file, which <see cref="Dispose"/> closes. Diagnostics name it by its path unless the options name it.</summary>
    public static LispReader OpenFile(string path, ReaderOptions? options = null)
    {
        options ??= ReaderOptions.Default;
        FileStream file = File.OpenRead(path);
        return new LispReader(file, options with { SourceName = options.SourceName ?? path }) { _ownedStream = file };
    }

    /// <summary>The one datum that a text holds.</summary>
    /// <exception cref="LispException">The text has an error, no datum, or more than one.</exception>
    public static Datum Parse(string text, ReaderOptions? options = null)
    {
        using LispReader reader = Strict(text, options);
        Datum datum = reader.Read();
        if (reader.TryRead(out _))
            reader.Report(Problems.TrailingText, reader._input.KeepFrom, reader.Offset);
        return datum;
    }

    /// <summary>The first datum of a text, and where reading stopped, as <c>read-from-string</c> gives them.</summary>
    /// <exception cref="LispException">The datum has an error, or there is none.</exception>
    public static Datum ParseFirst(string text, out int end, ReaderOptions? options = null)
    {
        using LispReader reader = Strict(text, options);
        Datum datum = reader.Read();
        end = (int)reader.Offset;
        return datum;
    }

    /// <summary>Every datum of a text.</summary>
    /// <exception cref="LispException">The text has an error.</exception>
    public static IReadOnlyList<Datum> ParseAll(string text, ReaderOptions? options = null)
    {
        using LispReader reader = Strict(text, options);
        return [.. reader.ReadAll()];
    }

    /// <summary>Reads the next datum. Called from a macro handler, this is a recursive read.</summary>
    /// <exception cref="LispException">The input is wrong or at its end. After that, reading resumes at the next top-level form.</exception>
    public Datum Read() =>
        _depth > 0 ? ReadOperand() : TryRead(out Datum? datum) ? datum : Report(Problems.NoDatum, Offset, Offset);

    /// <summary>Reads the next datum, unless only whitespace and comments are left.</summary>
    /// <exception cref="LispException">The input is wrong. After that, reading resumes at the next top-level form.</exception>
    public bool TryRead([NotNullWhen(true)] out Datum? datum)
    {
        while (TryReadItem(out datum))
        {
            if (datum is not null)
                return true;
        }

        return false;
    }

    /// <summary>Reads one datum, or one thing without a value, such as a comment, for which it gives null. False at the end.</summary>
    public bool TryReadItem(out Datum? datum) => _depth > 0 ? TryReadNested(out datum) : TryReadTopLevel(out datum);

    /// <summary>The remaining data, each read when it is asked for.</summary>
    public IEnumerable<Datum> ReadAll()
    {
        while (TryRead(out Datum? datum))
            yield return datum;
    }

    /// <summary>Changes the options until the result is disposed, as binding a reader variable does.</summary>
    public OptionsScope Use(ReaderOptions options)
    {
        var scope = new OptionsScope(this, _options);
        Options = options;
        return scope;
    }

    /// <summary>Returns the reader's buffer to its pool, and closes the file of <see cref="OpenFile"/>.</summary>
    public void Dispose()
    {
        _hasStopped = true;
        _input.Release();
        _ownedStream?.Dispose();
    }

    // These methods have no way to hand over a list of diagnostics.
    private static LispReader Strict(string text, ReaderOptions? options) => new(text, options is { Recover: true } ? options with { Recover = false } : options);

    private void RefreshModes()
    {
        IsSuppressed = _suppress ?? _options.Suppress;
        _isCareful = _options.Recover || _tree is not null;
        _hasPlainSymbols = !IsSuppressed && _options is { ResolveSymbol: null, DefaultPackage: null, ReadBase: <= 10 };
    }
}

/// <summary>Restores a reader's options. See <see cref="LispReader.Use"/>.</summary>
public readonly struct OptionsScope : IDisposable
{
    private readonly LispReader? _reader;
    private readonly ReaderOptions _previous;

    internal OptionsScope(LispReader reader, ReaderOptions previous) => (_reader, _previous) = (reader, previous);

    /// <summary>Puts the earlier options back.</summary>
    public void Dispose() => _reader?.Options = _previous;
}
