using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

// Lisp's reading functions, over the host's own streams. Any number of threads may call them at once.
public abstract partial class LispHost<T>
{
    private readonly SpareReads<T> _spareReads = new();

    /// <summary>What is known about each stream that is still alive. A Common Lisp's streams are never here.</summary>
    private readonly ConditionalWeakTable<ICharacterSource, Port> _ports = [];

    /// <summary>
    /// If set, it is given each object that is written out, with its start and end, and what it returns stands in that
    /// object's place. Inner objects come first. It is not given what is skipped, the value of a <c>#1#</c>, or the
    /// parts of a literal that the reader takes apart itself, such as <c>#C(1 2)</c> and <c>#u8(1 2)</c>.
    /// </summary>
    /// <remarks>
    /// On a Common Lisp stream that has no <see cref="ICharacterSource.Position"/>, each read counts places from zero.
    /// </remarks>
    public Func<T, SourceSpan, T>? OnObject { get; set; }

    /// <summary>
    /// If set, it is asked first about each character whose name starts with a letter. It gets the name as far as the
    /// dialect reads it, and the stream just after that, from which it may read on: <c>#\LATIN SMALL LETTER A</c>. Null
    /// leaves the name to the dialect, and the hook must then have consumed nothing.
    /// </summary>
    public Func<string, ICharacterSource, Rune?>? ReadCharacterName { get; set; }

    /// <summary>
    /// If set, it is given each list that is written out, with the place of its opening bracket. Inner lists come
    /// first.
    /// </summary>
    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>
    /// Whether the read that has called a handler on this thread is only skipping, as after a false <c>#+</c>.
    /// </summary>
    public bool IsSuppressed => RunningRead.Of(this)?.Reader.IsSuppressed ?? false;

    /// <summary>Reads the next object, as <c>read</c> does, unless only whitespace and comments are left.</summary>
    /// <param name="stream">The stream, which handlers get too. It is left just after the object.</param>
    /// <param name="value">The object.</param>
    /// <param name="recursive">
    /// <c>recursive-p</c>: whether to share labels and backquote depth with the read that is running on this thread.
    /// </param>
    /// <param name="preserveWhitespace">
    /// Whether to leave a whitespace character after the object unread. A recursive read always does.
    /// </param>
    /// <exception cref="LispException">The input is wrong, or ends inside an object.</exception>
    public bool TryRead(
        ICharacterSource stream,
        [MaybeNullWhen(false)] out T value,
        bool recursive = false,
        bool preserveWhitespace = false
    ) => Run(stream, recursive, ReadOperations.Object, preserveWhitespace, out value);

    /// <summary>
    /// As <see cref="TryRead"/>, from a stream that <see cref="OpenString"/> makes: <c>read-from-string</c>.
    /// </summary>
    /// <param name="text">The string.</param>
    /// <param name="value">The object.</param>
    /// <param name="index">The index of the first character that was not read.</param>
    /// <param name="start">Where to start.</param>
    /// <param name="end">Where to stop, if not at the end of the string.</param>
    /// <param name="preserveWhitespace">Whether to leave a whitespace character after the object unread.</param>
    /// <exception cref="LispException">The text is wrong, or ends inside an object.</exception>
    public bool TryReadFromString(
        string text,
        [MaybeNullWhen(false)] out T value,
        out int index,
        int start = 0,
        int? end = null,
        bool preserveWhitespace = false
    )
    {
        ArgumentNullException.ThrowIfNull(text);
        int limit = start + text.AsSpan(start..(end ?? text.Length)).Length;
        ICharacterSource stream = OpenString(text, start, limit);
        var reached = new StringIndex(text, start, limit, stream.Position);
        OutermostRead<T> read = _spareReads.Rent(this);
        try
        {
            read.OwnPort.Reuse(stream);
            Datum? datum = read.ReadOnce(read.OwnPort, ReadOperations.Object, preserveWhitespace);
            index = reached.After(read.OwnPort);
            return TryUnwrap(datum, out value);
        }
        finally
        {
            _spareReads.Return(read);
        }
    }

    /// <summary>Reads objects up to and including a closing character, as <c>read-delimited-list</c> does.</summary>
    /// <inheritdoc cref="TryRead" path="/exception"/>
    public T ReadDelimitedList(ICharacterSource stream, LispCharacter closer, bool recursive = false)
    {
        Run(stream, recursive, ReadOperations.DelimitedList, closer, out T? list);
        return list!;
    }

    /// <summary>
    /// Calls a handler from a readtable, standard or not, as if its character had just been read from a stream. It is a
    /// recursive read if one is running. False if it gives no value.
    /// </summary>
    public bool TryCall(
        MacroHandler handler,
        ICharacterSource stream,
        LispCharacter character,
        [MaybeNullWhen(false)] out T value
    ) =>
        Run(
            stream,
            recursive: true,
            ReadOperations.Call,
            (LispReader reader) => handler(reader, character.Value),
            out value
        );

    /// <inheritdoc cref="TryCall(MacroHandler, ICharacterSource, LispCharacter, out T)"/>
    public bool TryCall(
        DispatchHandler handler,
        ICharacterSource stream,
        LispCharacter subCharacter,
        int? argument,
        [MaybeNullWhen(false)] out T value
    ) =>
        Run(
            stream,
            recursive: true,
            ReadOperations.Call,
            (LispReader reader) => handler(reader, subCharacter.Value, argument),
            out value
        );

    /// <summary>Reads from a string.</summary>
    public HostReader<T> CreateReader(string text, string? sourceName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        var stream = new StringSource(text, 0, text.Length);
        return CreateReader(new Port(stream, isFileText: true) { IsShared = false }, sourceName);
    }

    /// <summary>
    /// Reads from a stream, which stays open. It reads ahead, so read characters through the result too.
    /// </summary>
    public HostReader<T> CreateReader(Stream stream, string? sourceName = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var decoded = new StreamSource(stream, Options.Encoding);
        var buffered = new BufferedCharacterSource(decoded, Options.Start);
        var port = new Port(buffered, isFileText: true) { IsShared = false, AvoidsWaiting = decoded.MayWait };
        return CreateReader(port, sourceName);
    }

    /// <summary>
    /// Reads from a text reader, which stays open. It takes only what it uses, so the host and its handlers may read
    /// from that too. If that cannot peek, the character that ends a token is taken too, and kept for the next read.
    /// </summary>
    public HostReader<T> CreateReader(TextReader text, string? sourceName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        bool mayWait = new TextReaderSource(text).MayWait;
        var port = new Port(new UnbufferedSource(text), isFileText: true) { AvoidsWaiting = mayWait };
        return CreateReader(port, sourceName);
    }

    /// <summary>
    /// Makes the stream that <see cref="TryReadFromString"/> reads. A host whose handlers take its own type of stream
    /// makes one of those.
    /// </summary>
    protected virtual ICharacterSource OpenString(string text, int start, int limit) =>
        new StringSource(text, start, limit);

    /// <summary>The object that a read has given. False if it gave none.</summary>
    internal bool TryUnwrap(Datum? datum, [MaybeNullWhen(false)] out T value)
    {
        value = datum is null ? default : Unwrap(datum);
        return datum is not null;
    }

    private HostReader<T> CreateReader(Port port, string? sourceName)
    {
        ReaderOptions named = Options with { SourceName = sourceName ?? Options.SourceName };
        return new OutermostRead<T>(this, port, named).Face;
    }

    private bool Run<TState>(
        ICharacterSource stream,
        bool recursive,
        Func<LispReader, TState, Datum?> operation,
        TState state,
        [MaybeNullWhen(false)] out T value
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        OutermostRead<T>? running = recursive ? RunningRead.Of(this) : null;
        Datum? datum;
        if (running is null)
            datum = ReadAfresh(stream, operation, state);
        else if (running.Input.Port.Stream == stream)
            datum = running.Run(operation, state);
        else
            datum = running.Join(RememberedPort(stream) ?? new Port(stream, isFileText: false), operation, state);
        return TryUnwrap(datum, out value);
    }

    private Datum? ReadAfresh<TState>(ICharacterSource stream, Func<LispReader, TState, Datum?> operation, TState state)
    {
        OutermostRead<T> read = _spareReads.Rent(this);
        try
        {
            read.OwnPort.Reuse(stream);
            return read.ReadOnce(RememberedPort(stream) ?? read.OwnPort, operation, state);
        }
        finally
        {
            _spareReads.Return(read);
        }
    }

    /// <summary>A stream's lasting port. Null in Common Lisp, which remembers nothing between reads.</summary>
    private Port? RememberedPort(ICharacterSource stream)
    {
        if (HasRawStreams)
            return null;
        return RunningRead.PortOf(this, stream)
            ?? _ports.GetValue(stream, static key => new Port(key, isFileText: true));
    }
}
