namespace Lisp.Backquote;

/// <summary>A place in a template that takes a value.</summary>
public sealed class Hole
{
    private static readonly Lazy<Readtable> Inverting = new(() =>
    {
        Readtable table = Readtable.CommonLisp.Copy();
        table.Case = ReadtableCase.Invert;
        return table.Freeze();
    });

    private readonly Datum _comma;
    private readonly SyntaxNode? _node;
    private readonly Expander _expander;

    internal Hole(Datum operand, BackquoteMark mark, Datum comma, SyntaxNode? node, Expander expander)
    {
        Operand = operand;
        Mark = mark;
        _comma = comma;
        _node = node;
        _expander = expander;
        if (operand is LispSymbol { IsNil: false, Package: null } symbol)
        {
            // A reader that upcases has made BODY of body. Inverting the case gives that back.
            bool wasUpcased = expander.Dialect.Readtable.Case == ReadtableCase.Upcase;
            Name = string.Intern(wasUpcased ? Inverting.Value.ConvertCase(symbol.Name) : symbol.Name);
        }
    }

    /// <summary>
    /// The operand's name as one would type it, so <c>body</c> for <c>,@body</c>. Null if the operand is no plain
    /// symbol.
    /// </summary>
    public string? Name { get; }

    /// <summary>The form after the comma.</summary>
    public Datum Operand { get; }

    /// <summary>
    /// Which comma it is. A last splice that the dialect takes as the list's tail counts as a plain comma.
    /// </summary>
    public BackquoteMark Mark { get; }

    /// <summary>Where it stands in the template's text. The default value, if the template came as a datum.</summary>
    public SourceSpan Span => _node?.Span ?? default;

    /// <summary>The hole as it is written.</summary>
    public override string ToString() =>
        _node is null ? LispPrinter.Abridge(_comma, _expander.Dialect) : TerminalText.Shorten(_node.TextSpan);

    /// <summary>How names compare. Letter case counts only where the readtable's does.</summary>
    internal StringComparer Names =>
        _expander.Dialect.Readtable.Case is ReadtableCase.Upcase or ReadtableCase.Downcase
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    internal bool IsNamed(string name) => Names.Equals(name, Name);

    internal LispException Fail(Func<string, Diagnostic> problem) =>
        _node is null ? problem(ToString()).At(_comma) : new(_node.Place(problem(ToString())));

    /// <summary>What this hole splices for a value that is no proper list.</summary>
    /// <exception cref="LispException">The dialect splices no such value.</exception>
    internal IReadOnlyList<Datum> ElementsOfOther(Datum value) =>
        Sequences.ElementsOf(value, _expander) ?? throw NotAList(value);

    internal LispException NotAList(Datum value) =>
        Fail(hole => Problems.NotAList(hole, LispPrinter.Abridge(value, _expander.Dialect)));
}
