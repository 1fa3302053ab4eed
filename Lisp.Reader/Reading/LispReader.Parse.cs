using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

// Reading a whole text or stream in one call.
public sealed partial class LispReader
{
    /// <summary>The one datum that a text holds.</summary>
    /// <exception cref="LispException">The text has an error, no datum, or more than one.</exception>
    public static Datum Parse(string text, ReaderOptions? options = null)
    {
        LispReader reader = SpareReader.Take(text, options);
        Datum datum = reader.ReadOnlyDatum();
        SpareReader.Return(reader);
        return datum;
    }

    /// <summary>As <see cref="Parse"/>, but an error is given and not thrown.</summary>
    public static bool TryParse(
        string text,
        [NotNullWhen(true)] out Datum? datum,
        [NotNullWhen(false)] out Diagnostic? error
    ) => TryParse(text, options: null, out datum, out error);

    /// <inheritdoc cref="TryParse(string, out Datum, out Diagnostic)"/>
    public static bool TryParse(
        string text,
        ReaderOptions? options,
        [NotNullWhen(true)] out Datum? datum,
        [NotNullWhen(false)] out Diagnostic? error
    )
    {
        datum = null;
        error = null;
        try
        {
            datum = Parse(text, options);
            return true;
        }
        catch (LispException failure)
        {
            error = failure.Diagnostic;
            return false;
        }
    }

    /// <summary>The first datum of a text, and where reading stopped, as <c>read-from-string</c> gives them.</summary>
    /// <exception cref="LispException">The datum has an error, or there is none.</exception>
    public static Datum ParseFirst(string text, out int end, ReaderOptions? options = null)
    {
        LispReader reader = SpareReader.Take(text, options);
        Datum datum = reader.Read();
        end = (int)reader.Offset;
        SpareReader.Return(reader);
        return datum;
    }

    /// <summary>Every datum of a text.</summary>
    /// <exception cref="LispException">The text has an error.</exception>
    public static IReadOnlyList<Datum> ParseAll(string text, ReaderOptions? options = null)
    {
        LispReader reader = SpareReader.Take(text, options);
        IReadOnlyList<Datum> data = [.. reader.ReadAll()];
        SpareReader.Return(reader);
        return data;
    }

    /// <summary>The one datum that a stream holds. The whole stream is taken in first, and stays open.</summary>
    /// <exception cref="LispException">
    /// The stream is longer than <see cref="ReaderOptions.MaxStreamLength"/>; or it has an error, no datum, or more than one.
    /// </exception>
    /// <exception cref="OperationCanceledException">This token, or that of the options, is cancelled.</exception>
    public static Task<Datum> ParseAsync(
        Stream stream,
        ReaderOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        return ReadWholeAsync(stream, options, reader => reader.ReadOnlyDatum(), cancellationToken);
    }

    /// <summary>Every datum of a stream. The whole stream is taken in first, and stays open.</summary>
    /// <exception cref="LispException">
    /// The stream is longer than <see cref="ReaderOptions.MaxStreamLength"/>, or it has an error.
    /// </exception>
    /// <exception cref="OperationCanceledException">This token, or that of the options, is cancelled.</exception>
    public static Task<IReadOnlyList<Datum>> ParseAllAsync(
        Stream stream,
        ReaderOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        return ReadWholeAsync<IReadOnlyList<Datum>>(
            stream,
            options,
            reader => [.. reader.ReadAll()],
            cancellationToken
        );
    }

    private static async Task<T> ReadWholeAsync<T>(
        Stream stream,
        ReaderOptions? options,
        Func<LispReader, T> read,
        CancellationToken cancellationToken
    )
    {
        options ??= ReaderOptions.Default;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(
            options.CancellationToken,
            cancellationToken
        );
        try
        {
            using MemoryStream bytes = await TakeInAsync(stream, options, either.Token).ConfigureAwait(false);
            using var reader = new LispReader(
                bytes,
                options with
                {
                    Recover = false,
                    CancellationToken = either.Token,
                }
            );
            return read(reader);
        }
        catch (OperationCanceledException)
        {
            // The caller is to find a token of its own in the exception.
            cancellationToken.ThrowIfCancellationRequested();
            options.CancellationToken.ThrowIfCancellationRequested();
            throw;
        }
    }

    private static async Task<MemoryStream> TakeInAsync(
        Stream stream,
        ReaderOptions options,
        CancellationToken cancellationToken
    )
    {
        var bytes = new MemoryStream();
        byte[] chunk = new byte[16_384];
        while (await stream.ReadAsync(chunk, cancellationToken).ConfigureAwait(false) is > 0 and int count)
        {
            if (bytes.Length + count > options.MaxStreamLength)
                throw new LispException(
                    Problems.StreamTooLong(options.MaxStreamLength) with
                    {
                        SourceName = options.SourceName,
                    }
                );
            bytes.Write(chunk, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    private Datum ReadOnlyDatum()
    {
        Datum datum = Read();
        if (TryRead(out _))
            Report(Problems.TrailingText, FormStart, Offset);
        return datum;
    }
}
