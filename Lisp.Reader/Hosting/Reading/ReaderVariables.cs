namespace Lisp.Reader;

/// <summary>
/// The present values of a host's reader variables. One that is null is left to the <see cref="ReaderOptions"/>.
/// </summary>
public readonly record struct ReaderVariables
{
    /// <summary><c>*readtable*</c>.</summary>
    public Readtable? Readtable { get; init; }

    /// <summary>
    /// <c>*package*</c>, as any object. For as long as it is the same one, the reader remembers the symbol for each
    /// token; see <see cref="LispHost{T}.ForgetSymbols"/>. If null, the host is asked about every token.
    /// </summary>
    public object? Package { get; init; }

    /// <summary><c>*read-base*</c>.</summary>
    public int? ReadBase { get; init; }

    /// <summary><c>*read-default-float-format*</c>.</summary>
    public FloatFormat? DefaultFloatFormat { get; init; }

    /// <summary>
    /// <c>*read-suppress*</c>. A host that has it binds it to <see cref="HostReader{T}.IsSuppressed"/> around each
    /// handler.
    /// </summary>
    public bool? Suppress { get; init; }
}
