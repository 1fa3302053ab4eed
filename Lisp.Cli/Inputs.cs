using System.CommandLine;
using System.CommandLine.Parsing;

namespace Lisp.Cli;

/// <summary>The arguments that every command takes: what to read, and how.</summary>
internal sealed class Inputs
{
    // No argument of a process can hold a NUL.
    private const char Shield = '\0';

    // Dialect.All would build every readtable at start-up.
    public static readonly string[] DialectNames =
    [
        "cl",
        "r5rs",
        "r6rs",
        "r7rs",
        "racket",
        "gauche",
        "guile",
        "chez",
        "elisp",
    ];

    private static readonly string[] StandardFeatures = ["common-lisp", "ansi-cl"];

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "What to read, by name or with *, ? and **. With - or nothing it is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string[]> _texts = new("-e") { Description = "Read this text.", HelpName = "TEXT" };
    private readonly Option<string> _dialect = new("--dialect")
    {
        Description = "The dialect. By default the text or the extension decides, and else it is cl.",
    };
    private readonly Option<string[]> _macros = new("--macro")
    {
        Description = "Declare what a reader macro takes: '#L=form', '#_=token' or '[=list]'.",
        HelpName = "SPEC",
    };
    private readonly Option<string[]> _features = new("--features")
    {
        Description = "The features for which #+ holds.",
        HelpName = "a,b",
    };
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The encoding of input that has no byte-order mark.",
        HelpName = "NAME",
    };
    private readonly Option<string> _floatFormat = new("--float-format")
    {
        Description = "What Common Lisp reads a float without an exponent marker as. By default single.",
    };
    private readonly Option<bool> _keepLineEnds = new("--keep-line-ends")
    {
        Description = "Keep CR and CRLF inside strings, instead of reading each as a newline.",
        Arity = ArgumentArity.Zero,
    };

    public Inputs()
    {
        _dialect.AcceptOnlyFromAmong(DialectNames);
        _macros.Validators.Add(result =>
        {
            try
            {
                foreach (Token macro in result.Tokens)
                    Readtable.CommonLisp.Copy().Declare(macro.Value);
            }
            catch (FormatException wrong)
            {
                result.AddError(wrong.Message);
            }
        });
        _floatFormat.AcceptOnlyFromAmong("single", "double");
        _encoding.Validators.Add(result =>
        {
            if (result.Tokens is [var name] && SourceText.FindEncoding(name.Value) is null)
                result.AddError(
                    $"There is no encoding named '{name.Value}'. Try utf-8, utf-16le, latin-1 or windows-1252."
                );
        });
        _files.Validators.Add(result =>
        {
            foreach (
                string word in result
                    .Tokens.Select(token => token.Value)
                    .Where(word => word is [] or ['-', _, ..] && !Path.Exists(word))
            )
                result.AddError(word.Length == 0 ? "A file name is empty." : $"Unrecognized option '{word}'.");
        });
    }

    /// <summary>
    /// Keeps the parser from taking the text after <c>-e</c> for an option, as it would <c>-e:a</c> or <c>--help</c>.
    /// </summary>
    public static string[] Protect(string[] arguments)
    {
        string[] words = [.. arguments];
        for (int i = 0; i < words.Length - 1 && words[i] != "--"; i++)
        {
            if (words[i] == "-e")
                words[++i] = Shield + words[i];
        }

        return words;
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(_files);
        foreach (
            Option option in (Option[])[_texts, _dialect, _features, _macros, _floatFormat, _encoding, _keepLineEnds]
        )
            command.Options.Add(option);
    }

    public Job JobOf(ParseResult parsed, Terminal terminal, bool takesFolders) =>
        new(
            terminal,
            [
                .. FileArguments.SourcesFor(parsed.GetValue(_files) ?? [], takesFolders, terminal),
                .. (parsed.GetValue(_texts) ?? []).Select(text =>
                    Source.OfText(text is [Shield, ..] ? text[1..] : text)
                ),
            ],
            parsed.GetValue(_dialect) is { } name ? Dialect.Find(name) : null,
            parsed.GetValue(_macros) ?? [],
            new ReaderOptions
            {
                // With no features named, the others are not known to be absent, and expand does not settle them.
                Features = parsed.GetValue(_features) is [_, ..] lists
                    ? [.. StandardFeatures, .. lists.SelectMany(FeaturesIn)]
                    : [],
                TestFeature = feature =>
                    feature is LispSymbol { IsInterned: true, Package: null or "KEYWORD" } name
                    && StandardFeatures.Contains(name.Name, StringComparer.OrdinalIgnoreCase)
                        ? true
                        : null,
                Encoding = parsed.GetValue(_encoding) is { } encoding ? SourceText.FindEncoding(encoding) : null,
                DefaultFloatFormat =
                    parsed.GetValue(_floatFormat) == "double" ? FloatFormat.DoubleFloat : FloatFormat.SingleFloat,
                KeepLineEnds = parsed.GetValue(_keepLineEnds),
                ReadEval = ReadTimeEval.Keep,
                AllowPackagePrefixedForms = true,
            }
        );

    private static IEnumerable<string> FeaturesIn(string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(feature => feature.TrimStart(':'));
}

/// <summary>
/// What one run of a command has to work with. <paramref name="Named"/> are the sources on the command line.
/// </summary>
internal sealed record Job(Terminal Terminal, Source[] Named, Dialect? Dialect, string[] Macros, ReaderOptions Options)
{
    public Source[] Sources => Named.Length > 0 ? Named : [Source.OfStandardInput(Terminal)];

    /// <summary>Works on each source in turn. An error ends the work on that one alone.</summary>
    public void ForEach(Action<Source, Opened> work)
    {
        foreach (Source source in Sources)
            Use(source, input => work(source, input));
    }

    public void ForEachText(Action<SourceText, ReaderOptions> work) =>
        ForEach((_, input) => work(input.Load(), input.Options));

    public void Use(Source source, Action<Opened> work)
    {
        if (source.Use(this, work) is { } error)
            Terminal.Report(error);
    }

    public ReaderOptions OptionsFor(Dialect dialect, ReaderOptions options)
    {
        if (Macros.Length == 0)
            return options with { Dialect = dialect };
        Readtable table = dialect.Readtable.Copy();
        Array.ForEach(Macros, table.Declare);
        return options with { Dialect = dialect, Readtable = table.Freeze() };
    }
}

/// <summary>The arguments are each well-formed, but make no sense together.</summary>
internal sealed class UsageException(string message) : Exception(message);
