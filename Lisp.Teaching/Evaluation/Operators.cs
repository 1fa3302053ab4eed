namespace Lisp.Teaching;

/// <summary>What is left to do: a value, or, if there is a scope, a form to evaluate there in tail position.</summary>
internal readonly record struct Outcome(Datum Datum, Bindings? Scope = null);

/// <summary>Something that can head a form. It travels inside a <see cref="HostObject"/>.</summary>
internal abstract class Operator(string name, string kind)
{
    public string Name => name;

    public override string ToString() => $"{kind} {name}";
}

/// <summary>Gets its operands unevaluated.</summary>
internal sealed class SpecialForm(string name, Func<Datum[], Bindings, Outcome?> run) : Operator(name, "syntax")
{
    /// <summary>Null if the operands do not have the form's shape.</summary>
    public Func<Datum[], Bindings, Outcome?> Run => run;
}

internal sealed class Primitive(string name, int least, int most, Func<Datum[], Datum> run) : Operator(name, "function")
{
    /// <summary>Whether a call with constant arguments is constant itself.</summary>
    public bool IsPure { get; init; }

    public Datum Call(Datum[] arguments) =>
        arguments.Length < least || arguments.Length > most
            ? throw new LispException(Problems.WrongCount(Name, arguments.Length < least ? "few" : "many"))
            : run(arguments);
}

internal sealed class Closure(string name, Datum parameters, Datum[] body, Bindings scope, bool isMacro)
    : Operator(name, isMacro ? "macro" : "function")
{
    public Datum Parameters => parameters;

    public Datum[] Body => body;

    public Bindings Scope => scope;

    public bool IsMacro => isMacro;
}
