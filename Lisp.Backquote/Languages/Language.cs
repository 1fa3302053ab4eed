namespace Lisp.Backquote;

/// <summary>What the programs of a family of dialects look like. Each family has a folder beside this file.</summary>
/// <param name="CanBeSplit">Whether a form bears only on those after it, so that a file can be read in parts.</param>
/// <param name="FindTemplates">Studies a program's forms. It gets their text too, if they came with one.</param>
/// <param name="StartFile">Starts to follow a file, given its first part and what is known of packages.</param>
internal sealed record Language(
    bool CanBeSplit,
    Func<Expander, ExpansionStyle, Datum[], SourcePart?, ProgramTemplates> FindTemplates,
    Func<SourcePart, Packages, FileState> StartFile
)
{
    public static readonly Language CommonLisp = new(
        CanBeSplit: true,
        (expander, style, _, _) => new CommonLispTemplates(expander, style),
        (first, packages) => new CommonLispFile(first, packages)
    );

    public static readonly Language Scheme = new(
        CanBeSplit: false,
        (expander, style, forms, source) => new SchemeTemplates(expander, style, forms, source),
        (first, _) => new SchemeFile(first)
    );

    public static readonly Language Emacs = new(
        CanBeSplit: false,
        (expander, style, forms, _) => new EmacsTemplates(expander, style, forms),
        (first, _) => new FileState(first)
    );

    /// <summary>A user's own dialect belongs to the family whose kind of backquote it has.</summary>
    public static Language Of(Dialect dialect) =>
        dialect.Quasiquote switch
        {
            { CountsLevels: false } => CommonLisp,
            { Names.Backquote.Name: "`" } => Emacs,
            _ => Scheme,
        };
}
