using System.Text;

namespace Lisp.Teaching;

/// <summary>
/// Tells how a form was read: the syntax type of each character, the handler that was called, and what that gave. It
/// follows the form's syntax tree, so it tells what the reader really did.
/// </summary>
internal sealed class ReadingSteps
{
    private const int MaxSteps = 300;
    private const int MaxItems = 1000;

    // How many characters of the form a slide shows on each side of its step.
    private const int Context = 400;

    private readonly List<Step> _steps = [];
    private readonly SyntaxNode _form;
    private readonly Readtable _table;
    private readonly Machine _machine;

    /// <summary>Must be made before the form is run, since that may change the table.</summary>
    public ReadingSteps(SyntaxNode form, Machine machine)
    {
        _form = form;
        _machine = machine;
        _table = machine.Reading.Current ?? machine.Reading.Options.Readtable;
        Visit(form);
    }

    /// <summary>Whether one of the handlers is a function of the program's.</summary>
    public bool UsesOwnHandler { get; private set; }

    /// <summary>
    /// The steps for a whole text. If it may change its reader, each form is run before the next is read.
    /// </summary>
    public static List<Section> Of(string text, ReaderOptions options, Machine machine)
    {
        using var reader = new LispReader(text, options);
        bool runs = Reading.MayBeChangedBy(text);
        var sections = new List<Section>();
        foreach ((int index, SyntaxNode item) in machine.Reading.Items(reader).Index())
        {
            RefuseTooMany(item, index);
            sections.AddRange(new ReadingSteps(item, machine).Sections());
            try
            {
                if (runs && item.Datum is { } form)
                    machine.Run(form, item);
            }
            catch (LispException failure)
            {
                sections.Add(new Paragraph($"It could not be run: {Prose.Clean(failure.Diagnostic.Message)}."));
            }
        }

        return sections;
    }

    /// <summary>Ends the reading of a text at the first form or comment that is too many to show.</summary>
    public static void RefuseTooMany(SyntaxNode item, int index)
    {
        if (index == MaxItems)
            throw new LispException(item.Place(Problems.TooManyForms(MaxItems)));
    }

    public IEnumerable<Section> Sections()
    {
        Step[] steps = [.. _steps.Take(MaxSteps)];
        yield return new Heading(2, $"How {Prose.Brief(_form.Text)} is read");
        Slide[] slides = Array.ConvertAll(steps, step => new Slide(
            step.Shown,
            step.Types,
            step.Sentence,
            Source: "",
            [new Listing(_ => Marked(step))]
        ));
        string[][] rows = Array.ConvertAll(steps, step => new[] { step.Shown, step.Types, step.Sentence });
        yield return new Stepper(Title: null, slides, [new Table(["text", "syntax type", "what happens"], rows)]);
        if (_steps.Count > MaxSteps)
            yield return new Paragraph($"Only the first {MaxSteps} steps are shown.");
    }

    private static string NameOf(SyntaxType type) =>
        type switch
        {
            SyntaxType.TerminatingMacro => "terminating macro",
            SyntaxType.NonTerminatingMacro => "non-terminating macro",
            SyntaxType.SingleEscape => "single escape",
            SyntaxType.MultipleEscape => "multiple escape",
            _ => type.ToString().ToLowerInvariant(),
        };

    private void Visit(SyntaxNode node)
    {
        if (_steps.Count > MaxSteps)
            return;
        Rune.DecodeFromUtf16(node.TextSpan, out Rune first, out _);
        if (node.Kind == SyntaxKind.Whitespace)
            Add(node.StartOffset, node.Text, "It is passed over.");
        else if (_table.GetSyntaxType(first) is SyntaxType.TerminatingMacro or SyntaxType.NonTerminatingMacro)
            VisitMacro(node, first);
        else
            Add(node.StartOffset, node.Text, $"A token, which gives {Value(node)}.");
    }

    private void VisitMacro(SyntaxNode node, Rune first)
    {
        (string opener, Delegate? handler) = HandlerOf(node.TextSpan, first);
        string name = $"the standard handler of {Prose.Brief(opener)}";
        if (handler is not null && _machine.Reading.Functions.TryGetValue(handler, out Datum? function))
        {
            UsesOwnHandler = true;
            string own = function is HostObject(Operator named)
                ? named.Name.ToLowerInvariant()
                : _machine.Show(function);
            name = $"the program's {Prose.Brief(own)}";
        }

        Add(node.StartOffset, opener, $"The reader calls {name}.");
        foreach (SyntaxNode part in node.Children.DefaultIfEmpty(node))
        {
            int taken = part.StartOffset == node.StartOffset ? opener.Length : 0;
            if (part != node && part.Kind != SyntaxKind.Punctuation)
                Visit(part);
            else if (part.TextSpan.Length > taken)
                Add(
                    part.StartOffset + taken,
                    part.Text[taken..],
                    $"The handler of {Prose.Brief(opener)} takes this itself."
                );
        }

        _steps.Add(
            new Step(
                node.StartOffset,
                node.EndOffset,
                Prose.Brief(node.Text),
                "",
                $"The handler of {Prose.Brief(opener)} gives {Value(node)}."
            )
        );
    }

    /// <summary>
    /// The characters that choose a handler: one, or for a dispatch macro a number and another as well.
    /// </summary>
    private (string Opener, Delegate? Handler) HandlerOf(ReadOnlySpan<char> text, Rune first)
    {
        int length = first.Utf16SequenceLength;
        int digits = text[length..].IndexOfAnyExceptInRange('0', '9');
        if (!_table.IsDispatchMacroCharacter(first) || digits < 0)
            return (first.ToString(), _table.GetMacroCharacter(first));
        Rune.DecodeFromUtf16(text[(length + digits)..], out Rune second, out int more);
        return (text[..(length + digits + more)].ToString(), _table.GetDispatchMacroCharacter(first, second));
    }

    private string Value(SyntaxNode node) =>
        node.Datum switch
        {
            null => "nothing",
            LispSymbol { IsNil: false } symbol => $"the symbol {Prose.Brief(_machine.Show(symbol))}",
            LispInteger number => $"the integer {Prose.Brief(_machine.Show(number))}",
            LispString text => $"the string {Prose.Brief(_machine.Show(text))}",
            Cons list => $"the list {Prose.Brief(_machine.Show(list))}",
            var other => Prose.Brief(_machine.Show(other)),
        };

    private void Add(long start, string text, string sentence)
    {
        IGrouping<SyntaxType, Rune>[] types =
        [
            .. text.EnumerateRunes().Distinct().GroupBy(c => _table.GetSyntaxType(c)),
        ];
        string shown = Prose.Brief(text);
        if (string.IsNullOrWhiteSpace(text))
            shown = text.Contains('\n', StringComparison.Ordinal) ? "newline" : "space";
        _steps.Add(new Step(start, start + text.Length, shown, string.Join(", ", types.Select(Describe)), sentence));

        // Where a text has several types, each is followed by its characters.
        string Describe(IGrouping<SyntaxType, Rune> type)
        {
            if (types.Length == 1 || type.Key == SyntaxType.Whitespace)
                return NameOf(type.Key);
            return $"{NameOf(type.Key)} {Prose.Brief(string.Concat(type))}";
        }
    }

    /// <summary>The form's text near a step, with the step's characters marked.</summary>
    private string Marked(Step step)
    {
        ReadOnlySpan<char> text = _form.TextSpan;
        int start = (int)(step.Start - _form.StartOffset);
        int end = Math.Min((int)(step.End - _form.StartOffset), start + Context);
        return $"{text[Math.Max(start - Context, 0)..start]}{ExpansionStep.MarkStart}{text[start..end]}"
            + $"{ExpansionStep.MarkEnd}{text[end..Math.Min(end + Context, text.Length)]}";
    }

    private sealed record Step(long Start, long End, string Shown, string Types, string Sentence);
}
