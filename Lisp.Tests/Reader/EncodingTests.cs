using System.Text;
using static Lisp.Tests.Programs;

namespace Lisp.Tests;

/// <summary>In these tables each character stands for the byte with its code.</summary>
internal sealed class EncodingTests
{
    [Test]
    public void A_stray_byte_in_a_comment_takes_nothing_with_it(
        [Values("euc-jp", "shift_jis", "gbk", "gb18030", "big5", "euc-kr", "cp949", "iso-2022-jp")] string name,
        [Values("\u00E9", "\u008F", "\u008F\u00B0", "\u0081")] string stray
    )
    {
        string header = $"; -*- coding: {name} -*-\n; caf{stray}\n";
        Read($"{header}(a) #|{stray} |# b").ShouldBe("(A) B");
        Expand($"{header}`(,a ; {stray}\n b)").ShouldBe($"{header}; {stray}\n(cons a '(b))");
    }

    [TestCase("euc-jp", "\u00A1\u00C1\u008F\u00AB\u00B1\u008E\u00B1", "〜éｱ")]
    [TestCase("eucjp", "\u00A4\u00A2", "あ")]
    [TestCase("shift_jis", "\u0081\u0060\u0083\\~", "〜ソ~")]
    [TestCase("cp932", "\u0081\u0060\u0087\u0090", "～≒")]
    [TestCase("iso-2022-jp", "\e$B$\"!A\e(I1\e(Ba", "あ〜ｱa")]
    [TestCase("iso-2022-kr", "\e$)C\u000E0!\u000F", "가")]
    [TestCase("iso8859-7", "\u00A4", "€")]
    [TestCase("cp874", "\u00A1", "ก")]
    [TestCase("cp949", "\u0081A", "갂")]
    [TestCase("cp950", "\u00A4@", "一")]
    public void A_legacy_encoding_reads_as_its_standard_says(string name, string bytes, string text) =>
        Read($"; -*- coding: {name} -*-\n\"{bytes}\"").ShouldBe($"\"{text}\"");

    [TestCase("euc-jp")]
    [TestCase("euc-kr")]
    [TestCase("gbk")]
    [TestCase("big5")]
    [TestCase("cp932")]
    [TestCase("cp949")]
    [TestCase("iso-8859-7")]
    [TestCase("iso-8859-8")]
    [TestCase("koi8-u")]
    [TestCase("shift_jis")]
    public void Every_character_that_iconv_writes_is_read_back(string name)
    {
        using var folder = new TemporaryFolder();
        string all = folder.Write(
            "all",
            string.Concat(
                Enumerable
                    .Range(0xA0, 0xFFFE - 0xA0)
                    .Where(code => code is < 0xD800 or > 0xF8FF)
                    .Select(code => $"{(char)code}\n")
            )
        );
        byte[] saved = Run(Require("iconv"), ["-c", "-f", "utf-8", "-t", name, all]).Bytes;
        string[] expected = Run("iconv", ["-f", name, "-t", "utf-8", folder.Write("saved", saved)]).Output.Split('\n');
        string[] actual = SourceText.Load(new MemoryStream(saved), SourceText.FindEncoding(name)).Text.Split('\n');
        expected.Count(line => line.Length > 0).ShouldBeGreaterThan(30);
        expected
            .Zip(actual)
            .Where(pair => pair.First != pair.Second && pair.Second is not ("\\" or "~"))
            .ShouldBeEmpty();
    }

    [TestCase(";; coding=latin-1\n", "é")]
    [TestCase("; vim: set fileencoding=iso-8859-7 :\n", "ι")]
    [TestCase("1 ; -*- coding: latin-1 -*-\n", "é")]
    [TestCase("1\n2 ;; coding: cp1251\n", "й")]
    [TestCase(";;; Encoding: latin-1\n", "é")]
    public void Each_kind_of_declaration_is_obeyed(string header, string letter) =>
        Read($"{header}\"\u00E9\"").ShouldEndWith($"\"{letter}\"");

    [TestCase(";;; Encoding: routines for base64\n")]
    [TestCase(";;; Encoding: base64\n")]
    [TestCase(";;; Encoding: ASCII armour and the like\n")]
    [TestCase(";;; Decoding: latin-1\n")]
    [TestCase("\"; coding: latin-1\" #\\; coding=latin-1\n")]
    [TestCase("\n\n; coding: latin-1\n")]
    public void Prose_and_data_declare_nothing(string header) =>
        Read($"{header}\"\u00C3\u00A9\"").ShouldEndWith("\"é\"");

    [Test]
    public void An_unknown_name_does_not_stop_ASCII() =>
        Expand("; -*- coding: klingon -*-\n`(,a)").ShouldEndWith("\n(list a)");

    [TestCase("iso-2022-7bit", "\"\e$B$\"\e(B\"")]
    [TestCase("utf-7", "\"+AOk-\"")]
    [TestCase("chinese-hz", "\"~{<:~}\"")]
    [TestCase("raw-text", "\"\u00C3\u00A9\"")]
    [TestCase("binary", "\"\r\n\"")]
    public void An_encoding_that_is_not_decoded_is_refused_by_name(string name, string bytes)
    {
        ErrorOf(() => Read($"; -*- coding: {name} -*-\n{bytes}")).Message.ShouldContain(name);
        ErrorOf(() => Read($"{bytes}{ClosingBlock(name)}")).Message.ShouldContain(name);
    }

    [Test]
    public void A_closing_block_names_the_encoding([Values(0, 30_000)] int lines)
    {
        using var folder = new TemporaryFolder();
        string text = $"`(\u00E9 ,a)\n{Repeat("(filler line)\n", lines)}{ClosingBlock("latin-1")}";
        string path = folder.Write("a.lisp", Encoding.Latin1.GetBytes(text));
        Lispkit("read", path).Output.ShouldStartWith("`(É ,A)");
        Encoding.Latin1.GetString(Lispkit("expand", path).Bytes).ShouldStartWith("(list '\u00E9 a)");
    }

    [Test]
    public void A_closing_block_that_comes_too_late_on_a_pipe_is_an_error_if_it_matters()
    {
        string block = $"\n\n{Repeat(" ", 5000)}{ClosingBlock("latin-1")}";
        LispkitOn(Encoding.UTF8.GetBytes($"\"é\"{block}"), "read").Errors.ShouldContain("latin-1 at its end");
        LispkitOn(Encoding.UTF8.GetBytes($"\"e\"{block}"), "read").Status.ShouldBe(0);
    }

    [Test]
    public void A_coding_after_the_end_of_a_closing_block_declares_nothing() =>
        Read("\"\u00C3\u00A9\"\n;; Local Variables:\n;; End:\n;; coding: latin-1\n").ShouldBe("\"é\"");

    [TestCase(
        "iso-2022-jp",
        "; \e(I12\e(B\n`(\"\e(I3\e$@$\"\e(B\" ,a) ; \e$@$\"\e(J\n",
        "; \e(I12\e(B\n(list \"\e(I3\e$@$\"\e(B\" a) ; \e$@$\"\e(J\n"
    )]
    [TestCase("iso-2022-jp", "\e(J`,\e$B$\"\e(B b", "\e(J\e$B$\"\e(B b")]
    [TestCase(
        "cp932",
        "\"\u0087\u0090\u0081\u00E0\" `(\"\u0087\u0090\" ,a)",
        "\"\u0087\u0090\u0081\u00E0\" (list \"\u0087\u0090\" a)"
    )]
    [TestCase("euc-jp", "`(\u008F\u00AB\u00B1 \"\u00A1\u00C1\" ,a)", "(list '\u008F\u00AB\u00B1 \"\u00A1\u00C1\" a)")]
    public void Expand_copies_the_bytes_that_the_file_has(string name, string text, string expanded) =>
        Expand($"; -*- coding: {name} -*-\n{text}").ShouldBe($"; -*- coding: {name} -*-\n{expanded}");

    private static string ClosingBlock(string name) =>
        $"\n;; Local Variables:\n;; fill-column: 80\n;; coding: {name}\n;; End:\n";

    private static string Expand(string bytes)
    {
        Outcome outcome = LispkitOn(Encoding.Latin1.GetBytes(bytes), "expand");
        outcome.Errors.ShouldBeEmpty();
        return Encoding.Latin1.GetString(outcome.Bytes);
    }

    /// <summary>From a file, and from a pipe that gives one byte at a time.</summary>
    private static string Read(string bytes) =>
        (
            (Stream[])
                [new MemoryStream(Encoding.Latin1.GetBytes(bytes)), new TrickleStream(Encoding.Latin1.GetBytes(bytes))]
        )
            .Select(stream => string.Join(' ', new LispReader(stream).ReadAll()))
            .ToHashSet()
            .ShouldHaveSingleItem();
}
