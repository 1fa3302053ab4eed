namespace Lisp.Teaching;

/// <summary>What is left to do: a value, or, if there is a scope, a form to evaluate there in tail position.</summary>
internal readonly record struct Outcome(Datum Datum, Bindings? Scope = null);

/// <summary>What a special form does. It gives null if the operands do not have the form's shape.</summary>
internal delegate Outcome? FormRule(Machine machine, Datum[] operands, Bindings scope);

/// <summary>Something that can head a form. It travels inside a <see cref="HostObject"/>.</summary>
internal abstract class Operator(string name, bool isFunction, string kind)
{
    public string Name => name;

    /// <summary>Whether it gets the values of its operands, and so can be given to <c>funcall</c>.</summary>
    public bool IsFunction => isFunction;

    public override string ToString() => $"{kind} {name}";
}

/// <summary>An operator in C# that gets its operands unevaluated.</summary>
internal sealed class SpecialForm(string name, FormRule run) : Operator(name, isFunction: false, "syntax")
{
    public FormRule Run => run;
}

/// <summary>A function in C#.</summary>
internal sealed class Primitive(string name, int least, int? most, Func<Call, Datum> run)
    : Operator(name, isFunction: true, "function")
{
    /// <summary>Whether a call with constant arguments is constant itself.</summary>
    public bool IsPure { get; init; }

    /// <summary>The readtable's handler that it stands for, if it does.</summary>
    public Delegate? Handler { get; init; }

    public Datum Call(Machine machine, Datum[] arguments)
    {
        // Emacs's function may need fewer, as in (-).
        if (arguments.Length < least && machine.IsEmacs)
            throw Machine.Fail(Problems.WrongCount(Name, "few"));
        if (arguments.Length < least)
            throw Condition.Signal("program-error", Problems.WrongCount(Name, "few"));

        // The real function may take more, so no handler may take this for an error of the program's.
        if (arguments.Length > most && arguments[most.Value] is LispSymbol { IsKeyword: true } keyword)
            throw Machine.Refuse($"{Name} with {machine.Show(keyword)}");
        if (arguments.Length > most)
            throw Machine.Fail(Problems.WrongCount(Name, "many"));
        for (int i = 0; i < arguments.Length; i++)
            arguments[i] = machine.Changed.Latest(arguments[i]);
        var call = new Call(machine, Name, arguments);
        Datum result = run(call);
        call.RefuseUnusedArgument();
        return result;
    }
}

/// <summary>A function or a macro in Lisp, with the scope in which it was made.</summary>
internal sealed class Closure(string name, Datum parameters, DeclaredBody code, Bindings scope, bool isMacro)
    : Operator(name, isFunction: !isMacro, isMacro ? "macro" : "function")
{
    public Datum Parameters => parameters;

    public DeclaredBody Code => code;

    public Datum[] Body => code.Forms;

    public Bindings Scope { get; } = scope;

    /// <summary>The <see cref="Bindings.FormNumber"/> at the time when it was made.</summary>
    public int FormNumber { get; } = scope.FormNumber;

    public bool IsMacro => !IsFunction;

    /// <summary>Whether it is defined in the prelude, and not by the program.</summary>
    public bool IsBuiltIn { get; init; }
}
