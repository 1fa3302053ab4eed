using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// An input stream for a Lisp that has none of its own; one that has calls <see cref="LispHost{T}.TryRead"/>. Keep one
/// for each stream: a read from inside one of its handlers is a recursive read. Handlers run on the calling thread, and
/// the host's exceptions pass through unchanged. After an exception, reading goes on from where it stopped. If the
/// input itself has failed inside a form, <see cref="Read"/> is refused until a character or a line has been read.
/// </summary>
/// <typeparam name="T">The host's type of Lisp object.</typeparam>
public sealed class HostReader<T> : IDisposable
{
    private readonly OutermostRead<T> _read;

    internal HostReader(OutermostRead<T> read) => _read = read;

    /// <summary>
    /// The reader beneath, for tokens, rewinding and reporting inside a handler. See <see cref="LispHost{T}.Unwrap"/>
    /// for its data.
    /// </summary>
    public LispReader Inner => _read.Reader;

    /// <inheritdoc cref="LispReader.IsSuppressed"/>
    public bool IsSuppressed => Inner.IsSuppressed;

    /// <summary>
    /// The place of the next character. Characters that the host took from a shared text reader itself are not counted.
    /// </summary>
    public SourcePosition Position => Inner.GetPosition(Inner.Offset);

    /// <summary>The place where the current top-level form starts, or the last one did.</summary>
    public SourcePosition FormStart => Inner.GetPosition(Inner.FormStart);

    /// <summary>
    /// If set, it takes the place of <see cref="LispHost{T}.OnList"/> for this stream.
    /// </summary>
    public Action<T, SourcePosition>? OnList
    {
        get => _read.OwnOnList;
        set => _read.OwnOnList = value;
    }

    /// <summary>Reads the next object, as <c>read</c> does.</summary>
    /// <param name="preserveWhitespace">
    /// Whether to leave a whitespace character after a top-level object unread.
    /// </param>
    /// <exception cref="LispException">
    /// The input is wrong or at its end; <see cref="Diagnostic.Kind"/> says which.
    /// </exception>
    public T Read(bool preserveWhitespace = false) =>
        _read.Host.Unwrap(_read.Run(ReadOperations.RequiredObject, preserveWhitespace));

    /// <summary>As <see cref="Read"/>, unless only whitespace and comments are left.</summary>
    public bool TryRead([MaybeNullWhen(false)] out T value, bool preserveWhitespace = false) =>
        _read.Host.TryUnwrap(_read.Run(ReadOperations.Object, preserveWhitespace), out value);

    /// <summary>
    /// Reads objects up to and including a closing character into a list, as <c>read-delimited-list</c> does.
    /// </summary>
    public T ReadDelimitedList(LispCharacter closer) =>
        _read.Host.Unwrap(_read.Run(ReadOperations.DelimitedList, closer));

    /// <summary>
    /// Calls a handler from a readtable, standard or not, as if its character had just been read. False if it gives no
    /// value.
    /// </summary>
    public bool TryCall(MacroHandler handler, Rune character, [MaybeNullWhen(false)] out T value) =>
        _read.Host.TryUnwrap(
            _read.Run(ReadOperations.Call, (LispReader reader) => handler(reader, character)),
            out value
        );

    /// <inheritdoc cref="TryCall(MacroHandler, Rune, out T)"/>
    public bool TryCall(
        DispatchHandler handler,
        Rune subCharacter,
        int? argument,
        [MaybeNullWhen(false)] out T value
    ) =>
        _read.Host.TryUnwrap(
            _read.Run(ReadOperations.Call, (LispReader reader) => handler(reader, subCharacter, argument)),
            out value
        );

    /// <summary>What a handler returns to give no value, as a comment does.</summary>
    public T NoValue() => _read.Calls.NoValue();

    /// <inheritdoc cref="LispReader.ReadChar"/>
    public Rune? ReadChar() => _read.Run(static (reader, _) => reader.ReadChar(), 0);

    /// <inheritdoc cref="LispReader.PeekChar"/>
    public Rune? PeekChar(bool skipWhitespace = false) =>
        _read.Run(static (reader, skip) => reader.PeekChar(skip), skipWhitespace);

    /// <inheritdoc cref="LispReader.UnreadChar"/>
    public void UnreadChar() => Inner.UnreadChar();

    /// <inheritdoc cref="LispReader.ReadLine"/>
    public string? ReadLine() => _read.Run(static (reader, _) => reader.ReadLine(), 0);

    /// <summary>Returns the reader's buffer to its pool.</summary>
    public void Dispose() => Inner.Dispose();
}
