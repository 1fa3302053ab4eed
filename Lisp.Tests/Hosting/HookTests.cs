using System.Text;
using static Lisp.Tests.ToyHost;

namespace Lisp.Tests;

/// <summary>The places of objects, character names, and the choices on which Lisps differ.</summary>
internal sealed class HookTests
{
    [TestCase("cl", "(a \"b\" () . 1.5)", "a|\"b\"|()|1.5|(a \"b\" () . 1.5)")]
    [TestCase("cl", " '#(a\n #\\b) ", "a|#\\b|#(a\n #\\b)|'#(a\n #\\b)")]
    [TestCase("cl", "(#+no a #+yes b #| c |#)", "b|(#+no a #+yes b #| c |#)")]
    [TestCase("cl", "(#1=a #1#)", "a|(#1=a #1#)")]
    [TestCase("cl", "#1=(#1# #1#)", "(#1# #1#)")]
    [TestCase("cl", "`(,a #C(1 2))", "a|,a|#C(1 2)|(,a #C(1 2))|`(,a #C(1 2))")]
    [TestCase("r7rs", "#!fold-case (#u8(1) #t)", "#u8(1)|#t|(#u8(1) #t)")]
    [TestCase("racket", "[1 . < . 2]", "1|<|2|[1 . < . 2]")]
    public void Each_object_is_given_once_with_its_text(string dialect, string text, string expected)
    {
        foreach (WayIn way in Enum.GetValues<WayIn>())
        {
            var written = new List<string>();
            var host = new ToyHost(In(dialect));
            host.OnObject = (value, span) =>
            {
                written.Add(text[(int)span.Start.Offset..(int)span.End.Offset]);
                return new Located(value, span);
            };
            host.Forms(text, way).ToArray().ShouldHaveSingleItem().ShouldBeOfType<Located>();
            string.Join('|', written).ShouldBe(expected, $"{way}");
        }
    }

    [Test]
    public void A_label_stands_for_the_wrapper_even_in_a_cycle()
    {
        var host = new ToyHost(In("r7rs")) { OnObject = (value, span) => new Located(value, span) };
        var whole = (Located)host.Read("#0=(#1=a\n #1# #0#)")!;
        object?[] items = Items(whole.Value);
        items[0].ShouldBeOfType<Located>().Value.ShouldBe("a");
        items[1].ShouldBeSameAs(items[0]);
        items[2].ShouldBeSameAs(whole);
        $"{whole.Span.Start} {whole.Span.End}".ShouldBe("1:4 2:10");
    }

    [TestCase("`(a . ,@b)", "LK0203 1:7")]
    [TestCase("`,@b", "LK0202 1:2")]
    [TestCase("`(a ?,b)", "LK0204 1:6")]
    [TestCase("`(?a !,b)", "`(#<opaque> (,B))")]
    public void Commas_are_judged_alike_when_they_are_wrapped(string text, string expected)
    {
        foreach (bool wraps in (bool[])[false, true])
        {
            var host = new ToyHost { OnObject = wraps ? (value, span) => new Located(value, span) : null };
            host.On('!', reader => new Pair(reader.Read(), null));
            host.On('?', reader => new Opaque(reader.Read()));
            host.Outcome(text, WayIn.LendingPort).ShouldBe(expected);
        }
    }

    [Test]
    public void An_object_ends_after_what_its_handler_took_from_the_stream()
    {
        var spans = new List<string>();
        var host = new ToyHost();
        host.Table.SetMacroCharacter('!', host.Macro((ToyStream stream, Rune _) => $"{stream.Read()}{stream.Read()}"));
        host.OnObject = (value, span) =>
        {
            spans.Add($"{span.Start}-{span.End}");
            return value;
        };
        host.Forms("(!\nx y)", WayIn.LendingPort).Count().ShouldBe(1);
        spans.ShouldBe(["1:2-2:2", "2:3-2:4", "1:1-2:5"]);
    }

    [TestCase("cl", "(#\\LATIN SMALL LETTER A b)", "(#\\a B)")]
    [TestCase("cl", "(#\\Z NOTATION SPOT #\\Z #\\Space b)", "(#\\⦁ #\\Z #\\Space B)")]
    [TestCase("cl", "(#+no #\\LATIN SMALL LETTER A b)", "(B)")]
    [TestCase("cl", "(#\\LATIN b)", "LK0307 1:2")]
    [TestCase("r7rs", "#\\LATIN SMALL LETTER A b", "#\\a b")]
    [TestCase("racket", "#\\Z NOTATION SPOT b", "#\\⦁ b")]
    [TestCase("guile", "#\\Z NOTATION SPOT b", "#\\⦁ b")]
    public void A_host_reads_on_in_a_character_name(string dialect, string text, string expected)
    {
        var host = new ToyHost(In(dialect));
        host.ReadCharacterName = (start, stream) =>
        {
            foreach ((string name, char meaning) in new[] { ("LATIN SMALL LETTER A", 'a'), ("Z NOTATION SPOT", '⦁') })
            {
                if (!$"{start}{stream.Lend()}".StartsWith(name, StringComparison.Ordinal))
                    continue;
                stream.Advance(name.Length - start.Length);
                return new Rune(meaning);
            }

            return null;
        };
        foreach (WayIn way in (WayIn[])[WayIn.LendingPort, WayIn.BufferedPort, WayIn.ReaderOfString])
            host.Outcome(text, way).ShouldBe(expected, $"{way}");
    }

    // The first two outcomes are SBCL's.
    [TestCase(true, "`(a !)", "`(A ,B)")]
    [TestCase(true, "`(a #.x)", "LK0201 1:1")]
    [TestCase(true, "`(a ,!)", "LK0201 1:1")]
    [TestCase(true, "`(a) !", "`(A) LK0201 1:1")]
    [TestCase(false, "`(a !)", "LK0201 1:1")]
    public void A_host_chooses_whether_a_fresh_read_is_inside_the_backquote(bool keeps, string text, string expected)
    {
        var host = new ToyHost { IsLikeSbcl = keeps };
        object? ReadComma() => host.TryReadFromString(",b", out object? comma, out _) ? comma : null;
        host.On('!', _ => ReadComma());
        host.Evaluator = _ => ReadComma();
        host.Outcome(text, WayIn.LendingPort).ShouldBe(expected);
        host.Outcome(text, WayIn.ReaderOfString).ShouldBe(expected);
        ErrorOf(() => ReadComma()).Code.ShouldBe("LK0201");
    }

    [TestCase("cl", true, "a𐐨é", "A𐐨É")]
    [TestCase("cl", false, "a𐐨é", "A𐐀É")]
    [TestCase("cl", true, "𐐨|x|y", "𐐨xY")]
    [TestCase("r7rs", true, "#!fold-case A𐐀ß", "a𐐀ss")]
    [TestCase("r7rs", false, "#!fold-case A𐐀ß", "a𐐨ss")]
    public void A_surrogate_pair_has_a_case_only_if_it_is_one_character(
        string dialect,
        bool isUtf16,
        string text,
        string name
    )
    {
        var host = new ToyHost(In(dialect)) { IsUtf16 = isUtf16 };
        foreach (WayIn way in Enum.GetValues<WayIn>())
            host.Forms($"{text} {text}", way).ShouldBe([name, name], $"{way}");
    }

    [TestCase("(a) ", 4, false)]
    [TestCase("(a !x) ", 7, true)]
    public void Reading_from_a_string_leaves_the_rest_of_its_stream_alone(string form, int index, bool knowsPosition)
    {
        var stream = new ToyStream(Repeat(form, 100), lends: 0, knowsPosition);
        var host = new ToyHost { Opener = _ => stream };
        host.Table.SetMacroCharacter('!', host.Macro((ToyStream given, Rune _) => given.Read()));
        host.TryReadFromString(stream.Text, out _, out int reached).ShouldBeTrue();
        reached.ShouldBe(index);
        stream.Index.ShouldBe(index);
    }

    [Test]
    public void The_index_counts_what_a_handler_took([Values(0, 3, 100)] int lends, [Values] bool knowsPosition)
    {
        var host = new ToyHost { Opener = text => new ToyStream(text, lends, knowsPosition) };
        host.Table.SetMacroCharacter('!', host.Macro((ToyStream given, Rune _) => given.Read() + given.Read()));
        host.TryReadFromString("..(😀 !)) b) cd", out _, out int reached, start: 2, end: 14).ShouldBeTrue();
        reached.ShouldBe(13);
    }

    private sealed record Opaque(object? Hidden)
    {
        public override string ToString() => "opaque";
    }
}
