using System.Runtime.CompilerServices;
using static HostLisp.Symbol;

namespace HostLisp;

internal static class Evaluator
{
    /// <summary>A form's value, or its <see cref="Values"/>.</summary>
    public static object Run(object form, Scope? scope)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new LispError("the stack is exhausted");
        if (form is Symbol { IsConstant: false } name)
            return (name.IsSpecial ? null : Scope.Find(name, scope)?.Value)
                ?? name.Value
                ?? throw new LispError($"{name} has no value");
        if (form is not Pair call)
            return form;
        return (call.Car as Symbol)?.Operator switch
        {
            SpecialForm special => special(call.Cdr.Items(), scope),
            Macro macro => Run(macro(call), scope),
            _ => FunctionOf(call.Car, scope)(Array.ConvertAll(call.Cdr.Items(), operand => Eval(operand, scope))),
        };
    }

    public static object Eval(object form, Scope? scope) => One(Run(form, scope));

    public static object One(object values) => values is Values(var all) ? all.At(0) ?? Symbol.Nil : values;

    public static object Progn(IEnumerable<object> forms, Scope? scope) =>
        forms
            .Where(form => (form as Pair)?.Car != Declare)
            .Aggregate((object)Symbol.Nil, (_, form) => Run(form, scope));

    public static Function FunctionOf(object designator, Scope? scope = null) =>
        designator switch
        {
            Function function => function,
            Symbol { Operator: Function function } => function,
            Pair { Cdr: Pair rest } lambda when lambda.Car == Lambda => Closure(rest.Car, rest.Cdr.Items(), scope),
            _ => throw new LispError($"{designator} is no function"),
        };

    public static Function Closure(object parameters, object[] body, Scope? scope) =>
        arguments => Destructure(parameters, Lists.Of(arguments), scope, inner => Progn(body, inner));

    /// <summary>Binds a variable, lexically or dynamically, for as long as some code runs.</summary>
    public static object Bind(object variable, object value, Scope? scope, Func<Scope?, object> body) =>
        variable switch
        {
            Symbol { IsSpecial: true } special => special.Binding(value, () => body(scope)),
            Symbol { IsConstant: false } => body(new Scope(variable, value, scope)),
            _ => Destructure(variable, value, scope, body),
        };

    private static object Destructure(
        object parameters,
        object values,
        Scope? scope,
        Func<Scope?, object> body,
        bool isOptional = false
    )
    {
        if (parameters == Symbol.Nil)
            return values == Symbol.Nil ? body(scope) : throw new LispError("there are too many arguments");
        if (parameters is not Pair { Car: var first, Cdr: var others })
            return parameters is Symbol { IsConstant: false }
                ? Bind(parameters, values, scope, body)
                : throw new LispError($"{parameters} is no variable");
        if (first == Rest || first == Body)
            return Bind(((Pair)others).Car, values, scope, body);
        if (first == Optional)
            return Destructure(others, values, scope, body, isOptional: true);

        object[] parameter = isOptional && first is Pair ? first.Items() : [first];
        object value = (values as Pair)?.Car
            ?? (
                isOptional
                    ? Eval(parameter.At(1) ?? Symbol.Nil, scope)
                    : throw new LispError("there are too few arguments")
            );
        return Bind(parameter[0], value, scope, inner =>
            Destructure(others, (values as Pair)?.Cdr ?? values, inner, body, isOptional)
        );
    }
}
