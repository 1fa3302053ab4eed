namespace Lisp.Backquote;

/// <summary>What loading a file has changed, up to some top-level form, that bears on the text after it.</summary>
internal sealed class FileState(ReaderOptions options, Packages packages)
{
    private readonly Effects _effects = new();
    private readonly Shortcuts _shortcuts = new(options);

    public ReaderChanges Reader { get; } = new(options.Readtable.Declared);

    public Conditionals Conditionals { get; } = new(options);

    public Packages Packages => packages;

    /// <summary>Notes what happens while a top-level node is read: each <c>#.</c> in it runs.</summary>
    public void Read(SyntaxNode node)
    {
        if (node.TextSpan.Contains("#.", StringComparison.Ordinal))
        {
            Datum[] forms = FormsOf(node, out bool isCertain);
            foreach (ReadTimeEval eval in Datum.List(forms).DescendantsAndSelf().OfType<ReadTimeEval>())
                Run(eval.Form, node, isCertain && eval == forms[0] && !node.IsConditional());
        }

        Reader.Scan(node);
    }

    /// <summary>Notes what happens when it is then evaluated.</summary>
    public void Run(SyntaxNode node)
    {
        if (node.Kind is SyntaxKind.Whitespace or SyntaxKind.Comment)
            return;
        foreach (Datum form in FormsOf(node, out bool isCertain))
            Run(form, node, isCertain);
    }

    private static IEnumerable<(Datum Place, Datum Value)> AssignmentsOf(Effect effect) =>
        effect switch
        {
            ("SETQ" or "SETF" or "PSETQ" or "PSETF" or "SET" or "DEFPARAMETER", var pairs, _) => pairs
                .Chunk(2)
                .Select(pair => (PlaceOf(pair[0]), pair[^1])),
            ("PUSH" or "PUSHNEW", [var item, var place, ..], _) => [(PlaceOf(place), Datum.List(item))],
            ("POP" or "INCF" or "DECF" or "DELETEF" or "REMOVEF" or "APPENDF" or "UNIONF", [var place, ..], _) =>
            [
                (PlaceOf(place), Datum.List(place)),
            ],
            _ => [],
        };

    private static Datum PlaceOf(Datum place) =>
        place switch
        {
            Cons(LispSymbol("SYMBOL-VALUE"), Cons(Cons(LispSymbol("QUOTE"), Cons(var name, _)), _)) => name,
            Cons(LispSymbol("QUOTE"), Cons(var name, _)) => name,
            _ => place,
        };

    /// <summary>What a node may be read as, whichever way its open conditionals go.</summary>
    private Datum[] FormsOf(SyntaxNode node, out bool isCertain)
    {
        isCertain = true;
        if (_shortcuts.PlainDatum(node) is { } plain)
            return [plain];

        isCertain = !node.Read().Any(Conditionals.IsOpen) && !Conditionals.IsOpen(node);
        return isCertain
            ? (node.Datum is { } form ? [form] : [])
            : [.. new LispReader(node.Text, Conditionals.ForEffects()).ReadAll()];
    }

    private void Run(Datum form, SyntaxNode node, bool isCertain)
    {
        // Common Lisp's libraries have switches of their own naming. What the file itself defines is looked into
        // instead.
        foreach (Effect effect in _effects.Of(form, isCertain))
        {
            bool hasReset = Reader.Note(
                effect,
                node,
                mayBeSwitch: !options.Dialect.Quasiquote.CountsLevels && !_effects.Defines(effect.Name)
            );
            packages.Note(effect);
            foreach ((Datum place, Datum value) in AssignmentsOf(effect))
            {
                hasReset |= Reader.Assign(place, value, effect.IsCertain, node);
                Conditionals.KnowsFeatures &= place is not LispSymbol("*FEATURES*");
                if (place is LispSymbol("*PACKAGE*"))
                    packages.Enter(value, effect.IsCertain);
            }

            if (hasReset)
                _effects.Forget();
        }
    }
}
