namespace Lisp.Reader;

/// <summary>Restores a reader's options. See <see cref="LispReader.Use"/>.</summary>
public readonly struct OptionsScope : IDisposable
{
    private readonly LispReader? _reader;
    private readonly ReaderOptions _previous;

    internal OptionsScope(LispReader reader, ReaderOptions previous)
    {
        _reader = reader;
        _previous = previous;
    }

    /// <summary>Puts the earlier options back.</summary>
    public void Dispose() => _reader?.Options = _previous;
}
