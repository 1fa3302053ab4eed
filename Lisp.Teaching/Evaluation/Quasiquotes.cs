using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>
/// Gives the evaluator the expansion of each template: <c>(cons 'a b)</c> for <c>`(a ,@b)</c>. It is made once, so its
/// literal parts are the same on every run.
/// </summary>
internal sealed class Quasiquotes
{
    private const int DeepestConstant = 50;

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
            Constructors = names.Map(Hygienic) with
            {
                Quote = Connect(names.Quote, "quote"),
                List = Connect(names.List, "list"),
                Cons = Connect(names.Cons, "cons"),
                Append = Connect(names.Append, "append"),
                Apply = Connect(names.Apply, "apply"),
                Vector = Connect(names.Vector, "vector"),
                ListStar = names.ListStar is null ? null : Connect(names.ListStar, "list*"),
                Nconc = names.Nconc is null ? null : Connect(names.Nconc, machine.IsScheme ? "append!" : "nconc"),
                Function = names.Function is null ? null : Connect(names.Function, "function"),
            },
        };
        DefineContainers(new LispVector());
    }

    /// <summary>Whether an expansion holds the operators themselves, since a variable could capture a name.</summary>
    private bool HoldsOperators => _machine.IsScheme && _machine.Dialect.Quasiquote.CountsLevels;

    /// <summary>The code to run for a form, or null if it is no backquote here.</summary>
    public Datum? ExpansionOf(Datum form, Bindings scope)
    {
        if (!_expander.IsBackquote(form) || (form is Cons(LispSymbol head, _) && IsRebound(head, scope)))
            return null;
        return _expansions.GetValue(form, _ => Expand(form, scope));
    }

    private Datum Expand(Datum form, Bindings scope)
    {
        DefineContainers(form);
        _machine.Spend(TreeSize.Of(form, _expander.MaxSize, _expander.MaxDepth).Count / 4);
        Expander expander = _expander with { IsRebound = name => IsRebound(name, scope) };
        if (_machine.IsScheme && _machine.Variables.Constants.Count > 0)
            expander = expander with { GetConstantValue = operand => ConstantValue(operand, scope, 0) };
        return expander.Expand(form);
    }

    /// <summary>Makes whatever the dialect calls a constructor stand for a built-in operator.</summary>
    private Datum Connect(Datum constructor, string builtin)
    {
        Datum meaning = _machine.Library.FindOperator(Library.Own(builtin))!;
        if (constructor is not LispSymbol name)
            return meaning;
        _machine.Library.Alias(name, meaning);
        return HoldsOperators ? meaning : name;
    }

    private Datum Hygienic(Datum constructor) =>
        HoldsOperators && constructor is LispSymbol name ? _machine.Library.FindOperator(name) ?? name : constructor;

    /// <summary>Gives a meaning to the constructors of a dialect's own containers.</summary>
    private void DefineContainers(Datum template)
    {
        Constructors names = _machine.Dialect.Constructors;
        foreach (Datum model in template.DescendantsAndSelf().Where(part => part is not (Cons or LispSymbol)))
        {
            Define(names.For(model), 0, call => Fill(model, call, call.All));
            Define(names.FromList?.Invoke(model), 1, call => Fill(model, call, call.Sequence(0)));
        }

        static Datum Fill(Datum model, Call call, Datum[] parts)
        {
            bool holdsPairs =
                model is HostObject(IHostContainer own) && own.Options.HasFlag(ContainerOptions.HoldsPairs);
            if (holdsPairs && parts.Length % 2 != 0)
                throw call.Wrong("a value for each key", Datum.List(parts));
            return model.WithParts(parts);
        }

        void Define(Datum? constructor, int least, Func<Call, Datum> build)
        {
            if (constructor is LispSymbol name)
                _machine.Library.Alias(name, new HostObject(new Primitive(name.Name, least, most: null, build)));
        }
    }

    private bool IsRebound(LispSymbol name, Bindings scope) => _machine.IsScheme && scope[name] is not null;

    /// <summary>Gauche's folding: a name from <c>define-constant</c>, or pure arithmetic on constants.</summary>
    private Datum? ConstantValue(Datum operand, Bindings scope, int depth)
    {
        if (operand is LispSymbol name && _machine.Variables.Constants.Contains(name))
            return scope.Holder(name) is { IsGlobal: true } ? scope[name] : null;
        if (_machine.Dialect.SelfEvaluates(operand))
            return operand;
        if (depth > DeepestConstant || operand.AsList() is not [LispSymbol head, .. var operands])
            return null;
        if (_machine.Names.FindOperator(head, scope) is not HostObject(Primitive { IsPure: true } function))
            return null;

        Datum[] arguments = [.. operands.Select(argument => ConstantValue(argument, scope, depth + 1)).OfType<Datum>()];
        return arguments.Length == operands.Length ? SeveralValues.First(function.Call(_machine, arguments)) : null;
    }
}
