using System.ComponentModel;

namespace Lisp.Reader;

/// <summary>
/// Data inside syntax that the reader keeps and does not interpret: Guile's <c>#2u8((1 2))</c>, Gauche's
/// <c>#,(point 1 2)</c>, or a use of a declared macro. It prints as it was written, and backquote does not look into
/// it.
/// </summary>
/// <param name="open">The text before the items.</param>
/// <param name="items">The data, which are copied.</param>
/// <param name="close">The text after them.</param>
public sealed class LispTagged(string open, IEnumerable<Datum> items, string close = "") : Datum
{
    private Datum[] _items = CopyOf(items);

    /// <summary>The text before the items.</summary>
    public string Open { get; } = open ?? throw new ArgumentNullException(nameof(open));

    /// <summary>The text after the items.</summary>
    public string Close { get; } = close ?? throw new ArgumentNullException(nameof(close));

    /// <summary>The data.</summary>
    public IReadOnlyList<Datum> Items => _items;

    /// <summary>
    /// Whether nothing is known of what it stands for, so that a comma inside it can be neither expanded nor taken for
    /// data.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsMacro { get; init; }

    internal override Datum[] Slots => _items;

    internal override void SetSlots(Datum[] parts) => _items = parts;

    internal override bool SameShell(Datum other) =>
        other is LispTagged tagged && (Open, Close) == (tagged.Open, tagged.Close);
}
