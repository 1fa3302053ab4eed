using System.Text;
using static Lisp.Tests.ToyHost;

namespace Lisp.Tests;

/// <summary>
/// Reading a host's own streams: one that lends all of its text, one that lends a little, and one that cannot.
/// </summary>
[TestFixture(100_000)]
[TestFixture(3)]
[TestFixture(0)]
internal sealed class StreamTests(int lends)
{
    [TestCase("(a) b", "(A)", "b", " b")]
    [TestCase("ab  c", "AB", " c", "  c")]
    [TestCase("12(c)", "12", "(c)", "(c)")]
    [TestCase("; x\n'(\"a\\\"\r\n\" . 1.5)\n\n", "'(\"a\\\"\\\r\\\n\" . 1.5)", "\n", "\n\n")]
    [TestCase("\uFEFFa", "|\uFEFFA|", "", "")]
    [TestCase("#+nil a #|b|# #\\😀)", "#\\😀", ")", ")")]
    public void A_read_takes_only_what_it_uses(string text, string printed, string rest, string restIfPreserving)
    {
        var host = new ToyHost();
        foreach (bool preserves in (bool[])[false, true])
        {
            ToyStream stream = Open(text);
            host.TryRead(stream, out object? value, preserveWhitespace: preserves).ShouldBeTrue();
            (host.Print(value), stream.Rest).ShouldBe((printed, preserves ? restIfPreserving : rest));
        }
    }

    [Test]
    public void Elements_that_are_made_directly_are_what_the_plain_way_gives()
    {
        const string Text =
            "(1 23 -4 5. 6x 1234567890123456789012 '7 ''a '() ' b \"\" \"c\\\\\" nil t list #(a) "
            + "`(,b) (((((((((('c)))))))))) ; d\n #1=(e . #1#) . 'f) ";
        var host = new ToyHost();
        ToyStream stream = Open(Repeat(Text, 20));
        foreach (Datum expected in LispReader.ParseAll(stream.Text))
            host.Print(Read(host, stream)).ShouldBe(expected.ToString());
        host.TryRead(stream, out _).ShouldBeFalse();
    }

    [Test]
    public void Nothing_is_remembered_about_a_stream()
    {
        var host = new ToyHost();
        ToyStream stream = Open("one");
        Read(host, stream).ShouldBe("ONE");
        host.TryRead(stream, out _).ShouldBeFalse();
        stream.Text += " two";
        Read(host, stream).ShouldBe("TWO");
        stream.Index = 1;
        Read(host, stream).ShouldBe("NE");
    }

    [Test]
    public void A_handler_gets_the_very_stream_and_places_stay_right_after_it()
    {
        var host = new ToyHost();
        ToyStream stream = Open("x\n(a !b\nc (d)\n  (e ,f))");
        var places = new List<string>();
        host.OnList = (list, start) => places.Add($"{Items(list)[0]} {start} {start.Offset}");
        On(host, '!', given => given == stream ? $"{(char)given.Read()}{(char)given.Read()}" : null);
        Read(host, stream);
        ErrorOf(() => Read(host, stream)).Brief().ShouldBe("LK0201 4:6");
        places.ShouldBe(["D 3:3 10"]);
        stream.Rest.ShouldBe("f))");
    }

    [TestCase(true, "(#1=a !)", "#1#", "(A A)")]
    [TestCase(true, "`(!)", ",b", "`(,B)")]
    [TestCase(true, "(#1=a !)", "#1=b", "LK0406")]
    [TestCase(false, "(#1=a ! #1#)", "#1=b", "(A B A)")]
    [TestCase(false, "(#1=a !)", "#1#", "LK0406")]
    [TestCase(false, "`(!)", ",b", "LK0201")]
    public void Only_a_recursive_read_shares_labels_and_backquotes(
        bool recursive,
        string outer,
        string inner,
        string outcome
    )
    {
        var host = new ToyHost();
        On(host, '!', _ => Read(host, Open(inner), recursive));
        (
            outcome.StartsWith("LK", StringComparison.Ordinal)
                ? ErrorOf(() => Read(host, Open(outer))).Code
                : host.Print(Read(host, Open(outer)))
        ).ShouldBe(outcome);
    }

    [Test]
    public void A_handler_may_catch_an_error_skip_give_nothing_and_call_another()
    {
        var host = new ToyHost();
        MacroHandler quote = host.Table.GetMacroCharacter('"')!;
        On(host, '?', stream => ErrorOf(() => Read(host, stream, recursive: true)).Code);
        On(host, '%', _ => host.IsSuppressed ? null : host.NoValue());
        On(host, '[', stream => host.ReadDelimitedList(stream, ']', recursive: true));
        On(host, '$', stream => host.TryCall(quote, stream, '$', out object? text) ? text : null);
        host.Table.SetSyntaxFromChar(']', ')');
        host.Print(Read(host, Open("(?1/0 % #+no % [a %] $b$)"))).ShouldBe("(LK0304 (A) \"b\")");
    }

    [Test]
    public void A_lone_surrogate_is_a_character()
    {
        var host = new ToyHost();
        host.Table.GetSyntaxType('\uD800').ShouldBe(SyntaxType.Constituent);
        On(host, '\uDFFF', _ => "MACRO");
        host.Print(Read(host, Open("(\"a\uD800\" \"\\\uDC00\\\"\" b\uD800 |\uDC00| #\\\uD800 #\\U+D800 \uDFFF)")))
            .ShouldBe("(\"a\uD800\" \"\uDC00\\\"\" |B\uD800| |\uDC00| #\\U+D800 #\\U+D800 MACRO)");
    }

    [TestCase("#C(1.0 2.0)", "#C(1.0 2.0)")]
    [TestCase("#2A((1 a) (#1=(b) #1#))", "#2A((#<1> #<A>) (#<(B)> #<(B)>))")]
    [TestCase("#P\"a.txt\"", "#P\"a.txt\"")]
    [TestCase("#+(or no (not no)) #C(1/2 3)", "#C(1/2 3)")]
    public void Literals_need_no_view(string text, string made)
    {
        var host = new BlindHost();
        host.TryRead(Open(text), out string? value).ShouldBeTrue();
        value.ShouldBe(made);
    }

    [Test]
    public void A_feature_expression_is_read_with_the_hosts_binding_and_nil_is_a_keyword()
    {
        var host = new ToyHost();
        On(host, '!', _ => host.IsInFeature ? "INSIDE" : "OUTSIDE");
        Read(host, Open("#+(or nil (not !)) !")).ShouldBe("OUTSIDE");
        host.Interned.ShouldContain("KEYWORD:NIL");
        host.Tested.ShouldContain("INSIDE");
    }

    [Test]
    public void A_numeric_argument_is_exact_or_an_error()
    {
        var host = new ToyHost();
        host.Table.SetDispatchMacroCharacter(
            '#',
            '!',
            host.DispatchMacro((ToyStream _, Rune _, int? number) => number)
        );
        Read(host, Open("#2147483647!")).ShouldBe(int.MaxValue);
        ErrorOf(() => Read(host, Open("#12345678901!"))).Code.ShouldBe("LK0403");
    }

    [Test]
    public void A_handler_that_looks_further_ahead_than_the_stream_can_go_back_is_an_error()
    {
        var host = new ToyHost();
        ToyStream stream = Open("!abcdefgh ");
        host.Table.SetMacroCharacter('!', (reader, _) =>
        {
            reader.ReadToken();
            reader.Rewind(reader.MacroStart + 1);
            return 1;
        });
        if (lends < stream.Text.Length)
            ErrorOf(() => Read(host, stream)).Code.ShouldBe("LK0501");
        else
            (host.Print(Read(host, stream)), stream.Rest).ShouldBe(("1", "abcdefgh "));
    }

    private static object? Read(ToyHost host, ToyStream stream, bool recursive = false) =>
        host.TryRead(stream, out object? value, recursive) ? value : throw new EndOfStreamException();

    private static void On(ToyHost host, char character, Func<ToyStream, object?> handler) =>
        host.Table.SetMacroCharacter(character, host.Macro((ToyStream stream, Rune _) => handler(stream)));

    private ToyStream Open(string text) => new(text, lends);

    /// <summary>Its objects are their own descriptions, and it shows none of them.</summary>
    private sealed class BlindHost : LispHost<string>
    {
        protected internal override string Nil => "NIL";

        protected internal override string List(ReadOnlySpan<string> items, string tail) =>
            $"({string.Join(' ', items)})";

        protected internal override string Intern(SymbolName name) => $"{name.Name}";

        protected internal override string FromDatum(Datum datum) => datum.ToString();
    }
}
