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

        // A Scheme expansion holds the procedures themselves, so no variable can capture them. Common Lisp forbids
        // rebinding its own.
        if (!machine.IsCommonLisp)
            _expander = _expander with
            {
                Constructors = _expander.Constructors.Map(Builtin) with
                {
                    Quote = Builtin(_expander.Constructors.Quote),
                },
            };

        Datum Builtin(Datum name) => name is LispSymbol symbol ? machine.Globals[symbol] ?? name : name;
    }

    /// <summary>The code to run for a form, or null if it is no backquote here.</summary>
    public Datum? ExpansionOf(Datum form, Bindings scope)
    {
        if (!_expander.IsBackquote(form) || (form is Cons && IsRebound(LispSymbol.Quasiquote, scope)))
            return null;
        return _expansions.GetValue(form, _ =>
        {
            _machine.Spend(TreeSize.Of(form, _expander.MaxSize, _expander.MaxDepth).Count / 4);
            Func<Datum, Datum?>? constants =
                _machine.Constants.Count == 0 ? null : operand => ConstantValue(operand, scope, 0);
            return (_expander with { IsRebound = name => IsRebound(name, scope), GetConstantValue = constants }).Expand(
                form
            );
        });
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
