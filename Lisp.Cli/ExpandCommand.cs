using Lisp.Backquote;

namespace Lisp.Cli;

internal sealed class ExpandCommand(ExpansionStyle style, bool useNconc, bool qualify)
{
    public void Run(Job job, bool inPlace)
    {
        if (inPlace && job.Sources.Any(source => source.Path is null))
            throw new UsageException("--in-place needs files to replace.");

        job.ForEachText((source, text, options) =>
        {
            SourceExpansion result = LispSource.Expand(text.Text, options, style, ExpanderFor(options));
            job.Terminal.Report(result.Diagnostics);
            if (result.HasErrors)
                return;

            // A file is copied exactly. Text that was typed gets the newline that a prompt expects.
            bool addsNewline = !inPlace && (source.IsArgument || job.Terminal.OutputIsTerminal || job.Sources.Length > 1) && result.Text is [.., not ('\n' or '\r')];
            byte[] bytes = text.Encode(addsNewline ? $"{result.Text}\n" : result.Text);
            if (!inPlace)
                job.Terminal.Bytes.Write(bytes, 0, bytes.Length);
            else if (result.Text != text.Text)
                Replace(source.Path!, bytes);
        });
    }

    /// <summary>Writes a new file beside the old one and renames it, so that the file is never seen half written.</summary>
    private static void Replace(string path, byte[] bytes)
    {
        var file = new FileInfo(File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path);
        if (file.IsReadOnly)
            throw new IOException("it is read-only");
        if (file.Length == 0)
            throw new IOException("it is no regular file");

        string temporary = Path.Combine(file.DirectoryName!, $".lispkit-{Path.GetRandomFileName()}");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                if (!OperatingSystem.IsWindows())
                    File.SetUnixFileMode(stream.SafeFileHandle, file.UnixFileMode);
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private Expander ExpanderFor(ReaderOptions options)
    {
        var expander = new Expander(options.Dialect) { UseNconc = useNconc };
        return qualify && options.Readtable.Tokens.Colons == ColonSyntax.PackageMarker
            ? expander with { Constructors = expander.Constructors.Map(name => SymbolTable.Shared.Intern(((LispSymbol)name).Name, "CL")) }
            : expander;
    }
}
