using Pidgin;

namespace Lisp.Tests;

/// <summary>No way of reading waits for input that it does not need.</summary>
internal sealed class WaitingTests
{
    [TestCase("(a)\r")]
    [TestCase("(a)\n")]
    [TestCase("(a)\r\n")]
    [TestCase("(a)")]
    public void A_host_gets_a_form_whatever_ends_its_line(string line)
    {
        var host = new ToyHost();
        host.Print(host.CreateReader(new TroubledStream(line) { StaysOpen = true }).Read()).ShouldBe("(A)");
    }

    [Test]
    public void One_end_of_file_is_enough(
        [Values("stream", "StreamReader", "TextReader", "port")] string way,
        [Values("", "(a)\n", "a\n\n", "(a) ; comment\n")] string text
    )
    {
        var host = new ToyHost(Dialect.R7RS);
        var terminal = new TroubledStream(text) { EndsOnce = true };
        var port = new BufferedCharacterSource(new PlainReader(terminal));
        HostReader<object?> reader = way switch
        {
            "stream" => host.CreateReader(terminal),
            "StreamReader" => host.CreateReader(new StreamReader(terminal)),
            _ => host.CreateReader(new PlainReader(terminal)),
        };

        int forms = 0;
        while (way == "port" ? host.TryRead(port, out _) : reader.TryRead(out _))
            forms++;
        forms.ShouldBe(text.Length > 0 ? 1 : 0);
    }

    [Test]
    public void One_end_of_file_ends_an_open_list([Values("(a\n", "(a b", "\"a")] string text, [Values] bool isPort)
    {
        var host = new ToyHost(Dialect.R7RS);
        var terminal = new StreamReader(new TroubledStream(text) { EndsOnce = true });
        Diagnostic error = isPort
            ? ErrorOf(() => host.TryRead(new BufferedCharacterSource(terminal), out _))
            : ErrorOf(() => host.CreateReader(terminal).Read());
        error.IsIncomplete.ShouldBeTrue();
    }

    [Test]
    public void What_ends_a_token_stays_in_a_text_reader_that_can_peek_and_else_in_the_hosts_reader([Values] bool peeks)
    {
        var text = new PlainReader(new TroubledStream("foo(bar)"), peeks);
        HostReader<object?> reader = new ToyHost().CreateReader(text);
        reader.Read().ShouldBe("FOO");
        (peeks ? text.Read() : reader.ReadChar()!.Value.Value).ShouldBe('(');
    }

    [TestCase("(a \"b\")\n", "(A \"b\")")]
    [TestCase("  foo\n", "FOO")]
    public void A_grammar_gets_a_datum_from_a_pipe_that_is_still_open(string line, string datum)
    {
        var pipe = new StreamReader(new TroubledStream(line) { StaysOpen = true });
        LispParser.Datum.ParseOrThrow(pipe).ToString().ShouldBe(datum);
    }

    [TestCase("digits", "!12", 2)]
    [TestCase("two digits", "!12", 1)]
    [TestCase("words", "!if", 4)]
    public void A_grammar_that_is_a_reader_macro_looks_as_far_ahead_as_the_manual_says(
        string kind,
        string text,
        int further
    )
    {
        Parser<char, Unit> grammar = kind switch
        {
            "digits" => Parser.Digit.SkipMany(),
            "two digits" => Parser.Try(Parser.Digit.Then(Parser.Digit)).IgnoreResult(),
            _ => Parser.Try(Parser.String("unless")).Or(Parser.String("if")).IgnoreResult(),
        };
        ReaderOptions options = Customized(table => table.SetMacroCharacter('!', grammar.ThenReturn<Datum>(1)));
        Datum Read(int blanks) =>
            new LispReader(new TroubledStream(text + Repeat(" ", blanks)) { StaysOpen = true }, options).Read();

        Read(further).ShouldBe(1);
        Should.Throw<TimeoutException>(() => Read(further - 1));
    }
}
