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

    // The longest file that is searched for signs of its dialect.
    private const int LongestEvidence = 16 << 20;

    public bool IsArgument { get; init; }

    private static Diagnostic BinaryFile =>
        new(
            DiagnosticCodes.BinaryFile,
            "this is a binary file, or UTF-16 without a byte-order mark, which --encoding can name"
        )
        {
            Span = new(new(0, 1, 1), new(0, 1, 1)),
        };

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
        using Stream stream = Open();
        Encoding? encoding = IsArgument ? Encoding.UTF8 : job.Options.Encoding;
        var head = Head.Read(stream, encoding);
        if (head.LooksBinary)
            throw new LispException(BinaryFile);
        if (job.Dialect is null && DialectChoice.FindOtherLisp(head.Text, Path) is { } otherLisp)
            throw new LispException(otherLisp);

        var whole = new Lazy<string?>(() => WholeText(stream, head, encoding));
        DialectChoice? detected = job.Dialect is null ? Detect(head, whole) : null;
        DialectChoice choice = detected ?? new(job.Dialect ?? Dialect.CommonLisp, "nothing names another dialect");
        bool isSettled = job.Dialect is not null || detected is { IsSettled: true };
        ReaderOptions options = job.Options with
        {
            SourceName = Name,
            Encoding = encoding,
            KeepLineEnds = job.Options.KeepLineEnds || choice.Dialect.KeepsLineEndsOf(head.Text),
            IsDialectGuessed = job.Dialect is null && detected is null or { IsGuess: true },
        };

        var advice = new DialectAdvice(
            choice,
            dialect => job.OptionsFor(dialect, options),
            () => isSettled ? null : whole.Value
        );
        var opened = new Opened(FromStart(stream, head), job.OptionsFor(choice.Dialect, options), advice);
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

    /// <summary>The text of a whole input, unless that is too long or cannot be read twice.</summary>
    private static string? WholeText(Stream stream, Head head, Encoding? encoding)
    {
        if (head.IsAll)
            return head.Text;
        if (!stream.CanSeek || stream.Length > LongestEvidence)
            return null;

        stream.Position = 0;
        return SourceText.Load(stream, encoding).Text;
    }

    private static Stream FromStart(Stream stream, Head head)
    {
        if (!stream.CanSeek)
            return new ReplayStream(head.Bytes, head.IsAll ? null : stream, () => { });

        stream.Position = 0;
        return stream;
    }

    private DialectChoice? Detect(Head head, Lazy<string?> whole)
    {
        DialectChoice? choice = DialectChoice.Of(head.Text, Path);

        // Which Scheme a file is in may show anywhere in it.
        bool wantsMore = choice is { IsSettled: false } && !head.IsAll;
        return wantsMore && whole.Value is { } text ? DialectChoice.Of(text, Path) : choice;
    }
}
