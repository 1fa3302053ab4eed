using System.Globalization;

namespace Lisp.Backquote;

/// <summary>
/// The <c>#n=</c> and <c>#n#</c> of one top-level form, which may tie a template to the text around it.
/// </summary>
internal sealed class SourceLabels
{
    private readonly Dictionary<int, SyntaxNode> _definitions = [];
    private readonly Dictionary<int, long> _lastReference = [];

    public SourceLabels(SyntaxNode form)
    {
        foreach ((SyntaxNode node, int label) in LabelsIn(form))
        {
            if (IsReference(node))
                _lastReference[label] = node.StartOffset;
            else
                _definitions[label] = node;
        }

        // A huge label leaves no room after it, and none that is made up will reach it.
        if (Any)
            FirstFree = _definitions.Keys.Where(label => label < int.MaxValue / 2).DefaultIfEmpty().Max() + 1;
    }

    public bool Any => _definitions.Count > 0;

    /// <summary>The number from which the printer may make up labels, or null if the form has none so far.</summary>
    public int? FirstFree { get; private set; }

    public static bool IsReference(SyntaxNode node) => LabelOf(node, '#') is not null;

    public static bool AreIn(SyntaxNode node) => LabelsIn(node).Any();

    /// <summary>Whether each label that a node mentions is defined in it, and is not used after it.</summary>
    public bool AreAllWithin(SyntaxNode node) =>
        LabelsIn(node)
            .All(found =>
                _definitions.GetValueOrDefault(found.Label)?.StartOffset >= node.StartOffset
                && _lastReference.GetValueOrDefault(found.Label) < node.EndOffset
            );

    /// <summary>
    /// Spells what the template takes from labels outside it. Gives the labels inside it that later text needs,
    /// or null if the expansion has no place for one of them.
    /// </summary>
    public Dictionary<Datum, int>? Connect(SyntaxNode template, Datum expansion, Dictionary<Datum, string> spellings)
    {
        var required = new Dictionary<Datum, int>(ReferenceEqualityComparer.Instance);
        if (!Any)
            return required;

        foreach ((SyntaxNode node, int label) in LabelsIn(template))
        {
            if (node.Datum is not { } datum)
                continue;

            if (IsReference(node))
            {
                bool isDefinedBefore = _definitions.GetValueOrDefault(label)?.StartOffset < template.StartOffset;
                if (isDefinedBefore && HasIdentity(datum))
                    spellings[datum] = node.Text;
            }
            else
            {
                // The printer can give an object only one label.
                bool isUsedAfter = _lastReference.GetValueOrDefault(label) >= template.EndOffset;
                if (isUsedAfter && !required.TryAdd(datum, label))
                    return null;
            }
        }

        if (required.Count == 0)
            return required;

        IEnumerable<Datum> written = expansion.DescendantsAndSelf(part => !spellings.ContainsKey(part));
        return written.Count(required.ContainsKey) == required.Count ? required : null;
    }

    /// <summary>Keeps the labels that the printer made up for one template from being used again in the next.</summary>
    public void Reserve(IEnumerable<string> printed)
    {
        int mostLabels = printed.Sum(text => text.AsSpan().Count('='));
        if (mostLabels > 0)
            FirstFree = (FirstFree ?? 1) + mostLabels;
    }

    /// <summary>Whether writing an object out again would give another object.</summary>
    private static bool HasIdentity(Datum datum) =>
        datum switch
        {
            LispSymbol symbol => !symbol.IsInterned,
            LispCharacter or LispBoolean => false,
            LispInteger or LispRatio or LispFloat or LispComplex => false,
            HostObject host => host.Value is IHostContainer,
            _ => true,
        };

    // Those in a skipped form count too, since another implementation reads them.
    private static IEnumerable<(SyntaxNode Node, int Label)> LabelsIn(SyntaxNode root)
    {
        if (!root.MayHaveLabel())
            return [];
        return from node in root.DescendantsAndSelf(node => node.TextSpan is not ['#', ';', ..])
            let label = LabelOf(node, '#') ?? LabelOf(node, '=')
            where label is not null
            select (node, label.Value);
    }

    /// <summary>
    /// The <c>n</c> of a node that starts with <c>#n</c> and a mark. All that are too large count as one.
    /// </summary>
    private static int? LabelOf(SyntaxNode node, char mark)
    {
        if (node.Kind == SyntaxKind.Punctuation || node.TextSpan is not ['#', .. var rest])
            return null;

        int digits = rest.IndexOfAnyExceptInRange('0', '9');
        if (digits <= 0 || rest[digits] != mark)
            return null;
        return int.TryParse(rest[..digits], CultureInfo.InvariantCulture, out int label) ? label : int.MaxValue;
    }
}
