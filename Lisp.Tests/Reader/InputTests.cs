using System.Text;

namespace Lisp.Tests;

internal sealed class InputTests
{
    private const string Clean = "; café\n(défun \"two\nlines\\\n\" |a\nb|)\f#\\é";

    private static readonly string Expected = Reprint(Clean);

    [Test]
    public void Every_kind_of_input_reads_the_same()
    {
        using var folder = new TemporaryFolder();
        using LispReader file = LispReader.OpenFile(folder.Write("a.lisp", Clean));
        LispReader[] readers =
        [
            new($"x{Clean}".AsMemory(1)),
            new(new StringReader(Clean)),
            new(new StreamReader(new TrickleStream(Encoding.UTF8.GetBytes(Clean)))),
            file,
        ];
        readers.Select(reader => string.Join(' ', reader.ReadAll())).ShouldAllBe(text => text == Expected);
    }

    [Test]
    public void Byte_order_marks_and_line_ends_change_nothing(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE")] string name,
        [Values("\n", "\r\n", "\r")] string lineEnd,
        [Values(1, 4096)] int chunk
    )
    {
        Encoding encoding = Encoding.GetEncoding(name);
        Read(
                [.. encoding.Preamble, .. encoding.GetBytes(Clean.Replace("\n", lineEnd, StringComparison.Ordinal))],
                chunk
            )
            .ShouldBe(Expected);
    }

    [TestCase(";; -*- mode: lisp; coding: latin-1-unix -*-\n", "é")]
    [TestCase("#!/bin/sh\n;;; -*- Coding: iso-8859-7 -*-\n", "ι")]
    [TestCase("#| -*- coding: cp1251 -*- |# ", "й")]
    public void A_coding_comment_names_a_legacy_encoding(string header, string letter) =>
        Read([.. Encoding.ASCII.GetBytes(header), 0x22, 0xE9, 0x22]).ShouldBe($"\"{letter}\"");

    [Test]
    public void An_unknown_coding_is_an_error_unless_the_caller_names_one()
    {
        byte[] bytes = [.. "; -*- coding: klingon -*-\n\""u8, 0x80, 0x22];
        ErrorOf(() => Read(bytes)).Brief().ShouldBe("LK0002 1:15");
        Read(bytes, options: In("cl") with { Encoding = SourceText.FindEncoding("windows-1252") }).ShouldBe("\"€\"");
    }

    [TestCase("; ?\n#| ? |# #+no \"?\" a", null)]
    [TestCase("(a\n \"b?\")", "LK0001 2:4")]
    [TestCase("ab?", "LK0001 1:3")]
    [TestCase("|?|", "LK0001 1:2")]
    [TestCase("#\\?", "LK0001 1:3")]
    public void Invalid_UTF8_is_harmless_in_a_comment_and_an_error_in_data(string text, string? error)
    {
        byte[] bytes = [.. text.Select(c => c == '?' ? (byte)0xE9 : (byte)c)];
        if (error is null)
            Read(bytes).ShouldBe("A");
        else
            ErrorOf(() => Read(bytes))
                .ShouldSatisfyAllConditions(
                    found => found.Brief().ShouldBe(error),
                    found => found.Help!.ShouldContain("--encoding")
                );
    }

    [Test]
    public void An_option_keeps_line_ends_and_the_printer_protects_them()
    {
        Datum kept = LispReader.Parse("\"a\r\nb\rc\"", In("cl") with { KeepLineEnds = true });
        kept.ShouldEqual("a\r\nb\rc");
        Parse(kept.ToString()).ShouldEqual(kept);
    }

    [TestCase("abc def", false, 4)]
    [TestCase("abc def", true, 3)]
    [TestCase(" (a) b", false, 4)]
    [TestCase("'a\nb", false, 3)]
    [TestCase("abc(", false, 3)]
    public void Reading_from_a_string_says_where_it_stopped(string text, bool preserve, int end)
    {
        LispReader.ParseFirst(text, out int stopped, In("cl") with { PreserveWhitespace = preserve });
        stopped.ShouldBe(end);
    }

    [TestCase("(a b)")]
    [TestCase("\"s\"")]
    [TestCase("; c\n'(a)")]
    [TestCase("token\n")]
    [TestCase("#|c|#(a)")]
    public void The_reader_does_not_wait_for_input_past_the_end_of_a_form(string text)
    {
        TrickleStream Open() => new(Encoding.UTF8.GetBytes(text), staysOpen: true);
        new LispReader(Open()).Read().ShouldEqual(Parse(text));
        new LispReader(new StreamReader(Open(), Encoding.ASCII, detectEncodingFromByteOrderMarks: false))
            .Read()
            .ShouldEqual(Parse(text));
    }

    [TestCase("(a (b)", true)]
    [TestCase("\"a\\", true)]
    [TestCase("`", true)]
    [TestCase("#+yes", true)]
    [TestCase("#| a", true)]
    [TestCase("(a . b", true)]
    [TestCase("a)", false)]
    [TestCase("(a ')", false)]
    [TestCase("(a 1/0", false)]
    public void Unfinished_input_is_told_from_wrong_input(string text, bool isIncomplete) =>
        ErrorOf(() => Reprint(text)).IsIncomplete.ShouldBe(isIncomplete);

    [Test]
    public void Positions_stay_right_far_into_a_stream_and_memory_stays_bounded()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Repeat("a ; 😀 comment\r\n", 400_000) + "😀 )");
        using var reader = new LispReader(new TrickleStream(bytes, 4093));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Diagnostic error = ErrorOf(() => reader.ReadAll().Count().ShouldBe(-1));
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(bytes.Length / 10);
        error.Brief().ShouldBe("LK0103 400001:3");
    }

    [Test]
    public void A_long_read_can_be_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        ReaderOptions options = Customized(table => table.SetMacroCharacter('!', (_, _) =>
            {
                cancellation.Cancel();
                return null;
            }));
        Should.Throw<OperationCanceledException>(() =>
            LispReader.Parse($"(! {Repeat("a ", 100_000)})", options with { CancellationToken = cancellation.Token })
        );
    }

    private static string Read(byte[] bytes, int chunk = 1, ReaderOptions? options = null) =>
        string.Join(' ', new LispReader(new TrickleStream(bytes, chunk), options ?? In("cl")).ReadAll());
}
