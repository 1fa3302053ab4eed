namespace Lisp.Benchmarks;

/// <summary>
/// A host with the usual quasiquote of a small Lisp, which makes one <c>cons</c> or <c>append</c> for each element, and
/// the usual interpreter for that code, which looks each function up by its name and gives it an array of arguments.
/// </summary>
internal abstract class SmallLisp : LispHost<object>
{
    private readonly Dictionary<string, Symbol> _symbols = [];
    private readonly Dictionary<string, Func<object[], object>> _functions = [];
    private readonly Symbol _unquote;
    private readonly Symbol _splice;

    // No program can write these three, so the interpreter never takes an operand for a part of the expansion.
    private readonly Symbol _quote = new("quote");
    private readonly Symbol _cons = new("cons");
    private readonly Symbol _append = new("append");

    protected SmallLisp(Dialect dialect)
        : base(dialect)
    {
        Syntax = dialect;
        _unquote = SymbolNamed("unquote");
        _splice = SymbolNamed("unquote-splicing");
        _functions["cons"] = arguments => Cons(arguments[0], arguments[1]);
        _functions["append"] = arguments => Append(arguments[0], arguments[1]);
    }

    public Dialect Syntax { get; }

    private object EveryValue => field ??= List([SymbolNamed("x"), SymbolNamed("y"), SymbolNamed("z")], Nil);

    public abstract object ExpandByHand(object form);

    public abstract object Run(object code);

    /// <summary>Each operand is a list of three, and takes no time.</summary>
    public object ValueOfOperand(object operand) => EveryValue;

    protected abstract object Cons(object first, object rest);

    protected abstract object Append(object list, object rest);

    protected override object Intern(SymbolName name) => SymbolNamed(name.Name);

    protected override object FromDatum(Datum datum) => datum;

    private Symbol SymbolNamed(string name)
    {
        _symbols.TryAdd(name, new Symbol(name));
        return _symbols[name];
    }

    private sealed class Symbol(string name)
    {
        public string Name => name;
    }

    internal sealed class OfConses(Dialect dialect) : SmallLisp(dialect)
    {
        protected override object Nil { get; } = new();

        public override object ExpandByHand(object form) => Quasiquote(Second(form));

        public override object Run(object code)
        {
            if (code is not Pair { Car: Symbol head } call)
                return ValueOfOperand(code);
            if (head == _quote)
                return Second(call);
            if (head != _cons && head != _append)
                return ValueOfOperand(code);
            return _functions[head.Name]([Run(Second(call)), Run(Second(call.Cdr))]);
        }

        protected override object Cons(object first, object rest) => new Pair(first, rest);

        protected override object Append(object list, object rest) =>
            list is Pair pair ? new Pair(pair.Car, Append(pair.Cdr, rest)) : rest;

        protected override object List(ReadOnlySpan<object> items, object tail)
        {
            for (int i = items.Length - 1; i >= 0; i--)
                tail = new Pair(items[i], tail);
            return tail;
        }

        protected override Datum? View(object value) =>
            value switch
            {
                Pair pair => new Cons(Wrap(pair.Car), Wrap(pair.Cdr)),
                Symbol symbol => Named(symbol.Name),
                _ => value as Datum,
            };

        private static object Second(object list) => ((Pair)((Pair)list).Cdr).Car;

        private object Quasiquote(object template) =>
            template switch
            {
                Pair list when list.Car == _unquote => Second(list),
                Pair { Car: Pair first } list when first.Car == _splice => Call(
                    _append,
                    Second(first),
                    Quasiquote(list.Cdr)
                ),
                Pair list => Call(_cons, Quasiquote(list.Car), Quasiquote(list.Cdr)),
                _ => new Pair(_quote, new Pair(template, Nil)),
            };

        private Pair Call(Symbol function, object first, object second) =>
            new(function, new Pair(first, new Pair(second, Nil)));

        private sealed class Pair(object car, object cdr)
        {
            public object Car => car;

            public object Cdr => cdr;
        }
    }

    internal sealed class OfArrays(Dialect dialect) : SmallLisp(dialect)
    {
        protected override object Nil { get; } = new Row([]);

        public override object ExpandByHand(object form) => Quasiquote(((Row)form).Items[1]);

        public override object Run(object code) =>
            code switch
            {
                Row { Items: [var head, var quoted] } when head == _quote => quoted,
                Row { Items: [Symbol head, var first, var second] } when head == _cons || head == _append => _functions[
                    head.Name
                ]
                    ([Run(first), Run(second)]),
                _ => ValueOfOperand(code),
            };

        protected override object Cons(object first, object rest) => new Row([first, .. ((Row)rest).Items]);

        protected override object Append(object list, object rest) =>
            new Row([.. ((Row)list).Items, .. ((Row)rest).Items]);

        protected override object List(ReadOnlySpan<object> items, object tail) => new Row([.. items]);

        protected override Datum? View(object value) =>
            value switch
            {
                Row row => Listed(row.Items),
                Symbol symbol => Named(symbol.Name),
                _ => value as Datum,
            };

        private object Quasiquote(object template)
        {
            if (template is not Row { Items: var items })
                return new Row([_quote, template]);
            if (items is [var head, var operand] && head == _unquote)
                return operand;

            var code = new Row([_quote, Nil]);
            for (int i = items.Length - 1; i >= 0; i--)
            {
                code =
                    items[i] is Row { Items: [var mark, var spliced] } && mark == _splice
                        ? new Row([_append, spliced, code])
                        : new Row([_cons, Quasiquote(items[i]), code]);
            }

            return code;
        }

        private sealed class Row(object[] items)
        {
            public object[] Items => items;
        }
    }
}
