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

        FirstFree = Any ? _definitions.Keys.Where(label => label < int.MaxValue / 2).DefaultIfEmpty().Max() + 1 : null;
    }

    public bool Any => _definitions.Count > 0;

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
        foreach ((SyntaxNode node, int label) in Any ? LabelsIn(template) : [])
        {
            if (
                IsReference(node)
                && _definitions.GetValueOrDefault(label)?.StartOffset < template.StartOffset
                && HasIdentity(node.Datum)
            )
                spellings[node.Datum!] = node.Text;
            else if (
                !IsReference(node)
                && _lastReference.GetValueOrDefault(label) >= template.EndOffset
                && node.Datum is { } datum
                && !required.TryAdd(datum, label)
            )
                return null;
        }

        return required.Count == 0 || Written(expansion).Count(required.ContainsKey) == required.Count
            ? required
            : null;

        IEnumerable<Datum> Written(Datum code) => code.DescendantsAndSelf(part => !spellings.ContainsKey(part));

        static bool HasIdentity(Datum? datum) =>
            datum
                is not (
                    null
                    or LispSymbol { IsInterned: true }
                    or LispCharacter
                    or LispBoolean
                    or LispInteger
                    or LispRatio
                    or LispFloat
                    or LispComplex
                    or HostObject
                    (not IHostContainer)
                );
    }

    /// <summary>Keeps the labels that the printer made up for one template from being used again in the next.</summary>
    public void Reserve(IEnumerable<string> printed)
    {
        if (printed.Sum(text => text.AsSpan().Count('=')) is > 0 and int most)
            FirstFree = (FirstFree ?? 1) + most;
    }

    // Those in a skipped form count too, since another implementation reads them.
    private static IEnumerable<(SyntaxNode Node, int Label)> LabelsIn(SyntaxNode root) =>
        !root.MayHaveLabel()
            ? []
            : from node in root.DescendantsAndSelf(node => node.TextSpan is not ['#', ';', ..])
            let label = LabelOf(node, '#') ?? LabelOf(node, '=')
            where label is not null
            select (node, label.Value);

    private static int? LabelOf(SyntaxNode node, char mark) =>
        node.Kind != SyntaxKind.Punctuation
        && node.TextSpan is ['#', .. var rest]
        && rest.IndexOfAnyExceptInRange('0', '9') is > 0 and int digits
        && rest[digits..].StartsWith(mark)
            ? int.TryParse(rest[..digits], CultureInfo.InvariantCulture, out int label)
                ? label
                : int.MaxValue
            : null;
}
