namespace Lisp.Backquote;

/// <summary>How a Scheme file is tied to others, which decides whose definitions can reach it.</summary>
internal sealed class Linkage
{
    /// <summary>The name of a file that came without one. Any other may use it.</summary>
    public const string Nameless = "";

    /// <summary>What a file uses that loads one by a computed name: any that is no module.</summary>
    public const string TopLevel = "*";

    /// <summary>What others may call it: the last word of its path, and that of each module in it.</summary>
    public HashSet<string> Names { get; } = [];

    /// <summary>The same for each file that it loads, and each library that it imports whose names are not known.</summary>
    public HashSet<string> Uses { get; } = [];

    /// <summary>Whether its definitions are its own. All other files may be loaded into one top level.</summary>
    public bool IsModule { get; set; }

    /// <summary>The names that it may export, or null if that is all of them.</summary>
    public HashSet<string>? Exports { get; set; } = [];

    /// <summary>What a file may be asked for by: its names, and for one that is no module, <see cref="TopLevel"/>.</summary>
    public IEnumerable<string> Keys => IsModule ? Names : Names.Append(TopLevel);

    /// <summary>The files whose definition of a name can come to this one, directly or handed on by others.</summary>
    /// <param name="name">The name.</param>
    /// <param name="files">All files, by their <see cref="Keys"/>.</param>
    public HashSet<Linkage> SourcesOf(string name, ILookup<string, Linkage> files)
    {
        HashSet<Linkage> sources = [];
        HashSet<string> asked = [];
        var pending = new Queue<string>([.. Uses, Nameless]);
        if (!IsModule)
            pending.Enqueue(TopLevel);
        while (pending.TryDequeue(out string? key))
        {
            if (!asked.Add(key))
                continue;
            foreach (Linkage file in files[key].Where(other => other.Offers(name)))
            {
                sources.Add(file);
                foreach (string used in file.Uses)
                    pending.Enqueue(used);
            }
        }

        return sources;
    }

    private bool Offers(string name) => !IsModule || Exports?.Contains(name) != false;
}
