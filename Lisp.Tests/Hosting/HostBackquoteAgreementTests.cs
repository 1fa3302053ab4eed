namespace Lisp.Tests;

/// <summary>
/// On random templates, a host's <c>Evaluate</c>, its <c>Expand</c> and the expander for plain data all give the same
/// value. The teaching evaluator runs the code and the operands.
/// </summary>
internal sealed class HostBackquoteAgreementTests
{
    private static readonly Dialect[] WithoutTails = [ArrayLisps.Levels, ArrayLisps.Nodes, ArrayLisps.SpliceInside];

    private static IEnumerable<Dialect> Dialects => [.. Dialect.All, .. WithoutTails];

    [Test]
    public void For_a_host_of_conses([ValueSource(nameof(Dialects))] Dialect dialect) =>
        Compare(new ToyHost(dialect), dialect);

    [Test]
    public void For_a_host_of_arrays([ValueSource(nameof(Dialects))] Dialect dialect)
    {
        var host = new ArrayHost(dialect);
        Compare(host, dialect);
        host.WasGivenTail.ShouldBe(!WithoutTails.Contains(dialect));
    }

    private static void Compare<T>(LispHost<T> host, Dialect dialect)
    {
        HostExpander<T> backquote = new Expander(dialect).For(host);
        var evaluator = new Evaluator(dialect);
        foreach ((string name, string value) in Cases.Variables)
            evaluator.Define(dialect.Intern(name), LispReader.Parse(value, dialect));

        bool hasTails = !WithoutTails.Contains(dialect);
        foreach ((string text, int times) in new RandomTemplates(36, dialect.Name, hasTails).Take(150))
        {
            Datum expected = Run(LispReader.Parse(text, dialect), times);
            T form = host.CreateReader(text).Read();
            T value = backquote.Evaluate(form, operand => host.Unwrap(evaluator.Evaluate(AsData(operand))));
            Datum simplified = evaluator.Evaluate(AsData(backquote.Expand(form)));
            Datum canonical = evaluator.Evaluate(AsData(backquote.Expand(form, ExpansionStyle.Canonical)));

            AsData(value).ShouldEqual(simplified, text);
            Run(simplified, times - 1).ShouldEqual(expected, text);
            Run(canonical, times - 1).ShouldEqual(expected, text);
        }

        Datum AsData(T value) => LispReader.Parse(host.Print(value, new() { Sharing = Sharing.WhenNeeded }), dialect);

        Datum Run(Datum form, int times) => times == 0 ? form : Run(evaluator.Evaluate(form), times - 1);
    }
}
