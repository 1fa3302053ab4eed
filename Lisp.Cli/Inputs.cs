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
            foreach (string word in result.Tokens.Select(token => token.Value))
            {
                if (word.Length == 0)
                    result.AddError("A file name is empty.");
                else if (word is ['-', _, ..] && !Path.Exists(word))
                    result.AddError($"Unrecognized option '{word}'.");
            }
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
                words[i + 1] = Shield + words[i + 1];
        }

        return words;
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(_files);
        Option[] options = [_texts, _dialect, _features, _macros, _floatFormat, _encoding, _keepLineEnds];
        foreach (Option option in options)
            command.Options.Add(option);
    }

    public Job JobOf(ParseResult parsed, Terminal terminal, bool takesFolders)
    {
        List<Source> sources = FileArguments.SourcesFor(parsed.GetValue(_files) ?? [], takesFolders, terminal);
        foreach (string text in parsed.GetValue(_texts) ?? [])
            sources.Add(Source.OfText(text is [Shield, ..] ? text[1..] : text));

        Dialect? dialect = parsed.GetValue(_dialect) is { } name ? Dialect.Find(name) : null;
        return new Job(terminal, [.. sources], dialect, parsed.GetValue(_macros) ?? [], OptionsOf(parsed));
    }

    private ReaderOptions OptionsOf(ParseResult parsed)
    {
        // With no features named, the others are not known to be absent, and expand does not settle them.
        string[] lists = parsed.GetValue(_features) ?? [];
        string[] features = lists.Length == 0 ? [] : [.. StandardFeatures, .. lists.SelectMany(FeaturesIn)];
        bool readsDoubles = parsed.GetValue(_floatFormat) == "double";
        return new ReaderOptions
        {
            Features = features,
            TestFeature = feature => IsStandardFeature(feature) ? true : null,
            Encoding = parsed.GetValue(_encoding) is { } encoding ? SourceText.FindEncoding(encoding) : null,
            DefaultFloatFormat = readsDoubles ? FloatFormat.DoubleFloat : FloatFormat.SingleFloat,
            KeepLineEnds = parsed.GetValue(_keepLineEnds),
            ReadEval = ReadTimeEval.Keep,
            AllowPackagePrefixedForms = true,
        };
    }

    private static bool IsStandardFeature(Datum feature) =>
        feature is LispSymbol { IsInterned: true, Package: null or "KEYWORD" } name
        && StandardFeatures.Contains(name.Name, StringComparer.OrdinalIgnoreCase);

    private static IEnumerable<string> FeaturesIn(string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(feature => feature.TrimStart(':'));
}

/// <summary>The arguments are each well-formed, but make no sense together.</summary>
internal sealed class UsageException(string message) : Exception(message);
