using System.Globalization;
using System.Runtime.CompilerServices;

namespace Lisp.Tests;

/// <summary>What a long-running program has read does not stay in memory. These weigh the whole heap, so they run alone.</summary>
[NonParallelizable]
internal sealed class MemoryTests
{
    private const int Megabyte = 1 << 20;

    [TestCase("name{0}", true)]
    [TestCase("name{0}", false)]
    [TestCase(":name{0}", false)]
    [TestCase("package{0}:name", false)]
    public void A_host_keeps_a_bounded_number_of_names(string format, bool prints)
    {
        var host = new ForgetfulHost();
        Kept(() =>
            {
                for (int i = 0; i < 200_000; i++)
                {
                    string token = string.Format(CultureInfo.InvariantCulture, format, i);
                    if (prints)
                        host.Print(token);
                    else
                        host.TryReadFromString(token, out _, out _);
                }
            })
            .ShouldBeLessThan(20 * Megabyte);
        GC.KeepAlive(host);
    }

    [Test]
    public void A_host_that_forgets_its_symbols_keeps_none()
    {
        var host = new ForgetfulHost();
        Kept(() =>
            {
                host.TryReadFromString(
                    $"({string.Join(' ', Enumerable.Range(0, 40_000).Select(i => $"name{i}"))})",
                    out _,
                    out _
                );
                host.ForgetSymbols();
            })
            .ShouldBeLessThan(2 * Megabyte);
        GC.KeepAlive(host);
    }

    [Test]
    public void A_huge_form_leaves_no_buffer_behind(
        [Values("\"", "|")] string quote,
        [Values("Parse", "host", "reader")] string way
    )
    {
        var host = new ForgetfulHost();
        LispReader? reader = null;
        Kept(() =>
            {
                string text = $"{quote}{new string('x', 10_000_000)}{quote}";
                var options = new ReaderOptions { Symbols = new SymbolTable() };
                if (way == "Parse")
                    LispReader.Parse(text, options);
                else if (way == "host")
                    host.TryReadFromString(text, out _, out _);
                else
                    reader = ReadPast($"#+none {text}");
            })
            .ShouldBeLessThan(10 * Megabyte);
        GC.KeepAlive(host);
        GC.KeepAlive(reader);
    }

    /// <summary>A reader that has gone on for a while after a form, in a stream that holds nothing.</summary>
    private static LispReader ReadPast(string form)
    {
        var text = new StringReader($"{form} {Repeat("(a) ", 20_000)}");
        var reader = new LispReader(text);
        reader.ReadAll().Take(19_000).Count().ShouldBe(19_000);
        text.Dispose();
        return reader;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Kept(Action work)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        work();
        return GC.GetTotalMemory(forceFullCollection: true) - before;
    }

    /// <summary>Its symbols are strings, and it keeps none of them.</summary>
    private sealed class ForgetfulHost : LispHost<object?>
    {
        protected internal override object? Nil => null;

        protected internal override ReaderVariables Variables => new() { Package = this };

        protected internal override object? List(ReadOnlySpan<object?> items, object? tail) => items.ToArray();

        protected internal override object? Intern(SymbolName name) => name.Name;

        protected internal override object? FromDatum(Datum datum) => datum;

        protected internal override Datum? View(object? value) => value is string name ? Named(name) : null;
    }
}
