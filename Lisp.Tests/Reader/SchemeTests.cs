namespace Lisp.Tests;

internal sealed class SchemeTests
{
    [TestCase("r5rs", "(Hello #T #\\SPACE #\\A \"Ab\")", "(hello #t #\\space #\\A \"Ab\")")]
    [TestCase("r6rs", "#!r6rs a\\x41;b \\x31; #true#f [a] #'a", "aAb \\x31; #t #f (a) #'a")]
    [TestCase("r6rs", "#!chezscheme (a#t b#;c #(d)) a\\x23;", "(a #t b #(d)) a\\x23;")]
    [TestCase("r6rs", "; c\u2028\"a\u0085b\\\u2028 c\\x85;\"", "\"a\\nbc\\x85;\"")]
    [TestCase("r7rs", "|a b\\x41;\\n\\|| || #u8(1 2) #0=(a . #0#)", "|a bA\\xa;\\|| || #u8(1 2) #0=(a . #0#)")]
    [TestCase("r7rs", "A #!fold-case B |C| #!no-fold-case D", "A b C D")]
    [TestCase("r7rs", "(() nil NIL #f)", "(() nil NIL #f)")]
    [TestCase("r7rs", "(a . ,b) (unquote @x) ,.5 (unquote a b)", "(a . ,b) , @x ,0.5 (unquote a b)")]
    [TestCase("r7rs", "#\\null #\\escape \"\\a\\x1b;\"", "#\\x0000 #\\x001B \"\\a\\x1b;\"")]
    [TestCase("racket", "#lang racket/base\n#ci(A #cs B) #:k #3() #fl(1.0)", "(a B) #:k #(0 0 0) #fl(1.0)")]
    [TestCase(
        "racket",
        "#hasheq((\"a\" . 1) (\"a\" . 2)) #hash([a . 1] #|c|# [a . (2)])",
        "#hasheq((\"a\" . 1) (\"a\" . 2)) #hash((a . (2)))"
    )]
    [TestCase("racket", "#! a \\\n b\n a\\|b |a\\| \"\\uD83D\\uDE00\"", "|a|\\||b| |a|\\\\|| \"😀\"")]
    [TestCase(
        "gauche",
        ":key a:b #/a\\/b/i #[[:alpha:]\\]] #\"x ~y\" #u16(1 2) #f32(1.5) [a]",
        ":key a:b #/a\\/b/i #[[:alpha:]\\]] #\"x ~y\" #u16(1 2) #f32(1.5) (a)"
    )]
    public void Data_reads_and_prints(string dialect, string text, string printed) =>
        Reprint(text, dialect).ShouldBe(printed);

    [TestCase("r6rs", "(a]", "LK0104 1:3")]
    [TestCase("r7rs", "[a]", "LK0301 1:1")]
    [TestCase("r6rs", "#0=a", "LK0401 1:1")]
    [TestCase("r6rs", "#\\(a", "LK0307 1:1")]
    [TestCase("r7rs", "\"a\\qb\"", "LK0308 1:3")]
    [TestCase("r7rs", "1/0", "LK0304 1:1")]
    [TestCase("r7rs", "#u8(256)", "LK0404 1:1")]
    [TestCase("r7rs", "#;#\\nosuch a", "LK0307 1:3")]
    [TestCase("racket", "#hash((a 1))", "LK0404 1:7")]
    [TestCase("racket", "#s((a 2) 1)", "LK0404 1:1")]
    [TestCase("racket", "#<<END\nnever", "LK0102 1:1")]
    [TestCase("gauche", "#s8(128)", "LK0404 1:1")]
    public void An_error_has_a_code_and_a_place(string dialect, string text, string error) =>
        ErrorOf(() => Reprint(text, dialect)).Brief().ShouldBe(error);

    [Test]
    public void The_empty_list_nil_and_false_are_three_things() =>
        Parse("(() nil NIL #f)", "r7rs").Elements().Select(datum => datum.IsNil).ShouldBe([true, false, false, false]);

    [TestCase("; c\n#| b |#\n#lang racket", null, "racket")]
    [TestCase("#!r6rs", "a.scm", "r6rs")]
    [TestCase("#lang r5rs", "a.rkt", "r5rs")]
    [TestCase("#!/usr/bin/env gosh\n(a)", "a.scm", "gauche")]
    [TestCase("(a)", "A.SCM", "r7rs")]
    [TestCase("\"\n#lang racket\"", "a.lisp", "cl")]
    [TestCase("(a)", "notes.txt", null)]
    public void The_text_and_then_the_extension_tell_the_dialect(string head, string? path, string? name) =>
        (Dialect.Detect(head, path)?.Name).ShouldBe(name);

    [Test]
    public void A_host_derives_a_dialect_of_its_own()
    {
        Readtable table = Dialect.R7RS.Readtable.Copy();
        NumberParser standard = table.Tokens.Numbers;
        table.Tokens = table.Tokens with
        {
            Numbers = (token, options) =>
                token.StartsWith("0x") ? Convert.ToInt64(token[2..].ToString(), 16) : standard(token, options),
        };
        Dialect mine = Dialect.R7RS with
        {
            Name = "mine",
            Readtable = table.Freeze(),
            Constructors = Dialect.R7RS.Constructors with { ListStar = LispSymbol.Intern("prepend") },
        };
        new Expander(mine)
            .Expand(LispReader.Parse("`(0x10 |0x1| ,@x)", mine))
            .ToString(mine)
            .ShouldBe("(prepend 16 '|0x1| x)");
    }
}
