using static Lisp.Tests.ArrayHost;

namespace Lisp.Tests;

internal sealed class HostExpanderTests
{
    [TestCase("`(0 unquote 1)", "(0 unquote 1)")]
    [TestCase("`(0 splice-unquote ())", "(0 splice-unquote ())")]
    [TestCase("`(a quasiquote ~b)", "(a quasiquote [1 2])")]
    [TestCase("`(~@v)", "(1 2)")]
    [TestCase("`[~@v {k ~v} #{~v}]", "[1 2 {k [1 2]} #{~v}]")]
    public void A_host_of_arrays_gets_lists_without_tails(string template, string value)
    {
        var host = new ArrayHost(ArrayLisps.Levels);
        Text(host, For(host).Evaluate(Read(host, template), _ => Read(host, "[1 2]"))).ShouldBe(value);
        host.WasGivenTail.ShouldBeFalse();
    }

    [Test]
    public void What_a_host_makes_of_data_has_no_tails_either()
    {
        var host = new ArrayHost(ArrayLisps.Levels);
        Datum shared = Datum.List(1, 2);
        host.Print(host.Transform(Read(host, "(b c)"), list => new Cons(0, list))).ShouldBe("(0 b c)");
        host.Print(host.Unwrap(new Cons(0, host.Wrap(Read(host, "(b c)"))))).ShouldBe("(0 b c)");
        var made = (Row)host.Unwrap(Datum.List(shared, new Cons(0, shared), shared));
        made.Items[0].ShouldBeSameAs(made.Items[2]);
        ((Row)made.Items[1]).Items.Length.ShouldBe(3);
        host.WasGivenTail.ShouldBeFalse();
    }

    [TestCase("cl", "`(a (b (c)) ,(f '(x)) #((d) ,e) ,@(g))")]
    [TestCase("racket", "`(a (b (c)) ,(f '(x)) #((d) ,e) ,@(g))")]
    public void Operands_are_not_looked_at_and_constants_are_the_very_same(string dialect, string text)
    {
        var host = new ArrayHost(In(dialect));
        object form = Read(host, text);
        object Find(string part) => PartsOf(host, form).First(found => Text(host, found) == part);
        object[] operands = [Find("(f '(x))"), Find("e"), Find("(g)")];
        object[] constants = [Find("(b (c))"), Find("(d)")];

        host.Viewed.Clear();
        List<object> evaluated = [];
        object code = For(host, dialect).Expand(form);
        object value = For(host, dialect).Evaluate(form, operand => Note(evaluated, operand, host.Nil));
        host.Viewed.Intersect(operands, ReferenceEqualityComparer.Instance).ShouldBeEmpty();

        evaluated.ShouldBe(operands, ReferenceEqualityComparer.Instance);
        operands.Concat(constants).Except(PartsOf(host, code), ReferenceEqualityComparer.Instance).ShouldBeEmpty();
        constants.Except(PartsOf(host, value), ReferenceEqualityComparer.Instance).ShouldBeEmpty();
    }

    [TestCase("`(,a b c)")]
    [TestCase("`(,.a b c)")]
    public void A_host_of_conses_shares_a_constant_tail(string text)
    {
        var host = new ToyHost();
        var form = (Backquoted)host.Read(text)!;
        var template = (ToyHost.Pair)host.Unwrap(form.Template)!;
        var value = (ToyHost.Pair)Expander.CommonLisp.For(host).Evaluate(form, _ => host.Read("(1)"))!;
        value.Cdr.ShouldBeSameAs(template.Cdr);
    }

    [TestCase("`(,.x ,.'(a) ,.`(b) c)", "(nconc x (append '(a) `(b) '(c)))")]
    [TestCase("`(a `(b ,c ,,d) ,`(e))", "(list 'a (list 'list ''b 'c d) `(e))")]
    [TestCase("``(,,@x a)", "(cons 'list* (append x '('(a))))")]
    [TestCase("`(,@(f))", "(append nil (f))")]
    [TestCase("`(1 :k t ,1)", "(list 1 :k 't 1)")]
    public void Common_Lisp_keeps_its_rules(string template, string expansion)
    {
        var host = new ArrayHost(In("cl"));
        Text(host, For(host, "cl").Expand(Read(host, template))).ShouldBe(expansion);
    }

    [Test]
    public void A_copied_container_is_new_each_time()
    {
        var host = new ArrayHost(ArrayLisps.Levels);
        object form = Read(host, "`(f @[] [])");
        object[] Elements() => ((Row)For(host).Evaluate(form, operand => operand)).Items;
        Elements()[1].ShouldNotBeSameAs(Elements()[1]);
        Elements()[2].ShouldBeSameAs(Elements()[2]);
    }

    [Test]
    public void All_operands_run_before_any_is_spliced()
    {
        var host = new ToyHost();
        var list = (ToyHost.Pair)host.Read("(old)")!;
        object? Evaluate(object? operand) => operand is "X" ? list : list.Car = "NEW";
        host.Print(Expander.CommonLisp.For(host).Evaluate(host.Read("`(,@x ,change)"), Evaluate)).ShouldBe("(NEW NEW)");
    }

    [TestCase(true, "(list 'a (vector b) '(c) (append d '()))")]
    [TestCase(false, "(a [()] (c) ())")]
    public void The_hook_gets_what_is_built_with_its_part(bool isCode, string whole)
    {
        List<string> calls = [];
        var host = new ArrayHost(ArrayLisps.Levels);
        host.OnBuilt = (built, part, code) => Note(calls, $"{Text(host, part)} {code}", built);
        object form = Read(host, "`(a [~b] (c) (~@d))");
        object Run() => isCode ? For(host).Expand(form) : For(host).Evaluate(form, _ => host.Nil);

        Text(host, Run()).ShouldBe(whole);
        calls.ShouldBe([$"[~b] {isCode}", $"(~@d) {isCode}", $"(a [~b] (c) (~@d)) {isCode}"]);

        host.OnBuilt = (built, _, _) => host.List([host.Wrap(7), built], host.Nil);
        ((Row)Run()).Items.Length.ShouldBe(2);
    }

    [Test]
    public void The_hook_gets_a_constant_whose_symbols_were_replaced()
    {
        Dialect plain = ArrayLisps.Levels;
        LispSymbol Qualify(LispSymbol symbol) => LispSymbol.Intern($"user/{symbol.Name}");
        Dialect dialect = plain with { Quasiquote = plain.Quasiquote with { ReplaceSymbols = () => Qualify } };
        List<string> calls = [];
        var host = new ArrayHost(dialect);
        host.OnBuilt = (built, part, isCode) => Note(calls, $"{Text(host, part)} {host.Print(built)} {isCode}", built);
        Text(host, new Expander(dialect).For(host).Expand(Read(host, "`((a) (1))"))).ShouldBe("'((user/a) (1))");
        calls.ShouldBe(["(a) (user/a) False", "((a) (1)) ((user/a) (1)) False"]);
    }

    [TestCase("`~@x", "LK0202", "~@x")]
    [TestCase("`(~a [(unquote b c)])", "LK0205", "(unquote b c)")]
    [TestCase("(quasiquote)", "LK0205", "(quasiquote)")]
    [TestCase("`(a ~@b c)", "LK0702", "~@b")]
    [TestCase("`(a {k ~@[]})", "LK0404", "{k ~@[]}")]
    public void An_error_carries_the_offending_part(string text, string code, string part)
    {
        var host = new ArrayHost(ArrayLisps.Levels);
        object form = Read(host, text);
        Diagnostic error = ErrorOf(() => For(host).Evaluate(form, operand => operand));
        error.Code.ShouldBe(code);
        host.Unwrap(error.Subject!).ShouldBeSameAs(PartsOf(host, form).First(found => Text(host, found) == part));
    }

    [Test]
    public void A_name_is_one_symbol_throughout_a_template_even_if_the_host_forgets()
    {
        ArrayHost? host = null;
        var made = new Dictionary<LispSymbol, Datum>();
        Datum Number(LispSymbol symbol)
        {
            host!.ForgetSymbols();
            made.TryAdd(symbol, made.Count);
            return made[symbol];
        }

        Dialect plain = ArrayLisps.Levels;
        Dialect dialect = plain with { Quasiquote = plain.Quasiquote with { ReplaceSymbols = () => Number } };
        host = new ArrayHost(dialect);
        host.Print(new Expander(dialect).For(host).Evaluate(Read(host, "`(x y x)"), operand => operand))
            .ShouldBe("(0 1 0)");
    }

    [Test]
    public void Only_a_backquote_form_is_taken()
    {
        var host = new ArrayHost(ArrayLisps.Levels);
        Should.Throw<ArgumentException>(() => For(host).Expand(Read(host, "(a b)")));
    }

    [TestCase("cl", "`#1=(,a . #1#)", "LK0206")]
    [TestCase("cl", "`#1=(a #1#)", "LK0206")]
    [TestCase("r7rs", "`#0=#(,a #0#)", "LK0206")]
    [TestCase("r6rs", "`(a (unquote . #0=(b . #0#)))", "LK0205")]
    [TestCase("cl", "`(,@#1=(a . #1#) b)", "LK0702")]
    public void A_cycle_is_an_error(string dialect, string text, string code)
    {
        var host = new ToyHost(dialect == "r6rs" ? Dialect.Chez : DialectNamed(dialect));
        HostExpander<object?> backquote = new Expander(DialectNamed(dialect)).For(host);
        ErrorOf(() => OnSmallStack(() => backquote.Evaluate(host.Read(text), operand => operand))).Code.ShouldBe(code);
    }

    [Test]
    public void A_long_template_is_measured_without_its_operands()
    {
        var host = new ToyHost();
        object? form = host.Read($"`({Repeat("a ,b ", 2000)} ,'#1=(c . #1#))");
        Expander exact = Expander.CommonLisp with { MaxSize = 4001 };
        ((ToyHost.Pair)exact.For(host).Evaluate(form, _ => "B")!).Car.ShouldBe("A");
        ErrorOf(() => (exact with { MaxSize = 4000 }).For(host).Expand(form)).Code.ShouldBe("LK0207");
        ErrorOf(() => (exact with { MaxDepth = 2 }).For(host).Expand(host.Read("`((((,a))))"))).Code.ShouldBe("LK0207");
    }

    [Test]
    public void A_deep_template_stays_on_the_calling_thread()
    {
        var host = new ToyHost(Dialect.R7RS);
        object? template = host.Read(",a");
        for (int i = 0; i < 5000; i++)
            template = new ToyHost.Pair(template, null);
        object form = new ToyHost.Pair(host.Read("quasiquote"), new ToyHost.Pair(template, null));
        ErrorOf(() => OnSmallStack(() => new Expander(Dialect.R7RS).For(host).Evaluate(form, operand => operand)))
            .Code.ShouldBe("LK0010");
    }

    private static HostExpander<object> For(ArrayHost host, string? dialect = null) =>
        new Expander(dialect is null ? ArrayLisps.Levels : DialectNamed(dialect)).For(host);

    private static object Read(ArrayHost host, string text) => host.CreateReader(text).Read();

    // The host's symbols are not interned, so it prints each abbreviation in its long form.
    private static string Text(ArrayHost host, object value)
    {
        Datum data = LispReader.Parse(
            host.Print(value, new() { Sharing = Sharing.WhenNeeded }),
            host.Options with
            {
                Symbols = SymbolTable.Shared,
                BackquoteDepth = 2,
            }
        );
        return LispPrinter.Print(data, new() { Dialect = host.Dialect, Case = PrintCase.Lower });
    }

    private static object Note<TNote>(List<TNote> notes, TNote note, object result)
    {
        notes.Add(note);
        return result;
    }

    private static IEnumerable<object> PartsOf(ArrayHost host, object value)
    {
        IEnumerable<object> parts = value is Row row ? row.Items : (value as Datum)?.Parts.Select(host.Unwrap) ?? [];
        return parts.SelectMany(part => PartsOf(host, part)).Prepend(value);
    }
}
