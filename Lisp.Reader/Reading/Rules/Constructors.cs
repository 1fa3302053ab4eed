namespace Lisp.Reader;

/// <summary>
/// The operators that expansions use. Each may be any datum, such as a host's own function object,
/// which no user code can rebind. One that is null is not used.
/// </summary>
public sealed record Constructors
{
    /// <summary>The six that every Lisp needs, under their usual names in lower case.</summary>
    internal static Constructors Plain { get; } =
        new()
        {
            Quote = StandardSymbols.SchemeQuote,
            List = LispSymbol.Intern("list"),
            Cons = LispSymbol.Intern("cons"),
            Append = LispSymbol.Intern("append"),
            Apply = LispSymbol.Intern("apply"),
            Vector = LispSymbol.Intern("vector"),
        };

    /// <summary><c>quote</c>.</summary>
    public required Datum Quote { get; init; }

    /// <summary><c>list</c>.</summary>
    public required Datum List { get; init; }

    /// <summary><c>cons</c>.</summary>
    public required Datum Cons { get; init; }

    /// <summary><c>append</c>.</summary>
    public required Datum Append { get; init; }

    /// <summary><c>apply</c>.</summary>
    public required Datum Apply { get; init; }

    /// <summary><c>vector</c>.</summary>
    public required Datum Vector { get; init; }

    /// <summary>
    /// The functions above that the Lisp does not have. The simplified style does without them where it can: with only
    /// <c>list</c>, <c>`(if ,a b c)</c> is <c>(list 'if a 'b 'c)</c>. Any other template is the error LK0208.
    /// </summary>
    public ConstructorKinds Missing { get; init; }

    /// <summary><c>list*</c> or <c>cons*</c>. Without it, calls of <see cref="Cons"/> are nested.</summary>
    public Datum? ListStar { get; init; }

    /// <summary><c>nconc</c>. Without it, <c>,.</c> is <c>,@</c>.</summary>
    public Datum? Nconc { get; init; }

    /// <summary><c>function</c>, where a function's name needs it to be an argument.</summary>
    public Datum? Function { get; init; }

    /// <summary>Makes a box. Without it, a box in a template is a literal.</summary>
    public Datum? Box { get; init; }

    /// <summary>
    /// Makes a structure from its name and fields. Without it, a structure in a template is a literal.
    /// </summary>
    public Datum? Structure { get; init; }

    /// <summary>
    /// Makes a <see cref="HashKind.Equal"/> table from keys and values. Without it, such a table in a template is a
    /// literal.
    /// </summary>
    public Datum? Hash { get; init; }

    /// <summary>As <see cref="Hash"/>, for <see cref="HashKind.Eqv"/>.</summary>
    public Datum? HashEqv { get; init; }

    /// <summary>As <see cref="Hash"/>, for <see cref="HashKind.Eq"/>.</summary>
    public Datum? HashEq { get; init; }

    /// <summary>As <see cref="Hash"/>, for <see cref="HashKind.EqualAlways"/>.</summary>
    public Datum? HashEqualAlways { get; init; }

    /// <summary>
    /// Gives, for a container, a function that builds it from the list of its parts, as Emacs Lisp's <c>vconcat</c>
    /// does. Where there is none, such a list goes to the container's constructor through <see cref="Apply"/>.
    /// </summary>
    public Func<Datum, Datum?>? FromList { get; init; }

    /// <summary>
    /// Replaces every function among these. <see cref="Quote"/> and <see cref="Function"/> are syntax, and stay.
    /// </summary>
    public Constructors Map(Func<Datum, Datum> replace)
    {
        ArgumentNullException.ThrowIfNull(replace);
        return this with
        {
            List = replace(List),
            Cons = replace(Cons),
            Append = replace(Append),
            Apply = replace(Apply),
            Vector = replace(Vector),
            ListStar = Optional(ListStar),
            Nconc = Optional(Nconc),
            Box = Optional(Box),
            Structure = Optional(Structure),
            Hash = Optional(Hash),
            HashEqv = Optional(HashEqv),
            HashEq = Optional(HashEq),
            HashEqualAlways = Optional(HashEqualAlways),
            FromList = FromList is { } find ? container => Optional(find(container)) : null,
        };

        Datum? Optional(Datum? constructor) => constructor is null ? null : replace(constructor);
    }

    /// <summary>
    /// The function that builds a container from its parts, or null if backquote does not look into it.
    /// </summary>
    public Datum? For(Datum container) =>
        container switch
        {
            LispVector => Vector,
            LispBox => Box,
            LispStructure => Structure,
            LispHashTable table => table.Kind switch
            {
                HashKind.Equal => Hash,
                HashKind.Eqv => HashEqv,
                HashKind.Eq => HashEq,
                _ => HashEqualAlways,
            },
            HostObject { Origin: null, Value: IHostContainer own }
                when !own.Options.HasFlag(ContainerOptions.IsQuoted) => own.Constructor,
            _ => null,
        };
}
