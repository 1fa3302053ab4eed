using System.Net;
using System.Net.Sockets;
using Microsoft.Playwright;

namespace Lisp.Tests;

/// <summary>
/// Serves a folder on the loopback address, as any plain web server would, and starts a browser to look at it.
/// </summary>
internal sealed class LocalSite : IDisposable
{
    private readonly HttpListener _listener = new();

    public LocalSite(string folder)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Address = $"http://{probe.LocalEndpoint}/";
        }

        _listener.Prefixes.Add(Address);
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (_listener.IsListening)
            {
                HttpListenerContext request = await _listener.GetContextAsync();
                _ = Task.Run(() => Serve(Path.Join(folder, request.Request.Url!.AbsolutePath), request.Response));
            }
        });
    }

    public string Address { get; }

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright, string chromium) =>
        playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                ],
            }
        );

    public void Dispose() => _listener.Close();

    private static void Serve(string path, HttpListenerResponse response)
    {
        response.StatusCode = File.Exists(path) ? 200 : 404;
        response.ContentType = Path.GetExtension(path) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".js" => "text/javascript",
            ".wasm" => "application/wasm",
            _ => "application/octet-stream",
        };
        response.Close(File.Exists(path) ? File.ReadAllBytes(path) : [], willBlock: true);
    }
}
