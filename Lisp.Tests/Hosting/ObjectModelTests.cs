using System.Text;

namespace Lisp.Tests;

internal sealed class ObjectModelTests
{
    [Test]
    public void The_host_resolves_every_symbol_but_not_feature_names()
    {
        var asked = new List<SymbolName>();
        ReaderOptions options = In("cl") with
        {
            ResolveSymbol = name =>
            {
                asked.Add(name);
                return name.Package == "NOSUCH"
                    ? throw new KeyNotFoundException("no such package")
                    : new HostObject(name.Name);
            },
        };
        Reprint("(a :b p:c p::d #+yes nil #:e)", options).ShouldBe("(#<A> #<B> #<C> #<D> #<NIL> #:E)");
        asked.ShouldBe([
            new("A", null, false),
            new("B", "KEYWORD", false),
            new("C", "P", false),
            new("D", "P", true),
            new("NIL", null, false),
        ]);
        ErrorOf(() => Reprint("(a nosuch:x)", options))
            .ToString()
            .ShouldBe("1:4: error LK0501: a handler threw KeyNotFoundException: no such package");
    }

    [Test]
    public void The_host_tests_features_builds_structures_and_names_characters() =>
        Reprint(
                "(#+(and yes (version 2)) #s(point :x 1) #\\Snowman #\\Space)",
                In("cl") with
                {
                    TestFeature = feature =>
                        feature.AsList() is [LispSymbol("VERSION"), LispInteger(var n)] ? n < 3 : null,
                    BuildStructure = structure => new LispVector(structure.Fields),
                    ResolveCharacterName = name =>
                        name.Equals("snowman", StringComparison.OrdinalIgnoreCase) ? new Rune('☃') : null,
                }
            )
            .ShouldBe("(#(:X 1) #\\☃ #\\Space)");

    [Test]
    public void A_package_prefix_on_a_form_is_an_opt_in()
    {
        ErrorOf(() => Reprint("p::(a)")).Code.ShouldBe("LK0303");
        Reprint("(p::(a :b q:c nil) d #+no p::(e))", In("cl") with { AllowPackagePrefixedForms = true })
            .ShouldBe("((P::A :B Q:C NIL) D)");
    }

    [Test]
    public void A_private_symbol_table_shares_only_the_symbols_of_syntax()
    {
        ReaderOptions options = In("cl") with { Symbols = new SymbolTable() };
        LispReader.Parse("foo", options).ShouldBeSameAs(LispReader.Parse("|FOO|", options));
        LispReader.Parse("foo", options).ShouldNotBeSameAs(Parse("foo"));
        LispReader
            .Parse("(nil 'a)", options)
            .ShouldEqual(
                Datum.List(LispSymbol.Nil, Datum.List(LispSymbol.Intern("QUOTE"), options.Symbols.Intern("A")))
            );
    }

    [Test]
    public void Names_around_the_length_of_a_key_are_one_symbol_by_every_path()
    {
        foreach (string name in Enumerable.Range(1, 70).Select(length => new string('k', length)))
        {
            Datum[] symbols = Parse($"({name} {name} |{name.ToUpperInvariant()}| :{name} :{name} p:{name} p:{name} )")
                .AsList()!;
            symbols
                .Distinct()
                .Select(symbol => ((LispSymbol)symbol).Name.Length)
                .ShouldBe([name.Length, name.Length, name.Length]);
        }
    }

    [Test]
    public void Conversion_to_a_host_model_and_back_keeps_sharing_and_cycles()
    {
        var model = new ArrayModel();
        var root = (object[])model.FromDatum(Parse("#1=(#2=(x) #2# . #1#)"))!;
        var second = (object[])root[1];
        second[0].ShouldBeSameAs(root[0]);
        second[1].ShouldBeSameAs(root);
        model.ToDatum(root).ToString().ShouldBe("#1=(#2=(X) #2# . #1#)");

        Datum deep = Enumerable.Range(0, 200_000).Aggregate((Datum)LispSymbol.Nil, (inner, _) => Datum.List(inner));
        OnSmallStack(() => model.ToDatum(model.FromDatum(deep))).ShouldEqual(deep);
    }

    [Test]
    public void Data_is_pleasant_to_build_and_take_apart()
    {
        Datum form = Datum.List(
            LispSymbol.Intern("IF"),
            1,
            2.5,
            "s",
            'c',
            Datum.ListStar(1, 2),
            LispSymbol.Keyword("K")
        );
        form.ToString().ShouldBe("(IF 1 2.5d0 \"s\" #\\c (1 . 2) :K)");
        (
            form.AsList()
            is [
                LispSymbol
                ("IF"),
                LispInteger,
                LispFloat
                (2.5),
                LispString
                ("s"),
                _,
                Cons
                (_, LispInteger),
                LispSymbol { IsKeyword: true },
            ]
        ).ShouldBeTrue();
        Datum
            .List((byte)1, (short)2, (ushort)3, 4u, 5L, ulong.MaxValue)
            .ToString()
            .ShouldBe("(1 2 3 4 5 18446744073709551615)");
        Parse("#(1 a 2)").Elements().OfType<LispInteger>().Sum(number => (int)number.Value).ShouldBe(3);
        Parse("#1=(a . #1#)").AsList().ShouldBeNull();
        Should.Throw<InvalidOperationException>(() => Parse("(a . b)").Elements());
    }

    [TestCase("#1=(a . #1#)", "(a a . #1=(a a . #1#))", true)]
    [TestCase("#1=(a b . #1#)", "#1=(a b a . #1#)", false)]
    [TestCase("(\"s\" #(1) #*1 #:g)", "(\"s\" #(1) #*1 #:g)", true)]
    [TestCase("1.0", "1.0d0", false)]
    [TestCase("0.0", "-0.0", false)]
    [TestCase("`(,a)", "`(,@a)", false)]
    public void The_comparer_is_equal_and_Equals_is_identity(string left, string right, bool isEqual)
    {
        Datum x = Parse(left);
        Datum y = Parse(right);
        DatumComparer.Equal.Equals(x, y).ShouldBe(isEqual);
        new HashSet<Datum>([x], DatumComparer.Equal).Contains(y).ShouldBe(isEqual);
        x.Equals(y).ShouldBeFalse();
    }

    [Test]
    public void Hash_tables_are_equal_in_any_order() =>
        Parse("#hash((a . 1) ((b) . 2))", "racket").ShouldEqual(Parse("#hash(((b) . 2) (a . 1))", "racket"));

    /// <summary>A cons is an array of two, and the empty list is null.</summary>
    private sealed class ArrayModel : ObjectModel<object?>
    {
        protected override object? Create(Datum datum) =>
            datum is Cons ? new object?[2]
            : datum.IsNil ? null
            : datum;

        protected override void Fill(object? container, IReadOnlyList<object?> parts) =>
            parts.ToArray().CopyTo((object?[])container!, 0);

        protected override Datum CreateDatum(object? value) =>
            value is null ? LispSymbol.Nil : value as Datum ?? new Cons(LispSymbol.Nil, LispSymbol.Nil);

        protected override IReadOnlyList<object?> GetParts(object? value) => value as object?[] ?? [];
    }
}
