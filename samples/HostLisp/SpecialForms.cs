using Lisp.Reader;
using static HostLisp.Evaluator;

namespace HostLisp;

internal static class SpecialForms
{
    private static readonly object Block = new();
    private static readonly Stack<object> Catchers = new();

    public static void Install()
    {
        Define("QUOTE", (x, _) => x[0]);
        Define("FUNCTION", (x, scope) => FunctionOf(x[0], scope));
        Define("LAMBDA", (x, scope) => Closure(x[0], x[1..], scope));
        Define("PROGN", Progn);
        Define("IF", (x, scope) => Run(Eval(x[0], scope).IsTrue() ? x[1] : x.At(2) ?? Symbol.Nil, scope));
        Define("WHEN", (x, scope) => Eval(x[0], scope).IsTrue() ? Progn(x[1..], scope) : Symbol.Nil);
        Define("AND", (x, scope) => x is [] ? Symbol.True
            : x[..^1].All(form => Eval(form, scope).IsTrue()) ? Run(x[^1], scope)
            : Symbol.Nil);
        Define("OR", (x, scope) =>
            x is []
                ? Symbol.Nil
                : x[..^1].Select(form => Eval(form, scope)).FirstOrDefault(Lists.IsTrue) ?? Run(x[^1], scope)
        );
        Define("MULTIPLE-VALUE-LIST", (x, scope) =>
            Run(x[0], scope) is var result && result is Values(var all) ? Lists.Of(all) : Lists.Of([result])
        );
        Define("SETQ", Assign);
        Define("SETF", Assign);
        Define("LET", Let);
        Define("DEFUN", (x, scope) => Name(x[0], Closure(x[1], x[2..], scope)));
        Define("DEFMACRO", (x, scope) =>
            Name(x[0], new Macro(form => One(Bind(x[1], form.Cdr, scope, inner => Progn(x[2..], inner)))))
        );
        Define("DEFVAR", Defvar);
        Define("LOOP", Loop);
        Define("RETURN", (x, scope) =>
            throw new Exit(
                Scope.Find(Block, scope) ?? throw new LispError("there is no loop to return from"),
                Progn(x, scope)
            )
        );
        Define("CATCH", (x, scope) => Catching(Eval(x[0], scope), () => Progn(x[1..], scope)));
        Define("THROW", (x, scope) => throw Throw(Eval(x[0], scope), Run(x[1], scope)));
        Define("UNWIND-PROTECT", UnwindProtect);
        Define("HANDLER-CASE", HandlerCase);
        Define("IN-PACKAGE", (x, _) => Library.CurrentPackage.Value = Library.PackageOf(x[0]));
    }

    private static void Define(string name, SpecialForm form) => Package.Standard(name).Operator = form;

    private static object Name(object name, object definition)
    {
        ((Symbol)name).Operator = definition;
        return name;
    }

    private static object Assign(object[] pairs, Scope? scope)
    {
        object value = Symbol.Nil;
        foreach (object[] pair in pairs.Chunk(2))
        {
            if (pair[0] is Pair { Car: Symbol accessor, Cdr: Pair operands })
                value = FunctionOf(Package.Standard($"SET-{accessor.Name}"))(
                    Eval(operands.Car, scope),
                    Eval(pair[1], scope)
                );
            else if (pair[0] is Symbol { IsSpecial: false } && Scope.Find(pair[0], scope) is { } variable)
                value = variable.Value = Eval(pair[1], scope);
            else
                value = ((Symbol)pair[0]).Value = Eval(pair[1], scope);
        }

        return value;
    }

    private static object Let(object[] x, Scope? scope)
    {
        object[][] bindings = Array.ConvertAll(x[0].Items(), binding => binding is Pair ? binding.Items() : [binding]);
        object[] values = Array.ConvertAll(bindings, binding => Eval(binding.At(1) ?? Symbol.Nil, scope));
        return From(0, scope);

        object From(int i, Scope? inner) =>
            i == values.Length
                ? Progn(x[1..], inner)
                : Bind(bindings[i][0], values[i], inner, next => From(i + 1, next));
    }

    private static object Defvar(object[] x, Scope? scope)
    {
        var name = (Symbol)x[0];
        name.IsSpecial = true;
        name.Value ??= x.Length > 1 ? Eval(x[1], scope) : null;
        return name;
    }

    private static object Loop(object[] body, Scope? scope)
    {
        var block = new Scope(Block, Symbol.Nil, scope);
        return Catching(block, () =>
        {
            while (true)
                Progn(body, block);
        });
    }

    private static Exception Throw(object tag, object value) =>
        Catchers.Any(catcher => Library.Eql(catcher, tag))
            ? new Exit(tag, value)
            : new LispError($"nothing catches {tag}");

    private static object Catching(object tag, Func<object> body)
    {
        Catchers.Push(tag);
        try
        {
            return body();
        }
        catch (Exit exit) when (Library.Eql(exit.Tag, tag))
        {
            return exit.Value;
        }
        finally
        {
            Catchers.Pop();
        }
    }

    private static object UnwindProtect(object[] x, Scope? scope)
    {
        try
        {
            return Run(x[0], scope);
        }
        finally
        {
            Progn(x[1..], scope);
        }
    }

    // Any exception but an exit is an error, such as the failed cast in (car 1).
    private static object HandlerCase(object[] x, Scope? scope)
    {
        (Exception Condition, object[] Clause) caught;
        try
        {
            return Run(x[0], scope);
        }
        catch (Exception condition)
            when (condition is not Exit
                && x[1..].Select(Lists.Items).FirstOrDefault(clause => Handles(clause[0], condition)) is { } clause
            )
        {
            caught = (condition, clause);
        }

        return caught.Clause[1] is Pair variables
            ? Bind(variables.Car, caught.Condition, scope, inner => Progn(caught.Clause[2..], inner))
            : Progn(caught.Clause[2..], scope);

        static bool Handles(object type, Exception condition) =>
            type == Symbol.Error || (type == Symbol.EndOfFile && IsEndOfFile(condition));

        static bool IsEndOfFile(Exception condition) =>
            condition
                is LispError { IsEndOfFile: true }
                    or LispException { Diagnostic.Kind: DiagnosticKind.EndOfInput };
    }
}
