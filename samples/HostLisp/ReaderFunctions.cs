using System.Runtime.CompilerServices;
using System.Text;
using Lisp.Reader;
using static HostLisp.Library;

namespace HostLisp;

/// <summary>Common Lisp's functions for reading, printing and readtables, in terms of LispKit's.</summary>
internal sealed class ReaderFunctions(Syntax syntax)
{
    private static readonly Symbol Circle = Symbol.Variable("*PRINT-CIRCLE*", Symbol.Nil);

    // Each handler's Lisp function, so that get-macro-character gives back what was set.
    private readonly ConditionalWeakTable<Delegate, object> _functions = [];

    public void Install()
    {
        Define("PRINT", x => Print(x[0]));
        Define("READ", x => Read(x, preserveWhitespace: false));
        Define("READ-PRESERVING-WHITESPACE", x => Read(x, preserveWhitespace: true));
        Define("READ-FROM-STRING", ReadFromString);
        Define("READ-DELIMITED-LIST", x =>
            syntax.ReadDelimitedList(StreamFunctions.In(x.At(1)), (Rune)x[0], x.At(2).IsTrue())
        );

        Define("COPY-READTABLE", x => TableOf(x.At(0)).Copy(into: x.At(1) as Readtable));
        Define("READTABLE-CASE", x => Package.Keywords.Intern(TableOf(x[0]).Case.ToString().ToUpperInvariant()));
        Do("SET-READTABLE-CASE", x => TableOf(x[0]).Case = Enum.Parse<ReadtableCase>($"{x[1]}", ignoreCase: true));
        Do("SET-SYNTAX-FROM-CHAR", x =>
            TableOf(x.At(2)).SetSyntaxFromChar((Rune)x[0], (Rune)x[1], x.At(3) as Readtable)
        );
        Do("MAKE-DISPATCH-MACRO-CHARACTER", x =>
            TableOf(x.At(2)).MakeDispatchMacroCharacter((Rune)x[0], x.At(1).IsTrue())
        );
        Do("SET-MACRO-CHARACTER", x => TableOf(x.At(3)).SetMacroCharacter((Rune)x[0], MacroOf(x[1]), x.At(2).IsTrue()));
        Do("SET-DISPATCH-MACRO-CHARACTER", x =>
            TableOf(x.At(3)).SetDispatchMacroCharacter((Rune)x[0], (Rune)x[1], DispatchMacroOf(x[2]))
        );
        Define("GET-MACRO-CHARACTER", x => GetMacroCharacter(TableOf(x.At(1)), (Rune)x[0]));
        Define("GET-DISPATCH-MACRO-CHARACTER", x =>
            FunctionOf(TableOf(x.At(2)).GetDispatchMacroCharacter((Rune)x[0], (Rune)x[1]))
        );
    }

    private static void Do(string name, Action<object[]> action) => Define(name, x =>
        {
            action(x);
            return Symbol.True;
        });

    private static Readtable TableOf(object? designator) =>
        designator == Symbol.Nil ? Readtable.CommonLisp : (Readtable)(designator ?? Syntax.Table.Value!);

    private object Read(object[] x, bool preserveWhitespace) =>
        syntax.TryRead(StreamFunctions.In(x.At(0)), out object? form, recursive: x.At(3).IsTrue(), preserveWhitespace)
            ? form
            : StreamFunctions.AtEnd(x);

    private object ReadFromString(object[] x)
    {
        var text = (string)x[0];
        (int start, int end) = StreamFunctions.Bounds(text, Option(x, 3, "START"), Option(x, 3, "END"));
        bool preserveWhitespace = Option(x, 3, "PRESERVE-WHITESPACE").IsTrue();
        bool isFound = syntax.TryReadFromString(text, out object? form, out int index, start, end, preserveWhitespace);
        return new Values(isFound ? form! : StreamFunctions.AtEnd(x), Strings.Length(text.AsSpan(0, index)));
    }

    private MacroHandler MacroOf(object function) =>
        Remember(function, syntax.Macro((InputStream stream, Rune character) => Call(function, stream, character)));

    private DispatchHandler DispatchMacroOf(object function) =>
        Remember(
            function,
            syntax.DispatchMacro(
                (InputStream stream, Rune character, int? number) =>
                    Call(function, stream, character, number is null ? Symbol.Nil : (long)number)
            )
        );

    private object Call(object function, params object[] arguments)
    {
        object result = Syntax.Suppress.Binding(syntax.IsSuppressed.Truth(), () =>
            Evaluator.FunctionOf(function)(arguments)
        );
        return result is Values([]) ? syntax.NoValue() : Evaluator.One(result);
    }

    private THandler Remember<THandler>(object function, THandler handler)
        where THandler : Delegate
    {
        _functions.Add(handler, function);
        return handler;
    }

    private Values GetMacroCharacter(Readtable table, Rune character) =>
        new(
            FunctionOf(table.GetMacroCharacter(character)),
            (table.GetSyntaxType(character) == SyntaxType.NonTerminatingMacro).Truth()
        );

    private object FunctionOf(Delegate? handler) =>
        handler is null ? Symbol.Nil : _functions.GetValue(handler, _ => new Function(x => CallStandard(handler, x)));

    private object CallStandard(Delegate handler, object[] x)
    {
        var stream = (InputStream)x[0];
        var character = (Rune)x[1];
        bool hasValue = handler is MacroHandler macro
            ? syntax.TryCall(macro, stream, character, out object? value)
            : syntax.TryCall((DispatchHandler)handler, stream, character, (int?)(x[2] as long?), out value);
        return hasValue ? value! : new Values();
    }

    private object Print(object value)
    {
        Sharing sharing = Circle.Value.IsTrue() ? Sharing.Always : Sharing.WhenNeeded;
        Console.Write($"\n{syntax.Print(value, new() { Sharing = sharing })} ");
        return value;
    }
}
