using System.Runtime.InteropServices;

namespace Lisp.Cli;

/// <summary>
/// What the system knows of a file. Two of them differ if the file was changed or replaced in between.
/// </summary>
internal sealed record FileStatus(bool IsRegular, long Length, (long Coarse, uint Fine) Changed)
{
    /// <summary>How many names it has. Like the owner and the identity, it is known on Linux only.</summary>
    public uint Links { get; init; } = 1;

    public (uint User, uint Group)? Owner { get; init; }

    public (ulong Device, ulong Number) Identity { get; init; }

    /// <summary>
    /// The path at which the operating system finds a file. One that leads to no file with a name, as /dev/stdin may,
    /// stays as it is.
    /// </summary>
    public static string Resolve(string path)
    {
        if (OperatingSystem.IsWindows())
            return File.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target
                ? target.FullName
                : Path.GetFullPath(path);
        if (Posix.RealPath(path) is { } real)
            return real;
        if (Posix.Access(path, 0) == 0)
            return path;
        if (Posix.LastError == Posix.NoSuchFile)
            throw new FileNotFoundException();
        throw new IOException(Posix.LastErrorText);
    }

    /// <summary>The status of what a path leads to, or null if that is nothing.</summary>
    public static FileStatus? Of(string path)
    {
        // The offsets are those of struct statx, which is the same on every processor.
        const int CurrentFolder = -100;
        const int BasicFields = 0x7FF;
        const int KindBits = 0xF000;
        const int Regular = 0x8000;
        var status = new byte[256];
        if (OperatingSystem.IsLinux() && Posix.Status(CurrentFolder, path, 0, BasicFields, status) == 0)
        {
            bool isRegular = (At<ushort>(28) & KindBits) == Regular;
            return new FileStatus(isRegular, Length: At<long>(40), Changed: (At<long>(96), At<uint>(104)))
            {
                Links = At<uint>(16),
                Owner = (At<uint>(20), At<uint>(24)),
                Identity = (At<ulong>(136), At<ulong>(32)),
            };
        }

        string? real = OperatingSystem.IsWindows() ? path : Posix.RealPath(path);
        if (real is null || new FileInfo(real) is not { Exists: true } file)
            return null;

        // .NET cannot tell a pipe or a device from an empty file.
        return new FileStatus(IsRegular: file.Length > 0, file.Length, (file.LastWriteTimeUtc.Ticks, 0));

        T At<T>(int offset)
            where T : struct => MemoryMarshal.Read<T>(status.AsSpan(offset));
    }
}
