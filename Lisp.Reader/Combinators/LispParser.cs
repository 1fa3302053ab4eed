using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Pidgin;

namespace Lisp.Reader;

/// <summary>The reader as a Pidgin parser.</summary>
public static class LispParser
{
    /// <summary>
    /// Skips whitespace and comments, and reads one datum. In a grammar that runs as a reader macro, it is a recursive
    /// read by the running reader, with its labels and backquote depth. Anywhere else it reads standard Common Lisp.
    /// </summary>
    public static Parser<char, Datum> Datum { get; } = new DatumParser(null, null);

    /// <summary>As <see cref="Datum"/>, but with these options.</summary>
    public static Parser<char, Datum> Create(ReaderOptions options) =>
        new DatumParser(options ?? throw new ArgumentNullException(nameof(options)), null);

    /// <summary>
    /// Skips whitespace and comments as <see cref="Datum"/> does, and then matches the character that ends a run of
    /// data.
    /// </summary>
    public static Parser<char, Unit> Closer(char closer) => new DatumParser(null, closer).IgnoreResult();

    // Pidgin marks TryParse and ParseState as unstable, so every use of them is in this file.
    private sealed class DatumParser(ReaderOptions? options, char? closer) : Parser<char, Datum>
    {
        public override bool TryParse(
            ref ParseState<char> state,
            ref PooledList<Expected<char>> expecteds,
            [MaybeNullWhen(false)] out Datum result
        )
        {
            if (state.Configuration is GrammarInput macro)
            {
                macro.Reader.MoveTo(macro.Start + state.Location);
                ReaderOptions running = macro.Reader.Options;
                using (
                    options is null
                        ? default
                        : macro.Reader.Use(options with { Recover = running.Recover, SourceName = running.SourceName })
                )
                    return TryRead(macro.Reader, source: null, ref state, ref expecteds, out result);
            }

            using var source = new StateSource(ref state);
            using var reader = new LispReader(
                source,
                (options ?? ReaderOptions.Default) with
                {
                    Recover = false,
                    PreserveWhitespace = true,
                }
            );
            try
            {
                return TryRead(reader, source, ref state, ref expecteds, out result);
            }
            catch (LispException failure)
            {
                // The failure consumes input, so that a broken datum is not mistaken for the end of a repetition.
                source.Dispose();
                Diagnostic diagnostic = failure.Diagnostic;
                long location = state.Location + (diagnostic.Span?.Start.Offset ?? 0);
                Advance(ref state, location - state.Location);
                state.Bookmark(); // Pidgin must still hold the character that the error points at.
                state.Advance();
                state.SetError(
                    Maybe.Nothing<char>(),
                    diagnostic.IsIncomplete,
                    location,
                    $"{diagnostic.Code}: {diagnostic.Message}"
                );
                result = null;
                return false;
            }
        }

        private bool TryRead(
            LispReader reader,
            StateSource? source,
            ref ParseState<char> state,
            ref PooledList<Expected<char>> expecteds,
            [MaybeNullWhen(false)] out Datum result
        )
        {
            long origin = reader.Offset;
            result = ReadUnlessClosed(reader);
            if (closer is { } wanted)
                result = result is null && reader.TryReadChar(wanted) ? LispSymbol.Nil : null;
            int next = result is null ? reader.CodeUnitAt(reader.Offset) : 0;
            source?.Dispose();
            if (result is not null)
            {
                Advance(ref state, reader.Offset - origin);
                return true;
            }

            expecteds.Add(new Expected<char>(closer is null ? "a Lisp form" : $"'{closer}'"));
            state.SetError(next < 0 ? Maybe.Nothing<char>() : Maybe.Just((char)next), next < 0, state.Location, null);
            return false;
        }

        /// <summary>
        /// Null at a closing delimiter or the end, so that <c>Many</c> and <c>Or</c> can go on from there.
        /// </summary>
        private Datum? ReadUnlessClosed(LispReader reader)
        {
            Datum? datum = null;
            while (datum is null && !IsAtCloser(reader))
            {
                if (!reader.TryReadItem(out datum))
                    break;
            }

            return datum;
        }

        private bool IsAtCloser(LispReader reader) =>
            reader.PeekChar(skipWhitespace: true) is not { } next
            || next.Value == closer
            || reader.Readtable.GetMacroCharacter(next) == StandardMacros.Closer;

        // One at a time, since a stream's buffer may be refilled on the way.
        private static void Advance(ref ParseState<char> state, long count)
        {
            for (; count > 0 && state.HasCurrent; count--)
                state.Advance();
        }
    }

    /// <summary>
    /// Shows a reader the text ahead of a parse. It steps through that, since Pidgin's look-ahead waits for more than it
    /// is asked for, and goes back when it is disposed. A ref struct cannot be kept in a field, hence the pointer; the
    /// reader is disposed before the frame that owns the state returns.
    /// </summary>
#pragma warning disable CS8500 // A pointer to a managed type is the point of this class.
    private sealed unsafe class StateSource : CharSource, IDisposable
    {
        private readonly ParseState<char>* _state;
        private long? _start;
        private bool _hasShownCurrent;

        public StateSource(ref ParseState<char> state)
        {
            // A ref struct is on the stack, so it stays where it is after this block too.
            fixed (ParseState<char>* pointer = &state)
                _state = pointer;
            _start = state.Bookmark();
        }

        public override bool MayWait => true;

        public override int ChunkSize => 256;

        public override int Read(Span<char> buffer)
        {
            if (_hasShownCurrent && _state->HasCurrent)
                _state->Advance();
            _hasShownCurrent = true;
            if (!_state->HasCurrent)
                return 0;

            // Current would wait for the character after it. An empty look-ahead starts at the same place.
            ref char current = ref MemoryMarshal.GetReference(_state->LookAhead(0));
            buffer[0] = Unsafe.IsNullRef(ref current) ? _state->Current : current;
            return 1;
        }

        public void Dispose()
        {
            if (_start is { } start)
                _state->Rewind(start);
            _start = null;
        }
    }
#pragma warning restore CS8500
}
