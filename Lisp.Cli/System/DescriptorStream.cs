namespace Lisp.Cli;

/// <summary>
/// A standard stream that is no terminal, on Unix. .NET's console stream would run on after a pipe has closed, and its
/// file stream gives up on a pipe that is set not to block.
/// </summary>
internal sealed class DescriptorStream(int descriptor) : ForwardStream
{
    private const int GetFlags = 1;
    private const int CloseOnExec = 1;
    private const short Readable = 1;
    private const short Writable = 4;

    // An inherited descriptor never has this flag. If it does, it was closed, and the runtime has used the number for
    // something else.
    private readonly int _descriptor = (Posix.Control(descriptor, GetFlags) & CloseOnExec) == 0 ? descriptor : -1;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (true)
        {
            nint read = Posix.Read(_descriptor, buffer.AsSpan(offset, count), count);
            if (read >= 0)
                return (int)read;
            WaitUntil(Readable);
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        ReadOnlySpan<byte> rest = buffer.AsSpan(offset, count);
        while (!rest.IsEmpty)
        {
            nint written = Posix.Write(_descriptor, rest, rest.Length);
            if (written >= 0)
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
