namespace Lisp.Backquote;

/// <summary>Which of the equivalent expansions is wanted.</summary>
public enum ExpansionStyle
{
    /// <summary>
    /// The same value from the fewest conses, with constant parts literal and the last splice shared.
    /// </summary>
    Simplified,

    /// <summary>The formal rules of CLHS 2.4.6, to the letter.</summary>
    Canonical,
}

/// <summary>
/// Turns backquote templates into code. It never changes its input, though a result may share parts with it.
/// Immutable and thread-safe; vary it with <c>with</c>.
/// </summary>
/// <param name="Dialect">Whose rules to follow.</param>
public sealed record Expander(Dialect Dialect)
{
    /// <summary>The expander for Common Lisp.</summary>
    public static Expander CommonLisp { get; } = new(Dialect.CommonLisp);

    /// <summary>What expansions call. The dialect's by default.</summary>
    public Constructors Constructors
    {
        get => field ?? Dialect.Constructors;
        init;
    }

    /// <summary>Whether <c>,.</c> may modify its operand. If not, it is <c>,@</c>.</summary>
    public bool UseNconc { get; init; } = true;

    /// <summary>
    /// Says that a name such as <c>unquote</c> is rebound where the template stands, and so is an ordinary symbol.
    /// </summary>
    public Func<LispSymbol, bool>? IsRebound { get; init; }

    /// <summary>
    /// Gives the value of an expression that the host knows to be constant, or null. Only a dialect that
    /// <see cref="QuasiquoteRules.FoldsConstants"/> asks; it then also folds <c>+</c>, <c>-</c> and <c>*</c> of
    /// constant integers.
    /// </summary>
    public Func<Datum, Datum?>? GetConstantValue { get; init; }

    /// <summary>
    /// How many conses and vector elements a template may have. A shared part counts each time it is used.
    /// </summary>
    public int MaxSize
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 4_000_000;

    /// <summary>How deep a template may nest.</summary>
    public int MaxDepth
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 10_000;

    /// <summary>How many parts the expansions of inner backquotes may add to the templates around them.</summary>
    public int MaxGrowth
    {
        get;
        init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 250_000;

    /// <summary>
    /// Whether a list can have a tail. If not, a mark counts only at the head of a list, a splice may be any sequence,
    /// and no list is built onto another.
    /// </summary>
    internal bool HasTails => !Dialect.Readtable.Tokens.DotIsSymbol;

    /// <inheritdoc cref="QuasiquoteRules.LastSpliceIsTail"/>
    internal bool LastSpliceIsTail => Dialect.Quasiquote.LastSpliceIsTail && HasTails;

    /// <summary>Whether a datum is a backquote form in this dialect.</summary>
    public bool IsBackquote(Datum form) => TemplateOf(form) is not null;

    /// <summary>
    /// Expands one backquote form. Common Lisp's inner backquotes are expanded first; in the Scheme family, inner
    /// quasiquotes stay data and the operands stay as they are.
    /// </summary>
    /// <exception cref="ArgumentException">The form is no backquote form. See <c>ExpandAll</c>.</exception>
    /// <exception cref="LispException">The template is malformed, circular or past a limit.</exception>
    public Datum Expand(Datum form, ExpansionStyle style = ExpansionStyle.Simplified) =>
        new Expansion(this, style, Seam.OfData, LimitsOf(form)).Expand(form);

    /// <summary>
    /// As <see cref="Expand"/>, and shows each use of a rule as it happens. Each step costs as much as a whole
    /// expansion.
    /// </summary>
    /// <param name="form">The backquote form.</param>
    /// <param name="onStep">Gets each step. It can end the work by throwing.</param>
    /// <param name="style">Whether to go on after the formal rules.</param>
    public Datum Trace(Datum form, Action<ExpansionStep> onStep, ExpansionStyle style = ExpansionStyle.Simplified)
    {
        ArgumentNullException.ThrowIfNull(onStep);
        return new Expansion(this, style, Seam.OfData, LimitsOf(form)).Expand(form, onStep);
    }

    /// <summary>
    /// Expands the backquotes in a form. Where marks read as lists, that is each one that is evaluated and is safe to
    /// expand: quoted data, macro templates, patterns, and templates whose constructors the form may rebind all stay.
    /// </summary>
    /// <exception cref="LispException">A template is malformed, or a comma stands outside any backquote.</exception>
    public Datum ExpandAll(Datum form, ExpansionStyle style = ExpansionStyle.Simplified) =>
        ExpandAll(form, out _, style);

    /// <summary>As <see cref="ExpandAll(Datum, ExpansionStyle)"/>, and says what was not safe to expand.</summary>
    /// <param name="form">The form.</param>
    /// <param name="left">
    /// A warning for each template that stays although it is no quoted data, with the reason. Its
    /// <see cref="Diagnostic.Subject"/> is that template, which <see cref="Expand"/> still takes.
    /// </param>
    /// <param name="style">Which of the equivalent expansions is wanted.</param>
    public Datum ExpandAll(
        Datum form,
        out IReadOnlyList<Diagnostic> left,
        ExpansionStyle style = ExpansionStyle.Simplified
    )
    {
        ArgumentNullException.ThrowIfNull(form);
        ProgramTemplates program = Language.Of(Dialect).FindTemplates(this, style, new WholeProgram([form]));
        if (program.Strays.FirstOrDefault(stray => stray.Severity == DiagnosticSeverity.Error) is { } error)
            throw new LispException(error);

        Datum expanded = program.ExpandAll(form);
        left = [.. program.Left.Select(one => Problems.Left(ReasonsToLeave.For(one.Value)) with { Subject = one.Key })];
        return expanded;
    }

    /// <summary>This expander for a host's own objects, to expand its templates or to evaluate them.</summary>
    /// <typeparam name="T">The host's type of Lisp object.</typeparam>
    public HostExpander<T> For<T>(LispHost<T> host) => new(this, host ?? throw new ArgumentNullException(nameof(host)));

    /// <summary>
    /// Makes a readtable expand each template as it is read, so that no backquote node reaches the host.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The table is frozen, or the dialect counts levels: there <c>'`x</c> must stay data, which a reader cannot know.
    /// </exception>
    public void InstallIn(Readtable table, ExpansionStyle style = ExpansionStyle.Simplified)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (Dialect.Quasiquote.CountsLevels)
            throw new InvalidOperationException(
                $"A quasiquote of {Dialect.Name} cannot be expanded while reading. Use ExpandAll on each form."
            );

        table.SetBackquoteHandler(BackquoteMark.Backquote, (reader, template) =>
        {
            // An inner one waits for the outermost, which holds the whole nest to its limits.
            Datum form = new Backquoted(template);
            if (reader.BackquoteDepth > 0)
                return form;
            reader.GetFormState<LastExpansion>().End = reader.Offset;
            return Expand(reader.Inspect(form), style);
        });
        if (table.GetBackquoteHandler(BackquoteMark.CommaDot) is not { } destructive)
            return;
        if (table.GetBackquoteHandler(BackquoteMark.CommaAt) is not { } copying)
            return;

        table.SetBackquoteHandler(BackquoteMark.CommaDot, (reader, operand) =>
        {
            bool operandWasTemplate = reader.Offset == reader.GetFormState<LastExpansion>().End;
            return operandWasTemplate ? copying(reader, operand) : destructive(reader, operand);
        });
    }

    /// <summary>What follows the backquote, or null if this is no backquote form.</summary>
    public Datum? TemplateOf(Datum form) =>
        form switch
        {
            Backquoted node when !Dialect.Quasiquote.CountsLevels => node.Template,
            Cons(var head, Cons(var template, { IsNil: true }))
                when Dialect.Quasiquote.MarkOf(head) == BackquoteMark.Backquote => template,
            _ => null,
        };

    private Limits LimitsOf(Datum form)
    {
        ArgumentNullException.ThrowIfNull(form);
        Datum template = TemplateOf(form)
            ?? throw new ArgumentException(
                "This is not a backquote form. ExpandAll finds the ones inside a form.",
                nameof(form)
            );
        return new Limits(this, form, template, mayHideOperands: true);
    }

    /// <summary>Lets <c>,.</c> see that its operand was a backquoted literal.</summary>
    private sealed class LastExpansion
    {
        public long? End { get; set; }
    }
}
