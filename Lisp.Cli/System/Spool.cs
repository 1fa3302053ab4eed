namespace Lisp.Cli;

/// <summary>
/// Output that waits until it is known to be wanted: in memory, or if it is long in a temporary file.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int MostInMemory = 8 << 20;

    private Stream _held = new MemoryStream();

    public void Write(byte[] bytes)
    {
        if (_held is MemoryStream memory && memory.Length > 0 && memory.Length + bytes.Length > MostInMemory)
        {
            _held = CreateFile();
            memory.WriteTo(_held);
        }

        _held.Write(bytes);
    }

    public void CopyTo(Stream output)
    {
        _held.Position = 0;
        _held.CopyTo(output);
    }

    public void Dispose() => _held.Dispose();

    private static FileStream CreateFile()
    {
        try
        {
            string path = Path.GetTempFileName();
            var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.ReadWrite,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );

            // Without a name, it is gone however the process ends.
            if (!OperatingSystem.IsWindows())
                File.Delete(path);
            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"its new text is long, and cannot be held in {Path.GetTempPath()}", failure);
        }
    }
}
