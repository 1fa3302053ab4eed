// All that ties this Lisp to LispKit: the adapter, and then Common Lisp's reader functions in terms of it.
using System.Runtime.CompilerServices;
using System.Text;
using Lisp.Backquote;
using Lisp.Reader;
using static HostLisp.Library;
using Stream = Lisp.Reader.HostReader<object>;

namespace HostLisp;

/// <summary>
/// The adapter. One that only <paramref name="surveys"/> code keeps each <c>#.</c>, and invents what packages lack.
/// </summary>
internal sealed class Syntax(bool surveys = false)
    : LispHost<object>(new() { AllowPackagePrefixedForms = true, ReadEval = surveys ? ReadTimeEval.Keep : null })
{
    public static readonly Symbol Features = Symbol.Variable(
        "*FEATURES*",
        Lists.Of([Package.Keywords.Intern("COMMON-LISP"), Package.Keywords.Intern("ANSI-CL")])
    );

    private static readonly Symbol Table = Symbol.Variable("*READTABLE*", Readtable.CommonLisp.Copy()),
        Base = Symbol.Variable("*READ-BASE*", 10L);
    private static readonly Symbol Suppress = Symbol.Variable("*READ-SUPPRESS*", Symbol.Nil),
        Circle = Symbol.Variable("*PRINT-CIRCLE*", Symbol.Nil);
    private static readonly Symbol Quasiquote = new("QUASIQUOTE", null);

    // Each handler's Lisp function, so that get-macro-character gives back what was set.
    private readonly ConditionalWeakTable<Delegate, object> _functions = [];

    protected override object Nil => Symbol.Nil;

    protected override ReaderVariables Variables =>
        new()
        {
            Readtable = (Readtable)Table.Value!,
            Package = Current,
            ReadBase = (int)(long)Base.Value!,
            Suppress = Suppress.Value.IsTrue(),
        };

    protected override object List(ReadOnlySpan<object> items, object tail) => Lists.Of(items, tail);

    protected override object Intern(SymbolName name)
    {
        Package package =
            surveys && name.Package is { } prefix
                ? Package.Find(prefix) ?? new Package([prefix], [])
                : PackageOf(name.Package);
        return name.Package is null || name.IsInternal || package == Package.Keywords || surveys
            ? package.Intern(name.Name)
            : package.FindExternal(name.Name) ?? throw new LispError($"{package.Name} does not export {name.Name}");
    }

    protected override object FromDatum(Datum datum) =>
        datum switch
        {
            LispInteger(var integer) when integer.GetBitLength() < 64 => (long)integer,
            LispString(var text) => text,
            LispCharacter(var character) => character,
            LispSymbol(var uninterned) => new Symbol(uninterned, null),
            LispVector vector => vector.Items.Select(Unwrap).ToArray(),
            Backquoted form => Lists.Of([Quasiquote, Unwrap(form.Template)]),
            _ => datum,
        };

    protected override Datum? View(object value) =>
        value switch
        {
            Pair { Cdr: Pair { Car: var template } } form when form.Car == Quasiquote => new Backquoted(Wrap(template)),
            Pair pair => new Cons(Wrap(pair.Car), Wrap(pair.Cdr)),
            Symbol { Package: null } symbol => LispSymbol.Uninterned(symbol.Name),
            Symbol symbol when symbol.Package != Package.Keywords && Current.FindSymbol(symbol.Name) == symbol => Named(
                symbol.Name
            ),
            Symbol { Package: { } home } symbol => Named(
                symbol.Name,
                home.Name,
                isInternal: home.FindExternal(symbol.Name) is null
            ),
            object[] vector => new LispVector(vector.Select(Wrap)),
            long or string or Rune => Dialect.CommonLisp.ToDatum(value),
            _ => value as Datum,
        };

    protected override void SetPart(object container, int index, object part) =>
        _ = container switch
        {
            Pair pair => index == 0 ? pair.Car = part : pair.Cdr = part,
            _ => ((object[])container)[index] = part,
        };

    protected override bool? HasFeature(object name) => Features.Value!.Items().Contains(name);

    protected override object Evaluate(object form) => Evaluator.Eval(form, null);

    protected override bool SelfEvaluates(object opaque) => true;

    public static bool IsEndOfFile(Exception condition) =>
        condition is LispError { IsEndOfFile: true } or LispException { Diagnostic.Kind: DiagnosticKind.EndOfInput };

    /// <summary>
    /// An error with its place: its own if the reader found it in this file, or else that of the top-level form.
    /// </summary>
    public static string Describe(Exception error, Stream file, string path) =>
        error is LispException { Diagnostic: { Span: not null } found } && found.SourceName == path
            ? found.Render()
            : $"{path}:{file.FormStart}: error: {error.Message}";

    public void Install()
    {
        var input = new Lazy<Stream>(() => CreateReader(Console.In));
        Stream In(object? stream) => stream as Stream ?? input.Value;

        Quasiquote.Operator = new Macro(form => Transform(form, template => Expander.CommonLisp.Expand(template)));
        Define("PRINT", x => PrintLine(x[0]));
        Define("MAKE-STRING-INPUT-STREAM", x => CreateReader((string)x[0]));
        Define("READ", x => Read(In(x.At(0)), x, preserveWhitespace: false));
        Define("READ-PRESERVING-WHITESPACE", x => Read(In(x.At(0)), x, preserveWhitespace: true));
        Define("READ-FROM-STRING", x => Read(CreateReader((string)x[0]), x, preserveWhitespace: false));
        Define("READ-DELIMITED-LIST", x => In(x.At(1)).ReadDelimitedList((Rune)x[0]));
        Define("READ-CHAR", x => In(x.At(0)).ReadChar() ?? AtEnd(x));
        Define("READ-LINE", x => In(x.At(0)).ReadLine() ?? AtEnd(x));
        Define("PEEK-CHAR", x => Peek(In(x.At(1)), x.At(0)) ?? AtEnd([.. x.Skip(1)]));
        Do("UNREAD-CHAR", x => In(x.At(1)).UnreadChar(), Symbol.Nil);

        Define("COPY-READTABLE", x => TableOf(x.At(0)).Copy(into: x.At(1) as Readtable));
        Define("READTABLE-CASE", x => Package.Keywords.Intern(TableOf(x[0]).Case.ToString().ToUpperInvariant()));
        Define("SET-READTABLE-CASE", x =>
            (TableOf(x[0]).Case = Enum.Parse<ReadtableCase>($"{x[1]}", ignoreCase: true), x[1]).Item2
        );
        Do("SET-SYNTAX-FROM-CHAR", x =>
            TableOf(x.At(2)).SetSyntaxFromChar((Rune)x[0], (Rune)x[1], x.At(3) as Readtable)
        );
        Do("MAKE-DISPATCH-MACRO-CHARACTER", x =>
            TableOf(x.At(2)).MakeDispatchMacroCharacter((Rune)x[0], x.At(1).IsTrue())
        );
        Do("SET-MACRO-CHARACTER", x =>
            TableOf(x.At(3))
                .SetMacroCharacter((Rune)x[0], Remember(x[1], Macro((s, c) => Call(x[1], s, c))), x.At(2).IsTrue())
        );
        Do("SET-DISPATCH-MACRO-CHARACTER", x =>
            TableOf(x.At(3))
                .SetDispatchMacroCharacter(
                    (Rune)x[0],
                    (Rune)x[1],
                    Remember(x[2], DispatchMacro((s, c, n) => Call(x[2], s, c, n is null ? Symbol.Nil : (long)n)))
                )
        );
        Define("GET-MACRO-CHARACTER", x => FunctionOf(TableOf(x.At(1)).GetMacroCharacter((Rune)x[0])));
        Define("GET-DISPATCH-MACRO-CHARACTER", x =>
            FunctionOf(TableOf(x.At(2)).GetDispatchMacroCharacter((Rune)x[0], (Rune)x[1]))
        );
    }

    private static void Do(string name, Action<object[]> action, Symbol? result = null) => Define(name, x =>
        {
            action(x);
            return result ?? Symbol.True;
        });

    private static Readtable TableOf(object? designator) =>
        designator == Symbol.Nil ? Readtable.CommonLisp : (Readtable)(designator ?? Table.Value!);

    private static object Read(Stream stream, object[] x, bool preserveWhitespace) =>
        stream.TryRead(out object? value, preserveWhitespace) ? value : AtEnd(x);

    // The arguments of every reading function are the stream, eof-error-p and eof-value.
    private static object AtEnd(object[] x) =>
        x.At(1) == Symbol.Nil ? x.At(2) ?? Symbol.Nil : throw new LispError("the input has ended", isEndOfFile: true);

    private static Rune? Peek(Stream stream, object? upTo)
    {
        while (upTo is Rune wanted && stream.PeekChar() is { } next && next != wanted)
            stream.ReadChar();
        return stream.PeekChar(skipWhitespace: upTo == Symbol.True);
    }

    private static object Call(object function, Stream stream, params object[] arguments)
    {
        object value = Suppress.Binding(stream.IsSuppressed.Truth(), () =>
            Evaluator.FunctionOf(function)([stream, .. arguments])
        );
        return value == Lists.NoValues ? stream.NoValue() : value;
    }

    private THandler Remember<THandler>(object function, THandler handler)
        where THandler : Delegate
    {
        _functions.Add(handler, function);
        return handler;
    }

    private object FunctionOf(Delegate? handler) =>
        handler is null
            ? Symbol.Nil
            : _functions.GetValue(handler, _ => new Function(x =>
                (
                    handler is MacroHandler macro
                        ? ((Stream)x[0]).TryCall(macro, (Rune)x[1], out object? value)
                        : ((Stream)x[0]).TryCall((DispatchHandler)handler, (Rune)x[1], (int?)(x[2] as long?), out value)
                )
                    ? value
                    : Lists.NoValues
            ));

    private object PrintLine(object value)
    {
        Console.Write(
            $"\n{Print(value, new() { Sharing = Circle.Value.IsTrue() ? Sharing.Always : Sharing.WhenNeeded })} "
        );
        return value;
    }
}
