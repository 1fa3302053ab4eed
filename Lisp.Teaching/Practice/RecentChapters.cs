using System.Collections.Concurrent;

namespace Lisp.Teaching;

/// <summary>
/// A keystroke changes one template of a program at most, so what was written about the others is kept.
/// </summary>
internal static class RecentChapters
{
    private const int MostKept = 32;

    private static readonly ConcurrentDictionary<(Dialect, string Template, bool ShowsAllSteps), Markup> Kept = new();

    /// <summary>The chapter on a template whose variables have no values.</summary>
    public static Markup Of(Dialect dialect, string template, bool showsAllSteps, Func<IEnumerable<Section>> write)
    {
        if (Kept.Count > MostKept)
            Kept.Clear();
        return Kept.GetOrAdd((dialect, template, showsAllSteps), _ => new Markup(HtmlFormat.Body(write())));
    }
}
