namespace Lisp.Teaching;

/// <summary>
/// The one walk that all checks share. It goes through a top-level form, and on through each template that a macro
/// returns, as the code that it will be. It notes where each variable is used. It says nothing of what stands inside
/// an operator that it does not know.
/// </summary>
internal sealed partial class CodeWalker(FileFacts file)
{
    private int _time;

    public List<Definition> Macros { get; } = [];

    /// <summary>Each template, and each variable outside one, whose value is an argument of a known function.</summary>
    public List<Use> Arguments { get; } = [];

    public void Walk(Datum form, Datum holder, Context context)
    {
        if (StackGuard.IsLow)
            StackGuard.Continue(state => Walk(form, holder, state), context);
        else if (form is LispSymbol || (context.IsInExpansion && file.OperandOf(form) is not null))
            Note(form, Role.Value, holder, context);
        else if (file.Expander.TemplateOf(form) is { } template)
            WalkTemplate(form, template, holder, context);
        else if (form is Cons)
            WalkCall(form, context, isSet: false);
    }

    private void WalkTemplate(Datum form, Datum template, Datum holder, Context context)
    {
        if (context.IsInExpansion)
            return;
        if (context.Destination is not { Call: [] })
        {
            if (context.Destination is not null)
                Arguments.Add(new Use(form, Role.Value, holder, context, _time++));
            Skip(template, form, context with { IsInExpansion = true, Template = null }, Role.Data);
            return;
        }

        Datum[] forms = context.Destination == Destination.Spliced ? file.ElementsOf(template) : [template];
        foreach (Datum code in forms)
            Walk(
                code,
                form,
                context with
                {
                    IsInExpansion = true,
                    Template = context.Template ?? form,
                    Destination = null,
                }
            );
    }

    private void WalkCall(Datum form, Context context, bool isSet)
    {
        Datum[] parts = file.ElementsOf(form);
        if (parts is [LispSymbol("function" or "FUNCTION"), Cons(LispSymbol("lambda" or "LAMBDA"), _) lambda])
        {
            Walk(lambda, form, context);
        }
        else if (SlotsOf(parts) is { } slots)
        {
            new FormWalk(this, file, form, context).Operands(parts.AsSpan(1), slots, form);
        }
        else if (parts[0] is LispSymbol name && file.IsFunction(name))
        {
            for (int i = 1; i < parts.Length; i++)
                Walk(parts[i], form, context with { Destination = new(parts, i) { IsSet = isSet } });
        }
        else
        {
            // A macro mostly has the names that it binds in its first operand.
            for (int i = 0; i < parts.Length; i++)
                Skip(parts[i], form, context, i < 2 ? Role.Name : Role.Data);
        }
    }

    private Slot[]? SlotsOf(Datum[] parts) =>
        parts switch
        {
            [LispSymbol("let"), LispSymbol { IsNil: false }, ..] => file.Operators.FormNamed("named-let"),
            [LispSymbol { IsKeyword: false } head, ..] => file.Operators.FormNamed(head.Name),
            _ => null,
        };

    /// <summary>Notes a name or a comma, and walks the comma's operand.</summary>
    private void Note(Datum form, Role role, Datum holder, Context context)
    {
        Datum? operand = context.IsInExpansion ? file.OperandOf(form) : form;
        var use = new Use(form, role, holder, context, _time++);
        if (operand is LispSymbol name && context.Scope?.Find(name) is { } variable)
        {
            variable.Uses.Add(use);
            if (!context.IsInExpansion && role is Role.Assigned or Role.Place)
                variable.AssignedAt = Math.Min(variable.AssignedAt, use.Time);
            if (context is { IsInExpansion: false, Destination.Call: [_, ..] } && role == Role.Value)
                Arguments.Add(use);
        }
        else if (operand is null && role != Role.Name)
        {
            (context.Bound?.Find(form)?.Uses ?? context.Definition?.FreeNames)?.Add(use);
        }
        else if (operand is not (null or LispSymbol))
        {
            Destination? destination =
                role != Role.Value ? null
                : file.Splices(form) ? Destination.Spliced
                : Destination.Expansion;
            Walk(operand, form, context with { IsInExpansion = false, Destination = destination });
        }
    }

    /// <summary>
    /// Goes over what is no code, or not known to be. Only the variables of the macro itself are noted.
    /// </summary>
    private void Skip(Datum form, Datum holder, Context context, Role role)
    {
        if (StackGuard.IsLow)
        {
            StackGuard.Continue(state => Skip(form, holder, state, role), context);
        }
        else if (context.IsInExpansion ? file.OperandOf(form) is not null : form is LispSymbol)
        {
            Note(form, role, holder, context);
        }
        else if (file.Expander.TemplateOf(form) is { } template)
        {
            if (!context.IsInExpansion)
                Skip(template, form, context with { IsInExpansion = true }, Role.Data);
        }
        else if (form is Cons or LispVector)
        {
            foreach (Datum part in form is Cons ? file.ElementsOf(form) : form.Parts)
                Skip(part, form, context, role);
        }
    }
}
