using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Lisp.Tests;

/// <summary>
/// The site that is published in artifacts/playground, in headless Chromium. Screenshots go to artifacts/screenshots.
/// </summary>
[Category(LongRun)]
internal sealed class PlaygroundTests
{
    private readonly List<string> _incidents = [];
    private LocalSite? _site;
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private IPage _page = null!;

    [OneTimeSetUp]
    public async Task Start()
    {
        _site = new LocalSite(Programs.Require(Path.Combine(Root, "artifacts", "playground", "wwwroot")));
        string chromium = Programs.Require("chromium");
        _playwright = await Playwright.CreateAsync();
        _browser = await LocalSite.LaunchAsync(_playwright, chromium);
        SetDefaultExpectTimeout(30_000);
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        _site?.Dispose();
    }

    [TearDown]
    public async Task NothingWasThrownOrFetchedFromElsewhere()
    {
        await _page.Context.CloseAsync();
        _incidents.ShouldBeEmpty();
    }

    [Test]
    public async Task Every_lesson_works()
    {
        await Open("");
        await Expect(_page.Locator("#result")).ToContainTextAsync("(a (1 2) 1 2 z)");
        for (int lesson = 1; lesson < await _page.Locator("#lesson option").CountAsync(); lesson++)
        {
            await _page.SelectOptionAsync("#lesson", new SelectOptionValue { Index = lesson });
            await Settled();
            string title = await _page.InnerTextAsync("#lesson option:checked");
            (await _page.Locator("#problems .error").CountAsync()).ShouldBe(0, title);
            (await _page.Locator("#problems .warning").CountAsync() > 0).ShouldBe(
                title.StartsWith("Mistake", StringComparison.Ordinal),
                title
            );
            string result = await _page.InnerTextAsync("#result");
            result.ShouldContain("Expansion");
            result
                .Contains(" is read", StringComparison.Ordinal)
                .ShouldBe(title.Contains("Reader macro", StringComparison.Ordinal), title);
            await _page.ScreenshotAsync(
                new() { Path = Path.Combine(Root, "artifacts", "screenshots", $"lesson-{lesson}.png") }
            );
        }
    }

    [Test]
    public async Task A_note_outlasts_an_edit_but_not_another_program()
    {
        await Open("");
        await _page.FillAsync("#text", "`(a ,xs ,@xs y)");
        await Expect(_page.Locator("#note")).ToContainTextAsync("Comma-at");
        await _page.FillAsync("#text", "(defmacro m () 1) (m)");
        await Expect(_page.Locator("#note")).ToBeEmptyAsync();
        await _page.CheckAsync("#reading");
        await Expect(_page.Locator("#result")).ToContainTextAsync("How (m) is read");
        await Expect(_page).ToHaveURLAsync(new Regex("&reading=on$"));
    }

    /// <summary>People keep links, so this one must always open as it does now.</summary>
    [Test]
    public async Task A_link_holds_the_whole_state()
    {
        const string Link =
            "#text=%5E%28a%20~x%20~%40y%20%21z%29&dialect=racket&let=x%3D1&let=y%3D%282%203%29"
            + "&macro=%21%3Dform&backquote=%5E&comma=~&steps=all&level=2&seed=7";
        await Open(Link);
        await Expect(_page.Locator("#result")).ToContainTextAsync("(a 1 2 3 !z)");
        await Expect(_page.Locator("#overlay .o0")).ToHaveTextAsync(["^", "~", "~@"]);
        await Expect(_page.Locator("#question")).Not.ToBeEmptyAsync();
        await _page.UncheckAsync("#steps");
        await Expect(_page)
            .ToHaveURLAsync(new Regex($"{Regex.Escape(Link.Replace("&steps=all", "", StringComparison.Ordinal))}$"));
    }

    [Test]
    public async Task Text_stays_text_and_an_error_is_underlined()
    {
        const string Hostile = "\"</pre><img src=x onerror=alert(1)>\"";
        await Open($"#text={Uri.EscapeDataString($"`({Hostile} ,x)")}&let={Uri.EscapeDataString($"x={Hostile}")}");
        await Expect(_page.Locator("#result")).ToContainTextAsync($"({Hostile} {Hostile})");
        await _page.FillAsync("#text", "(a ,b #<img>)");
        await Expect(_page.Locator("#overlay .error").First).ToHaveTextAsync(",");
        await Expect(_page.Locator("#problems")).ToContainTextAsync("put a backquote before");
        (await _page.Locator("img").CountAsync()).ShouldBe(0);
    }

    [TestCase("(defmacro square (x) `(* ,x ,x))", "bind it once", "(square (next))", "(* (next) (next))")]
    [TestCase(
        "(defmacro square (x) `(* ,x ,x)) (square (print 2))",
        "bind it once",
        "(square (print 2))",
        "(* (print 2) (print 2))"
    )]
    [TestCase("(defmacro m (b) `(let ((v 1)) (+ v ,b)))", "gensym", "(m v)", "(let ((v 1)) (+ v v))")]
    [TestCase("(defun f (x) (nconc `(,x end) x))", "copy it first", "(end)")]
    public async Task A_finding_shows_its_example_as_code_and_its_cure_apart(
        string program,
        string cure,
        params string[] code
    )
    {
        await Open($"#text={Uri.EscapeDataString(program)}");
        await Expect(_page.Locator("#problems .warning pre")).ToHaveTextAsync(code);
        await Expect(_page.Locator("#problems .warning .cure")).ToContainTextAsync(cure);
    }

    [Test]
    public async Task Too_much_gives_a_message_and_the_next_keystroke_works()
    {
        await Open("");
        foreach (
            string text in (string[])
                [
                    "(loop)",
                    "(defun f () (1+ (f))) (f)",
                    Repeat("(", 5000),
                    Repeat("`(a ,b) ", 50_000),
                    Repeat("`", 50) + "a",
                    "(do ((x 3 (* x x))) (nil))",
                ]
        )
        {
            await _page.FillAsync("#text", text);
            await Expect(_page.Locator("#problems p").First).ToBeVisibleAsync();
            await _page.FillAsync("#text", "`(,(+ 1 2) works)");
            await Expect(_page.Locator("#result")).ToContainTextAsync("(3 works)");
        }
    }

    [Test]
    public async Task An_exercise_is_done_by_keyboard()
    {
        Exercise exercise = new ExerciseSheet(Dialect.CommonLisp, 2, 1, 7).Exercises[0];
        await Open("#level=2&seed=7");
        await _page.Locator("#answer").PressSequentiallyAsync("wrong\n");
        await Expect(_page.Locator("#verdict")).ToHaveTextAsync(exercise.Check("wrong").Message);
        await _page.FillAsync("#answer", exercise.Answer);
        await _page.Keyboard.PressAsync("Enter");
        await Expect(_page.Locator("#verdict")).ToContainTextAsync("Right");
        await _page.Locator("button.next").PressAsync("Enter");
        await Expect(_page.Locator("output")).ToContainTextAsync("Step 2");
    }

    [TestCase(1280, ColorScheme.Light)]
    [TestCase(360, ColorScheme.Dark)]
    public async Task It_fits_and_has_no_serious_finding(int width, ColorScheme scheme)
    {
        await Open("#level=3&seed=1", width, scheme);
        await _page.SelectOptionAsync("#lesson", new SelectOptionValue { Label = "6. Nested splices" });
        await Settled();
        await _page.ScreenshotAsync(
            new()
            {
                Path = Path.Combine(Root, "artifacts", "screenshots", $"playground-{width}.png"),
                FullPage = width < 1000,
            }
        );
        await _page.ClickAsync("summary");
        (await _page.EvaluateAsync<int>("document.documentElement.scrollWidth")).ShouldBe(width);
        (await _page.RunAxe())
            .Violations.Where(finding => finding.Impact is "serious" or "critical")
            .Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}")
            .ShouldBeEmpty();
    }

    private Task Settled() => Expect(_page.Locator("#result")).ToHaveAttributeAsync("aria-busy", "false");

    private async Task Open(string fragment, int width = 1280, ColorScheme scheme = ColorScheme.Light)
    {
        IBrowserContext context = await _browser!.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = width, Height = 900 },
                ColorScheme = scheme,
            }
        );
        _incidents.Clear();
        _page = await context.NewPageAsync();
        _page.PageError += (_, error) => _incidents.Add(error);
        _page.Dialog += (_, dialog) => _incidents.Add(dialog.Message);
        context.Request += (_, request) =>
            _incidents.AddRange(request.Url.StartsWith(_site!.Address, StringComparison.Ordinal) ? [] : [request.Url]);
        await _page.GotoAsync($"{_site!.Address}index.html{fragment}");
        await Settled();
    }
}
