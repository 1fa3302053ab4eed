namespace Lisp.Tests;

/// <summary>Where there are no threads, as in a browser, a stack that runs low is an ordinary error.</summary>
internal sealed class ThreadlessTests
{
    private static readonly string Deep = $"`{Repeat("(a ", 9000)},b{Repeat(")", 9000)}";

    [Test]
    public void Reading_too_deep_is_an_error_with_a_place() =>
        WithoutThreads(() => Parse(Deep))
            .ShouldSatisfyAllConditions(
                error => error.Code.ShouldBe("LK0010"),
                error => error.Span!.Value.Start.Column.ShouldBeGreaterThan(100)
            );

    [Test]
    public void So_is_all_other_work([Values("expand", "print", "evaluate")] string work)
    {
        Datum form = Parse(Deep);
        WithoutThreads(() =>
            work switch
            {
                "expand" => Expander.CommonLisp.Expand(form),
                "print" => form.ToString(),
                _ => new Evaluator(Dialect.CommonLisp).Evaluate(form),
            }
        )
            .Code.ShouldBe("LK0010");
    }

    private static Diagnostic WithoutThreads(Func<Datum> work) =>
        OnSmallStack(() =>
        {
            StackGuard.IsPinned = true;
            return ErrorOf(() => work());
        });
}
