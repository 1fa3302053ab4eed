namespace Lisp.Backquote;

/// <summary>
/// Gives each operand of a form its role, by its operator's slots. <c>(let ((a 1)) (f a))</c> has three parts: the
/// variable <c>a</c>, the value <c>1</c>, and the result <c>(f a)</c>. No operand is left out: what fits no slot is
/// unknown.
/// </summary>
internal sealed class FormSplitter
{
    private static readonly Slot[] Binding = [new(Role.Variable), new(Role.Sequential)];

    private readonly PartList _parts = new();
    private readonly Marks _marks;

    // A named let is a loop.
    private bool _hasLabel;

    private FormSplitter(Marks marks) => _marks = marks;

    public static List<FormPart> Split(ReadOnlySpan<Piece> operands, Slot[] slots, Marks marks)
    {
        var splitter = new FormSplitter(marks);
        splitter.FillAll(operands, slots);
        return splitter._parts.Finish();
    }

    private static int CountWhile(ReadOnlySpan<Piece> operands, Func<Piece, bool> holds)
    {
        int count = 0;
        while (count < operands.Length && operands[count].Amount == Amount.One && holds(operands[count]))
            count++;
        return count;
    }

    private static bool IsList(Piece piece) => piece.Form is Cons || piece.Form.IsNil;

    /// <summary>A template may be a list, but it is never taken apart as one.</summary>
    private bool IsTemplate(Piece piece) => _marks.TemplateOf(piece.Form) is not null;

    private void FillAll(ReadOnlySpan<Piece> operands, ReadOnlySpan<Slot> slots) =>
        AddAll(Fill(operands, slots), Role.Unknown);

    /// <summary>Gives the operands that are left over.</summary>
    private ReadOnlySpan<Piece> Fill(ReadOnlySpan<Piece> operands, ReadOnlySpan<Slot> slots)
    {
        for (; !slots.IsEmpty && !operands.IsEmpty; slots = slots[1..])
        {
            if (operands[0].Amount != Amount.One && !slots[0].Repeats && slots[0].Role != Role.Loop)
            {
                FillAfterSplice(operands, slots.ToArray());
                return [];
            }

            operands = operands[Take(operands, slots[0])..];
        }

        return operands;
    }

    /// <summary>
    /// After a splice, nobody knows which operand is in which slot. That does no harm where all of them are evaluated,
    /// as in <c>(if test ,@branches)</c>.
    /// </summary>
    private void FillAfterSplice(ReadOnlySpan<Piece> operands, Slot[] slots)
    {
        if (slots[^1].Repeats && Array.TrueForAll(slots, slot => slot.Role.IsEvaluated()))
        {
            AddBody(operands, slots[^1].Role);
            return;
        }

        bool mayBind = Array.Exists(slots, slot => slot.Binds);
        foreach (Piece operand in operands)
            _parts.Add(operand, mayBind && operand.Amount == Amount.Spliced ? Role.Variable : Role.Unknown);
    }

    /// <summary>Puts the first operands into a slot, and says how many it takes.</summary>
    private int Take(ReadOnlySpan<Piece> operands, Slot slot)
    {
        if (slot.IsInline)
            return TakeRows(operands, slot.Parts!);

        ReadOnlySpan<Piece> taken = slot.Repeats ? operands : operands[..1];
        switch (slot.Role)
        {
            case Role.Loop:
                LoopClauses.Split(operands, _parts);
                return operands.Length;
            case Role.Options:
                return TakeOptions(operands, slot);
            case Role.Label:
                _hasLabel = operands[0].Name is not null;
                return AddAll(operands[..(_hasLabel ? 1 : 0)], Role.Counter);
            case Role.Documentation:
                return AddAll(operands[..(operands[0].Form is LispString ? 1 : 0)], Role.Data);
            case Role.Qualifiers:
                return AddAll(operands[..CountWhile(operands, IsQualifier)], Role.Name);
            case Role.Positional:
                return AddAll(operands[..CountWhile(operands, operand => !operand.IsKeyword)], Role.Unknown);
            case Role.Callee:
                return AddAll(taken, IsLambda(taken[0]) ? Role.Result : Role.Name);
            case Role.Tests or Role.TestOrTests:
                AddTests(taken[0], allowsOne: slot.Role == Role.TestOrTests);
                return 1;
            case Role.Statement:
                foreach (Piece statement in taken)
                    _parts.Add(statement, statement.Form is LispSymbol ? Role.Name : Role.Repeated);
                return taken.Length;
            case var role when role.IsEvaluated():
                AddBody(taken, role == Role.Result && _hasLabel ? Role.Repeated : role);
                return taken.Length;
            case var role when slot.Parts is null:
                return AddAll(taken, role);
            default:
                foreach (Piece operand in taken)
                    TakeApart(operand, slot);
                return taken.Length;
        }
    }

    private static bool IsQualifier(Piece operand) => !IsList(operand) && Blank.Of(operand.Form) is null;

    private static bool IsLambda(Piece operand) => operand.Form is Cons(LispSymbol("lambda" or "LAMBDA"), _);

    private int TakeRows(ReadOnlySpan<Piece> operands, Slot[] row)
    {
        ReadOnlySpan<Piece> rest = operands;
        while (!rest.IsEmpty)
            rest = Fill(rest, row);
        return operands.Length;
    }

    private int TakeOptions(ReadOnlySpan<Piece> operands, Slot slot)
    {
        int count = 0;
        while (operands[count..] is [{ IsKeyword: true } key, { Amount: Amount.One } value, ..])
        {
            string name = ((LispSymbol)key.Form).Name;
            _parts.Add(value, Array.Find(slot.Options, option => option.Keyword == name).Role);
            count += 2;
        }

        return count;
    }

    private int AddAll(ReadOnlySpan<Piece> operands, Role role)
    {
        foreach (Piece operand in operands)
            _parts.Add(operand, role);
        return operands.Length;
    }

    private void AddBody(ReadOnlySpan<Piece> forms, Role role)
    {
        int start = _parts.Count;
        int? arm = role == Role.Branch ? _parts.NewArm() : null;
        foreach (Piece form in forms)
            _parts.Add(new FormPart(form, form.Amount == Amount.Tail ? Role.Unknown : role) { Arm = arm });
        if (role != Role.Value)
            _parts.EndBody(start);
    }

    private void TakeApart(Piece operand, Slot slot)
    {
        Slot[] slots = slot.Parts!;
        Blank? blank = Blank.Of(operand.Form);
        if (operand.Amount != Amount.Spliced && operand.Alternatives() is { } alternatives)
        {
            foreach (Piece alternative in alternatives)
                TakeApartChosen(alternative, slot);
        }
        else if (IsTemplate(operand))
        {
            _parts.Add(operand, Role.Unknown);
        }
        else if (IsList(operand) || (blank is not null && !slot.Repeats))
        {
            AddElements(operand.Elements(), slot);
        }
        else if (slots is [var first, ..] && first.Role.BindsVariables() && !slot.IsClause)
        {
            // A binding may be a name by itself, as in (let (x) ...).
            _parts.Add(operand, first.Role);
        }
        else
        {
            _parts.Add(operand, blank is not null && operand.Amount != Amount.Spliced ? Role.Clause : Role.Unknown);
        }
    }

    // Choices among choices are rare, and following them all could take any time.
    private void TakeApartChosen(Piece alternative, Slot slot)
    {
        if (Blank.Of(alternative.Form) is ChoiceBlank)
            _parts.Add(alternative, Role.Unknown);
        else
            TakeApart(alternative, slot);
    }

    private void AddElements(Piece[] elements, Slot slot)
    {
        if (slot.Parts is [.., { Role: Role.Branch }] && elements is [{ Form: LispSymbol("else") }, ..])
            AddBody(elements.AsSpan(1), Role.Branch);
        else if (slot.IsClause)
            _parts.InClause(() => FillAll(elements, slot.Parts));
        else
            FillAll(elements, slot.Parts);
    }

    private void AddTests(Piece list, bool allowsOne)
    {
        if (IsTemplate(list))
        {
            _parts.Add(list, Role.Unknown);
            return;
        }

        Piece[] tests = list.Elements();
        if (allowsOne && tests is [var first, _] && !IsList(first))
        {
            // A blank in that place may be a variable or a whole test.
            FillAll(tests, first.Name is null ? [Binding[0]] : Binding);
            return;
        }

        foreach (Piece test in tests)
            AddTest(test);
    }

    private void AddTest(Piece test)
    {
        if (test.Form is LispSymbol)
            _parts.Add(test, Role.Sequential);
        else if (test.Form is not Cons || IsTemplate(test))
            _parts.Add(test, test.Amount == Amount.Spliced ? Role.Variable : Role.Unknown);
        else if (test.Elements() is [{ Amount: Amount.One } only])
            _parts.Add(only, Role.Sequential);
        else
            FillAll(test.Elements(), Binding);
    }
}
