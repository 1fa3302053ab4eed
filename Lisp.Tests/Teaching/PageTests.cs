using Microsoft.Playwright;

namespace Lisp.Tests;

/// <summary>The HTML page in headless Chromium. Screenshots go to artifacts/screenshots.</summary>
internal sealed class PageTests
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";

    private readonly List<string> _incidents = [];
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    [OneTimeSetUp]
    public async Task StartBrowser()
    {
        string chromium = Programs.Require("chromium");
        _playwright = await Playwright.CreateAsync();
        _browser = await LocalSite.LaunchAsync(_playwright, chromium);
    }

    [OneTimeTearDown]
    public async Task StopBrowser()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    [TearDown]
    public void NothingWasFetchedOrThrown() => _incidents.ShouldBeEmpty();

    [Test]
    public async Task One_steps_back_and_forth_by_key_or_button()
    {
        IPage page = await Open("`(a ,c)");
        async Task<string> Shown() =>
            $"{await page.InnerTextAsync("output")}: "
            + $"{await page.Locator(".step:visible .after mark").InnerTextAsync()}";

        (await Shown()).ShouldBe("Step 1 of 4: (append [a] [,c] 'nil)");
        await page.Keyboard.PressAsync("ArrowRight");
        await page.ClickAsync("button.next");
        (await Shown()).ShouldBe("Step 3 of 4: (list c)");
        await page.ClickAsync("button.back");
        (await Shown()).ShouldBe("Step 2 of 4: (list 'a) (list c)");
        await page.Keyboard.PressAsync("End");
        await page.Keyboard.PressAsync("ArrowRight");
        (await Shown()).ShouldBe("Step 4 of 4: (list 'a c)");

        await page.EmulateMediaAsync(new() { Media = Media.Print });
        (await page.Locator(".step:visible").CountAsync(), await page.Locator("button:visible").CountAsync()).ShouldBe(
            (4, 0)
        );
    }

    [Test]
    public async Task Lisp_stays_text()
    {
        IPage page = await Open($"`(\"{Hostile}\" |<b>| ,c)");
        (await page.Locator("pre").First.InnerTextAsync()).ShouldContain(Hostile);
        (await page.Locator("img").CountAsync(), await page.Locator("script").CountAsync()).ShouldBe((0, 1));
    }

    [TestCase("light", 900, ColorScheme.Light, Media.Screen, "rgb(255, 255, 255)")]
    [TestCase("dark", 900, ColorScheme.Dark, Media.Screen, "rgb(13, 17, 23)")]
    [TestCase("phone", 360, ColorScheme.Light, Media.Screen, "rgb(255, 255, 255)")]
    [TestCase("paper", 720, ColorScheme.Dark, Media.Print, "rgb(255, 255, 255)")]
    [Category(LongRun)]
    public async Task The_diagram_tells_four_kinds_of_cell_apart_on_any_medium(
        string name,
        int width,
        ColorScheme scheme,
        Media media,
        string background
    )
    {
        IPage page = await Open("`(,@a ,.b (,c k) ,@a)");
        await page.SetViewportSizeAsync(width, 700);
        await page.EmulateMediaAsync(new() { ColorScheme = scheme, Media = media });
        await page.Keyboard.PressAsync("ArrowRight");
        await page.Keyboard.PressAsync("ArrowRight");
        await page.ScreenshotAsync(
            new() { Path = Path.Combine(Root, "artifacts", "screenshots", $"{name}.png"), FullPage = true }
        );

        string[] outlines = await page.Locator(".cell rect")
            .EvaluateAllAsync<string[]>(
                "cells => cells.map(getComputedStyle).map(style => style.strokeDasharray + style.strokeWidth)"
            );
        (outlines.Length, outlines.Distinct().Count()).ShouldBe((7, 4));
        (await page.EvaluateAsync<string>("getComputedStyle(document.body).backgroundColor")).ShouldBe(background);
        (await page.EvaluateAsync<int>("document.documentElement.scrollWidth")).ShouldBeLessThanOrEqualTo(width);
    }

    private async Task<IPage> Open(string template)
    {
        var explainer = new Explainer(Dialect.CommonLisp)
        {
            Values = new Dictionary<string, string>
            {
                ["a"] = "(1)",
                ["b"] = "(2 3)",
                ["c"] = "4",
            },
        };
        IPage page = await _browser!.NewPageAsync(new() { Offline = true });
        page.Request += (_, request) => _incidents.Add(request.Url);
        page.PageError += (_, error) => _incidents.Add(error);
        page.Console += (_, message) => _incidents.Add(message.Text);
        await page.SetContentAsync(new Handout(explainer.ExplainAll(template)).ToHtml());
        return page;
    }
}
