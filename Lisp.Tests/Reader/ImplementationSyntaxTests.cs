namespace Lisp.Tests;

/// <summary>What implementations add to their standards.</summary>
internal sealed class ImplementationSyntaxTests
{
    [TestCase(
        "guile",
        "(#:key #: k #:#{a b}# #nil |a b| a'b {c} 1/0)",
        "(#:key #:k #:#{a b}# #nil #{|a}# #{b|}# a'b {c} 1/0)"
    )]
    [TestCase("guile", "#! `a\n!# (#{a \\x41;}\\}}# #{}# #{1}# [b] #'c)", "(#{a A\\x7d;\\x7d;}# #{}# #{1}# (b) #'c)")]
    [TestCase(
        "guile",
        "(#vu8(1) #u8(1) #f32(1.5) #2((1 2)) #1(a) #2u8@1@1((1)) #0(a) #*101 #f)",
        "(#vu8(1) #u8(1) #f32(1.5) #2((1 2)) #(a) #2u8@1@1((1)) #0(a) #*101 #f)"
    )]
    [TestCase(
        "guile",
        "(#\\SPACE #\\nl #\\101 #\\x41 #\\' \"\\x41b\\u03bb\\U0e0001\\(\\\n.\")",
        "(#\\space #\\newline #\\A #\\A #\\' \"Abλ\\U0e0001(.\")"
    )]
    [TestCase("guile", "#!r6rs \"\\x41;\"", "\"A\"")]
    [TestCase(
        "chez",
        "(|a b| a\\ b |\\x| #%car #3%cdr #{g name} #!eof {a})",
        "(|a b| |a b| ||\\\\|x| ($primitive car) ($primitive 3 cdr) #{g name} #!eof |{| a |}|)"
    )]
    [TestCase(
        "chez",
        "(#vfx(1) #2vu8(1) #&1 #3(0) #0=(a) #0# #\\bel #36rZZ #x1.8 \"\\101\\'\")",
        "(#vfx(1) #vu8(1 1) #&1 #(0 0 0) #0=(a) #0# #\\alarm 1295 1.5 \"A'\")"
    )]
    [TestCase(
        "gauche",
        "(#*\"ab\" #**\"\\xff\" #*10 #?=(f x) #??,t u #,(point 1 2) #`\"x ,y\")",
        "(#*\"ab\" #**\"\\xff\" #*10 (debug-print (f x)) (debug-funcall-conditionally t u) #,(point 1 2) #`\"x ,y\")"
    )]
    [TestCase(
        "gauche",
        "(#\\u3bb #\\nl #\\Space #\\u #u8\"a\\x1;\" \"\\q\\x41\" |\\;|)",
        "(#\\λ #\\newline #\\space #\\u #u8(97 1) \"qA\" |;|)"
    )]
    [TestCase(
        "gauche",
        "(#e1_000 1_000 #3r12 1@0.5pi 2@1pi #c(1 2) #2a((1) (2)) #2u8((1)))",
        "(1000 1_000 5 0.0+1.0i -2.0 1.0+2.0i #2a((1) (2)) #2u8((1)))"
    )]
    [TestCase(
        "racket",
        "(#fl(1 2.5) #fl2(1.0) #fx3(1) #HASH((a . b)) #ci Straße #:|.|)",
        "(#fl(1.0 2.5) #fl(1.0 1.0) #fx(1 1 1) #hash((a . b)) strasse #:.)"
    )]
    [TestCase("r7rs", "#!fold-case (Straße |Straße|)", "(strasse Straße)")]
    [TestCase("racket", "#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a))\n(b)", "(b)")]
    [TestCase(
        "racket",
        "#lang at-exp racket\n@a[1]{b @c{d} {e}@\"@\"@;{no}\n  f\n    @|g h|i}",
        "(a 1 \"b \" (c \"d\") \" {e}@\" \"\\n\" \"f\" \"\\n\" \"  \" g h \"i\")"
    )]
    [TestCase(
        "racket",
        "#lang at-exp racket\n(@`a{@,b} @c|<{@d |<@e}>| @{\n} a@b)",
        "(`(a ,b) (c \"@d \" e) (\"\\n\") a@b)"
    )]
    [TestCase(
        "cl",
        "(#\\SNOWMAN #\\greek_small_letter_lambda #\\Hangul_Syllable_GAG #\\Next-Line)",
        "(#\\☃ #\\λ #\\각 #\\U+0085)"
    )]
    [TestCase(
        "cl",
        "(#A((3) (unsigned-byte 8) 7 8 9) #A(t (1) (a)))",
        "(#A((3) (UNSIGNED-BYTE 8) 7 8 9) #A(T (1) (A)))"
    )]
    public void It_reads_and_prints(string dialect, string text, string printed)
    {
        LispPrinter.Print(Parse(text, dialect), DialectNamed(dialect)).ShouldBe(printed);
        Parse(printed, dialect).ShouldEqual(Parse(text, dialect));
    }

    [TestCase("guile", "#2((1) (2 3))", DiagnosticCodes.MalformedLiteral)]
    [TestCase("guile", "#{a", DiagnosticCodes.UnclosedText)]
    [TestCase("guile", "#! a", DiagnosticCodes.UnclosedText)]
    [TestCase("chez", "#{a}", DiagnosticCodes.MalformedLiteral)]
    [TestCase("gauche", "#e1__0", DiagnosticCodes.BadNumber)]
    [TestCase("racket", "#lang at-exp racket\n@a{b", DiagnosticCodes.UnclosedText)]
    [TestCase("racket", "#lang 2d racket\n(a #2dcond)", DiagnosticCodes.ForeignReader)]
    [TestCase("racket", "#lang datalog\na(b).", DiagnosticCodes.ForeignReader)]
    public void It_refuses(string dialect, string text, string code) =>
        LispSource.Check(text, In(dialect)).Single().Code.ShouldBe(code);

    [Test]
    public void A_Scribble_file_is_text_from_the_start() =>
        LispReader
            .ParseAll("#lang scribble/base\né (a; @b{c}@|d e|\n  f", Dialect.Racket)
            .Select(item => item.ToString(Dialect.Racket))
            .ShouldBe(["\"\\n\"", "\"é (a; \"", "(b \"c\")", "d", "e", "\"\\n\"", "\"  \"", "\"f\""]);

    [TestCase("a.scm", "(define-module (a))", "guile")]
    [TestCase("a.scm", "(define-module a)", "gauche")]
    [TestCase("a.scm", "(use srfi-1)", "r7rs")]
    [TestCase("a.scm", "(import (chezscheme))", "chez")]
    [TestCase("a.scm", ";; -*- geiser-scheme-implementation: guile -*-", "guile")]
    [TestCase("a", "#!/bin/sh\nexec guile -s $0\n!#", "guile")]
    [TestCase("a", "#!/usr/bin/scheme --script\n", "chez")]
    [TestCase("a", "#| a #| b |# |# #;(c)\n#lang racket", "racket")]
    [TestCase("a.scm", "(f #nil)", "guile")]
    [TestCase("a.scm", "(f #/a/)", "gauche")]
    [TestCase("a.scm", "(f [a])", "r7rs")]
    [TestCase("a.scm", "(f \"\\q\")", "r7rs")]
    [TestCase("a.ss", "'|a b|", "chez")]
    [TestCase("a.ss", "\"|a b|\" #|c|#", "r6rs")]
    public void Evidence_decides_the_dialect(string path, string text, string dialect) =>
        Dialect.Detect(text, path)!.Name.ShouldBe(dialect);

    [TestCase(
        "check",
        "`(`(,,@x))(f [a])",
        "read as r7rs because its name ends in .scm, and --dialect r6rs or racket or gauche or guile or chez reads it"
    )]
    [TestCase("eval", "(define x '(1 2)) (eval ``(a ,,@x))", "--dialect r6rs or gauche or guile or chez reads it")]
    [TestCase("expand", "`(|a b| ,x)", "LK0606: r7rs and guile read this template differently")]
    public void The_tool_says_when_another_dialect_matters(string command, string text, string message)
    {
        using var folder = new TemporaryFolder();
        Outcome outcome = Programs.Lispkit(command, folder.Write("a.scm", text));
        outcome.Errors.ShouldContain(message);
        outcome.Status.ShouldBe(1);
    }

    [TestCase("#L(f `(a ,!1))", "#L(f (list 'a !1))")]
    [TestCase("`(#_getpid [a  B] #?\"x\" ,c)", "(list '#_getpid '[a  B] '#?\"x\" c)")]
    [TestCase("(in-readtable :mine) `(,[f `(,a)] set!)", "(in-readtable :mine) (cons [f (list a)] '(set!))")]
    [TestCase("`(a [2 ,x])", "LK0607")]
    [TestCase("`(p::(a b) ,x)", "(list '(p::a p::b) x)")]
    [TestCase("`(,p::(f x)) p::(g `(,y))", "`(,p::(f x)) p::(g `(,y))")]
    [TestCase("`(a ,@y #+(version>= 9 0) b)", "`(a ,@y #+(version>= 9 0) b)")]
    [TestCase("`(#+(version>= 9 0) a ,b)", "#+(version>= 9 0) 'a")]
    public void Declared_and_unknown_syntax_survives_expansion(string text, string expected)
    {
        string[] arguments =
        [
            .. ((string[])["#L=form", "#?=form", "#_=token", "[=list]", "!=form"]).SelectMany(macro =>
                new[] { "--macro", macro }
            ),
            "--features",
            "a",
            "-e",
            text,
        ];
        Programs.Lispkit(["check", .. arguments]).Status.ShouldBe(0);
        Outcome outcome = Programs.Lispkit(["expand", .. arguments]);
        (outcome.Status == 0 ? outcome.Output : outcome.Errors).ShouldContain(expected, Shouldly.Case.Sensitive);
    }

    [TestCase("")]
    [TestCase("=")]
    [TestCase("=form")]
    [TestCase("#L")]
    [TestCase("[=list")]
    [TestCase("#1=form")]
    [TestCase("abc=token")]
    public void A_malformed_declaration_is_refused(string macro) =>
        Should.Throw<FormatException>(() => Readtable.CommonLisp.Copy().Declare(macro));

    [Test]
    public void The_expander_refuses_a_comma_inside_a_declared_macro() =>
        ErrorOf(() =>
            Expander.CommonLisp.Expand(LispReader.Parse("`(!,a)", Customized(table => table.Declare("!=form"))))
        )
            .Code.ShouldBe(DiagnosticCodes.CommaInDeclaredMacro);

    [TestCase("(f @g{a @`(b ,c) d})", "(f @g{a @(list 'b c) d})")]
    [TestCase("`@g{a @,b}", "(list 'g \"a \" b)")]
    [TestCase("(f `(,a) @g{b\n     c})", "(f `(,a) @g{b\n     c})")]
    public void At_forms_expand_unless_their_text_would_move(string text, string expected) =>
        LispSource
            .Expand($"#lang at-exp racket\n{text}", Dialect.Racket)
            .Text.ShouldBe($"#lang at-exp racket\n{expected}");
}
