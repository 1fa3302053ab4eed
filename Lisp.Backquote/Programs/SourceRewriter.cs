using System.Text;

namespace Lisp.Backquote;

/// <summary>Copies a program's text, with the expansion of each template in its place.</summary>
internal sealed class SourceRewriter(ProgramText source)
{
    private const int Margin = 80, LeastRoom = 40, WidestMargin = 120;

    private readonly StringBuilder _output = new(source.Text.Length);
    private readonly string _newLine = FirstLineEnd(source.Text);
    private int _copied, _column;

    public List<TextEdit> Edits { get; } = [];

    public string Rewrite()
    {
        var settings = new FileSettings(source);
        foreach (SyntaxNode form in source.Forms)
        {
            var labels = new Lazy<SourceLabels>(() => new SourceLabels(form));
            source.VisitTemplates(form, template =>
            {
                string? whyLeft = settings.WhyLeft(template) ?? source.Program.WhyLeft(template.Datum!) ?? Replace(template, labels.Value);
                if (whyLeft is not null)
                    source.Add(template.Place(Mistakes.Left(whyLeft)));
                return whyLeft is not null;
            });
        }

        Write(source.Text.AsSpan(_copied));
        return _output.ToString();
    }

    private static string FirstLineEnd(ReadOnlySpan<char> text) =>
        text[Math.Max(text.IndexOfAny('\r', '\n'), 0)..] switch { ['\r', '\n', ..] => "\r\n", ['\r', ..] => "\r", _ => "\n" };

    private static bool IsConditional(SyntaxNode node) => node.Children.Count > 0 && node.TextSpan is ['#', '+' or '-', ..];

    /// <summary>A number, character, string or escaped name keeps its spelling, whose meaning may depend on settings that the program makes itself.</summary>
    private static bool KeepsSpelling(SyntaxNode node) => node.Children.Count == 0 && !SourceLabels.IsReference(node) && node.Datum switch
    {
        LispString => node.TextSpan is ['"', ..],
        LispSymbol symbol => symbol.IsInterned && node.TextSpan.ContainsAny('|', '\\'),
        LispLiteral { Kind: LiteralKind.SurrogateCharacter } or LispCharacter or LispInteger or LispRatio or LispFloat or LispComplex => true,
        _ => false,
    };

    /// <summary>Writes the text up to a template, and then its expansion. Gives the reason if it cannot.</summary>
    private string? Replace(SyntaxNode template, SourceLabels labels)
    {
        Datum expansion = source.Program.Expand(template.Datum!);
        if (labels.Any && source.Expander.Dialect.Quasiquote.CountsLevels)
            return "a datum label may make it data as well";
        Write(source.Text.AsSpan(_copied..(int)template.Start));
        _copied = (int)template.Start;
        int written = _output.Length;

        SyntaxNode[] nodes = [.. template.Descend(node => node.Kind == SyntaxKind.Datum)];
        var spellings = new Dictionary<Datum, string>(ReferenceEqualityComparer.Instance);
        foreach (SyntaxNode node in nodes.Where(KeepsSpelling))
            spellings.TryAdd(node.Datum!, node.Text);

        // Where the constructors need a prefix, so may the empty list; but a nil that was written may be the package's own.
        if (source.Expander.Constructors.List is LispSymbol { Package: { } package } && SymbolTable.IsCommonLisp(package)
            && !nodes.Any(node => node.TextSpan.Equals("nil", StringComparison.OrdinalIgnoreCase)))
        {
            spellings[LispSymbol.Nil] = "cl:nil";
        }

        Dictionary<Datum, int>? required = labels.Connect(template, spellings);
        string text = LispPrinter.Print(expansion, new PrinterOptions
        {
            Dialect = source.Options.DialectInForce,
            Case = PrintCase.Lower,

            // Racket takes no labels in a program.
            Sharing = source.Expander.Dialect.Quasiquote.CountsLevels ? Sharing.WhenNeeded : Sharing.Always,
            DefaultFloatFormat = source.Options.DefaultFloatFormat,
            Width = Math.Clamp(_column + LeastRoom, Margin, WidestMargin),
            Indent = _column,
            NewLine = _newLine,
            Spellings = spellings,
            RequiredLabels = required,
            FirstLabel = labels.FirstFree,
        });
        if (required is not { Count: 0 })
            return "other text refers to a label inside it, which its expansion has no place for";

        labels.Reserve(text);
        foreach (SyntaxNode node in nodes)
        {
            if (IsConditional(node))
                source.Add(node.Place(Mistakes.ConditionalSettled));
            else if (node.Kind == SyntaxKind.Comment || (node.Kind == SyntaxKind.Skipped && node.TextSpan is ['#', ';', ..]))
                WriteApart(node.Text, $"{_newLine}{new string(' ', Math.Min(_column, WidestMargin))}");
        }

        _copied = (int)template.End;
        bool touchesNext = _copied < source.Text.Length && text[^1] is not (')' or '"') && !source.Options.Readtable.At(source.Text[_copied]).EndsToken;
        WriteApart(text, touchesNext ? " " : "");
        Edits.Add(new TextEdit((int)template.Start, (int)(template.End - template.Start), _output.ToString(written, _output.Length - written)));
        return null;
    }

    /// <summary>A backquote ends the token before it. What replaces it might join that token, or turn a comma into a splice.</summary>
    private void WriteApart(string text, string after)
    {
        char previous = _output.Length == 0 ? ' ' : _output[^1];
        bool isEscaped = _output.Length > 1 && _output[^2] == '\\';
        if (!source.Options.Readtable.At(text[0]).EndsToken && (previous == ',' || isEscaped || !source.Options.Readtable.At(previous).EndsToken))
            Write(" ");
        Write(text);
        Write(after);
    }

    private void Write(ReadOnlySpan<char> text)
    {
        _output.Append(text);
        int lineStart = text.LastIndexOfAny('\n', '\r') + 1;
        _column = lineStart > 0 ? 0 : _column;
        for (text = text[lineStart..]; text.IndexOf('\t') is >= 0 and int tab; text = text[(tab + 1)..])
            _column = (_column + TerminalText.Width(text[..tab]) + 8) & ~7;
        _column += TerminalText.Width(text);
    }
}
