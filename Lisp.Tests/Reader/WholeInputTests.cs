using System.Text;

namespace Lisp.Tests;

/// <summary>The calls that a server makes.</summary>
internal sealed class WholeInputTests
{
    [Test]
    public async Task A_stream_is_read_without_blocking_and_in_its_own_encoding()
    {
        using var body = new AsyncOnlyStream([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("(é) b")]);
        IReadOnlyList<Datum> forms = await LispReader.ParseAllAsync(body, Dialect.R7RS);
        forms.Select(form => form.ToString(Dialect.R7RS)).ShouldBe(["(é)", "b"]);
        body.CanRead.ShouldBeTrue();
        (await LispReader.ParseAsync(Body("(a) ; only"))).ToString().ShouldBe("(A)");
    }

    [TestCase("(a) (b)", "LK0107 1:5")]
    [TestCase("", "LK0105 1:1")]
    [TestCase("(a 1/0)", "LK0304 1:4")]
    public async Task An_error_is_the_same_from_each_call(string text, string error)
    {
        var options = new ReaderOptions { Recover = true };
        (await Should.ThrowAsync<LispException>(LispReader.ParseAsync(Body(text), options)))
            .Diagnostic.Brief()
            .ShouldBe(error);
        LispReader.TryParse(text, options, out Datum? datum, out Diagnostic? given).ShouldBeFalse();
        given!.Brief().ShouldBe(error);
        datum.ShouldBeNull();
    }

    [Test]
    public void TryParse_gives_the_datum()
    {
        LispReader.TryParse("a", Dialect.R7RS, out Datum? datum, out Diagnostic? error).ShouldBeTrue();
        datum.ShouldBe(LispSymbol.Intern("a"));
        error.ShouldBeNull();
    }

    [Test]
    public async Task A_stream_past_the_limit_is_refused()
    {
        var options = new ReaderOptions { MaxStreamLength = 3 };
        (await LispReader.ParseAllAsync(Body("a b"), options)).Count.ShouldBe(2);
        LispException refusal = await Should.ThrowAsync<LispException>(LispReader.ParseAllAsync(Body("a b "), options));
        (refusal.Diagnostic.Code, refusal.Diagnostic.Kind).ShouldBe(("LK0017", DiagnosticKind.Limit));
    }

    [Test]
    public async Task Either_token_ends_the_wait([Values] bool isInOptions)
    {
        using var source = new CancellationTokenSource();
        var options = new ReaderOptions { CancellationToken = isInOptions ? source.Token : default };
        Task reading = LispReader.ParseAllAsync(
            new AsyncOnlyStream([]) { StaysOpen = true },
            options,
            isInOptions ? default : source.Token
        );
        reading.IsCompleted.ShouldBeFalse();
        await source.CancelAsync();
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert
            .Catch<OperationCanceledException>(reading.GetAwaiter().GetResult)!
            .CancellationToken.ShouldBe(source.Token);
    }

    [TestCase("(loop)")]
    [TestCase("(loop (ignore-errors (loop)))")]
    [TestCase("(let ((*print-base* 10)) (unwind-protect (loop) (loop)))")]
    public void A_token_stops_the_evaluator_which_can_then_go_on(string program)
    {
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        var evaluator = new Evaluator(Dialect.CommonLisp) { MaxSteps = int.MaxValue, CancellationToken = source.Token };
        Should.Throw<OperationCanceledException>(() => evaluator.Evaluate(Parse(program)));
        evaluator.CancellationToken = CancellationToken.None;
        evaluator.Evaluate(Parse("(loop repeat 2 sum 1)")).ShouldBe(2);
    }

    private static AsyncOnlyStream Body(string text) => new(Encoding.UTF8.GetBytes(text));

    /// <summary>Like the body of a request, it refuses to be read synchronously.</summary>
    private sealed class AsyncOnlyStream(byte[] bytes) : MemoryStream(bytes)
    {
        public bool StaysOpen { get; init; }

        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException();

        public override async ValueTask<int> ReadAsync(
            Memory<byte> buffer,
            CancellationToken cancellationToken = default
        )
        {
            await Task.Delay(StaysOpen ? Timeout.Infinite : 1, cancellationToken);
            byte[] piece = new byte[3];
            int count = base.Read(piece, 0, piece.Length);
            piece.AsSpan(0, count).CopyTo(buffer.Span);
            return count;
        }
    }
}
