namespace Lisp.Backquote;

/// <summary>Follows what a Common Lisp file does to its readtable, its package and its features.</summary>
/// <param name="first">The first part of the file.</param>
/// <param name="packages">The packages as they are before it.</param>
internal sealed class CommonLispFile(SourcePart first, Packages packages) : FileState(first)
{
    private readonly Conditionals _conditionals = new(first.Options);
    private readonly Effects _effects = new(Language.CommonLisp, (name, arguments) =>
        ReadtableCalls.Watches(name)
        || Packages.Watches(name)
        || Packages.HasShadowingClause(arguments)
        || Assignments.AreWatched(name, arguments)
    );

    public override bool IsUndecided(SyntaxNode node) => _conditionals.IsOpen(node);

    public override bool IsShadowed(string name) => packages.IsForeign(name);

    public override SyntaxNode? Reread(SyntaxNode template, SourcePart source, Dictionary<Datum, string> spellings) =>
        Rereading.Of(template, source.Options, packages, _conditionals, spellings);

    public override void Pass(SourcePart source)
    {
        base.Pass(source);
        if (!source.IsLast)
            _effects.Condense();
    }

    // Reading a node runs each #. in it.
    protected override void Read(SyntaxNode node, SourcePart source)
    {
        if (node.Kind != SyntaxKind.Comment && node.Has("#."))
        {
            Datum[] forms = FormsOf(node, out bool isCertain);
            foreach (ReadTimeEval eval in Datum.List(forms).DescendantsAndSelf().OfType<ReadTimeEval>())
            {
                bool isWholeNode = eval == forms[0] && !node.IsConditional();
                Run(eval.Form, node, source, isCertain && isWholeNode);
            }
        }

        base.Read(node, source);
    }

    protected override void Evaluate(SyntaxNode node, SourcePart source)
    {
        if (node.Kind is SyntaxKind.Whitespace or SyntaxKind.Comment)
            return;
        foreach (Datum form in FormsOf(node, out bool isCertain))
            Run(form, node, source, isCertain);
    }

    /// <summary>What a node may be read as, whichever way its open conditionals go.</summary>
    private Datum[] FormsOf(SyntaxNode node, out bool isCertain)
    {
        isCertain = !_conditionals.AnyIsOpen(node);
        if (isCertain)
            return node.Datum is { } form ? [form] : [];

        using var reader = new LispReader(node.Text, _conditionals.ForEffects());
        return [.. reader.ReadAll()];
    }

    private void Run(Datum form, SyntaxNode node, SourcePart source, bool isCertain)
    {
        foreach (Effect effect in _effects.Of(form, isCertain, source.MayShareParts(node)))
        {
            // A call such as (enable-foo-syntax) may switch the readtable. That is no concern if the file defines it,
            // since its body is then looked into, or if the user has declared the macros that it adds.
            bool mayBeSwitch = !_effects.Defines(effect.Name) && source.Options.Readtable.Declared.Count == 0;
            bool resets = ReadtableCalls.Note(effect, Reader, node, mayBeSwitch);
            packages.Note(effect);
            foreach ((Datum place, Datum value) in Assignments.Of(effect))
            {
                resets |= ReadtableCalls.NoteAssignment(place, value, Reader, node);
                if (place is LispSymbol("*FEATURES*"))
                    _conditionals.KnowsFeatures = false;
                if (place is LispSymbol("*PACKAGE*"))
                    packages.Assign(value, effect.IsCertain);
            }

            // A change of the readtable is taken to last, unless what made it can be counted again.
            bool mayReset = resets && effect.IsCertain && _effects.MayForget;
            if (mayReset && Reader.Reset())
                _effects.Forget();
        }
    }
}
