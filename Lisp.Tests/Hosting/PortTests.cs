using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Tests;

/// <summary>What a language says belongs to a port.</summary>
internal sealed class PortTests
{
    [TestCase("r7rs", "#!fold-case (A) (B) #!no-fold-case C D", "(a) (b) C D")]
    [TestCase("r7rs", "(A #!fold-case B) C", "(A b) c")]
    [TestCase("guile", "#!fold-case (A) (B)", "(a) (b)")]
    [TestCase("r6rs", "\"a\r\nb\" \"c\rd\"", "\"a\\nb\" \"c\\nd\"")]
    [TestCase("r7rs", "; note\rx", "x")]
    [TestCase("r6rs", "; note\u2028x y", "x y")]
    [TestCase("r6rs", "#!/usr/bin/env scheme\n(a)", "(a)")]
    [TestCase("r7rs", "\uFEFF#!/usr/bin/env scheme\n(a)", "(a)")]
    [TestCase("r7rs", "(#!eof\nb)", "LK0401 1:2")]
    [TestCase("r7rs", "a #!/usr/bin/env scheme\nb", "a LK0401 1:3")]
    [TestCase("r7rs", "a \uFEFFb", "a |\\xfeff;b|")]
    [TestCase("r7rs", "(a)\n(b)\n  )", "(a) (b) LK0103 3:3")]
    [TestCase("racket", "#lang at-exp racket\n@a{b} @c{d}", "(a \"b\") (c \"d\")")]
    [TestCase("racket", "#ci A B", "a B")]
    public void A_Scheme_reads_a_port_as_it_reads_a_file(string dialect, string text, string expected)
    {
        foreach (WayIn way in Enum.GetValues<WayIn>())
            new ToyHost(In(dialect)).Outcome(text, way).ShouldBe(expected, $"{way}");
    }

    [TestCase("\"a\r\nb\"", "\"a\\\r\\\nb\"")]
    [TestCase("; note\rx\ny", "Y")]
    [TestCase("(a)\r\n(b)\r\n\r\n)", "(A) (B) LK0103 4:1")]
    [TestCase("#!/usr/bin/env lisp\na", "LK0401 1:1")]
    public void A_Common_Lisps_stream_is_taken_as_it_is(string text, string expected)
    {
        foreach (WayIn way in (WayIn[])[WayIn.LendingPort, WayIn.PlainPort, WayIn.BufferedPort])
            new ToyHost().Outcome(text, way).ShouldBe(expected, $"{way}");
    }

    [Test]
    public void A_directive_holds_for_its_port_and_no_other()
    {
        var host = new ToyHost(In("r7rs"));
        var folding = new ToyStream("#!fold-case A B C", lends: 100);
        var other = new ToyStream("A B", lends: 100);
        ToyStream[] turns = [folding, other, folding, other, folding];
        turns.Select(port => Read(host, port)).ShouldBe(["a", "A", "b", "B", "c"]);
        host.Table.Case.ShouldBe(ReadtableCase.Preserve);
    }

    [Test]
    public void A_handler_reads_each_port_under_its_own_directives([Values] bool recursive, [Values] WayIn way)
    {
        var host = new ToyHost(In("r7rs"));
        var included = new ToyStream("P #!fold-case Q R", lends: 0);
        On(host, '!', port => Read(host, port, recursive));
        On(host, '$', _ => Read(host, included, recursive));
        host.Outcome("(#!fold-case !A $ B #!no-fold-case $ C) (!#!fold-case D E) F\n )", way)
            .ShouldBe("(a P b q C) (d e) f LK0103 2:2");
        Read(host, included).ShouldBe("r");
    }

    [Test]
    public void A_directive_outlasts_an_error_and_a_change_of_the_hosts_table()
    {
        var host = new ToyHost(In("r7rs"));
        var port = new ToyStream("#!fold-case ) A !B !C", lends: 0);
        ErrorOf(() => Read(host, port)).Code.ShouldBe("LK0103");
        Read(host, port).ShouldBe("a");
        On(host, '!', stream => $"{Read(host, stream, recursive: true)}!");
        Read(host, port).ShouldBe("b!");
        host.Table = Dialect.R7RS.Readtable;
        Read(host, port).ShouldBe("!c");
    }

    [Test]
    public void A_port_that_includes_itself_for_ever_is_an_error([Values] bool recursive)
    {
        var host = new ToyHost(In("r7rs"));
        On(host, '!', _ => Read(host, new ToyStream("(!)", lends: 100), recursive));
        OnSmallStack(() => ErrorOf(() => host.Read("!"))).Kind.ShouldBe(DiagnosticKind.Limit);
    }

    [Test]
    public void A_reader_decodes_a_stream_as_it_declares()
    {
        var host = new ToyHost(In("r7rs"));
        byte[] bytes = Encoding.Latin1.GetBytes($";; -*- coding: latin-1 -*-{Repeat("\n", 5000)}é");
        host.CreateReader(new MemoryStream(bytes)).Read().ShouldBe("é");
    }

    [Test]
    public void A_port_is_not_kept_alive()
    {
        var host = new ToyHost(In("r7rs"));
        WeakReference port = ReadAndDrop(host);
        GC.Collect();
        port.IsAlive.ShouldBeFalse();
        GC.KeepAlive(host);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference ReadAndDrop(ToyHost host)
        {
            var stream = new ToyStream("#!fold-case A", lends: 100);
            Read(host, stream).ShouldBe("a");
            return new WeakReference(stream);
        }
    }

    [Test]
    public void A_reader_calls_the_hosts_OnList_unless_it_has_its_own()
    {
        var host = new ToyHost();
        var calls = new List<string>();
        host.OnList = (_, start) => calls.Add($"host {start}");
        using HostReader<object?> reader = host.CreateReader("(a) (b)");
        reader.Read();
        reader.OnList = (_, start) => calls.Add($"own {start}");
        reader.Read();
        calls.ShouldBe(["host 1:1", "own 1:5"]);
    }

    [Test]
    public void A_handler_that_takes_a_stream_works_in_every_way([Values] WayIn way)
    {
        var host = new ToyHost();
        On(host, '!', port => $"{(char)port.Read()}{Read(host, port, recursive: true)}");
        On(host, '%', _ => host.NoValue());
        host.Outcome("(#1=a % !X#1# b) c", way).ShouldBe("(A XA B) C");
    }

    [Test]
    public void A_buffered_source_shares_its_text_with_the_host_and_knows_its_place()
    {
        var host = new ToyHost();
        var port = new BufferedCharacterSource(new StringReader(Repeat("(a \"😀\")xy\r\n", 5000)));
        for (int line = 1; line <= 5000; line++)
        {
            host.Print(Read(host, port)).ShouldBe("(A \"😀\")");
            port.Position.ToString().ShouldBe($"{line}:8");
            $"{(char)port.Read()}{(char)port.Peek()}{(char)port.Read()}".ShouldBe("xyy");
        }

        host.TryRead(port, out _).ShouldBeFalse();
        Should.Throw<ArgumentOutOfRangeException>(() => port.Advance(1));
    }

    [Test]
    public void A_buffered_source_lets_a_handler_look_ahead_across_the_end_of_its_buffer()
    {
        var host = new ToyHost();
        host.Table.SetMacroCharacter('!', (reader, _) =>
        {
            reader.ReadToken();
            reader.Rewind(reader.MacroStart + 1);
            return 1;
        });
        host.Outcome($"{Repeat("!abcdef ", 3000)}\n)", WayIn.BufferedPort)
            .ShouldBe($"{Repeat("1 ABCDEF ", 3000)}LK0103 2:1");
    }

    [Test]
    public void A_buffered_source_does_not_wait_for_more_than_a_form()
    {
        using var pipe = new StreamReader(new TrickleStream("(a b)"u8.ToArray(), staysOpen: true));
        var host = new ToyHost();
        host.TryRead(new BufferedCharacterSource(pipe), out object? form, preserveWhitespace: true).ShouldBeTrue();
        host.Print(form).ShouldBe("(A B)");
    }

    private static object? Read(ToyHost host, ICharacterSource port, bool recursive = false) =>
        host.TryRead(port, out object? value, recursive) ? value : throw new EndOfStreamException();

    private static void On(ToyHost host, char character, Func<ICharacterSource, object?> handler) =>
        host.Table.SetMacroCharacter(character, host.Macro((ICharacterSource port, Rune _) => handler(port)));
}
