namespace Lisp.Backquote;

/// <summary>A top-level form that may have a mistake.</summary>
/// <param name="Form">Its text.</param>
/// <param name="Allowed">The codes that the comments before it and at its end allow.</param>
/// <param name="EndLine">Its last line.</param>
internal sealed record Suspect(FormText Form, string Allowed, long EndLine);

/// <summary>
/// The first pass of <c>lint</c> over a file. It notes what the file defines and calls, and keeps the forms with a
/// macro or a template, to be judged once every file has been studied.
/// </summary>
internal sealed class FileStudy
{
    private const int DeepestForm = 1000;

    private readonly List<Suspect> _suspects = [];

    // The codes that the comments since the last form allow.
    private string _allowed = "";

    /// <param name="reader">The file, opened with <see cref="Forgiving"/> options.</param>
    public FileStudy(LispReader reader)
    {
        Dialect = reader.Options.DialectInForce;
        Language = Language.Of(Dialect);
        Definitions = new ProjectIndex(Language.Operators);
        var marks = new Marks(new Expander(Dialect));
        var finder = new DefinitionFinder(Language.Operators, marks, reader.Options.SourceName);
        while (reader.PeekChar(skipWhitespace: true) is not null && ReadItem(reader, finder)) { }
    }

    public Dialect Dialect { get; }

    public Language Language { get; }

    public ProjectIndex Definitions { get; }

    public IReadOnlyList<Suspect> Suspects => _suspects;

    /// <summary>A warning for each form that may have a mistake, and is too deep or too large to be judged.</summary>
    public List<Diagnostic> PassedOver { get; } = [];

    /// <summary>Options under which as much as possible of a file is read.</summary>
    public static ReaderOptions Forgiving(ReaderOptions? given)
    {
        ReaderOptions options = (given ?? new()) with
        {
            Recover = true,
            AllowUnknownFeatureTests = true,
            ReadEval = ReadTimeEval.Keep,
            PreserveWhitespace = true,
        };
        bool isCommonLisp = options.Dialect.Family == LispFamily.CommonLisp;
        return isCommonLisp ? options with { Readtable = UnknownSyntax.AllowedIn(options.Readtable) } : options;
    }

    private static bool MayHaveMistake(ReadOnlySpan<char> text, Readtable table) =>
        table.GetMacroCharacter('`') is null
        || text.Contains('`')
        || text.Contains("macro", StringComparison.OrdinalIgnoreCase)
        || text.Contains("quasiquote", StringComparison.Ordinal);

    private static FormText Keep(LispReader reader, long start, ReaderOptions options) =>
        new(reader.GetText(start).ToString(), options with { Start = reader.GetPosition(start) });

    /// <summary>Reads a form or a comment. Says whether there was one.</summary>
    private bool ReadItem(LispReader reader, DefinitionFinder finder)
    {
        long start = reader.Offset;
        int problemsBefore = reader.Diagnostics.Count;
        ReaderOptions options = reader.Options;
        if (!reader.TryReadItem(out Datum? form))
            return false;

        ReadOnlySpan<char> text = reader.GetText(start);
        if (form is null)
        {
            NoteComment(text, reader, start);
            return true;
        }

        // Labels can make a form circular, or far larger than its text.
        bool isTree = TreeSize.Of(form, 2 * text.Length, DeepestForm).Fits;
        finder.In(form, mayShare: !isTree).ForEach(Definitions.Add);
        Language.AddOtherDefinitions([form], Dialect, Definitions);

        bool isWhole = reader.Diagnostics.Skip(problemsBefore).All(found => found.Severity != DiagnosticSeverity.Error);
        if (isWhole && isTree)
        {
            var kept = new Lazy<FormText>(() => Keep(reader, start, options), isThreadSafe: false);
            Definitions.Calls.Add(form, kept);
            if (MayHaveMistake(text, reader.Readtable))
                _suspects.Add(new Suspect(kept.Value, _allowed, reader.GetPosition(reader.Offset).Line));
        }
        else if (isWhole && MayHaveMistake(text, reader.Readtable) && !IsAllowed(DiagnosticCodes.TooDeep))
        {
            PassedOver.Add(Keep(reader, start, options).Read().Place(LintMessages.PassedOver(DeepestForm)));
        }

        _allowed = "";
        return true;
    }

    private bool IsAllowed(string code) => _allowed.Contains(code, StringComparison.Ordinal);

    // A comment at the end of a form's last line is about that form.
    private void NoteComment(ReadOnlySpan<char> comment, LispReader reader, long start)
    {
        string codes = AllowComments.CodesIn(comment);
        if (codes.Length > 0 && _suspects is [.., var last] && last.EndLine == reader.GetPosition(start).Line)
            _suspects[^1] = last with { Allowed = last.Allowed + codes };
        else
            _allowed += codes;
    }
}
