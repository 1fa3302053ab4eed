namespace Lisp.Backquote;

/// <summary>What a parameter takes of a call.</summary>
internal enum ParameterKind
{
    Required,
    Optional,

    /// <summary>The list of the remaining operands.</summary>
    Rest,

    Key,

    /// <summary>The call itself, as with <c>&amp;whole</c>.</summary>
    Whole,

    /// <summary>No code: an <c>&amp;aux</c> variable, an environment, or whether another parameter was given.</summary>
    Other,
}

/// <summary>An entry of a lambda list.</summary>
/// <param name="written">Its name, or what stands in the place of one.</param>
/// <param name="kind">What it takes.</param>
internal sealed class Parameter(Piece written, ParameterKind kind)
{
    public Piece Written => written;

    public ParameterKind Kind => kind;

    /// <summary>The form that gives its value if the caller does not.</summary>
    public Piece? Default { get; init; }

    /// <summary>The name of the keyword that a <see cref="ParameterKind.Key"/> parameter is given with.</summary>
    public string? Keyword { get; init; }

    /// <summary>The lambda list that takes its argument apart, if there is one in the place of its name.</summary>
    public LambdaList? Nested { get; init; }
}

/// <summary>
/// The parameters of a function or a macro, such as <c>((var list) &amp;key test &amp;body body)</c>.
/// </summary>
internal sealed class LambdaList
{
    private const int DeepestNesting = 20;

    private readonly List<Parameter> _entries = [];
    private readonly Marks _marks;
    private readonly int _depth;

    private LambdaList(Piece list, Marks marks, int depth)
    {
        _marks = marks;
        _depth = depth;
        ParameterKind section = ParameterKind.Required;
        ParameterKind? nextOnly = null;
        foreach (Piece entry in list.Elements())
        {
            ParameterKind? opened = SectionOpenedBy(entry.Form);
            if (opened is null)
            {
                Add(entry, entry.Amount == Amount.Tail ? ParameterKind.Rest : nextOnly ?? section);
                nextOnly = null;
            }
            else if (opened == ParameterKind.Whole || IsWord(entry.Form, "&environment"))
            {
                nextOnly = opened;
            }
            else
            {
                section = opened.Value;
            }
        }
    }

    public IReadOnlyList<Parameter> Entries => _entries;

    /// <summary>The entries that are no lambda lists themselves, here and in the nested ones.</summary>
    public IEnumerable<Parameter> Variables => _entries.SelectMany(entry => entry.Nested?.Variables ?? [entry]);

    public static LambdaList Parse(Piece list, Marks marks) => new(list, marks, 0);

    private static bool IsWord(Datum entry, string word) =>
        entry is LispSymbol symbol && symbol.Name.Equals(word, StringComparison.OrdinalIgnoreCase);

    // Guile writes #:optional, and Gauche :optional.
    private static ParameterKind? SectionOpenedBy(Datum entry)
    {
        if (entry is not (LispSymbol { Name: ['&', ..] } or LispSymbol { IsKeyword: true }))
            return null;
        return ((LispSymbol)entry).Name.TrimStart('&').ToLowerInvariant() switch
        {
            "optional" => ParameterKind.Optional,
            "rest" or "body" => ParameterKind.Rest,
            "key" => ParameterKind.Key,
            "whole" => ParameterKind.Whole,
            _ => ParameterKind.Other,
        };
    }

    private bool IsList(Piece entry) => entry.Form is Cons && !_marks.IsMark(entry.Form) && _depth < DeepestNesting;

    private void Add(Piece entry, ParameterKind kind)
    {
        bool mayHaveDefault = kind is ParameterKind.Optional or ParameterKind.Key or ParameterKind.Other;
        Piece[] parts = mayHaveDefault && IsList(entry) ? entry.Elements() : [entry];
        if (parts.Length == 0)
            return;

        Piece name = parts[0];
        string? keyword = (name.Form as LispSymbol)?.Name;
        if (kind == ParameterKind.Key && IsList(name) && name.Elements() is [var key, var variable])
        {
            keyword = (key.Form as LispSymbol)?.Name;
            name = variable;
        }

        _entries.Add(
            new Parameter(name, kind)
            {
                Default = parts.Length > 1 ? parts[1] : null,
                Keyword = keyword,
                Nested = IsList(name) ? new LambdaList(name, _marks, _depth + 1) : null,
            }
        );
        _entries.AddRange(parts.Skip(2).Select(supplied => new Parameter(supplied, ParameterKind.Other)));
    }
}
