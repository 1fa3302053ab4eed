namespace Lisp.Tests;

/// <summary>What the author of a language changes about tokens and strings.</summary>
internal sealed class TokenRuleTests
{
    [Test]
    public void A_dot_can_be_a_symbol() =>
        LispReader
            .Parse("(. a . b ..)", Customized(table => table.Tokens = table.Tokens with { DotIsSymbol = true }))
            .AsList()!
            .Select(item => ((LispSymbol)item).Name)
            .ShouldBe([".", "A", ".", "B", ".."]);

    [Test]
    public void Numbers_can_keep_their_spelling() =>
        Reprint(
                "(007 1.50 2/4 1e3 a)",
                Customized(table => table.Tokens = table.Tokens with { KeepsNumberSpelling = true })
            )
            .ShouldBe("(007 1.50 2/4 1e3 A)");

    [TestCase("(a #\\Ne")]
    [TestCase("pkg:")]
    [TestCase("#x")]
    public void A_token_that_more_text_could_mend_is_incomplete(string text)
    {
        ErrorOf(() => Parse(text)).IsIncomplete.ShouldBeTrue();
        ErrorOf(() => Parse(text + " ")).IsIncomplete.ShouldBeFalse();
    }

    [TestCase("cl")]
    [TestCase("r7rs")]
    public void Strings_keep_their_escapes_when_a_backslash_is_a_macro(string dialect)
    {
        ReaderOptions options = Customized(
            table =>
            {
                table.SetMacroCharacter('\\', (reader, _) => reader.Read());
                table.Tokens = new TokenRules(table.Tokens.Numbers);
                table.StringEscape = dialect == "cl" ? '\\' : table.StringEscape;
            },
            dialect
        );
        LispReader.Parse(@"\""a\""b\\""", options).ShouldEqual(new LispString("a\"b\\"));
    }

    [Test]
    public void The_printer_writes_no_escape_that_the_readtable_lacks()
    {
        Dialect dialect = Dialect.CommonLisp with
        {
            Readtable = Customized(table => table.SetMacroCharacter('\\', (reader, _) => reader.Read())).Readtable,
        };
        LispPrinter.Print(new LispString(@"a\b"), dialect).ShouldBe(@"""a\b""");
        ErrorOf(() => LispPrinter.Print(new LispString("\""), dialect)).Code.ShouldBe(DiagnosticCodes.Unprintable);
    }

    [TestCase("Alpha")]
    [TestCase("ALPHA")]
    public void A_character_name_is_offered_as_written_and_then_upcased(string known) =>
        LispReader
            .Parse("#\\Alpha", new ReaderOptions { ResolveCharacterName = name => name == known ? new('α') : null })
            .ShouldEqual((LispCharacter)'α');

    [Test]
    public void A_handler_reads_a_line() =>
        Reprint(
                "(a !b c\r\nd)",
                Customized(table => table.SetMacroCharacter('!', (reader, _) => new LispString(reader.ReadLine()!)))
            )
            .ShouldBe("(A \"b c\" D)");

    [Test]
    public void Spaces_in_a_custom_literal_are_no_whitespace_nodes()
    {
        ReaderOptions options = Customized(table => table.SetMacroCharacter('«', (reader, _) =>
            {
                while (reader.ReadChar() is { Value: not '»' }) { }
                return LispSymbol.Nil;
            }));
        SyntaxTree.Parse("«a b  c»", options).Nodes[0].Children.ShouldAllBe(node => node.Kind != SyntaxKind.Whitespace);
    }

    [Test]
    public void An_interpolated_template_takes_reader_options()
    {
        ReaderOptions options = Customized(table =>
            table.SetMacroCharacter('!', (reader, _) => Datum.List(LispSymbol.Intern("NOT"), reader.Read()))
        );
        Show(Template.Build(options, $"(if !{1} a)")).ShouldBe("(if (not 1) a)");
    }

    [Test]
    public void Every_code_in_the_manual_has_a_constant() =>
        System
            .Text.RegularExpressions.Regex.Matches(
                File.ReadAllText(Path.Combine(Root, "docs", "diagnostics.md")),
                @"LK\d{4}"
            )
            .Select(code => code.Value)
            .Distinct()
            .ShouldBe(
                typeof(DiagnosticCodes).GetFields().Select(field => (string)field.GetValue(null)!),
                ignoreOrder: true
            );
}
