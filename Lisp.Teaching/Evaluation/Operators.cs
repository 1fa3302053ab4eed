namespace Lisp.Teaching;

/// <summary>What is left to do: a value, or, if there is a scope, a form to evaluate there in tail position.</summary>
internal readonly record struct Outcome(Datum Datum, Bindings? Scope = null);

/// <summary>
/// What a form returns if that is not exactly one value. It travels inside a <see cref="HostObject"/>.
/// </summary>
internal sealed record SeveralValues(Datum[] Values)
{
    public static Datum Of(params Datum[] values) =>
        values is [var only] ? only : new HostObject(new SeveralValues(values));

    public static Datum[] In(Datum result) => result is HostObject(SeveralValues several) ? several.Values : [result];

    public static Datum First(Datum result) =>
        result is HostObject(SeveralValues several) ? several.Values.FirstOrDefault(LispSymbol.Nil) : result;
}

/// <summary>The value of a name that <c>symbol-macrolet</c> binds.</summary>
internal sealed record SymbolMacro(Datum Expansion);

/// <summary>Gives null if the operands do not have the form's shape.</summary>
internal delegate Outcome? FormRule(Machine machine, Datum[] operands, Bindings scope);

/// <summary>Something that can head a form. It travels inside a <see cref="HostObject"/>.</summary>
internal abstract class Operator(string name, string kind)
{
    public string Name => name;

    public override string ToString() => $"{kind} {name}";
}

/// <summary>Gets its operands unevaluated.</summary>
internal sealed class SpecialForm(string name, FormRule run) : Operator(name, "syntax")
{
    public FormRule Run => run;
}

internal sealed class Primitive(string name, int least, int most, Func<Call, Datum> run) : Operator(name, "function")
{
    /// <summary>Whether a call with constant arguments is constant itself.</summary>
    public bool IsPure { get; init; }

    /// <summary>The readtable's handler that it stands for, if it does.</summary>
    public Delegate? Handler { get; init; }

    public Datum Call(Machine machine, Datum[] arguments) =>
        arguments.Length < least || arguments.Length > most
            ? throw new LispException(Problems.WrongCount(Name, arguments.Length < least ? "few" : "many"))
            : run(new Call(machine, Name, arguments));
}

internal sealed class Closure(string name, Datum parameters, Datum[] body, Bindings scope, bool isMacro)
    : Operator(name, isMacro ? "macro" : "function")
{
    public Datum Parameters => parameters;

    public Datum[] Body => body;

    public Bindings Scope => scope;

    public bool IsMacro => isMacro;

    /// <summary>Whether it is defined in the prelude, and not by the program.</summary>
    public bool IsBuiltIn { get; init; }
}
