using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>
/// A backquote template that is parsed once and then filled from C#, with the result that evaluating it would give.
/// Results share the template's constant parts, so do not modify them. Immutable and thread-safe.
/// </summary>
public sealed class Template
{
    private const int HolesOnStack = 16;

    private readonly ParsedTemplate _parsed;
    private readonly Shape _shape;
    private readonly Hole[] _holes;

    private Template(ParsedTemplate parsed)
    {
        _parsed = parsed;
        _shape = parsed.Shape;
        _holes = [.. parsed.Holes];
    }

    /// <summary>The holes, from left to right.</summary>
    public IReadOnlyList<Hole> Holes => _parsed.Holes;

    /// <summary>Parses a template such as <c>`(if ,test ,@body)</c>. The leading backquote may be left out.</summary>
    /// <exception cref="LispException">The text is not one well-formed template.</exception>
    public static Template Parse(string text, ReaderOptions? options = null) =>
        new(ParsedTemplate.Parse(text, options, isPattern: false));

    /// <summary>
    /// Makes a template of a datum, with or without its backquote. It shares the datum's parts, so leave those unchanged.
    /// </summary>
    /// <param name="datum">What the dialect reads a template as.</param>
    /// <param name="dialect">Common Lisp by default.</param>
    /// <exception cref="LispException">It is malformed. The diagnostic's subject is the offending part.</exception>
    public static Template From(Datum datum, Dialect? dialect = null) =>
        new(ParsedTemplate.From(datum, dialect, isPattern: false));

    /// <summary>
    /// Builds Common Lisp data from an interpolated string: <c>{x}</c> inserts a value and <c>{xs:@}</c> splices a
    /// sequence. A value is converted by <see cref="Dialect.ToDatum"/> and is never read as source. The text is parsed
    /// on first use only.
    /// </summary>
    /// <exception cref="LispException">
    /// The text is malformed, a hole is inside a string, symbol or comment, or a splice gets no list.
    /// </exception>
    public static Datum Build(TemplateInterpolation text) => text.Build(Dialect.CommonLisp);

    /// <summary>As <see cref="Build(TemplateInterpolation)"/>, in any dialect.</summary>
    public static Datum Build(Dialect dialect, TemplateInterpolation text) =>
        text.Build(dialect ?? throw new ArgumentNullException(nameof(dialect)));

    /// <summary>
    /// As <see cref="Build(TemplateInterpolation)"/>, with a readtable, symbol table or other options. The parsed text
    /// is kept for as long as that very options object is.
    /// </summary>
    public static Datum Build(ReaderOptions options, TemplateInterpolation text) =>
        text.Build(options ?? throw new ArgumentNullException(nameof(options)));

    /// <summary>Fills the holes by name.</summary>
    /// <exception cref="LispException">A hole has no value, or a splice gets no proper list.</exception>
    public Datum Fill(params ReadOnlySpan<(string Name, Datum Value)> values)
    {
        var buffer = default(Buffer);
        Span<Datum> found = _holes.Length <= HolesOnStack ? buffer[.._holes.Length] : new Datum[_holes.Length];
        for (int i = 0; i < found.Length; i++)
        {
            // Literal names are interned, and mostly come in the template's order.
            Hole hole = _holes[i];
            bool isInOrder = i < values.Length && ReferenceEquals(values[i].Name, hole.Name);
            Datum? value = isInOrder ? values[i].Value : Find(hole, values);
            found[i] = value ?? throw hole.Fail(Problems.NoValue);
        }

        return _shape.Build(found);
    }

    /// <summary>
    /// Fills the named holes from a dictionary, such as a pattern's match, and any others from a callback.
    /// </summary>
    /// <exception cref="LispException">A hole has no value, or a splice gets no proper list.</exception>
    public Datum Fill(IReadOnlyDictionary<string, Datum> values, Func<Hole, Datum?>? evaluate = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        return Fill(hole =>
            hole.Name is null
                ? evaluate?.Invoke(hole)
                : values.GetValueOrDefault(hole.Name) ?? values.FirstOrDefault(entry => hole.IsNamed(entry.Key)).Value
        );
    }

    /// <summary>Fills every hole from a callback, which is called once for each, from left to right.</summary>
    /// <exception cref="LispException">The callback gives null, or a splice gets no proper list.</exception>
    public Datum Fill(Func<Hole, Datum?> evaluate)
    {
        ArgumentNullException.ThrowIfNull(evaluate);
        var buffer = default(Buffer);
        Span<Datum> found = _holes.Length <= HolesOnStack ? buffer[.._holes.Length] : new Datum[_holes.Length];
        for (int i = 0; i < found.Length; i++)
            found[i] = evaluate(_holes[i]) ?? throw _holes[i].Fail(Problems.NoValue);
        return _shape.Build(found);
    }

    /// <summary>
    /// Fills the holes with one value for each, in the order of <see cref="Holes"/>. This is the fastest way.
    /// </summary>
    /// <exception cref="LispException">A hole has no value, or a splice gets no proper list.</exception>
    /// <exception cref="ArgumentException">There are more values than holes.</exception>
    public Datum FillInOrder(params ReadOnlySpan<Datum> values)
    {
        if (values.Length < _holes.Length)
            throw _holes[values.Length].Fail(Problems.NoValue);
        if (values.Length > _holes.Length)
            throw new ArgumentException("There are more values than holes.", nameof(values));
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is null)
                throw _holes[i].Fail(Problems.NoValue);
        }

        return _shape.Build(values);
    }

    /// <summary>The template as it was written.</summary>
    public override string ToString() => _parsed.Text;

    private static Datum? Find(Hole hole, ReadOnlySpan<(string Name, Datum Value)> values)
    {
        foreach ((string name, Datum value) in values)
        {
            if (name == hole.Name)
                return value;
        }

        foreach ((string name, Datum value) in values)
        {
            if (hole.IsNamed(name))
                return value;
        }

        return null;
    }

    [InlineArray(HolesOnStack)]
    private struct Buffer
    {
        private Datum _first;
    }
}
