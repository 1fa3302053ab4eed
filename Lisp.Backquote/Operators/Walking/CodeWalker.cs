namespace Lisp.Backquote;

/// <summary>
/// Goes through code, or through the sketch of a macro's expansion, and reports each form with its role and its
/// surroundings. In <c>(let ((a 1)) (f 'b))</c> it reports <c>a</c> as a variable, <c>1</c> as a value, <c>(f 'b)</c>
/// as a result inside <c>a</c>, and <c>b</c> as data. It goes on into what is unknown, under a <see cref="Doubt"/>.
/// </summary>
/// <param name="operators">Says what each operator does.</param>
/// <param name="visit">Is given each form before its parts. It says whether to go into them.</param>
internal sealed class CodeWalker(KnownOperators operators, Func<Use, bool> visit)
{
    public void Walk(Datum form, Surroundings around) => Visit(new Use(Piece.Of(form), Role.Result, around));

    private void Visit(Use use)
    {
        if (StackGuard.IsLow)
        {
            StackGuard.Continue(Visit, use);
            return;
        }

        if (!visit(use))
            return;
        if (use.Piece.Amount != Amount.Spliced && use.Piece.Alternatives() is { } alternatives)
            VisitAll(alternatives, use.Role, use.Around);
        else if (Blank.Of(use.Form) is ComputedBlank computed)
            VisitInputs(computed, use);
        else if (operators.Marks.TemplateOf(use.Form) is not null)
            VisitOperands(use);
        else if (use.Form is Cons || Blank.Of(use.Form) is CopiesBlank)
            VisitList(use);
        else if (use.Form is LispVector vector && use.Role == Role.Unknown)
            VisitAll([.. vector.Items.Select(item => use.Piece with { Form = item })], Role.Unknown, use.Around);
    }

    private void VisitAll(ReadOnlySpan<Piece> pieces, Role role, Surroundings around)
    {
        foreach (Piece piece in pieces)
            Visit(new Use(piece, role, around));
    }

    /// <summary>Code that a macro hands to an unknown function mostly comes back as a part of its expansion.</summary>
    private void VisitInputs(ComputedBlank computed, Use use)
    {
        Role role = use.Role == Role.Data ? Role.Data : Role.Unknown;
        Surroundings around = InDoubt(use.Around, new Doubt(use.Form, IsOwnMacro: false));
        foreach (Datum input in computed.Contents)
            Visit(new Use(use.Piece with { Form = input, Amount = Amount.One }, role, around));
    }

    private void VisitOperands(Use backquote)
    {
        if (IsNoCode(backquote.Role))
            return;
        Surroundings around = backquote.Around with { Destination = null };
        foreach (Datum operand in operators.Marks.OperandsIn(backquote.Form))
            Visit(new Use(backquote.Piece with { Form = operand, Holder = backquote.Form }, Role.Value, around));
    }

    private static bool IsNoCode(Role role) => role is Role.Data or Role.Pattern or Role.Patterns;

    private static Surroundings InDoubt(Surroundings around, Doubt doubt) =>
        around with
        {
            Doubt = around.Doubt ?? doubt,
            Destination = null,
        };

    private void VisitList(Use list)
    {
        Piece[] form = list.Piece.Elements();
        if (form.Length == 0)
            return;
        if (!list.Role.IsEvaluated() && list.Role is not (Role.Unknown or Role.Place))
        {
            VisitAll(form, list.Role, list.Around);
            return;
        }

        Operator meaning = OperatorOf(form, list);
        if (meaning.Kind == OperatorKind.Unknown)
        {
            VisitAll(form, Role.Unknown, InDoubt(list.Around, new Doubt(form[0].Form, IsOwnMacro: false)));
            return;
        }

        // What an unknown form holds runs at times of its own, if it runs at all.
        if (list.Role == Role.Unknown)
            form = Under(new Circumstance(CircumstanceKind.Function, form, list.Piece.When), list.Piece);
        if (form[0].Name is { } name && operators.Table.Leaves(name.Name))
            form = Under(new Circumstance(CircumstanceKind.Leaving, form, form[0].When), list.Piece);
        if (meaning.Kind == OperatorKind.Function)
            VisitCall(form, list);
        else
            VisitSpecialForm(form, meaning, list);
    }

    private static Piece[] Under(Circumstance circumstance, Piece list) =>
        (list with { When = circumstance }).Elements();

    private Operator OperatorOf(Piece[] form, Use list)
    {
        if (form[^1].Amount == Amount.Tail)
            return Operator.Unknown;
        if (form[0] is { Amount: Amount.One, Form: Cons(LispSymbol("lambda" or "LAMBDA"), _) })
            return list.Role == Role.Place ? Operator.Unknown : Operator.Function;
        LispSymbol? name = form[0].Name;

        // Where a list may be no code at all, only a known operator shows that it is.
        if (list.Role == Role.Unknown)
            return name is null ? Operator.Unknown : operators.Find(name.Name, list.Around.Operators);
        Operator meaning = operators.FindOrGuess(form, list.Around.Operators);
        bool isPlainPlace = meaning.Kind == OperatorKind.Function && operators.IsPlainPlace(name?.Name ?? "");
        return list.Role == Role.Place && !isPlainPlace ? Operator.Unknown : meaning;
    }

    private void VisitCall(Piece[] call, Use list)
    {
        if (call[0].Form is not LispSymbol)
        {
            Role role = call[0].Form is Cons ? Role.Value : Role.Name;
            Visit(new Use(call[0], role, list.Around with { Destination = null }));
        }

        for (int i = 1; i < call.Length; i++)
        {
            var destination = new Destination(call, i) { IsSet = list.Role == Role.Place };
            Visit(new Use(call[i], Role.Value, list.Around with { Destination = destination }));
        }
    }

    private void VisitSpecialForm(Piece[] form, Operator meaning, Use list)
    {
        List<FormPart> parts = FormSplitter.Split(form.AsSpan(1), meaning.Slots, operators.Marks);
        var inside = new FormScope(parts, list, operators);
        var doubt = new Doubt(form[0].Form, meaning.Kind == OperatorKind.OwnMacro);
        foreach (FormPart part in parts)
        {
            bool isUnderstood = part.Role.IsEvaluated() || part.Role.IsSet();
            Surroundings around = isUnderstood ? inside.Around(part) : InDoubt(inside.Around(part), doubt);
            Piece piece = part.Piece with { When = inside.CircumstanceOf(part) };
            if (part.Role is Role.Parameters or Role.Public && part.Form is Cons && !operators.Marks.IsMark(part.Form))
                VisitLambdaList(piece, part.Role, around);
            else
                Visit(new Use(piece, part.Role, around));
        }
    }

    // A default value may be evaluated, and shown in the documentation as well.
    private void VisitLambdaList(Piece list, Role role, Surroundings around)
    {
        var pending = new Queue<Parameter>(LambdaList.Parse(list, operators.Marks).Entries);
        while (pending.TryDequeue(out Parameter? parameter))
        {
            if (parameter.Nested is null)
                Visit(new Use(parameter.Written, role, around));
            foreach (Parameter inner in parameter.Nested?.Entries ?? [])
                pending.Enqueue(inner);
            if (parameter.Default is { } initial)
                Visit(new Use(initial, Role.Unknown, around));
        }
    }
}
