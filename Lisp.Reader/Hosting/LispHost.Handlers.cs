using System.Text;

namespace Lisp.Reader;

// Reader macros that are written in terms of the host's own objects and streams.
public abstract partial class LispHost<T>
{
    /// <summary>
    /// A reader macro that takes the very stream that is being read, and gives one of the host's objects, or else
    /// <see cref="NoValue"/>.
    /// </summary>
    /// <typeparam name="TStream">The type of the host's streams.</typeparam>
    public MacroHandler Macro<TStream>(Func<TStream, Rune, T> handler)
        where TStream : ICharacterSource
    {
        ArgumentNullException.ThrowIfNull(handler);
        Func<OutermostRead<T>, Rune, T> call = (read, character) => handler(StreamOf<TStream>(read), character);
        return (reader, character) => CallsOf(reader).Handler(call, character);
    }

    /// <summary>
    /// As <see cref="Macro{TStream}"/>, under a dispatch character. The handler also gets the numeric argument.
    /// </summary>
    /// <typeparam name="TStream">The type of the host's streams.</typeparam>
    public DispatchHandler DispatchMacro<TStream>(Func<TStream, Rune, int?, T> handler)
        where TStream : ICharacterSource
    {
        ArgumentNullException.ThrowIfNull(handler);
        Func<OutermostRead<T>, Dispatch, T> call = (read, dispatch) =>
            handler(StreamOf<TStream>(read), dispatch.Character, dispatch.Number);
        return (reader, character, number) => CallsOf(reader).Handler(call, new Dispatch(character, number));
    }

    /// <summary>
    /// A reader macro that takes and gives the host's objects. For no value, it returns
    /// <see cref="HostReader{T}.NoValue"/>.
    /// </summary>
    public MacroHandler Macro(Func<HostReader<T>, Rune, T> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        Func<OutermostRead<T>, Rune, T> call = (read, character) => handler(read.Face, character);
        return (reader, character) => CallsOf(reader).Handler(call, character);
    }

    /// <summary>
    /// As <see cref="Macro(Func{HostReader{T}, Rune, T})"/>, under a dispatch character. The handler also gets the
    /// numeric argument.
    /// </summary>
    public DispatchHandler DispatchMacro(Func<HostReader<T>, Rune, int?, T> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        Func<OutermostRead<T>, Dispatch, T> call = (read, dispatch) =>
            handler(read.Face, dispatch.Character, dispatch.Number);
        return (reader, character, number) => CallsOf(reader).Handler(call, new Dispatch(character, number));
    }

    /// <summary>What a handler returns to give no value, as a comment does.</summary>
    /// <exception cref="InvalidOperationException">No read is running on this thread.</exception>
    public T NoValue() =>
        RunningRead.Of(this) is { } read
            ? read.Calls.NoValue()
            : throw new InvalidOperationException("Only a handler can give no value.");

    private static TStream StreamOf<TStream>(OutermostRead<T> read) =>
        read.Input.HandOut() is TStream stream
            ? stream
            : throw new InvalidOperationException(
                $"This handler takes a {typeof(TStream).Name}. Give TryRead one, and have OpenString make one."
            );

    private HostCalls<T> CallsOf(LispReader reader) =>
        reader.Settings.Host is HostClient<T> { Read: var read } && read.Host == this
            ? read.Calls
            : throw new InvalidOperationException("This handler needs a reader that its own host has created.");

    /// <summary>What follows a dispatch character: in <c>#3a</c>, the <c>a</c> and the 3.</summary>
    private readonly record struct Dispatch(Rune Character, int? Number);
}
