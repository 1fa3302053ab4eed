using System.Text;

namespace Lisp.Backquote;

/// <summary>A form after a <c>#+</c> or <c>#-</c> that is left for the running Lisp to decide.</summary>
internal sealed record Conditional(string Test, Datum Form) : IHostContainer
{
    public IReadOnlyList<Datum> Items => [Form];

    public Datum Constructor => LispSymbol.Nil;

    public (string Open, string Close) Delimiters => ($"{Test} ", "");

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => this with { Form = items[0] };
}

/// <summary>
/// Reads text again so that a <c>#+</c> or <c>#-</c> which cannot be decided here is kept, with its form.
/// </summary>
internal sealed class Conditionals(ReaderOptions options)
{
    private Readtable? _forTemplates;
    private Readtable? _forEffects;

    /// <summary>Whether the options name the features, and the file has not changed them.</summary>
    public bool KnowsFeatures { get; set; } = options.Features.Count > 0;

    /// <summary>The code of a template, with its marks for any number of forms turned back into conditionals.</summary>
    public static Datum Restore(Datum code) =>
        code.Rewrite(part =>
            part is Comma { Operand: HostObject(Conditional) conditional }
                ? conditional.WithParts([Restore(conditional.Parts[0])])
                : null
        );

    public bool IsOpen(SyntaxNode node) =>
        node.IsConditional() && !Decides(node.Children.FirstOrDefault(child => child.Datum is not null)?.Datum);

    /// <summary>Whether a node is an open conditional, or one was read inside it.</summary>
    public bool AnyIsOpen(SyntaxNode node) =>
        node.MayHaveConditional() && node.Read(SyntaxNodeExtensions.MayHaveConditional).Any(IsOpen);

    /// <summary>
    /// Options under which an open conditional inside a backquote reads as a place for any number of forms.
    /// </summary>
    public ReaderOptions ForTemplates()
    {
        _forTemplates ??= TableThatKeeps(
            (reader, _) => reader.BackquoteDepth > 0,
            (reader, test, form) => Lift(test, form, reader.BackquoteDepth)
        );
        return options with { Readtable = _forTemplates };
    }

    /// <summary>Options under which an open conditional reads as its form.</summary>
    public ReaderOptions ForEffects()
    {
        _forEffects ??= TableThatKeeps((_, feature) => !NeverHolds(feature), (_, _, form) => form);
        return options with { Readtable = _forEffects };
    }

    /// <summary>
    /// A conditional leaves one form or none, just as the <c>,@x</c> of <c>,,@x</c> leaves any number. So <c>#+f a</c>
    /// is read as <c>,,@[#+f `a]</c>, and the expander keeps it where that does no harm.
    /// </summary>
    private static Datum Lift(string test, Datum form, int depth)
    {
        var marks = new Stack<BackquoteMark>();
        for (; depth > 0; depth--)
        {
            marks.Push(form is Comma { Splices: true } ? BackquoteMark.CommaAt : BackquoteMark.Comma);
            form = (form as Comma)?.Operand ?? new Backquoted(form);
        }

        Datum lifted = new Comma(new HostObject(new Conditional(test, form)), BackquoteMark.CommaAt);
        foreach (BackquoteMark mark in marks)
            lifted = new Comma(lifted, mark);
        return lifted;
    }

    // These are the ways to comment a form out.
    private static bool NeverHolds(Datum feature) =>
        feature.IsNil || feature is Cons(LispSymbol("OR"), { IsNil: true });

    private bool Decides(Datum? feature) => KnowsFeatures && (feature is null || IsStandard(feature));

    /// <summary>Whether a feature expression has only names, <c>and</c>, <c>or</c> and <c>not</c>.</summary>
    private static bool IsStandard(Datum feature)
    {
        if (feature is LispSymbol)
            return true;

        Datum[] parts = [.. feature.DescendantsAndSelf()];
        if (!Array.TrueForAll(parts, part => part is LispSymbol or Cons))
            return false;

        IEnumerable<Datum> tests = parts.OfType<Cons>().Select(cell => cell.Car).Append(feature);
        return tests.OfType<Cons>().All(test => IsStandardOperator(test.Car));
    }

    private static bool IsStandardOperator(Datum head) =>
        head is LispSymbol symbol && symbol.Name.ToUpperInvariant() is "AND" or "OR" or "NOT";

    /// <param name="keeps">Whether to keep a conditional on a feature that is not decided.</param>
    /// <param name="make">What it then reads as, given the text of its test and its form.</param>
    private Readtable TableThatKeeps(Func<LispReader, Datum, bool> keeps, Func<LispReader, string, Datum, Datum> make)
    {
        Readtable table = options.Readtable.Copy();
        table.SetDispatchMacroCharacter('#', '+', Read);
        table.SetDispatchMacroCharacter('#', '-', Read);
        return table;

        Datum? Read(LispReader reader, Rune sign, int? argument)
        {
            long start = reader.Offset;
            Datum feature = reader.Read(suppress: false);
            if (!reader.IsSuppressed && !Decides(feature) && keeps(reader, feature))
            {
                string test = reader.GetText(reader.MacroStart).ToString();
                return make(reader, test, reader.Read());
            }

            reader.Rewind(start);
            DispatchHandler standard = options.Readtable.GetDispatchMacroCharacter('#', (char)sign.Value)!;
            return standard(reader, sign, argument);
        }
    }
}
