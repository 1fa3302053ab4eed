namespace Lisp.Teaching;

/// <summary>
/// Reads a file of words under headings. With the lines <c>[a b]</c> and <c>x y</c>, the lists a and b both have x and
/// y. A line that starts with a semicolon is a comment.
/// </summary>
internal static class WordLists
{
    public static ILookup<string, string> Read(string file)
    {
        var entries = new List<KeyValuePair<string, string>>();
        string[] lists = [];
        foreach (string line in Resources.Read(file).Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line is ['[', .. var heading, ']'])
                lists = Words(heading);
            else if (!line.StartsWith(';'))
                entries.AddRange(lists.SelectMany(_ => Words(line), KeyValuePair.Create));
        }

        return entries.ToLookup(entry => entry.Key, entry => entry.Value);
    }

    private static string[] Words(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
