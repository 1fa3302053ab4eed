namespace Lisp.Teaching;

/// <summary>How a program is read while it runs. Its reader macros are handlers in a real readtable.</summary>
internal sealed class Reading(Machine machine)
{
    private static readonly string[] Changers = ["macro-character", "set-syntax-from-char", "readtable"];

    private Readtable? _ownTable;

    /// <summary>The options that the program came with.</summary>
    public ReaderOptions Options
    {
        get => field ??= machine.Dialect;
        private set;
    }

    /// <summary>The first value of <c>*readtable*</c>. It is made when the program asks for it.</summary>
    public Readtable OwnTable => _ownTable ??= Options.Readtable.Copy();

    /// <summary>The value of <c>*readtable*</c>, unless the program has never asked for that.</summary>
    public Readtable? Current =>
        (machine.Globals[machine.Dialect.Intern("*readtable*")] as HostObject)?.Value as Readtable ?? _ownTable;

    /// <summary>The program's function behind each handler that it has set.</summary>
    public Dictionary<Delegate, Datum> Functions { get; } = [];

    /// <summary>Whether a program's text names one of the functions that change the reader.</summary>
    public static bool MayBeChangedBy(string text) =>
        Changers.Any(name => text.Contains(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The forms of a text, and its comments. Each is read when it is asked for, as the program has left the readtable
    /// by then.
    /// </summary>
    public IEnumerable<SyntaxNode> Items(LispReader reader)
    {
        Options = reader.Options;
        while (true)
        {
            reader.Options = InForce(reader.Options);
            SyntaxNode? node = machine.Start(() => reader.TryReadSyntax(out SyntaxNode? next) ? next : null);
            if (node is null)
                yield break;
            if (AsksForDynamicBinding(node))
                throw new LispException(node.PlaceAtSubject(Problems.NotImplemented("lexical-binding: nil")));
            if (node.Kind != SyntaxKind.Whitespace)
                yield return node;
        }
    }

    public IEnumerable<SyntaxNode> Forms(LispReader reader) => Items(reader).Where(node => node.Datum is not null);

    /// <summary>
    /// A reader's options, changed so that it reads with the program's readtable, package and values.
    /// </summary>
    public ReaderOptions InForce(ReaderOptions options)
    {
        if (options.ReadEval == ReadTimeEval.Keep)
            options = options with { ReadEval = form => machine.Evaluate(form, machine.Globals) };
        if (machine.IsCommonLisp && options.ResolveSymbol is null)
            options = options with { ResolveSymbol = machine.Packages.Resolve };
        return Current is { } table && table != options.Readtable ? options with { Readtable = table } : options;
    }

    private bool AsksForDynamicBinding(SyntaxNode node) =>
        machine.IsEmacs
        && node is { Datum: null, StartOffset: 0 }
        && node.Text.Contains("lexical-binding: nil", StringComparison.Ordinal);
}
