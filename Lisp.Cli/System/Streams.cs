namespace Lisp.Cli;

/// <summary>A stream that only goes forward.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => false;

    public override bool CanWrite => false;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() { }
}

/// <summary>
/// Gives back the bytes that were read ahead, and then the rest. Before it may have to wait, it lets the output catch
/// up.
/// </summary>
internal sealed class ReplayStream(ReadOnlyMemory<byte> head, Stream? rest, Action beforeWaiting) : ForwardStream
{
    public override bool CanRead => true;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (head.IsEmpty)
        {
            beforeWaiting();
            return rest?.Read(buffer, offset, count) ?? 0;
        }

        count = Math.Min(count, head.Length);
        head[..count].CopyTo(buffer.AsMemory(offset));
        head = head[count..];
        return count;
    }
}

/// <summary>
/// Standard output, whose failure must not be taken for that of an input file; or standard error, whose failure nobody
/// can be told of.
/// </summary>
internal sealed class OutputStream(Stream output, bool ignoresFailure = false) : ForwardStream
{
    public override bool CanWrite => true;

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            output.Write(buffer, offset, count);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (!ignoresFailure)
                throw new OutputFailedException(failure);
        }
    }
}

internal sealed class OutputFailedException(Exception cause) : Exception(cause.Message, cause);
