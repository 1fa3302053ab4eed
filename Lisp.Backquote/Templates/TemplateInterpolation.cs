using System.Collections.Concurrent;
using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>
/// What the compiler turns the interpolated string of <see cref="Template.Build(TemplateInterpolation)"/> into.
/// </summary>
[InterpolatedStringHandler]
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct TemplateInterpolation
{
    // Call sites are finite. The bound is for a caller that feeds the handler made-up text.
    private const int MaxCached = 10_000;

    private static readonly ConditionalWeakTable<object, ConcurrentDictionary<List<TextPiece>, Shape>> Cache = [];

    private static readonly EqualityComparer<List<TextPiece>> SameText = EqualityComparer<List<TextPiece>>.Create(
        (left, right) => left!.SequenceEqual(right!),
        pieces => pieces.Aggregate(0, (hash, piece) => HashCode.Combine(hash, piece.Text))
    );

    private readonly List<TextPiece> _pieces;
    private readonly List<object?> _values;

    /// <summary>Starts a text. The compiler gives its length and the number of its holes.</summary>
    public TemplateInterpolation(int literalLength, int formattedCount)
    {
        _pieces = new((2 * formattedCount) + 1);
        _values = new(formattedCount);
    }

    /// <summary>Adds Lisp source.</summary>
    public void AppendLiteral(string text) => _pieces.Add(new TextPiece(text, IsHole: false, null));

    /// <summary>Adds a hole, which splices if its format is <c>@</c>.</summary>
    public void AppendFormatted<T>(
        T value,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string expression = ""
    )
    {
        _pieces.Add(new TextPiece(expression, IsHole: true, format));
        _values.Add(value);
    }

    internal Datum Build(Dialect dialect) => Build(dialect, dialect, null);

    internal Datum Build(ReaderOptions options) => Build(options, options.Dialect, options);

    private Datum Build(object owner, Dialect dialect, ReaderOptions? options)
    {
        ConcurrentDictionary<List<TextPiece>, Shape> shapes = Cache.GetValue(owner, _ => new(SameText));
        if (!shapes.TryGetValue(_pieces, out Shape? shape))
        {
            if (shapes.Count >= MaxCached)
                shapes.Clear();
            shape = InterpolationParser.Parse(_pieces, options ?? dialect);
            shapes[[.. _pieces]] = shape;
        }

        return shape.Build([.. _values.Select(dialect.ToDatum)]);
    }
}

/// <summary>Lisp source, or the C# expression and format of a hole.</summary>
internal readonly record struct TextPiece(string Text, bool IsHole, string? Format);
