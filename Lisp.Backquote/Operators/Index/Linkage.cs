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

    /// <summary>Those of its <see cref="Uses"/> that it loads or includes, and which so see all that it does.</summary>
    public HashSet<string> Loads { get; } = [];

    /// <summary>Whether its definitions are its own. All other files may be loaded into one top level.</summary>
    public bool IsModule { get; set; }

    /// <summary>The names that it may export, or null if that is all of them.</summary>
    public HashSet<string>? Exports { get; set; } = [];

    /// <summary>What a file may be asked for by: its names, and for one that is no module, <see cref="TopLevel"/>.</summary>
    public IEnumerable<string> Keys => IsModule ? Names : Names.Append(TopLevel);

    public bool Offers(string name) => !IsModule || Exports?.Contains(name) != false;

    public bool MayLoad(Linkage other) =>
        !other.IsModule && Loads.Count > 0 && (other.Names.Contains(Nameless) || Loads.Overlaps(other.Keys));
}
