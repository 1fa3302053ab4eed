using System.Text;

namespace Lisp.Tests;

/// <summary>
/// A copy of a readtable is not the standard one, so under it a text is read whole, and with all its nodes.
/// </summary>
internal sealed class FastPathTests
{
    private static readonly string[] Oddities =
    [
        "#+none (a `(,b))",
        "#-none `(,.'(a) b)",
        "(f #1=(a . #1#) `(,@#1#))",
        "`#1=(a #1#)",
        "#| c |#",
        "a'b\"c\"",
        "(“hi”)",
        "#+#.(f) a",
        "#.(in-package :p)",
        "(defun list (x) x)",
        "`(a #+none ,b)",
        "#(`(,a))",
        "(a",
        "(a ,b)",
        "\u00A0",
        "#\\a",
        "(in-readtable :mine)",
        "#!fold-case A",
        "#;(a) b",
        "#:g",
        "`(a (b 'c ,d) (nil ,@e) (|f| ,.g) (1.50 ,(h)) (i ; j\n) (k p::(l)) (,'(m)))",
        "`(,@(list `(a ,b)) #2(#:c))",
    ];

    [TestCase("cl", "/usr/share/common-lisp/source/alexandria", "*.lisp")]
    [TestCase("r7rs", "/usr/share/slib", "s*.scm")]
    public void Checks_and_expansions_are_the_same(string dialect, string folder, string pattern)
    {
        ReaderOptions fast = In(dialect) with { Recover = true };
        ReaderOptions plain = fast with { Readtable = fast.Readtable.Copy() };
        string[] paths =
        [
            .. Directory
                .GetFiles(Programs.Require(folder), pattern, SearchOption.AllDirectories)
                .Where(path => new FileInfo(path).Length is > 2000 and < 12_000)
                .Order(StringComparer.Ordinal),
        ];
        paths.Length.ShouldBeGreaterThan(10);
        foreach ((int index, string oddity) in Oddities.Index())
        {
            string text = $"{oddity}\n{File.ReadAllText(paths[index % paths.Length])}\n`(,a) {oddity}";
            Findings(text, fast).ShouldBe(Findings(text, plain), oddity);
        }
    }

    [Test]
    public void An_expansion_is_what_its_steps_lead_to(
        [Values("cl", "r6rs", "racket", "gauche")] string dialect,
        [Values] ExpansionStyle style
    )
    {
        var expander = new Expander(DialectNamed(dialect));
        var withSharing = new PrinterOptions { Sharing = Sharing.Always };
        foreach (
            string text in new RandomTemplates(12, dialect)
                .Take(300, deepest: 2)
                .Select(template => template.Text)
                .Append($"`({Repeat("a ,b ,@c ", 210)})")
        )
        {
            // Printed side by side, so that what each shares with the template counts too.
            Datum form = Parse(text, dialect);
            LispPrinter
                .Print(Datum.List(form, expander.Expand(form, style)), withSharing)
                .ShouldBe(LispPrinter.Print(Datum.List(form, expander.Trace(form, _ => { }, style)), withSharing));
        }
    }

    [Test]
    public void Tokens_are_the_same_when_each_is_copied_and_interned(
        [Values("cl", "r6rs", "racket")] string dialect,
        [Values] bool recovers
    )
    {
        // With a resolver, no symbol is plain.
        ReaderOptions fast = In(dialect) with { Recover = recovers, MaxDepth = 40 };
        ReaderOptions plain = fast with
        {
            ResolveSymbol = name =>
                name.Package is null
                    ? fast.Symbols.Intern(name.Name)
                    : fast.Symbols.Intern(name.Name, name.Package, name.IsInternal),
        };
        string[] pieces =
        [
            "(",
            "(",
            "(",
            ")",
            ")",
            ")",
            "a ",
            "nil ",
            "bc",
            " . ",
            "\n",
            "\n(",
            "'",
            "]",
            "[",
            " . < . ",
            "1 ",
            ":k ",
            "; c\n",
            "é",
            "`",
            ",",
            Repeat("(", 13),
            Repeat(")", 13),
        ];
        var random = new Random(3);
        for (int i = 0; i < 600; i++)
        {
            string text = $"({string.Concat(random.GetItems(pieces, 14))})";
            Outcome(fast).ShouldBe(Outcome(plain), text);

            string Outcome(ReaderOptions options)
            {
                try
                {
                    return $"{Reprint(text, options with { Recover = false })} {Nodes(text, options)}";
                }
                catch (LispException failure)
                {
                    return recovers ? Nodes(text, options) : failure.Diagnostic.Render();
                }
            }
        }
    }

    [Test]
    public void A_hosts_lists_are_the_same_when_the_list_reader_makes_them(
        [Values("cl", "r6rs", "racket", "elisp")] string dialect,
        [Values(100_000, 5, 0)] int lends
    )
    {
        string[] pieces =
        [
            .. "(|(|(|)|)|)|a |nil |bc| . |\n|'|]|[| . < . |12 |-3|1.5 |:k |p::q |é|`|,|,@|\"s\"|\"|#(|#1=|#1#".Split(
                '|'
            ),
            .. "; c\n|#+no |#+yes |#;|#C(1 2)|#u8(|#\\a |!|?|%|1234567890123456789012 ".Split('|'),
            Repeat("(", 13),
            Repeat(")", 13),
            Repeat("'", 9),
        ];
        ToyHost fast = HostWithMacros(dialect, usesFastPath: true);
        ToyHost plain = HostWithMacros(dialect, usesFastPath: false);
        var random = new Random(5);
        int wholeTexts = 0;
        for (int i = 0; i < 400; i++)
        {
            string text = $"({string.Concat(random.GetItems(pieces, random.Next(2, 14)))})";
            string expected = ListsOf(plain, text, lends);
            ListsOf(fast, text, lends).ShouldBe(expected, text);
            wholeTexts += expected.Contains("error", StringComparison.Ordinal) ? 0 : 1;
        }

        wholeTexts.ShouldBeGreaterThan(12);
    }

    [TestCase("cl", "/usr/share/common-lisp/source/alexandria", "*.lisp")]
    [TestCase("r7rs", "/usr/share/slib", "s*.scm")]
    [Category(LongRun)]
    public void A_hosts_lists_are_the_same_in_real_files(string dialect, string folder, string pattern)
    {
        string[] paths = WaysIn.InstalledFiles(folder, pattern);
        paths.Length.ShouldBeGreaterThan(10);
        var fast = new ToyHost(In(dialect));
        var plain = new ToyHost(In(dialect)) { UsesFastPath = false };
        foreach (string path in paths)
        {
            string text = File.ReadAllText(path);
            ListsOf(fast, text, lends: 1000).ShouldBe(ListsOf(plain, text, lends: 1000), path);
        }
    }

    [TestCase("", "", "")]
    [TestCase("(defpackage :p (:use :cl) (:shadow :list))", "(in-package :p)", "")]
    [TestCase("(defun a () (if x (b) 'c)) (defun b () (setq *readtable* *mine*))", "(a)", "LK0605")]
    [TestCase("(defmacro a () `(progn (defun b () (shadow 'list)) (b)))", "(a)", "")]
    [TestCase("(set-macro-character #\\[ #'f)", "[", "LK0602")]
    [TestCase("(push :no *features*)", "`(#+no ,a ,b)", "")]
    [TestCase("(defun c () (defun b () (set-macro-character #\\! 'f))) (defun a () (b) (c) (b))", "(a) !", "LK0602")]
    [TestCase("(defun a () #1=(f #1# . #1#))", "(a)", "")]
    [TestCase("", "`#140000((,a))", "")]
    [TestCase("(progn", ")", "")]
    [TestCase("#|", "|#", "")]
    [TestCase("(a", "(b ,c) `(,.'(1))", "LK0101")]
    [TestCase("\"a\\\r\"\r", "`(\"\\\r\" ,b)", "")]
    [TestCase("#+none", "(“a”)", "")]
    public void A_long_text_in_stretches_gives_what_it_gives_whole(string early, string late, string code)
    {
        string text = $"{early}\n{Filler(110)}`(,x)\n{Filler(110)}{late}\n{Filler(35)}`(,y ,z)";
        ReaderOptions fast = In("cl");
        ReaderOptions plain = fast with { Readtable = fast.Readtable.Copy() };
        SourceExpansion whole = LispSource.Expand(text, plain);
        whole.Diagnostics.Brief().ShouldStartWith(code);
        Findings(text, fast).ShouldBe(Findings(text, plain));
        LispSource.Expand(text, fast).Edits.ShouldBe(whole.Edits);
    }

    [TestCase("(a ,b)", "stopped after 6 errors")]
    [TestCase("`#1=(,b . #1#)", "circular")]
    public void The_limit_on_errors_is_for_all_stretches(string wrong, string last)
    {
        string text = Repeat($"{wrong}\n{Filler(35)}", 8);
        ReaderOptions fast = In("cl") with { MaxErrors = 6 };
        LispSource.Check(text, fast)[^1].Message.ShouldContain(last);
        Findings(text, fast).ShouldBe(Findings(text, fast with { Readtable = fast.Readtable.Copy() }));
    }

    [Test]
    public void A_stream_gives_what_its_text_gives(
        [Values("utf-8", "utf-16be", "utf-32", "shift_jis", "iso-2022-jp")] string name
    )
    {
        Encoding encoding = SourceText.FindEncoding(name)!;
        string text = Repeat($"{Filler(50)}(h `(日本 ,x ,.'(1)))\r\n", 8);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(text)];
        ReaderOptions options = In("cl") with { Encoding = encoding };

        IReadOnlyList<Diagnostic> found = LispSource.CheckStream(new TrickleStream(bytes, 5000), options);
        found.Count.ShouldBe(8);
        found.Brief().ShouldBe(LispSource.Check(text).Brief());

        (SourceText Part, SourceExpansion Expansion)[] parts =
        [
            .. new LispProject().ExpandStream(new MemoryStream(bytes), options),
        ];
        (parts.Length > 1).ShouldBe(name != "iso-2022-jp");
        parts
            .SelectMany(part => part.Part.EncodeEdits(part.Expansion.Edits))
            .SequenceEqual(
                SourceText.Load(new MemoryStream(bytes), encoding).EncodeEdits(LispSource.Expand(text).Edits)
            )
            .ShouldBeTrue();
    }

    [Test]
    public void An_unknown_encoding_is_noticed_however_late_it_matters() =>
        ErrorOf(() =>
            LispSource.CheckStream(
                new MemoryStream(Encoding.UTF8.GetBytes($";; -*- coding: martian -*-\n{Filler(400)}é"))
            )
        )
            .Code.ShouldBe("LK0002");

    [Test]
    public void A_feature_test_gets_the_given_symbols_in_every_stretch()
    {
        var asked = new List<Datum>();
        var options = new ReaderOptions
        {
            TestFeature = feature =>
            {
                asked.Add(feature);
                return true;
            },
        };
        LispSource.Check(Repeat($"#+mine a\n{Filler(100)}", 4), options).ShouldBeEmpty();
        asked.ShouldBe(Enumerable.Repeat<Datum>(LispSymbol.Intern("MINE"), 4));
    }

    /// <summary>So many thousand characters of forms that do nothing.</summary>
    private static string Filler(int thousands) =>
        Repeat($"(defun f (x)\r\n  (g x \"{Repeat("text ", 195)}\"))\n", thousands);

    /// <summary>Its macros read on, catch an error, and give no value.</summary>
    private static ToyHost HostWithMacros(string dialect, bool usesFastPath)
    {
        var host = new ToyHost(In(dialect) with { MaxDepth = 30 }) { UsesFastPath = usesFastPath };
        host.On('!', reader => new ToyHost.Pair(reader.Read(), null));
        host.On('%', reader => reader.NoValue());
        host.On('?', reader =>
        {
            try
            {
                return reader.Read();
            }
            catch (LispException failure)
            {
                return failure.Diagnostic.Code;
            }
        });
        return host;
    }

    /// <summary>Each form, where each list starts, where the stream is after each read, and the first error.</summary>
    private static string ListsOf(ToyHost host, string text, int lends)
    {
        var log = new StringBuilder();
        var stream = new ToyStream(text, lends);
        host.OnList = (_, start) => log.Append(start).Append(' ');
        try
        {
            while (host.TryRead(stream, out object? form))
                log.Append(host.Print(form)).Append(stream.Index).AppendLine();
        }
        catch (LispException failure)
        {
            log.Append(failure.Diagnostic.Render()).Append(stream.Index);
        }

        return log.ToString();
    }

    private static string Nodes(string text, ReaderOptions options)
    {
        SyntaxTree tree = SyntaxTree.Parse(text, options);
        return string.Join(
            '\n',
            tree.Nodes.SelectMany(top => top.DescendantsAndSelf())
                .Select(node => $"{node.Kind} {node.Span} {node.Datum}")
                .Concat(tree.Diagnostics.Select(found => found.Render()))
        );
    }

    private static string Findings(string text, ReaderOptions options)
    {
        SourceExpansion expanded = LispSource.Expand(text, options);
        return string.Join(
            '\n',
            LispSource
                .Check(text, options)
                .Concat(expanded.Diagnostics)
                .Select(found => found.Render())
                .Append(expanded.Text)
        );
    }
}
