namespace Lisp.Backquote;

/// <summary>
/// Finds what a top-level form defines, at any depth. In <c>(unless (fboundp 'm) (defmacro m (x) ...))</c> it finds the
/// macro <c>m</c>. Where it is unsure what a name becomes, it gives a macro without code, of which nothing is known.
/// </summary>
/// <param name="table">The standard operators.</param>
/// <param name="marks">The dialect's backquote.</param>
/// <param name="path">The file's name, if it has one.</param>
internal sealed class DefinitionFinder(OperatorTable table, Marks marks, string? path)
{
    private readonly Stack<(Datum Form, bool IsQuoted)> _pending = new();

    /// <param name="form">The form.</param>
    /// <param name="mayShare">Whether it may hold a list twice, or be circular.</param>
    public List<Definition> In(Datum form, bool mayShare) =>
        [
            .. DefiningForms(form, mayShare)
                .SelectMany(one => Define(one.Kind, one.Form, one.IsQuoted))
                .Select(MarkIfStandard),
        ];

    /// <summary>
    /// The macros that a form without shared parts defines, also those that one of its templates writes.
    /// </summary>
    public List<Routine> MacrosIn(Datum form) =>
        [
            .. DefiningForms(form, mayShare: false)
                .Where(one => one.Kind is DefinitionKind.Macro or DefinitionKind.CompilerMacro)
                .Select(one => Routine.Of(one.Form, one.Form.Cdr, marks))
                .OfType<Routine>(),
        ];

    private IEnumerable<(DefinitionKind Kind, Cons Form, bool IsQuoted)> DefiningForms(Datum form, bool mayShare)
    {
        HashSet<Datum>? seen = mayShare ? new(ReferenceEqualityComparer.Instance) : null;
        _pending.Push((form, false));
        while (_pending.TryPop(out (Datum Form, bool IsQuoted) next))
        {
            if (next.Form is Cons(LispSymbol head, Cons) list && table.KindDefinedBy(head.Name) is { } kind)
            {
                if (kind != DefinitionKind.Assignment || list == form)
                    yield return (kind, list, next.IsQuoted);
            }

            PushParts(next.Form, next.IsQuoted || IsQuotation(next.Form), seen);
        }
    }

    private static string? QuotedName(Datum form) =>
        form is Cons(LispSymbol("quote" or "function"), Cons(LispSymbol name, _)) ? name.Name : null;

    private static bool IsLambda(Datum form) =>
        form is Cons(LispSymbol("lambda"), _) or Cons(LispSymbol("function"), Cons(Cons(LispSymbol("lambda"), _), _));

    private static Definition DefineAlias(string name, Datum value)
    {
        if (QuotedName(value) is { } original)
            return new Definition(DefinitionKind.Alias, name) { Original = original };
        return new Definition(IsLambda(value) ? DefinitionKind.Function : DefinitionKind.Macro, name);
    }

    private Definition MarkIfStandard(Definition definition) =>
        table.Standard.IsSourceOf(definition.Name, path) ? definition with { IsStandard = true } : definition;

    private bool IsQuotation(Datum form) =>
        form is Cons(LispSymbol("quote" or "QUOTE"), _) || marks.TemplateOf(form) is not null;

    private void PushParts(Datum form, bool isQuoted, HashSet<Datum>? seen)
    {
        if (form is Backquoted backquote)
            _pending.Push((backquote.Template, isQuoted));
        for (; form is Cons cell && seen?.Add(cell) != false; form = cell.Cdr)
        {
            if (cell.Car is Cons or Backquoted)
                _pending.Push((cell.Car, isQuoted));
        }
    }

    private IEnumerable<Definition> Define(DefinitionKind kind, Cons form, bool isQuoted)
    {
        if (form.Cdr.AsList() is not [var defined, .. var rest])
            return [];
        return kind switch
        {
            DefinitionKind.Macro or DefinitionKind.CompilerMacro => DefineMacro(kind, form, isQuoted),
            DefinitionKind.Alias when QuotedName(defined) is { } name && rest is [var value, ..] =>
            [
                isQuoted ? new Definition(DefinitionKind.Macro, name) : DefineAlias(name, value),
            ],
            DefinitionKind.Export => Exports(form),
            _ when isQuoted => [],
            DefinitionKind.Function => DefineFunction(form, defined, rest),
            DefinitionKind.Variable when defined is LispSymbol name => [new Definition(kind, name.Name)],
            DefinitionKind.Assignment => AssignedBy(form.Cdr.AsList()!),
            DefinitionKind.Structure => Accessors.OfStructure(defined, rest, table),
            DefinitionKind.Class when rest is [_, var slots, ..] => Accessors.OfClass(slots, table),
            _ => [],
        };
    }

    private static IEnumerable<Definition> AssignedBy(Datum[] pairs) =>
        from name in pairs.Where((_, i) => i % 2 == 0).OfType<LispSymbol>()
        select new Definition(DefinitionKind.Assignment, name.Name);

    private static IEnumerable<Definition> Exports(Cons form) =>
        from part in form.DescendantsAndSelf()
        let name = (part as LispSymbol)?.Name ?? (part as LispString)?.Value
        where name is not null
        select new Definition(DefinitionKind.Export, name);

    // Code that is quoted may be changed before it is evaluated, so its definition shows nothing.
    private Definition[] DefineMacro(DefinitionKind kind, Cons form, bool isQuoted)
    {
        if (marks.IsTail(form.Cdr))
            return [];
        Routine? routine = Routine.Of(form, form.Cdr, marks);
        Datum defined = routine?.Name ?? ((Cons)form.Cdr).Car;
        bool isListOfWords = isQuoted && routine?.Parameters is LispSymbol { IsNil: false };
        if (defined is not LispSymbol { IsKeyword: false } name || isListOfWords)
            return [];
        return [new Definition(kind, name.Name) { Routine = isQuoted ? null : routine }];
    }

    private Definition[] DefineFunction(Cons form, Datum defined, Datum[] rest)
    {
        // Scheme's define makes a function only with a header or a lambda.
        bool definesVariables = table == OperatorTable.Scheme;
        if (definesVariables && defined is LispSymbol variable && !(rest is [var value] && IsLambda(value)))
            return [new Definition(DefinitionKind.Variable, variable.Name)];

        Datum named = definesVariables && defined is Cons header ? header.Car : defined;
        if (named is not LispSymbol { IsKeyword: false } name || rest.Length == 0)
            return [];
        Routine? routine = Routine.Of(form, form.Cdr, marks);
        bool mayHelpMacro = routine is not null && HasTemplate(form);
        return [new Definition(DefinitionKind.Function, name.Name) { Routine = mayHelpMacro ? routine : null }];
    }

    private bool HasTemplate(Datum tree)
    {
        var pending = new Stack<Datum>([tree]);
        while (pending.TryPop(out Datum? form))
        {
            if (marks.TemplateOf(form) is not null)
                return true;
            for (; form is Cons cell; form = cell.Cdr)
            {
                if (cell.Car is Cons or Backquoted)
                    pending.Push(cell.Car);
            }
        }

        return false;
    }
}
