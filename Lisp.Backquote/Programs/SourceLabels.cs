using System.Globalization;

namespace Lisp.Backquote;

/// <summary>The <c>#n=</c> and <c>#n#</c> of one top-level form, which may tie a template to the text around it.</summary>
internal sealed class SourceLabels
{
    private readonly Dictionary<int, SyntaxNode> _definitions = [];
    private readonly Dictionary<int, long> _lastReference = [];

    public SourceLabels(SyntaxNode form)
    {
        foreach ((SyntaxNode node, int label) in LabelsIn(form))
        {
            if (IsReference(node))
                _lastReference[label] = node.Start;
            else
                _definitions[label] = node;
        }

        FirstFree = Any ? _definitions.Keys.Where(label => label < int.MaxValue / 2).DefaultIfEmpty().Max() + 1 : null;
    }

    public bool Any => _definitions.Count > 0;

    public int? FirstFree { get; private set; }

    public static bool IsReference(SyntaxNode node) => LabelOf(node, '#') is not null;

    /// <summary>
    /// Spells what the template takes from labels outside it. Gives the labels inside it that later text needs,
    /// or null if one object has two of them.
    /// </summary>
    public Dictionary<Datum, int>? Connect(SyntaxNode template, Dictionary<Datum, string> spellings)
    {
        var required = new Dictionary<Datum, int>(ReferenceEqualityComparer.Instance);
        foreach ((SyntaxNode node, int label) in Any ? LabelsIn(template) : [])
        {
            if (IsReference(node) && _definitions.GetValueOrDefault(label)?.Start < template.Start && SharedObjects.HasIdentity(node.Datum!))
                spellings[node.Datum!] = node.Text;
            else if (!IsReference(node) && _lastReference.GetValueOrDefault(label) >= template.End && !required.TryAdd(node.Datum!, label))
                return null;
        }

        return required;
    }

    /// <summary>Keeps the labels that the printer made up for one template from being used again in the next.</summary>
    public void Reserve(string printed)
    {
        if (printed.AsSpan().Count('=') is > 0 and int most)
            FirstFree = (FirstFree ?? 1) + most;
    }

    private static IEnumerable<(SyntaxNode Node, int Label)> LabelsIn(SyntaxNode root) =>
        from node in root.Descend(node => node.Kind == SyntaxKind.Datum)
        let label = LabelOf(node, '#') ?? LabelOf(node, '=')
        where label is not null
        select (node, label.Value);

    private static int? LabelOf(SyntaxNode node, char mark) =>
        node.Kind == SyntaxKind.Datum && node.TextSpan is ['#', .. var rest] && Reals.CountDigits(rest, 10) is > 0 and int digits && rest[digits..].StartsWith(mark)
            ? int.TryParse(rest[..digits], CultureInfo.InvariantCulture, out int label) ? label : int.MaxValue
            : null;
}
