using System.IO.Compression;

namespace Lisp.Backquote;

/// <summary>
/// The standard operators of one language, as operators.lisp describes them. For <c>dolist</c> it gives the slots
/// <c>(counter value inner) statement *</c>.
/// </summary>
internal sealed class OperatorTable
{
    private static readonly Lazy<OperatorTable> LazyCommonLisp = new(() => new("cl", ignoresCase: true));
    private static readonly Lazy<OperatorTable> LazyEmacs = new(() => new("elisp", ignoresCase: false));
    private static readonly Lazy<OperatorTable> LazyScheme = new(() => new("scheme", ignoresCase: false));

    private static readonly string[] GensymMakers = ["-gensyms", "-unique-names", "-once-only"];

    private readonly bool _ignoresCase;
    private readonly Dictionary<string, Slot[]> _operators;
    private readonly Dictionary<string, Slot[]> _likelyOperators;
    private readonly Dictionary<string, DefinitionKind> _definers;
    private readonly HashSet<string> _leavers;
    private readonly HashSet<string> _pure;
    private readonly Lazy<StandardNames> _standard;

    private OperatorTable(string language, bool ignoresCase)
    {
        _ignoresCase = ignoresCase;
        _operators = new(Names);
        _likelyOperators = new(Names);
        _definers = new(Names);
        _leavers = new(Names);
        _pure = new(Names);
        _standard = new(() => new StandardNames(ReadResource($"{language}-names.gz"), Names));
        var options = new ReaderOptions { Symbols = new SymbolTable() };
        foreach (Datum section in LispReader.ParseAll(ReadResource("operators.lisp"), options))
        {
            IReadOnlyList<Datum> entries = section.Elements();
            if (!WordsIn(entries[0]).Contains(language))
                continue;
            foreach (Datum entry in entries.Skip(1))
                Add(entry.AsList()!, _operators);
        }
    }

    public static OperatorTable CommonLisp => LazyCommonLisp.Value;

    public static OperatorTable Emacs => LazyEmacs.Value;

    public static OperatorTable Scheme => LazyScheme.Value;

    /// <summary>How the language's names are compared.</summary>
    public StringComparer Names => _ignoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public StandardNames Standard => _standard.Value;

    public IEnumerable<string> OperatorNames => _operators.Keys;

    public Slot[]? SlotsOf(string name) => _operators.GetValueOrDefault(name);

    /// <summary>
    /// What libraries mostly mean by a name. Many give their maker of gensyms a prefix: <c>org-with-gensyms</c>.
    /// </summary>
    public Slot[]? LikelySlotsOf(string name)
    {
        if (_likelyOperators.TryGetValue(name, out Slot[]? slots))
            return slots;
        bool makesGensyms = Array.Exists(GensymMakers, ending =>
            name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );
        return makesGensyms ? _likelyOperators.GetValueOrDefault("with-gensyms") : null;
    }

    public DefinitionKind? KindDefinedBy(string name) =>
        _definers.TryGetValue(name, out DefinitionKind kind) ? kind : null;

    /// <summary>Whether control never comes back from a call, as from <c>error</c> or <c>return</c>.</summary>
    public bool Leaves(string name) => _leavers.Contains(name);

    /// <summary>Whether a call has no effect, and gives the same for the same arguments.</summary>
    public bool IsPure(string name) => _pure.Contains(name);

    /// <summary>A symbol's name as the standard names are spelled in this code: in lower case.</summary>
    public string Spell(LispSymbol symbol) => _ignoresCase ? symbol.Name.ToLowerInvariant() : symbol.Name;

    private static string ReadResource(string name)
    {
        Stream resource = typeof(OperatorTable).Assembly.GetManifestResourceStream(name)!;
        bool isCompressed = name.EndsWith(".gz", StringComparison.Ordinal);
        using var reader = new StreamReader(
            isCompressed ? new GZipStream(resource, CompressionMode.Decompress) : resource
        );
        return reader.ReadToEnd();
    }

    private static IEnumerable<string> WordsIn(Datum list) =>
        list.Elements().Select(word => ((LispSymbol)word).Name.ToLowerInvariant());

    private static T ParseWord<T>(string word)
        where T : struct, Enum => Enum.Parse<T>(word.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);

    private static Slot[] ParseSlots(IEnumerable<Datum> roles)
    {
        var slots = new List<Slot>();
        foreach (Datum role in roles)
        {
            if (role is LispSymbol("*"))
                slots[^1] = slots[^1] with { Repeats = true };
            else if (role is LispSymbol word)
                slots.Add(new Slot(ParseWord<Role>(word.Name)));
            else
                slots.Add(ParseGroup(role));
        }

        return [.. slots];
    }

    private static Slot ParseGroup(Datum group)
    {
        Slot[] parts = ParseSlots(group.Elements());
        return new Slot(Role.Unknown)
        {
            Parts = parts,
            IsInline = group is LispVector,
            IsClause = Array.Exists(parts, part => part.Role is Role.Branch or Role.Deferred),
        };
    }

    private void Add(Datum[] entry, Dictionary<string, Slot[]> operators)
    {
        switch (entry)
        {
            case [LispSymbol("DEFINES"), LispSymbol kind, var names]:
                foreach (string name in WordsIn(names))
                    _definers.Add(name, ParseWord<DefinitionKind>(kind.Name));
                break;
            case [LispSymbol("LEAVES"), var names]:
                _leavers.UnionWith(WordsIn(names));
                break;
            case [LispSymbol("PURE"), var names]:
                _pure.UnionWith(WordsIn(names));
                break;
            case [LispSymbol("LIKELY"), .. var entries]:
                foreach (Datum likely in entries)
                    Add(likely.AsList()!, _likelyOperators);
                break;
            default:
                Slot[] slots = ParseSlots(entry.Skip(1));
                foreach (string name in WordsIn(entry[0]))
                    operators.Add(name, slots);
                break;
        }
    }
}
