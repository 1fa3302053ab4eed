namespace Lisp.Reader;

/// <summary>A token that has not been interpreted. It is valid until the next read.</summary>
public readonly ref struct LispToken
{
    internal LispToken(ReadOnlySpan<char> text, bool hasEscapes, bool hasColon)
    {
        Text = text;
        HasEscapes = hasEscapes;
        HasColon = hasColon;
    }

    /// <summary>Its characters, after case conversion and without the escape characters.</summary>
    public ReadOnlySpan<char> Text { get; }

    /// <summary>Whether it had an escape, which keeps it from being a number or a dot.</summary>
    public bool HasEscapes { get; }

    /// <summary>Whether it has an unescaped colon.</summary>
    public bool HasColon { get; }
}
