using System.Text;

namespace Lisp.Tests;

/// <summary>The kinds of stream, and of <c>HostReader</c>, from which a host can read a text.</summary>
internal enum WayIn
{
    LendingPort,
    PortThatLendsLittle,
    PlainPort,
    PlainPortWithoutPosition,
    BufferedPort,
    ReaderOfString,
    ReaderOfStream,
    ReaderOfTextReader,
}

internal static class WaysIn
{
    /// <summary>The files under a folder, but not through links: SLIB's folder has one to itself.</summary>
    public static string[] InstalledFiles(string folder, string pattern)
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return Directory.GetFiles(Programs.Require(folder), pattern, options);
    }

    /// <summary>Each form of a text, read when it is asked for.</summary>
    public static IEnumerable<object?> Forms(this ToyHost host, string text, WayIn way) =>
        way switch
        {
            WayIn.LendingPort => Forms(host, new ToyStream(text, lends: 4096)),
            WayIn.PortThatLendsLittle => Forms(host, new ToyStream(text, lends: 3)),
            WayIn.PlainPort => Forms(host, new ToyStream(text, lends: 0)),
            WayIn.PlainPortWithoutPosition => Forms(host, new ToyStream(text, lends: 0, knowsPosition: false)),
            WayIn.BufferedPort => Forms(host, new BufferedCharacterSource(new StringReader(text))),
            WayIn.ReaderOfString => Forms(host.CreateReader(text)),
            WayIn.ReaderOfStream => Forms(host.CreateReader(new MemoryStream(Encoding.UTF8.GetBytes(text)))),
            _ => Forms(host.CreateReader(new StringReader(text))),
        };

    /// <summary>The forms of a text, printed, and then the code and place of its first error.</summary>
    public static string Outcome(this ToyHost host, string text, WayIn way)
    {
        var parts = new List<string>();
        try
        {
            foreach (object? form in host.Forms(text, way))
                parts.Add(host.Print(form));
        }
        catch (LispException failure)
        {
            parts.Add(failure.Diagnostic.Brief());
        }

        return string.Join(' ', parts);
    }

    private static IEnumerable<object?> Forms(ToyHost host, ICharacterSource port)
    {
        while (host.TryRead(port, out object? form))
            yield return form;
    }

    private static IEnumerable<object?> Forms(HostReader<object?> reader)
    {
        using (reader)
        {
            while (reader.TryRead(out object? form))
                yield return form;
        }
    }
}
