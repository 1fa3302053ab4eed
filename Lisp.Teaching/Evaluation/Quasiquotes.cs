using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>
/// Gives the evaluator the expansion of each template. It is made once, so its literal parts are the same on every run.
/// </summary>
internal sealed class Quasiquotes
{
    private readonly ConditionalWeakTable<Datum, Datum> _expansions = [];
    private readonly Machine _machine;
    private readonly Expander _expander;

    public Quasiquotes(Machine machine)
    {
        _machine = machine;
        _expander = new Expander(machine.Dialect);

        Constructors names = _expander.Constructors;
        _expander = _expander with
        {
            Constructors = names with
            {
                Quote = Connect(names.Quote, "quote"),
                List = Connect(names.List, "list"),
                Cons = Connect(names.Cons, "cons"),
                Append = Connect(names.Append, "append"),
                Apply = Connect(names.Apply, "apply"),
                Vector = Connect(names.Vector, "vector"),
                ListStar = names.ListStar is null ? null : Connect(names.ListStar, "list*"),
                Nconc = names.Nconc is null ? null : Connect(names.Nconc, machine.IsCommonLisp ? "nconc" : "append!"),
                Function = names.Function is null ? null : Connect(names.Function, "function"),
            },
        };
        DefineContainers(new LispVector());
    }

    /// <summary>The code to run for a form, or null if it is no backquote here.</summary>
    public Datum? ExpansionOf(Datum form, Bindings scope)
    {
        if (!_expander.IsBackquote(form) || (form is Cons(LispSymbol head, _) && IsRebound(head, scope)))
            return null;
        return _expansions.GetValue(form, _ =>
        {
            DefineContainers(form);
            _machine.Spend(TreeSize.Of(form, _expander.MaxSize, _expander.MaxDepth).Count / 4);
            Func<Datum, Datum?>? constants =
                _machine.Constants.Count == 0 ? null : operand => ConstantValue(operand, scope, 0);
            return (_expander with { IsRebound = name => IsRebound(name, scope), GetConstantValue = constants }).Expand(
                form
            );
        });
    }

    /// <summary>
    /// Makes whatever the dialect calls a constructor stand for a built-in operator. Where a variable could capture the
    /// name, as in Scheme, an expansion holds the operator itself.
    /// </summary>
    private Datum Connect(Datum constructor, string builtin)
    {
        Datum meaning = _machine.Functions[_machine.Dialect.Intern(builtin)]!;
        if (constructor is not LispSymbol name)
            return meaning;
        if (_machine.Functions[name] is null)
            _machine.Functions.Define(name, meaning);
        return _machine.Dialect.Quasiquote.CountsLevels && !_machine.IsCommonLisp ? meaning : name;
    }

    /// <summary>Gives a meaning to the constructors of a dialect's own containers.</summary>
    private void DefineContainers(Datum template)
    {
        Constructors names = _machine.Dialect.Constructors;
        foreach (Datum model in template.DescendantsAndSelf().Where(part => part is not (Cons or LispSymbol)))
        {
            Define(names.For(model), int.MaxValue, model.WithParts);
            Define(names.FromList?.Invoke(model), 1, list => model.WithParts(_machine.Elements("a splice", list[0])));
        }

        void Define(Datum? constructor, int most, Func<Datum[], Datum> build)
        {
            if (constructor is LispSymbol name && _machine.Functions[name] is null)
                _machine.Functions.Define(
                    name,
                    new HostObject(new Primitive(name.Name, most == 1 ? 1 : 0, most, build))
                );
        }
    }

    private bool IsRebound(LispSymbol name, Bindings scope) =>
        !_machine.IsCommonLisp
        && scope.Holder(name) is { } holder
        && !(
            holder.IsGlobal && holder[name] is HostObject(Operator builtin and not Closure) && builtin.Name == name.Name
        );

    /// <summary>Gauche's folding: a name from <c>define-constant</c>, or pure arithmetic on constants.</summary>
    private Datum? ConstantValue(Datum operand, Bindings scope, int depth)
    {
        if (operand is LispSymbol name && _machine.Constants.Contains(name))
            return scope.Holder(name) is { IsGlobal: true } ? scope[name] : null;
        if (_machine.Dialect.SelfEvaluates(operand))
            return operand;
        if (
            depth > 50
            || operand.AsList() is not [LispSymbol head, .. var operands]
            || scope[head] is not HostObject(Primitive { IsPure: true } function)
        )
            return null;

        Datum[] arguments = [.. operands.Select(argument => ConstantValue(argument, scope, depth + 1)).OfType<Datum>()];
        return arguments.Length == operands.Length ? function.Call(arguments) : null;
    }
}
