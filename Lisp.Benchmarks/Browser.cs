using System.Diagnostics;
using Lisp.Tests;
using Microsoft.Playwright;

namespace Lisp.Benchmarks;

/// <summary>The playground that is published in artifacts/playground, in headless Chromium.</summary>
internal static class Browser
{
    // From an input event until the page has drawn the answer to it.
    private const string Keystroke = """
        isInTemplate => new Promise(resolve => {
          const [text, result] = [document.getElementById("text"), document.getElementById("result")];
          const start = performance.now();
          text.value = isInTemplate ? text.value.replace(/,@body ?/, ",@body 1") : `${text.value} `;
          text.dispatchEvent(new Event("input", { bubbles: true }));
          new MutationObserver((_, observer) => {
            observer.disconnect();
            result.offsetHeight;
            resolve(performance.now() - start);
          }).observe(result, { childList: true });
        })
        """;

    public static async Task Run()
    {
        string folder = Path.Combine("artifacts", "playground", "wwwroot");
        Suites.Row("playground, compressed", $"brotli {Size("*.br"):F2} MB", $"gzip {Size("*.gz"):F2} MB");
        using var site = new LocalSite(folder);
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await LocalSite.LaunchAsync(playwright, "/usr/bin/chromium");

        var loads = new List<double>();
        IPage? page = null;
        for (int run = 0; run < 5; run++)
        {
            await (page?.CloseAsync() ?? Task.CompletedTask);
            page = await browser.NewPageAsync();
            var clock = Stopwatch.StartNew();
            await page.GotoAsync($"{site.Address}index.html");
            await page.WaitForSelectorAsync("#result[aria-busy=false]");
            loads.Add(clock.Elapsed.TotalSeconds);
        }

        Suites.Row("playground, to the first answer", $"{loads.Order().ElementAt(2):F2} s");
        foreach (string lesson in (string[])["2. Splice", "6. Nested splices", "7. Once-only"])
        {
            await page!.SelectOptionAsync("#lesson", new SelectOptionValue { Label = lesson });
            await page.WaitForSelectorAsync("#result[aria-busy=false]");
            await Type($"keystroke in {lesson}", isInTemplate: false);
        }

        await Type("keystroke in its largest template", isInTemplate: true);

        async Task Type(string title, bool isInTemplate)
        {
            var times = new List<double>();
            for (int key = 0; key < 25; key++)
                times.Add(await page!.EvaluateAsync<double>(Keystroke, isInTemplate));
            Suites.Row(title, $"{times.Skip(10).Order().ElementAt(7):F0} ms");
        }

        double Size(string pattern) =>
            Directory.GetFiles(folder, pattern, SearchOption.AllDirectories).Sum(path => new FileInfo(path).Length)
            / 1e6;
    }
}
