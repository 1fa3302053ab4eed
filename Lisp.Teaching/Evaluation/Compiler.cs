using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>
/// Does the part of a compiler's work that a program can notice (CLHS 3.2.2.2): it expands the macro calls in a form
/// before any of it runs. <c>(defun f (x) (twice x))</c> becomes <c>(defun f (x) (progn x x))</c>, so the macro runs
/// once, when f is defined, and sees the program as it is then.
/// </summary>
internal sealed class Compiler(Machine machine)
{
    // As in SBCL, these are run at once at the top level. So an operand can use a macro that an earlier one defines.
    private static readonly HashSet<string> RunAtOnce =
    [
        .. "quote progn begin if when unless and or cond setq set!".Split(' '),
    ];

    private readonly ConditionalWeakTable<Cons, Cons> _sources = [];
    private int _depth;

    /// <summary>The operands with which a special form at the top level is to be run.</summary>
    public Datum[] AtTopLevel(Cons form, SpecialForm special, Datum[] operands)
    {
        bool isCompiled = SourceOf(form) != form;
        if (isCompiled || RunAtOnce.Contains(special.Name))
            return operands;
        return new FormShapes(machine, machine.Globals).Compile(special.Name, operands);
    }

    /// <summary>The form as it was written, for one that has been compiled.</summary>
    public Cons SourceOf(Cons form) => _sources.TryGetValue(form, out Cons? source) ? source : form;

    /// <summary>
    /// A form without macro calls. As with a real compiler, an error in an expansion is kept for when the form runs.
    /// </summary>
    public Datum Compile(Datum form, Bindings scope)
    {
        if (form is not (Cons or Backquoted))
            return form;
        if (StackGuard.IsLow)
            return StackGuard.Continue(Compile, form, scope);

        SyntaxNode? place = machine.Places.Current;
        _depth++;
        try
        {
            (Datum? code, Exception? error) = machine.Attempt(() => new Outcome(CodeFor(form, scope)), CanWait);
            code ??= Datum.List(new HostObject(new SpecialForm("error", (_, _, _) => throw error!)));
            machine.Places.Copy(form, code);
            machine.Places.Current = place;
            return code;
        }
        finally
        {
            _depth--;
        }
    }

    private static bool CanWait(Exception thrown) =>
        thrown is LispException { Diagnostic.Code: not DiagnosticCodes.EvaluationLimit };

    private Datum CodeFor(Datum form, Bindings scope)
    {
        machine.Places.Enter(form);
        machine.Spend(1);
        if (_depth > machine.MaxDepth)
            throw Machine.Fail(Problems.TooDeep(machine.MaxDepth));

        if (ExpansionOf(form, scope) is { } expansion)
        {
            // The expansion may be an atom or the caller's own form. The progn takes the place of the call.
            Datum progn = machine.Library.FindOperator(Library.Own(machine.IsScheme ? "begin" : "progn"))!;
            return Datum.List(progn, Compile(expansion, scope));
        }

        // What is malformed stays, and is reported if it runs.
        if (form is not Cons call || call.Cdr.AsList() is not { } operands)
            return form;

        Datum? meaning = call.Car is LispSymbol name ? machine.Names.FindOperator(name, scope) : call.Car;
        string? special = meaning is HostObject(SpecialForm known) ? known.Name : null;
        Datum head = Compile(call.Car, scope);
        var compiled = new Cons(head, Datum.List(new FormShapes(machine, scope).Compile(special, operands)));
        _sources.Add(compiled, call);
        return compiled;
    }

    private Datum? ExpansionOf(Datum form, Bindings scope)
    {
        if (machine.Quasiquotes.ExpansionOf(form, scope) is { } expansion)
            return expansion;
        return machine.MacroOf(form, scope) is { } macro ? machine.Expand(macro, (Cons)form, scope) : null;
    }
}
