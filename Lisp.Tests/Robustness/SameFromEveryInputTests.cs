using System.Text;

namespace Lisp.Tests;

/// <summary>A string, a stream and a text reader give the same, however the input is cut up and wherever it fails.</summary>
internal sealed class SameFromEveryInputTests
{
    private static readonly string[] Forms =
    [
        "(when nil (launch 1))",
        "`(a ,b !c)",
        "(defun f () \"doc\n(in column 0)\" !x)",
        "'(1 #(2 \"three\") #\\) . 4)",
        "#| (not this) |# symbol",
        "; (nor this)\r\n!(y)",
        "#+none (skipped) #1=(z #1#)",
    ];

    [Test]
    public void Every_entry_point_gives_the_same([Range(0, 59)] int seed)
    {
        var random = new Random(seed);
        string text = string.Concat(Enumerable.Range(0, 8).Select(i => $"({i} {Forms[random.Next(Forms.Length)]})\n"));
        bool recovers = seed % 2 == 0;
        string[] expected = Read(new LispReader(text, Counting(recovers)));

        Read(new LispReader(Cut(), Counting(recovers))).ShouldBe(expected);
        Read(new LispReader(new PlainReader(Cut()), Counting(recovers))).ShouldBe(expected);
        Read(new LispReader(new StreamReader(Cut()), Counting(recovers))).ShouldBe(expected);
        LispReader.ParseAllAsync(Cut(), Counting(recovers)).Result.Select(form => $"{form}").ShouldBe(expected);
        LispSource.CheckStream(Cut(), Counting(recovers)).ShouldBe(LispSource.Check(text, Counting(recovers)));
        ExpandStream(Cut(), Counting(recovers)).ShouldBe(LispSource.Expand(text, Counting(recovers)).Text);

        var host = new ToyHost();
        host.On('!', reader => new ToyHost.Pair("NOT", reader.Read()));
        string[] hosts = Read(host, host.CreateReader(text));
        Read(host, host.CreateReader(Cut())).ShouldBe(hosts);
        Read(host, host.CreateReader(new PlainReader(Cut(), peeks: recovers))).ShouldBe(hosts);

        // A fault may cost the form that it falls in, and never gives a part of one.
        int[] faults =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => random.Next(text.Length))
                .SelectMany(at => (int[])[at, at + random.Next(3)]),
        ];
        ReaderOptions options = Counting(recovers, step: 0);
        string[] whole = Read(new LispReader(text, options));
        foreach (
            string[] forms in (string[][])
                [
                    Read(new LispReader(Cut(faults), options)),
                    Read(new LispReader(new PlainReader(Cut(faults)), options)),
                ]
        )
        {
            forms.ShouldBe(whole.Intersect(forms));
            forms.Length.ShouldBeGreaterThanOrEqualTo(whole.Length - faults.Length);
        }

        string[] untilBroken = Read(host, host.CreateReader(Cut(faults)));
        untilBroken.ShouldBe(hosts.Take(untilBroken.Length));

        TroubledStream Cut(params int[] faults) => new(text, random, faults);
    }

    [TestCase(true, 10)]
    [TestCase(false, 10)]
    [TestCase(false, 10, 10)]
    public void After_a_fault_comes_the_next_form(bool recovers, params int[] faults)
    {
        var stream = new TroubledStream("(when nil (launch 1)) (next)", null, faults);
        Read(new LispReader(stream, new ReaderOptions { Recover = recovers })).ShouldBe(["(NEXT)"]);
    }

    [Test]
    public void A_hosts_reader_says_that_it_is_broken_until_the_host_moves_on()
    {
        var host = new ToyHost();
        using HostReader<object?> reader = host.CreateReader(
            new TroubledStream("(when nil (launch 1))\n(next)", null, 10)
        );
        Should.Throw<IOException>(() => reader.Read());
        ErrorOf(() => reader.Read()).Brief().ShouldBe("LK0020 1:11");
        reader.ReadLine();
        host.Print(reader.Read()).ShouldBe("(NEXT)");
    }

    [Test]
    public void A_readtable_that_a_handler_sets_holds_to_the_end_of_a_long_stream()
    {
        Readtable other = Readtable.CommonLisp.Copy();
        other.SetMacroCharacter('~', (reader, _) => reader.ReadBackquoteForm(BackquoteMark.Comma));
        ReaderOptions options = Customized(table => table.SetMacroCharacter('!', (reader, _) =>
            {
                reader.Readtable = other;
                return null;
            }));
        string text = $"!\n{Repeat("(define-something `(a ~b))\n", 12_000)}";
        ExpandStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), options)
            .ShouldBe(LispSource.Expand(text, options).Text);
    }

    [Test]
    public void A_handler_runs_once_in_a_long_stream()
    {
        int calls = 0;
        ReaderOptions options = Customized(table => table.SetMacroCharacter('!', (_, _) => ++calls));
        string text = Repeat($"(defun f () ! \"doc\n(in column 0) {Repeat("text ", 20)}\")\n", 12_000);
        LispSource.CheckStream(new MemoryStream(Encoding.UTF8.GetBytes(text)), options).ShouldBeEmpty();
        calls.ShouldBe(12_000);
    }

    [Test]
    public void A_long_stream_with_declared_macros_is_still_read_in_parts()
    {
        Readtable table = Readtable.CommonLisp.Copy();
        table.Declare("#L=form");
        var stream = new MemoryStream(Encoding.UTF8.GetBytes(Repeat("(f #L(g x) `(a ,b))\n", 20_000)));
        new LispProject()
            .ExpandStream(stream, new ReaderOptions { Readtable = table.Freeze() })
            .Count()
            .ShouldBeGreaterThan(5);
    }

    /// <summary>Options in which <c>!</c> numbers the form after it.</summary>
    private static ReaderOptions Counting(bool recovers, int step = 1)
    {
        int count = 0;
        return Customized(table =>
            table.SetMacroCharacter('!', (reader, _) => Datum.List(count += step, reader.Read()))
        ) with
        {
            Recover = recovers,
        };
    }

    private static string ExpandStream(Stream stream, ReaderOptions options) =>
        string.Concat(new LispProject().ExpandStream(stream, options).Select(part => part.Expansion.Text));

    private static string[] Read(LispReader reader) =>
        Survive(() => reader.TryRead(out Datum? form) ? $"{form}" : null);

    private static string[] Read(ToyHost host, HostReader<object?> reader) =>
        Survive(() =>
        {
            try
            {
                return reader.TryRead(out object? form) ? host.Print(form) : null;
            }
            catch (LispException broken) when (broken.Diagnostic.Code == DiagnosticCodes.UnusableFile)
            {
                return null;
            }
        });

    /// <summary>Reads to the end, and goes on after each fault.</summary>
    private static string[] Survive(Func<string?> read)
    {
        List<string> forms = [];
        while (true)
        {
            try
            {
                if (read() is not { } form)
                    return [.. forms];
                forms.Add(form);
            }
            catch (IOException)
            {
                // The next read shows what the reader has made of it.
            }
        }
    }
}
