using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Lisp.Cli;

/// <summary>
/// The calls of the C library that .NET has no counterpart of. Those on status and attributes are Linux's own.
/// </summary>
internal static partial class Posix
{
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;

    private const string Library = "libc";

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static int LastError => Marshal.GetLastPInvokeError();

    public static string LastErrorText => new Win32Exception(LastError).Message;

    /// <summary>
    /// The path without links and dots, or null. .NET would take <c>link/..</c> for the link's own folder.
    /// </summary>
    [LibraryImport(Library, EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial string? RealPath(string path, nint buffer = 0);

    [LibraryImport(Library, EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Access(string path, int mode);

    [LibraryImport(Library, EntryPoint = "fchown", SetLastError = true)]
    public static partial int ChangeOwner(SafeFileHandle file, uint user, uint group);

    /// <summary>
    /// <c>statx</c>, by its number, since older C libraries lack the function. It fails where the kernel lacks it too.
    /// </summary>
    public static nint Status(int folder, string path, int flags, uint wanted, Span<byte> status)
    {
        int? number = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => 332,
            Architecture.Arm64 or Architecture.RiscV64 or Architecture.LoongArch64 => 291,
            Architecture.Arm or Architecture.Armv6 => 397,
            Architecture.X86 or Architecture.Ppc64le => 383,
            Architecture.S390x => 379,
            _ => null,
        };
        return number is null ? -1 : SystemCall(number.Value, folder, path, flags, wanted, status);
    }

    [LibraryImport(Library, EntryPoint = "listxattr", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint ListAttributes(string path, Span<byte> names, nint size);

    [LibraryImport(Library, EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint GetAttribute(string path, string name, Span<byte> value, nint size);

    [LibraryImport(Library, EntryPoint = "fsetxattr", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int SetAttribute(
        SafeFileHandle file,
        string name,
        ReadOnlySpan<byte> value,
        nint size,
        int flags
    );

    [LibraryImport(Library, EntryPoint = "fremovexattr", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int RemoveAttribute(SafeFileHandle file, string name);

    [LibraryImport(Library, EntryPoint = "fcntl")]
    public static partial int Control(int descriptor, int command);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Library, EntryPoint = "poll")]
    public static partial int Poll(in PollRequest request, nuint count, int timeout);

    [LibraryImport(Library, EntryPoint = "syscall", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint SystemCall(
        nint number,
        nint folder,
        string path,
        nint flags,
        nuint wanted,
        Span<byte> status
    );

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct PollRequest(int Descriptor, short Events, short Answer = 0);
}
