namespace Lisp.Cli;

/// <summary>
/// A standard stream that is no terminal, on Unix. .NET's console stream would run on after a pipe has closed, and its
/// file stream gives up on a pipe that is set not to block.
/// </summary>
internal sealed class DescriptorStream(int descriptor) : ForwardStream
{
    private const int GetFlags = 1,
        CloseOnExec = 1;
    private const short Readable = 1,
        Writable = 4;

    // An inherited descriptor never has this flag. If it does, it was closed, and the runtime has used the number for
    // something else.
    private readonly int _descriptor = (Posix.Control(descriptor, GetFlags) & CloseOnExec) == 0 ? descriptor : -1;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override int Read(byte[] buffer, int offset, int count)
    {
        nint read;
        while ((read = Posix.Read(_descriptor, buffer.AsSpan(offset, count), count)) < 0)
            WaitUntil(Readable);
        return (int)read;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        for (ReadOnlySpan<byte> rest = buffer.AsSpan(offset, count); !rest.IsEmpty; )
        {
            if (Posix.Write(_descriptor, rest, rest.Length) is >= 0 and nint written)
                rest = rest[(int)written..];
            else
                WaitUntil(Writable);
        }
    }

    private void WaitUntil(short ready)
    {
        if (Posix.LastError != Posix.WouldBlock && Posix.LastError != Posix.Interrupted)
            throw new IOException(Posix.LastErrorText);
        _ = Posix.Poll(new Posix.PollRequest(_descriptor, ready), 1, timeout: -1);
    }
}
