namespace Lisp.Backquote;

/// <summary>What loading a file has changed, up to some top-level form, that bears on the text after it.</summary>
/// <param name="first">The first stretch of the file.</param>
/// <param name="packages">The packages as they are before it.</param>
internal sealed class FileState(ProgramText first, Packages packages)
{
    private readonly Effects _effects = new(
        (name, arguments) =>
            ReaderChanges.Watches(name)
            || Packages.Watches(name)
            || Packages.HasShadowingClause(arguments)
            || Assignments.AreWatched(name, arguments)
    );
    private readonly bool _isCommonLisp = !first.Options.Dialect.Quasiquote.CountsLevels;
    private readonly bool _isStandard = first.Shortcuts.IsStandard;
    private int _nodesRead;

    public ReaderChanges Reader { get; } = new(first.Options.Readtable.Declared);

    public Conditionals Conditionals { get; } = new(first.Options);

    public Packages Packages => packages;

    /// <summary>What the file's first line ends with.</summary>
    public string LineEnd { get; } = LineEnds.FirstOf(first.Text);

    /// <summary>Whether it has been said that the readtable is unknown.</summary>
    public bool HasRefused { get; set; }

    /// <summary>
    /// Follows a stretch as far as the reading of the form at an offset. A module is read whole before any of it runs.
    /// </summary>
    public void CatchUp(ProgramText source, long offset)
    {
        IReadOnlyList<SyntaxNode> nodes = source.Tree.Nodes;
        for (
            ;
            source.Language is null && _nodesRead < nodes.Count && nodes[_nodesRead].StartOffset <= offset;
            _nodesRead++
        )
        {
            if (_nodesRead > 0)
                Run(nodes[_nodesRead - 1]);
            Read(nodes[_nodesRead]);
        }
    }

    /// <summary>Follows a stretch to its end.</summary>
    public void Pass(ProgramText source)
    {
        CatchUp(source, long.MaxValue);
        if (_nodesRead > 0)
            Run(source.Tree.Nodes[^1]);
        _nodesRead = 0;
        if (!source.IsLast)
            _effects.Condense();
    }

    /// <summary>Notes what happens while a top-level node is read: each <c>#.</c> in it runs.</summary>
    private void Read(SyntaxNode node)
    {
        if (node.Kind != SyntaxKind.Comment && node.Has("#."))
        {
            Datum[] forms = FormsOf(node, out bool isCertain);
            foreach (ReadTimeEval eval in Datum.List(forms).DescendantsAndSelf().OfType<ReadTimeEval>())
                Run(eval.Form, node, isCertain && eval == forms[0] && !node.IsConditional());
        }

        Reader.Scan(node);
    }

    /// <summary>Notes what happens when it is then evaluated.</summary>
    private void Run(SyntaxNode node)
    {
        if (node.Kind is SyntaxKind.Whitespace or SyntaxKind.Comment)
            return;
        foreach (Datum form in FormsOf(node, out bool isCertain))
            Run(form, node, isCertain);
    }

    /// <summary>What a node may be read as, whichever way its open conditionals go.</summary>
    private Datum[] FormsOf(SyntaxNode node, out bool isCertain)
    {
        isCertain = !Conditionals.AnyIsOpen(node);
        return isCertain
            ? (node.Datum is { } form ? [form] : [])
            : [.. new LispReader(node.Text, Conditionals.ForEffects()).ReadAll()];
    }

    private void Run(Datum form, SyntaxNode node, bool isCertain)
    {
        // Common Lisp's libraries have switches of their own naming. What the file itself defines is looked into
        // instead.
        foreach (Effect effect in _effects.Of(form, isCertain, mayShare: !_isStandard || node.MayHaveLabel()))
        {
            // A change of the readtable is taken to last, unless what made it can be counted again.
            Effect forReader = _effects.MayForget ? effect : effect with { IsCertain = false };
            bool hasReset = Reader.Note(forReader, node, mayBeSwitch: _isCommonLisp && !_effects.Defines(effect.Name));
            packages.Note(effect);
            foreach ((Datum place, Datum value) in Assignments.Of(effect))
            {
                hasReset |= Reader.Assign(place, value, forReader.IsCertain, node);
                Conditionals.KnowsFeatures &= place is not LispSymbol("*FEATURES*");
                if (place is LispSymbol("*PACKAGE*"))
                    packages.Enter(value, effect.IsCertain);
            }

            if (hasReset)
                _effects.Forget();
        }
    }
}
