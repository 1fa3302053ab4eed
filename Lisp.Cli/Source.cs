using System.Text;
using Lisp.Backquote;

namespace Lisp.Cli;

/// <summary>An input that is ready to be read.</summary>
internal sealed record Opened(Stream Stream, ReaderOptions Options, DialectAdvice Advice)
{
    public SourceText Load() => SourceText.Load(Stream, Options.Encoding);
}

/// <summary>One input of a command: a file, standard input, or the text of <c>-e</c>.</summary>
internal sealed record Source(string Name, string? Path, Func<Stream> Open)
{
    /// <summary>Why a folder is refused by a command that takes only files.</summary>
    public const string NotAFile = "it is a folder; name its files with a pattern, such as 'src/**/*.lisp'";

    private const int HeadLength = 4096;
    private const int LongestEvidence = 16 << 20;

    public bool IsArgument { get; init; }

    public static Source OfFile(string path) =>
        new(path, path, () =>
            FolderWalk.IsFolder(path) ? throw new IOException(NotAFile) : OpenFile(FileStatus.Resolve(path))
        );

    /// <summary>Opens a file without a buffer, and without keeping an editor from saving it.</summary>
    public static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);

    public static Source Failing(string path, Exception failure) => new(path, path, () => throw failure);

    public static Source OfText(string text) =>
        new("-e", null, () => new MemoryStream(Encoding.UTF8.GetBytes(text))) { IsArgument = true };

    public static Source OfStandardInput(Terminal terminal) =>
        new("<stdin>", null, () => new ReplayStream(default, terminal.Input, terminal.Out.Flush));

    /// <summary>Opens the input, settles its dialect, and hands it over.</summary>
    /// <returns>The error that ended the work, if any.</returns>
    public Diagnostic? Use(Job job, Action<Opened> work) => Guard(() => Settle(job, work));

    private void Settle(Job job, Action<Opened> work)
    {
        ReaderOptions options = job.Options;
        using Stream stream = Open();
        options = options with { SourceName = Name, Encoding = IsArgument ? Encoding.UTF8 : options.Encoding };
        (byte[] head, bool isAll) = ReadHead(stream);
        string text = SourceText.Load(new MemoryStream(head), options.Encoding).Text;
        DialectChoice? choice = job.Dialect is null ? DialectChoice.Of(text, Path) : null;

        // Emacs keeps tables in strings of control characters. It takes a CRLF for a line end only if every line has
        // one.
        bool isEmacs = (choice?.Dialect ?? job.Dialect)?.Name == "elisp";
        if (isEmacs && text.AsSpan().Count('\n') > text.AsSpan().Count("\r\n"))
            options = options with { KeepLineEnds = true };
        if (LooksBinary(text) && !(isEmacs && text.StartsWith(';')))
            throw new LispException(
                new Diagnostic(
                    DiagnosticCodes.BinaryFile,
                    "this is a binary file, or UTF-16 without a byte-order mark, which --encoding can name"
                )
                {
                    Span = new(new(0, 1, 1), new(0, 1, 1)),
                }
            );

        if (job.Dialect is null && DialectChoice.FindOtherLisp(text, Path) is { } otherLisp)
            throw new LispException(otherLisp);

        // Which Scheme a file is in may show anywhere in it.
        var whole = new Lazy<string?>(() =>
            isAll ? text
            : stream.CanSeek && stream.Length <= LongestEvidence ? Reread(stream, options.Encoding)
            : null
        );

        if (choice is { IsSettled: false } && !isAll && whole.Value is { } all)
            choice = DialectChoice.Of(all, Path);
        bool isSettled = job.Dialect is not null || choice?.IsSettled == true;
        options = options with { IsDialectGuessed = job.Dialect is null && choice is null or { IsGuess: true } };
        choice ??= new(job.Dialect ?? Dialect.CommonLisp, "nothing names another dialect");

        if (stream.CanSeek)
            stream.Position = 0;
        var opened = new Opened(
            stream.CanSeek ? stream : new ReplayStream(head, isAll ? null : stream, () => { }),
            job.OptionsFor(choice.Dialect, options),
            new DialectAdvice(choice, dialect => job.OptionsFor(dialect, options), () => isSettled ? null : whole.Value)
        );
        try
        {
            work(opened);
        }
        catch (LispException failure)
        {
            throw new LispException(opened.Advice.Amend([failure.Diagnostic])[0]);
        }
    }

    /// <summary>Does some work on this input, and gives the error that ended it, if any.</summary>
    public Diagnostic? Guard(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (LispException failure)
        {
            return failure.Diagnostic with { SourceName = failure.Diagnostic.SourceName ?? Name };
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string why = failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file",
                UnauthorizedAccessException => "permission is denied",
                _ => failure.Message,
            };
            return new Diagnostic(DiagnosticCodes.UnusableFile, $"cannot use this file: {why}") { SourceName = Name };
        }
    }

    private static string Reread(Stream stream, Encoding? encoding)
    {
        stream.Position = 0;
        return SourceText.Load(stream, encoding).Text;
    }

    /// <summary>
    /// Reads enough to see past the leading comments, but does not wait for more once a form has begun.
    /// </summary>
    private static (byte[] Head, bool IsAll) ReadHead(Stream stream)
    {
        var head = new byte[HeadLength];
        int length = 0;
        int count;
        do length += count = stream.Read(head, length, head.Length - length);
        while (
            count > 0
            && length < head.Length
            && !Encoding.Latin1.GetString(head, 0, length).Split('\n', '\r').SkipLast(1).Any(IsCode)
            && !head.AsSpan(0, length).EndsWith(")"u8)
        );
        return (head[..length], count == 0);

        static bool IsCode(string line) => line.TrimStart(' ', '\t', '\0') is not ([] or [';', ..] or ['#', '!', ..]);
    }

    // A string may hold a NUL, but text does not have many control characters.
    private static bool LooksBinary(string head) =>
        head.Contains('\0', StringComparison.Ordinal)
        && head.Count(c => c < ' ' && c is not ('\t' or '\n' or '\f' or '\r')) >= Math.Max(3, head.Length / 20);
}
