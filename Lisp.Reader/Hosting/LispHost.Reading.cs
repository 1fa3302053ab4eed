using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

// Lisp's reading functions, over the host's own streams. They keep nothing between calls, and any number of threads may
// call them at once.
public abstract partial class LispHost<T>
{
    private const int SpareCount = 8;

    // Readers that no read is using. A few serve for reads inside reads, and for other threads.
    private SpareReads _spareReads;

    /// <summary>
    /// If set, it is given each list that is written out, with the place of its opening bracket. Inner lists come
    /// first.
    /// </summary>
    public Action<T, SourcePosition>? OnList { get; set; }

    /// <summary>
    /// Whether the read that has called a handler on this thread is only skipping, as after a false <c>#+</c>.
    /// </summary>
    public bool IsSuppressed => OutermostRead<T>.Running(this)?.Link.Reader.IsSuppressed ?? false;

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
        index = start + text.AsSpan(start..(end ?? text.Length)).Length;
        ICharacterSource stream = OpenString(text, start, index);
        bool isFound = TryRead(stream, out value, recursive: false, preserveWhitespace);

        // The stream alone knows how far handlers have read, so what is left of it is counted.
        for (int left; (left = stream.Lend().Length) > 0; index -= left)
            stream.Advance(left);
        for (int next; (next = stream.Read()) >= 0; )
            index -= next > char.MaxValue ? 2 : 1;
        return isFound;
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

    /// <summary>
    /// A reader macro that takes the very stream that is being read, and gives one of the host's objects, or else
    /// <see cref="NoValue"/>.
    /// </summary>
    /// <typeparam name="TStream">The type of the host's streams.</typeparam>
    public MacroHandler Macro<TStream>(Func<TStream, Rune, T> handler)
        where TStream : ICharacterSource
    {
        ArgumentNullException.ThrowIfNull(handler);
        return (reader, character) =>
            LinkOf(reader)
                .Run(
                    static (link, call) => call.handler(StreamOf<TStream>(link), call.character),
                    (handler, character)
                );
    }

    /// <summary>
    /// As <see cref="Macro{TStream}"/>, under a dispatch character. The handler also gets the numeric argument.
    /// </summary>
    /// <typeparam name="TStream">The type of the host's streams.</typeparam>
    public DispatchHandler DispatchMacro<TStream>(Func<TStream, Rune, int?, T> handler)
        where TStream : ICharacterSource
    {
        ArgumentNullException.ThrowIfNull(handler);
        return (reader, character, number) =>
            LinkOf(reader)
                .Run(
                    static (link, call) => call.handler(StreamOf<TStream>(link), call.character, call.number),
                    (handler, character, number)
                );
    }

    /// <summary>What a handler returns to give no value, as a comment does.</summary>
    /// <exception cref="InvalidOperationException">No read is running on this thread.</exception>
    public T NoValue() =>
        (
            OutermostRead<T>.Running(this) ?? throw new InvalidOperationException("Only a handler can give no value.")
        ).Link.NoValue();

    /// <summary>
    /// Makes the stream that <see cref="TryReadFromString"/> reads. A host whose handlers take its own type of stream
    /// makes one of those.
    /// </summary>
    protected virtual ICharacterSource OpenString(string text, int start, int limit) =>
        new StringSource(text, start, limit);

    private static TStream StreamOf<TStream>(HostClient<T> link) =>
        link.Stream is TStream stream
            ? stream
            : throw new InvalidOperationException(
                $"This handler takes a {typeof(TStream).Name}. Give TryRead one, and have OpenString make one."
            );

    private bool Run<TState>(
        ICharacterSource stream,
        bool recursive,
        Func<LispReader, TState, Datum?> work,
        TState state,
        [MaybeNullWhen(false)] out T value
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (recursive && OutermostRead<T>.Running(this) is { } running)
            return running.Join(stream, work, state, out value);

        int slot = 0;
        OutermostRead<T>? read;
        while ((read = Interlocked.Exchange(ref _spareReads[slot], null)) is null && slot < SpareCount - 1)
            slot++;
        read ??= new OutermostRead<T>(this, _options);
        try
        {
            return read.Start(stream, work, state, out value);
        }
        finally
        {
            for (slot = 0; slot < SpareCount; slot++)
            {
                if (Interlocked.CompareExchange(ref _spareReads[slot], read, null) is null)
                    break;
            }
        }
    }

    [InlineArray(SpareCount)]
    private struct SpareReads
    {
        private OutermostRead<T>? _first;
    }
}
