using System.Text;

namespace Lisp.Tests;

/// <summary>One test for each row of the table of hooks in docs/hosting.md.</summary>
internal sealed class HookOrderTests
{
    [Test]
    public void Intern_is_asked_and_the_options_are_not()
    {
        var symbols = new SymbolTable();
        var host = new ToyHost(new() { Symbols = symbols, ResolveSymbol = _ => throw new InvalidOperationException() });
        host.Read("a").ShouldBe("A");
        host.Options.Symbols.ShouldNotBeSameAs(symbols);
    }

    [TestCase(true, "\"options\"")]
    [TestCase(false, "HOST")]
    public void ReadEval_comes_before_Evaluate(bool hasReadEval, string value)
    {
        var host = new ToyHost(new() { ReadEval = hasReadEval ? _ => "options" : null }) { Evaluator = _ => "HOST" };
        host.Print(host.Read("#.x")).ShouldBe(value);
    }

    [TestCase(false, true, true, "NO")]
    [TestCase(true, false, false, "YES")]
    [TestCase(null, false, true, "NO")]
    [TestCase(null, true, false, "YES")]
    [TestCase(null, null, true, "YES")]
    [TestCase(null, null, false, "NO")]
    public void HasFeature_comes_before_TestFeature_and_that_before_Features(
        bool? has,
        bool? test,
        bool isListed,
        string value
    ) =>
        new ToyHost(new() { TestFeature = _ => test, Features = isListed ? ["x"] : [] }) { Feature = has }
            .Read("#+x yes no")
            .ShouldBe(value);

    [TestCase('h', 'o', 'h')]
    [TestCase(null, 'o', 'o')]
    [TestCase(null, null, ' ')]
    public void ReadCharacterName_comes_before_the_options_and_those_before_the_dialect(
        char? hosts,
        char? options,
        char value
    )
    {
        static Rune? RuneOf(char? character) => character is { } known ? new Rune(known) : null;
        var host = new ToyHost(new() { ResolveCharacterName = _ => RuneOf(options) })
        {
            ReadCharacterName = (_, _) => RuneOf(hosts),
        };
        host.Read("#\\Space").ShouldBe((LispCharacter)value);
    }

    [Test]
    public void FromDatum_gets_what_BuildStructure_has_made()
    {
        new ToyHost(new() { BuildStructure = _ => new LispVector(1) }).Read("#S(p)").ShouldBeOfType<object?[]>();
        new ToyHost().Read("#S(p)").ShouldBeOfType<LispStructure>();
    }

    [Test]
    public void Variables_come_before_the_options()
    {
        // This host gives a readtable, and no base.
        var host = new ToyHost(new() { ReadBase = 16 });
        host.On('!', _ => "OWN");
        host.Print(host.Read("(! ff)")).ShouldBe("(OWN 255)");
    }

    [Test]
    public void A_readers_OnList_takes_the_place_of_the_hosts([Values] bool hasOwn)
    {
        List<string> calls = [];
        HostReader<object?> reader = new ToyHost { OnList = (_, _) => calls.Add("host") }.CreateReader("(a)");
        reader.OnList = hasOwn ? (_, _) => calls.Add("reader") : null;
        reader.Read();
        calls.ShouldBe([hasOwn ? "reader" : "host"]);
    }
}
