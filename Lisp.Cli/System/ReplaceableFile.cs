using System.IO.Hashing;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Lisp.Cli;

/// <summary>
/// A file that has been read in order to be replaced. A complete new file is renamed over it, so that it is never seen
/// half written. Where that could not leave all else about the file as it was, it is refused.
/// </summary>
internal sealed class ReplaceableFile
{
    private readonly string _name;
    private readonly string _path;
    private readonly FileStatus _status;
    private readonly UInt128 _hash;

    public ReplaceableFile(string name)
    {
        _name = name;
        _path = FileStatus.Resolve(name);
        _status = FileStatus.Of(_path) ?? throw new IOException("it is no regular file");
        if (!_status.IsRegular && _status.Owner is not null)
            throw new IOException(Directory.Exists(_path) ? Source.NotAFile : "it is no regular file");
        _hash = Hash();
    }

    public FileStream Open() => Source.OpenFile(_path);

    /// <exception cref="IOException">The file stays as it was, for the reason in the message.</exception>
    public void Replace(Spool bytes)
    {
        const int Writing = 2;
        if (OperatingSystem.IsWindows() ? new FileInfo(_path).IsReadOnly : Posix.Access(_path, Writing) != 0)
            throw new IOException("it is read-only");
        if (_status.Links > 1)
            throw new IOException(
                $"it has {_status.Links} hard links, and a new file would part them; expand to another file and "
                    + $"copy that over it"
            );

        string temporary = Path.Combine(Path.GetDirectoryName(_path)!, $".lispkit-{Path.GetRandomFileName()}");
        FileStream stream = Create(temporary);
        try
        {
            using (stream)
                Fill(stream, bytes);
            if (FileStatus.Resolve(_name) != _path || Hash() != _hash || FileStatus.Of(_path) != _status)
                throw new IOException("it was changed after it was read");
            if (OperatingSystem.IsWindows())
                File.Replace(temporary, _path, null);
            else
                File.Move(temporary, _path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static FileStream Create(string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            return new FileStream(path, options);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException("its folder is read-only, and the new text is first written beside the old", denied);
        }
    }

    private UInt128 Hash()
    {
        using FileStream file = Open();
        var hash = new XxHash128();
        hash.Append(file);
        return hash.GetCurrentHashAsUInt128();
    }

    private void Fill(FileStream stream, Spool bytes)
    {
        try
        {
            bytes.CopyTo(stream);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            throw new IOException("the new text is larger than a file may be here", tooLarge);
        }

        // Both writing and a change of owner clear the set-user-ID bit, so the mode comes last.
        if (!TryKeepOwner(stream))
            throw new IOException(
                "a new file could not be given its owner and group; expand to another file and copy that over it"
            );
        if (OperatingSystem.IsLinux())
            CopyAttributes(stream.SafeFileHandle);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(_path));
        stream.Flush(flushToDisk: true);
    }

    private bool TryKeepOwner(FileStream stream)
    {
        if (_status.Owner is not var (user, group) || FileStatus.Of(stream.Name)?.Owner == (user, group))
            return true;
        return Posix.ChangeOwner(stream.SafeFileHandle, user, group) == 0;
    }

    /// <summary>
    /// Extended attributes, of which the access control list is one. It must be kept; the others are kept where that is
    /// allowed.
    /// </summary>
    private void CopyAttributes(SafeFileHandle target)
    {
        const string AccessList = "system.posix_acl_access";
        _ = Posix.RemoveAttribute(target, AccessList);
        var buffer = new byte[1 << 16];
        string names = Encoding.UTF8.GetString(
            buffer,
            0,
            (int)Math.Max(Posix.ListAttributes(_path, buffer, buffer.Length), 0)
        );
        foreach (string name in names.Split('\0', StringSplitOptions.RemoveEmptyEntries))
        {
            nint length = Posix.GetAttribute(_path, name, buffer, buffer.Length);
            bool isCopied = length >= 0 && Posix.SetAttribute(target, name, buffer, length, 0) == 0;
            if (!isCopied && name == AccessList)
                throw new IOException("a new file could not be given its access control list");
        }
    }
}
