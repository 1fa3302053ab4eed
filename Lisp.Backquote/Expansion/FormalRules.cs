namespace Lisp.Backquote;

/// <summary>The formal rules of CLHS 2.4.6, which the Scheme family shares. They turn a template into its canonical expansion.</summary>
internal readonly struct FormalRules(Expansion expansion, Notation notation, Trace? trace)
{
    /// <summary>Rewrites <c>`datum</c>.</summary>
    public void Derive(Code code, Position position)
    {
        Datum template = code.Datum;
        if (template is Symbol)
        {
            Basic(code);
            return;
        }

        Reading reading = notation.Read(template, position, code.Level);
        if (reading.Operand is not null)
        {
            using (trace?.Record(Rule.Comma, code))
                MakeForm(code, template, reading);
        }
        else if (template is Cons list)
        {
            DeriveList(code, list, reading.LevelChange);
        }
        else if (notation.LooksInto(template, expansion.Constructors))
        {
            DeriveContainer(code);
        }
        else
        {
            Basic(code);
        }
    }

    /// <summary>Makes one form of what an outer <c>,@</c> may turn into several, where only one can stand.</summary>
    public void KeepAsOneForm(Code code)
    {
        var forms = Code.Call(Op.Form, null);
        forms.Become(code);
        using (trace?.Record(Rule.OneForm, code))
            code.Become(Code.Call(Op.Append, forms));
    }

    private static Code MakeForm(Code code, Datum comma, Reading reading)
    {
        (code.Op, code.Datum, code.Source, code.Mark) = (Op.Form, reading.Operand!, comma, reading.Mark);
        return code;
    }

    // `basic is 'basic.
    private void Basic(Code code)
    {
        using (trace?.Record(Rule.Basic, code))
            code.Op = Op.Quote;
    }

    // `(x1 ... xn . tail) is (append [x1] ... [xn] tail).
    private void DeriveList(Code code, Cons list, int levelChange)
    {
        Rule rule = levelChange == 0 ? Rule.ProperList : levelChange > 0 ? Rule.InnerQuasiquote : Rule.InnerUnquote;
        int level = code.Level + levelChange;
        Code first = Element(list.Car, list, code.Level), last = first;
        Datum rest = list.Cdr;
        Reading reading = default;
        for (; !rest.IsNil && (reading = notation.Read(rest, Position.Tail, level)).Operand is null && rest is Cons cell; rest = cell.Cdr)
        {
            last = last.Next = Element(cell.Car, cell, level);
            level += reading.LevelChange;
        }

        var tail = new Code(Op.Quote, rest, level);
        if (reading.Operand is not null)
        {
            (rule, last.Next) = (Rule.CommaTail, MakeForm(tail, rest, reading));
        }
        else if (rest.IsNil && expansion.Rules.LastSpliceIsTail && notation.Read(last.Datum, Position.Element, last.Level).Mark == BackquoteMark.CommaAt)
        {
            rule = Rule.LastSpliceIsTail;
        }
        else
        {
            // The standard quotes any atom here, but a vector is one too, and its commas still count.
            (rule, last.Next) = (rest.IsNil ? rule : Rule.DottedList, tail);
            if (!rest.IsNil && notation.LooksInto(rest, expansion.Constructors) && (notation is not CommaNotation || Expansion.HasComma(rest)))
                tail.Op = Op.Pending;
        }

        using (trace?.Record(rule, code))
            (code.Op, code.First) = (Op.Append, first);
        DeriveArguments(code);
    }

    // `#(x1 ... xn) is (apply #'vector `(x1 ... xn)). No list is made of the elements, since in #(a unquote x) nothing is a tail.
    private void DeriveContainer(Code code)
    {
        Datum container = code.Datum;
        Datum[] parts = container.Parts!;
        bool splices = container is LispVector or LispStructure or HostObject;
        int fixedCount = !splices ? parts.Length : notation.IsLiteralPart(container, 0) ? 1 : 0;
        Code? elements = splices ? new Code(Op.Pending, trace is null ? Symbol.Nil : Datum.List(parts.AsSpan(fixedCount)), code.Level) : null, first = elements;
        expansion.Count(fixedCount);
        for (int i = fixedCount - 1; i >= 0; i--)
            first = new Code(notation.IsLiteralPart(container, i) ? Op.Quote : Op.Pending, parts[i], code.Level) { Next = first };

        using (trace?.Record(container is LispVector ? Rule.Vector : Rule.Container, code))
            (code.Op, code.First) = (splices ? Op.Apply : Op.Build, first);
        if (elements is null)
        {
            DeriveArguments(code);
            return;
        }

        first = new Code(Op.Quote, Symbol.Nil);
        for (int i = parts.Length - 1; i >= fixedCount; i--)
            first = Element(parts[i], null, code.Level, first);
        using (trace?.Record(first.Next is null ? Rule.Basic : Rule.ProperList, elements))
            elements.Become(first.Next is null ? first : Code.Call(Op.Append, first));
        DeriveArguments(elements);
    }

    private Code Element(Datum element, Cons? cell, int level, Code? next = null)
    {
        expansion.Count(1);
        return new Code(Op.Bracket, element, level) { Source = cell, Next = next };
    }

    private void DeriveArguments(Code call)
    {
        if (expansion.IsStackLow())
        {
            StackGuard.Continue(DeriveArguments, call);
            return;
        }

        int nconcs = 0;
        for (Code? argument = call.First; argument is not null;)
        {
            if (argument.Op == Op.Bracket)
            {
                argument = Bracket(argument, ref call, ref nconcs);
                continue;
            }

            if (argument.Op == Op.Pending)
                Derive(argument, Position.Whole);
            argument = argument.Next;
        }
    }

    /// <summary>Rewrites <c>[element]</c>, an argument of <paramref name="call"/>. Gives the argument to go on with.</summary>
    private Code? Bracket(Code code, ref Code call, ref int nconcs)
    {
        Datum element = code.Datum;
        Reading reading = element is Symbol ? default : notation.Read(element, Position.Element, code.Level);
        if (reading.Operand is null)
        {
            // [form] is (list `form).
            using (trace?.Record(Rule.BracketForm, code))
                (code.Op, code.First) = (Op.List, new Code(Op.Pending, element, code.Level));
            Derive(code.First, Position.Element);
        }
        else if (reading.HasMany)
        {
            return ManyOperands(code, (Cons)element, call);
        }
        else if (reading.Mark == BackquoteMark.Comma)
        {
            // [,form] is (list form).
            using (trace?.Record(Rule.BracketComma, code))
                (code.Op, code.First) = (Op.List, MakeForm(new Code(Op.Form, element), element, reading));
        }
        else if (reading.Mark == BackquoteMark.CommaDot && expansion.MayModify(reading.Operand) && ++nconcs <= Code.MaxChain)
        {
            return Nconc(code, reading, ref call);
        }
        else
        {
            // [,@form] is form. A last one that is its list's tail need not be a list.
            using (trace?.Record(reading.Mark == BackquoteMark.CommaAt ? Rule.BracketSplice : Rule.BracketLiteralNconc, code))
                MakeForm(code, element, code.Next is null ? reading with { Mark = BackquoteMark.Comma } : reading);
        }

        return code.Next;
    }

    // (append ... [,.form] rest...) is (append ... (nconc form (append rest...))), so that nconc modifies that one operand.
    private Code Nconc(Code code, Reading reading, ref Code call)
    {
        Code next = code.Next!, rest = next.Next is null && !next.IsManyForms ? next : Code.Call(Op.Append, next);
        Code form = MakeForm(new Code(Op.Form, code.Datum) { Next = rest }, code.Datum, reading), target = call.First == code ? call : code;
        using (trace?.Record(Rule.BracketNconc, call))
            (code.Next, target.Op, target.First) = (null, Op.Nconc, form);
        call = rest;
        return next;
    }

    // [(unquote a b)] is [,a] [,b].
    private Code? ManyOperands(Code code, Cons element, Code call)
    {
        Code next = code.Next ?? new Code(Op.Quote, Symbol.Nil);
        foreach (Datum operand in element.Cdr.AsList()!.Reverse())
            next = Element(Datum.List(element.Car, operand), null, code.Level, next);
        using (trace?.Record(Rule.BracketManyOperands, call))
        {
            code.Become(next);
            (code.Level, code.Next) = (next.Level, next.Next);
        }

        return code;
    }
}
