using System.Text;

namespace Lisp.Cli;

/// <summary>
/// A console on Windows takes bytes in its code page. This makes that UTF-8, and puts the old one back afterwards,
/// since the shell goes on using the console.
/// </summary>
internal sealed class Utf8Console : IDisposable
{
    private Action? _restore;

    public Utf8Console()
    {
        if (!OperatingSystem.IsWindows())
            return;

        // Without the provider, a code page such as 437 could not be named, and so not be put back.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
            Switch(Console.OutputEncoding, encoding => Console.OutputEncoding = encoding);
        if (!Console.IsInputRedirected)
            Switch(Console.InputEncoding, encoding => Console.InputEncoding = encoding);
        Console.CancelKeyPress += (_, _) => Dispose();
    }

    public void Dispose() => _restore?.Invoke();

    private void Switch(Encoding old, Action<Encoding> set)
    {
        try
        {
            set(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
            _restore += () => set(old);
        }
        catch (IOException)
        {
            // The stream is some other device, such as a serial port.
        }
    }
}
