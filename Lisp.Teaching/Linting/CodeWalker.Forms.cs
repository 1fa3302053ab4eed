namespace Lisp.Teaching;

internal sealed partial class CodeWalker
{
    /// <summary>Goes through the operands of one special form, as its entry in the table of operators says.</summary>
    private sealed partial class FormWalk(CodeWalker walker, FileFacts file, Datum form, Context around)
    {
        private Context _outer = around;

        // With the variables that the form has bound so far.
        private Context _inner = around;
        private Context _beforeBinding = around;

        public void Operands(ReadOnlySpan<Datum> operands, Slot[] slots, Datum holder)
        {
            foreach (Slot slot in slots)
            {
                // After a splice, nobody knows which operand is which.
                if (operands.IsEmpty || (!slot.Repeats && IsSplice(operands[0])))
                    break;
                int count = slot.Repeats || slot.Role is Role.Macro or Role.Clauses ? operands.Length : 1;
                if (slot.Parts is null)
                {
                    Take(slot.Role, operands, count, holder);
                }
                else
                {
                    foreach (Datum operand in operands[..count])
                        TakeApart(operand, slot, holder);
                }

                operands = operands[count..];
            }

            foreach (Datum rest in operands)
                walker.Skip(rest, holder, _inner, Role.Name);
        }

        private bool IsSplice(Datum operand) => _outer.IsInExpansion && file.Splices(operand);

        private bool IsComma(Datum operand) => _outer.IsInExpansion && file.OperandOf(operand) is not null;

        private void TakeApart(Datum operand, Slot slot, Datum holder)
        {
            Slot first = slot.Parts![0];
            if (operand is Cons && !IsComma(operand))
                Operands(file.ElementsOf(operand), slot.Parts, operand);
            else if (first.Parts is not null || first.Role is Role.Variable or Role.Counter or Role.Fresh)
                Bind(operand, first.Role, holder, null);
            else if (IsComma(operand))
                walker.Note(operand, slot.Repeats ? Role.Clauses : Role.Name, holder, _inner);
        }

        /// <summary>Gives so many operands a role.</summary>
        private void Take(Role role, ReadOnlySpan<Datum> operands, int count, Datum holder)
        {
            switch (role)
            {
                case Role.Value or Role.Sequential or Role.Inner:
                    Context scope =
                        role == Role.Value ? _outer
                        : role == Role.Sequential ? _beforeBinding
                        : _inner;
                    Body(operands[..count], holder, scope with { Destination = null });
                    break;
                case Role.Result:
                    Body(operands[..count], holder, _inner);
                    break;
                case Role.Exit or Role.Repeated or Role.Step:
                    Body(operands[..count], holder, _inner with { Destination = null, Timing = role });
                    break;
                case Role.Branch:
                    Branch(operands[..count], holder);
                    break;
                case Role.Deferred:
                    Destination? taker = _outer.Destination is { Call: [_, ..] } call
                        ? call with
                        {
                            IsReturned = true,
                        }
                        : null;
                    Body(
                        operands[..count],
                        holder,
                        _inner with
                        {
                            Destination = taker,
                            Function = holder,
                            Timing = Role.Value,
                        }
                    );
                    _inner = _outer;
                    break;
                case Role.Variable or Role.Counter or Role.Fresh:
                    _beforeBinding = _inner;
                    Bind(operands[0], role, holder, operands is [_, var initial] ? initial : null);
                    break;
                case Role.Parameters or Role.Public:
                    _beforeBinding = _inner;
                    BindAll(operands[0], role, holder);
                    break;
                case Role.Assigned or Role.Place:
                    for (int i = 0; i + 1 < count; i += 2)
                    {
                        walker.Walk(operands[i + 1], holder, _outer with { Destination = null });
                        Set(operands[i], role, holder);
                    }

                    break;
                case Role.Macro:
                    Macro(operands, holder);
                    break;
                case Role.Clauses:
                    Loop(operands);
                    break;
                default:
                    foreach (Datum operand in operands[..count])
                        Other(operand, role, holder);
                    break;
            }
        }

        private void Other(Datum operand, Role role, Datum holder)
        {
            if (role == Role.Updated)
                Set(operand, Role.Place, holder);
            else if (_outer.IsInExpansion)
                walker.Skip(operand, holder, _outer, role);
            if (
                role == Role.Data
                && operand is Cons(LispSymbol kind, var names)
                && kind.Name.ToUpperInvariant() is "SPECIAL" or "IGNORABLE"
            )
                _outer.Definition?.Declared.UnionWith(file.ElementsOf(names));
        }

        private void Body(ReadOnlySpan<Datum> forms, Datum holder, Context context)
        {
            for (int i = 0; i < forms.Length; i++)
                walker.Walk(forms[i], holder, i == forms.Length - 1 ? context : context with { Destination = null });
        }

        private void Branch(ReadOnlySpan<Datum> forms, Datum holder)
        {
            int start = walker._time;
            Body(forms, holder, _inner);
            _inner = _outer = _outer with { OtherBranches = new(start, walker._time, _outer.OtherBranches) };
        }

        private void Set(Datum place, Role role, Datum holder)
        {
            if (place is Cons && !IsComma(place))
                walker.WalkCall(place, _outer with { Destination = null }, isSet: true);
            else if (place is LispSymbol || IsComma(place))
                walker.Note(place, role, holder, _outer with { Destination = null });
        }

        private void Bind(Datum name, Role role, Datum holder, Datum? initial)
        {
            if (IsComma(name))
            {
                walker.Note(name, Role.Name, holder, _outer);
                LispSymbol? operand =
                    role == Role.Data || file.Splices(name) ? null : file.OperandOf(name) as LispSymbol;
                _inner = _inner with { Bound = new(operand, VariableKind.Inserted, role, holder, _inner.Bound) };
            }
            else if (name is LispSymbol { IsNil: false, Name: not ['&', ..] } written && _outer.IsInExpansion)
            {
                _inner = _inner with { Bound = new(written, VariableKind.Written, role, holder, _inner.Bound) };
                _outer.Definition?.Written.Add((_inner.Bound, _inner));
            }
            else if (name is LispSymbol { IsNil: false } local)
            {
                bool isFresh =
                    role == Role.Fresh
                    || (
                        initial is Cons(LispSymbol(var maker), _)
                        && maker.ToLowerInvariant() is "gensym" or "make-symbol" or "cl-gensym" or "gentemp"
                    );
                VariableKind kind = isFresh ? VariableKind.Fresh : VariableKind.Local;
                _inner = _inner with { Scope = new(local, kind, role, holder, _inner.Scope) { Initial = initial } };
            }
        }

        /// <summary>
        /// Binds the names of a lambda list or a pattern. Those in default values are taken for more of them.
        /// </summary>
        private void BindAll(Datum list, Role role, Datum holder)
        {
            if (role == Role.Public && !_outer.IsInExpansion && file.ElementsOf(form) is [_, var name, ..])
                _inner = _inner with { Definition = new(form, (name as Cons)?.Car ?? name, list, "") };
            if (IsComma(list))
            {
                Bind(list, role == Role.Counter ? role : Role.Data, holder, null);
                return;
            }

            var pending = new Stack<(Datum Part, Datum Holder)>([(list, holder)]);
            while (pending.TryPop(out (Datum Part, Datum Holder) next))
            {
                if (next.Part is not Cons || IsComma(next.Part))
                {
                    Bind(next.Part, role, next.Holder, null);
                    continue;
                }

                Datum[] parts = file.ElementsOf(next.Part, out Datum tail);
                foreach (
                    Datum part in next.Part == list || parts.Length == 0 || !_outer.IsInExpansion
                        ? [.. parts, tail]
                        : parts[..1]
                )
                    pending.Push((part, next.Part));
            }
        }

        private void Macro(ReadOnlySpan<Datum> operands, Datum holder)
        {
            Datum[] parts = operands switch
            {
                [Cons(var name, var parameters), .. var body] => [name, parameters, .. body],
                [var name, Cons(LispSymbol("lambda"), var lambda)] => [name, .. file.ElementsOf(lambda)],
                _ => [.. operands],
            };
            if (_outer.IsInExpansion || parts.Length < 3)
            {
                Array.ForEach(parts, part => walker.Skip(part, holder, _outer, Role.Name));
                return;
            }

            var macro = new Definition(holder, parts[0], parts[1], (parts[2] as LispString)?.Value ?? "");
            Variable? scope = null;
            foreach (Parameter parameter in Parameter.AllIn(macro.LambdaList))
                macro.Parameters.Add(
                    scope = new(parameter.Name, parameter.Kind, Role.Parameters, macro.LambdaList, scope)
                );
            walker.Macros.Add(macro);
            Body(
                parts.AsSpan(2),
                holder,
                new Context
                {
                    Scope = scope,
                    Definition = macro,
                    Destination = Destination.Expansion,
                }
            );
        }
    }
}
