namespace Lisp.Reader;

/// <summary>
/// Keeps the reader's options in step with the host's variables, and with the directives of the port in hand. In
/// <c>(#.(setq *read-base* 16) ff)</c> it looks at the variables again after the <c>#.</c>, and so <c>ff</c> is 255.
/// </summary>
internal sealed class VariableFollower<T>(LispHost<T> host, LispReader reader, PortInput input, Converter<T> converter)
{
    private readonly Settings _settings = reader.Settings;

    /// <summary>The host's table, before any directive, when the variables were last looked at.</summary>
    private Readtable _hostTable = reader.Readtable;

    /// <summary>The table that the reader is known to have. If it has another, a directive has set that.</summary>
    private Readtable _knownTable = reader.Readtable;

    /// <summary>
    /// The host's options under its variables as they last were. The next read most likely needs just these.
    /// </summary>
    private ReaderOptions _standing = reader.Options;

    /// <summary>Gives the reader the host's variables as they are now, but for suppression, which it returns.</summary>
    public bool? Follow()
    {
        NoteDirectives();
        ReaderVariables wanted = host.Variables;
        ReaderOptions options = _settings.Options;
        Readtable table = TableFor(wanted);
        int radix = wanted.ReadBase ?? options.ReadBase;
        FloatFormat format = wanted.DefaultFloatFormat ?? options.DefaultFloatFormat;
        if (table != _settings.Table || radix != options.ReadBase || format != options.DefaultFloatFormat)
        {
            reader.Options = options with { Readtable = table, ReadBase = radix, DefaultFloatFormat = format };
            if (ReferenceEquals(options, _standing))
                _standing = reader.Options;
        }

        _knownTable = table;
        _settings.SymbolOrigin = converter.IsInLiteral ? null : host.SymbolOrigins.For(wanted.Package);
        return wanted.Suppress;
    }

    /// <summary>If a directive has changed the reader's table, the port in hand keeps that change.</summary>
    public void NoteDirectives()
    {
        Readtable table = _settings.Table;
        if (table == _knownTable || host.HasRawStreams)
            return;
        _knownTable = table;

        Port port = input.Port;
        if (table == _hostTable)
            port.Directives = null;
        else if (port.Directives is { } directives)
            directives.Note(table);
        else
            port.Directives = new PortDirectives(_hostTable, table);
    }

    /// <summary>The options for the reader to start afresh with.</summary>
    public ReaderOptions Restart()
    {
        _knownTable = _standing.Readtable;
        return _standing;
    }

    private Readtable TableFor(in ReaderVariables wanted)
    {
        if (host.HasRawStreams)
            return wanted.Readtable ?? _settings.Table;
        _hostTable = wanted.Readtable ?? host.Options.Readtable;
        return input.Port.Directives?.ApplyTo(_hostTable) ?? _hostTable;
    }
}
