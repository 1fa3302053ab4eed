using System.Text;

namespace Lisp.Tests;

/// <summary>Every way into a host gives the same objects, at the same places, and the same first error.</summary>
[Category(LongRun)]
[Parallelizable(ParallelScope.All)]
internal sealed class AgreementTests
{
    private static readonly string[] Dialects = DialectNames;

    private static readonly WayIn[] MainWays = [WayIn.LendingPort, WayIn.PlainPort];

    [TestCaseSource(nameof(Dialects))]
    public void The_ways_agree_on_every_recorded_case(string dialect)
    {
        ToyHost host = HostFor(dialect);
        foreach (string suite in (string[])["reader-cl", "reader-r6rs", "reader-racket"])
        {
            foreach (Case recorded in Cases.Load(suite))
                ShouldAgree(host, recorded.Input, WaysFor(dialect));
        }
    }

    [TestCaseSource(nameof(Dialects))]
    public void The_ways_agree_on_random_mixtures_of_directives_and_line_ends(string dialect)
    {
        string[] pieces =
        [
            .. "(|)|[|]|A |b|1 |'|\"|\"x\r\ny\"|\\".Split('|'),
            .. ";|; c\r|\r|\n|\r\n| |  |\u2028|😀|#\\|#\\a|#t|#;|#:|#u8(1)|#s|?".Split('|'),
            .. "#!fold-case |#!no-fold-case |#!r6rs |#!eof|#!/bin/sh\n|!#|#ci|@|@f{|}|#<<E\n|\nE\n|#|.".Split('|'),
        ];
        string[] starts = ["", "", "#!fold-case ", "#lang at-exp racket\n", "#lang scribble/base\n"];
        ToyHost host = HostFor(dialect);
        var random = new Random(29);
        for (int i = 0; i < 400; i++)
        {
            string start = dialect == "racket" || i % 5 < 3 ? starts[i % 5] : "";
            string text = start + string.Concat(random.GetItems(pieces, random.Next(1, 8)));
            ShouldAgree(host, text, WaysFor(dialect));
        }
    }

    [Test]
    public void The_ways_agree_on_real_files(
        [ValueSource(nameof(Dialects))] string dialect,
        [Values("/usr/share/guile/3.0", "/usr/share/slib")] string folder
    )
    {
        string[] paths = WaysIn.InstalledFiles(folder, "*.scm");
        paths.Length.ShouldBeGreaterThan(100);
        ToyHost host = HostFor(dialect);
        foreach (string path in paths)
            ShouldAgree(host, File.ReadAllText(path), MainWays, placesObjects: false, path);
    }

    // A Common Lisp's streams keep their line ends, so its CreateReader is told to.
    private static ToyHost HostFor(string dialect) => new(In(dialect) with { KeepLineEnds = dialect == "cl" });

    // A Common Lisp's stream that has no position is counted from where each read begins.
    private static WayIn[] WaysFor(string dialect) =>
        [.. Enum.GetValues<WayIn>().Where(way => dialect != "cl" || way != WayIn.PlainPortWithoutPosition)];

    private static void ShouldAgree(ToyHost host, string text, WayIn[] ways)
    {
        ShouldAgree(host, text, ways, placesObjects: false, text);
        ShouldAgree(host, text, ways, placesObjects: true, text);
    }

    private static void ShouldAgree(ToyHost host, string text, WayIn[] ways, bool placesObjects, string name)
    {
        // A script's first line is no syntax on a Common Lisp's stream, so there the ways are meant to differ.
        if (host.HasRawStreams && text.TrimStart().StartsWith("#!", StringComparison.Ordinal))
            text = text.Replace("#!", "", StringComparison.Ordinal);
        string expected = Record(host, text, WayIn.ReaderOfString, placesObjects);
        foreach (WayIn way in ways)
            Record(host, text, way, placesObjects).ShouldBe(expected, $"{way}: {name}");
    }

    private static string Record(ToyHost host, string text, WayIn way, bool placesObjects)
    {
        var places = new StringBuilder();
        host.OnList = (_, start) => places.Append(start).Append(' ');
        host.OnObject = placesObjects ? NotePlace : null;
        return $"{host.Outcome(text, way)}\n{places}";

        object? NotePlace(object? value, SourceSpan span)
        {
            places.Append(span.Start).Append('-').Append(span.End).Append(' ');
            return value;
        }
    }
}
