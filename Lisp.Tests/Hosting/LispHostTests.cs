using static Lisp.Tests.ToyHost;

namespace Lisp.Tests;

internal sealed class LispHostTests
{
    [TestCase("cl", "(A NIL #(B (C . D)) 'E `(F ,G ,@H) 1.5 \"s\" #2A((A B) (C D)))")]
    [TestCase("cl", "#1=(A #2=#(#1# #2#) . #1#)")]
    [TestCase("cl", "(#1=(A) #1# #2='#2#)")]
    [TestCase("cl", "(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 (((((((((((A)))))))))) . B))")]
    [TestCase("r7rs", "(a () `(b ,c) #t #u8(1) #0=(d . #0#))")]
    [TestCase("racket", "(#hash((a . (b c))) #s(point (x) y) #&(a) (1 . < . 2) [a] #'b)")]
    public void Data_comes_back_as_it_went_in(string dialect, string text)
    {
        var host = new ToyHost(In(dialect));
        host.Print(host.Read(text)).ShouldBe(LispPrinter.Print(Parse(text, dialect), DialectNamed(dialect)));
    }

    [Test]
    public void What_a_handler_returns_is_that_very_object()
    {
        var host = new ToyHost();
        var mine = new Pair("A", null);
        host.On('$', _ => mine);
        object?[] items = Items(host.Read("($ #($) '$ #1=$ #1#)"));
        new[] { items[0], ((object?[])items[1]!)[0], Items(items[2])[1], items[3], items[4] }.ShouldAllBe(item =>
            item == mine
        );
    }

    [Test]
    public void A_handler_may_give_null_or_nothing()
    {
        var host = new ToyHost();
        host.On('$', _ => null);
        host.On('%', reader => reader.NoValue());
        host.Print(host.Read("(a $ % b)")).ShouldBe("(A NIL B)");
    }

    [Test]
    public void A_cycle_through_a_list_holds_even_inside_an_opaque_object()
    {
        var host = new ToyHost();
        host.On('!', reader => Tuple.Create(reader.Read()));
        object? list = host.Read("#1=(a !#1#)");
        Items(list)[1].ShouldBeOfType<Tuple<object?>>().Item1.ShouldBeSameAs(list);
    }

    [TestCase("#1=#(a !#1#)", DiagnosticCodes.BadLabel)]
    [TestCase("`(a !,b)", DiagnosticCodes.CommaInLiteral)]
    [TestCase("`(a !(b ,@c))", DiagnosticCodes.CommaInLiteral)]
    public void What_an_opaque_object_would_hide_is_an_error(string text, string code)
    {
        var host = new ToyHost();
        host.On('!', reader => Tuple.Create(reader.Read()));
        ErrorOf(() => host.Read(text)).Code.ShouldBe(code);
    }

    [TestCase("!", "a", "")]
    [TestCase("#(!", "a", ")")]
    [TestCase("`(!,", "a", ")")]
    public void Work_is_linear_however_deep_handlers_nest(string open, string middle, string close)
    {
        int Work(int depth)
        {
            var host = new ToyHost();
            host.On('!', reader => new Pair(reader.Read(), null));
            host.Read(Repeat(open, depth) + middle + Repeat(close, depth));
            return host.Work;
        }

        Work(40).ShouldBeLessThanOrEqualTo((5 * Work(10)) + 10);
    }

    [Test]
    public void An_exception_passes_unchanged_and_the_reader_goes_on()
    {
        var host = new ToyHost();
        var mine = new TimeoutException();
        host.On('!', _ => throw mine);
        using HostReader<object?> reader = host.CreateReader("`(#+(or) (! ,a b");
        Should.Throw<TimeoutException>(() => reader.Read()).ShouldBeSameAs(mine);
        ErrorOf(() => reader.Read()).Kind.ShouldBe(DiagnosticKind.Syntax);
        host.Print(reader.Read()).ShouldBe("A");
    }

    [TestCase("", DiagnosticKind.EndOfInput)]
    [TestCase("(a \"b", DiagnosticKind.EndOfInput)]
    [TestCase(")", DiagnosticKind.Syntax)]
    [TestCase("#\\Ne", DiagnosticKind.Syntax)]
    public void Our_errors_have_a_kind(string text, DiagnosticKind kind) =>
        ErrorOf(() => new ToyHost().Read(text)).Kind.ShouldBe(kind);

    [TestCase("!")]
    [TestCase("(")]
    public void Handlers_stay_on_the_calling_thread_and_too_deep_is_an_error(string opener)
    {
        var host = new ToyHost(new() { MaxDepth = int.MaxValue });
        var threads = new HashSet<int>();
        host.On('!', reader =>
        {
            threads.Add(Environment.CurrentManagedThreadId);
            return reader.Read();
        });
        (int caller, Diagnostic error) = OnSmallStack(() =>
            (Environment.CurrentManagedThreadId, ErrorOf(() => host.Read("!" + Repeat(opener, 100_000))))
        );
        error.Kind.ShouldBe(DiagnosticKind.Limit);
        threads.ShouldBe([caller]);
    }

    [Test]
    public void The_limit_on_depth_is_exact()
    {
        var host = new ToyHost(new() { MaxDepth = 3 });
        host.Print(host.Read("(((a)))")).ShouldBe("(((A)))");
        ErrorOf(() => host.Read("((((a))))")).Span?.Start.Column.ShouldBe(4);
    }

    [Test]
    public void A_shared_text_reader_is_not_drained()
    {
        var host = new ToyHost();
        using var text = new StringReader("(a !xb)c(d) e rest");
        host.On('!', _ => $"{(char)text.Read()}");
        using HostReader<object?> reader = host.CreateReader(text);
        host.Print(reader.Read()).ShouldBe("(A |x| B)");
        reader.Read().ShouldBe("C");
        text.Read().ShouldBe('(');
        reader.Read().ShouldBe("D");
        text.ReadToEnd().ShouldBe(") e rest");
    }

    [Test]
    public void Lists_are_reported_with_their_places()
    {
        var host = new ToyHost();
        using HostReader<object?> reader = host.CreateReader("(a\n  (b \"😀\" (c)) ())");
        var places = new List<string>();
        reader.OnList = (list, start) => places.Add($"{Items(list)[0]} {start}");
        reader.Read();
        places.ShouldBe(["C 2:10", "B 2:3", "A 1:1"]);
    }

    [Test]
    public void A_token_is_asked_about_once_until_symbols_are_forgotten()
    {
        var host = new ToyHost();
        host.Table.Case = ReadtableCase.Preserve;
        host.Read("(a a p::b 'a #+c d)");
        host.ForgetSymbols();
        host.Read("a");
        host.Interned.ShouldBe([":a", "p:b", "COMMON-LISP:QUOTE", "KEYWORD:c", ":a"]);
    }

    [Test]
    public void An_expansion_keeps_constants_and_folds_what_evaluates_to_itself()
    {
        var host = new ToyHost();
        object constant = new Pair("K", null);
        object version = new Version(1, 2);
        host.On('$', _ => constant);
        host.On('%', _ => version);
        object?[] call = Items(host.Transform(host.Read("`($ % ,x)"), form => Expander.CommonLisp.Expand(form)));
        call[0].ShouldBe("LIST");
        Items(call[1])[1].ShouldBeSameAs(constant);
        call[2].ShouldBeSameAs(version);
    }

    [Test]
    public void Backquote_can_be_expanded_as_it_is_read()
    {
        var host = new ToyHost();
        MacroHandler standard = host.Table.GetMacroCharacter('`')!;
        host.On('`', reader =>
            reader.TryCall(standard, new('`'), out object? form)
                ? host.Transform(form, template => Expander.CommonLisp.Expand(template))
                : null
        );
        host.On('!', reader => new[] { reader.Read() });
        host.Print(host.Read("`(a !,b ,@c)")).ShouldBe("(LIST* 'A (VECTOR B) C)");
    }

    [Test]
    public void An_installed_expander_works_under_a_host()
    {
        var host = new ToyHost();
        Expander.CommonLisp.InstallIn(host.Table);
        host.Print(host.Read("`(a (,b) ,@c)")).ShouldBe("(LIST* 'A (LIST B) C)");
    }

    [Test]
    public void The_printer_has_hooks_for_objects_and_indentation()
    {
        var host = new ToyHost();
        host.On('%', _ => new Version(1, 2));
        using var text = new StringWriter();
        host.Write(
            text,
            host.Read("(with-version % (first thing) (second thing))"),
            new()
            {
                Width = 24,
                SpellObject = value => value is Version version ? $"#v{version}" : null,
                HeaderLength = name => name.Name == "WITH-VERSION" ? 1 : null,
            }
        );
        text.ToString().ShouldBe("(WITH-VERSION #v1.2\n  (FIRST THING)\n  (SECOND THING))");
    }

    [Test]
    public void A_handler_of_one_host_refuses_another_reader()
    {
        var host = new ToyHost();
        host.On('!', reader => reader.Read());
        ErrorOf(() => LispReader.Parse("!a", new ReaderOptions { Readtable = host.Table }))
            .Message.ShouldContain("its own host");
    }

    [TestCase("(a) b", 0, null, false, "(A)", 4)]
    [TestCase("(a) b", 0, null, true, "(A)", 3)]
    [TestCase("xx abc", 2, 5, false, "AB", 5)]
    [TestCase("a ; b", 1, null, false, null, 5)]
    public void A_string_is_read_between_bounds(
        string text,
        int start,
        int? end,
        bool preserves,
        string? printed,
        int index
    )
    {
        var host = new ToyHost();
        bool isFound = host.TryReadFromString(text, out object? value, out int reached, start, end, preserves);
        (isFound ? host.Print(value) : null, reached).ShouldBe((printed, index));
    }

    [Test]
    public void A_short_read_allocates_little_beyond_its_result()
    {
        var host = new ToyHost();
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            host.TryReadFromString("(a 1)", out _, out _);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Enumerable.Range(0, 50).Min(_ => Allocated()).ShouldBeLessThan(200);
    }

    [Test]
    public void Threads_may_share_a_host()
    {
        var host = new ToyHost();
        host.Table.SetMacroCharacter(
            '!',
            host.Macro(
                (ICharacterSource stream, System.Text.Rune _) =>
                    host.TryRead(stream, out object? value, recursive: true) ? value : null
            )
        );
        Parallel.For(0, 5000, i =>
        {
            host.TryReadFromString($"(#1={i} s{i % 100} !#1#)", out object? value, out _);
            host.Print(value).ShouldBe($"({i} S{i % 100} {i})");
        });
    }
}
