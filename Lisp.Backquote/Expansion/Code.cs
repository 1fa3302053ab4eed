namespace Lisp.Backquote;

/// <summary>
/// An expansion, as a small tree that <see cref="CodeWriter"/> writes out as Lisp. Rules only make new nodes;
/// whoever uses a rule assigns to the fields, to put its result in place.
/// </summary>
internal abstract record Code
{
    /// <summary>What follows a call's last argument.</summary>
    public static readonly End End = new();

    /// <summary>Whether an outer <c>,@</c> will put any number of forms here, as in <c>,,@x</c>.</summary>
    public bool MayBeMany => this is Operand { IsSpliced: true };

    /// <summary>
    /// The elements that a list is known to start with, and the code for the rest of it, if there is more.
    /// </summary>
    public (List<Code> Known, Code? Others) KnownElements()
    {
        List<Code> known = [];
        Code rest = this;
        while (rest is Append(ListOf(var element, Backquote.End), var more))
        {
            known.Add(element);
            rest = more;
        }

        if (rest is not Quote(var list) || list.AsList() is not { } constants)
            return (known, rest);

        known.AddRange(constants.Select(constant => new Quote(constant)));
        return (known, null);
    }

    // Code is compared by identity: a flat template is a chain of a million nodes.
    public virtual bool Equals(Code? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => 0;
}

internal sealed record End : Code;

/// <summary><c>'value</c></summary>
internal sealed record Quote(Datum Value) : Code;

/// <summary>A constant that needs no quote.</summary>
internal sealed record Literal(Datum Value) : Code;

/// <summary>The form after a comma. No rule looks inside it for calls to improve.</summary>
internal sealed record Operand(Datum Form) : Code
{
    /// <summary>The comma that it follows.</summary>
    public Datum? Comma { get; init; }

    /// <inheritdoc cref="Code.MayBeMany"/>
    public bool IsSpliced { get; init; }
}

/// <summary>The code for a list or container of the template, which a host is told about.</summary>
internal sealed record Placed(Code Code, Datum Part) : Code
{
    public Code Code = Code;
}

/// <summary>
/// A call, as its first argument and the rest. A chain of like calls is written as one: <c>Append(a, Append(b, c))</c>
/// is <c>(append a b c)</c>. So a rule takes constant time, however long the list.
/// </summary>
internal abstract record Call(Code First, Code Rest) : Code
{
    public Code First = First;
    public Code Rest = Rest;

    /// <summary>Whether <see cref="Rest"/> is more arguments of this call, or none, rather than its last one.</summary>
    public bool Continues =>
        Rest switch
        {
            Backquote.End => true,
            Append => this is Append,
            Nconc => this is Nconc,
            ListOf => this is ListOf,
            ListStar or ConsOf => this is ListStar,
            _ => false,
        };
}

/// <summary><c>(list first ...)</c></summary>
internal sealed record ListOf(Code First, Code Rest) : Call(First, Rest)
{
    public ListOf(Code only)
        : this(only, End) { }
}

/// <summary><c>(cons first rest)</c></summary>
internal sealed record ConsOf(Code First, Code Rest) : Call(First, Rest);

/// <summary><c>(list* first ... rest)</c></summary>
internal sealed record ListStar(Code First, Code Rest) : Call(First, Rest);

/// <summary>A call that joins a piece of a list to the rest.</summary>
internal abstract record Join(Code First, Code Rest) : Call(First, Rest);

/// <summary><c>(nconc first ... rest)</c></summary>
internal sealed record Nconc(Code First, Code Rest) : Join(First, Rest);

/// <summary><c>(append first ... rest)</c></summary>
internal sealed record Append(Code First, Code Rest) : Join(First, Rest)
{
    /// <summary>The template's element that the piece came from.</summary>
    public Form? Original { get; set; }

    /// <summary>A constant part that no rule has changed stays the template's own.</summary>
    public Datum ConsOrOriginal(Datum car, Datum cdr) =>
        Original?.Cell is (var part, Cons cell) && cell.Car == car && cell.Cdr == cdr ? part : new Cons(car, cdr);
}

/// <summary>
/// A call of the constructor of a container like <paramref name="Original"/>: through <c>apply</c>, if there is a list of
/// further arguments.
/// </summary>
internal sealed record Construct(Sight Original, Code[] Arguments, Code? List) : Code
{
    public Code? List = List;

    public Datum Model => Original.Seen;

    /// <summary>Whether the container is built anew each time, even if all its parts are constant.</summary>
    public static bool IsCopied(Datum container) =>
        container is HostObject(IHostContainer own) && own.Options.HasFlag(ContainerOptions.IsCopied);

    /// <summary>Whether a container like the model can have so many parts, which a splice may have changed.</summary>
    public static bool Fits(Datum model, int parts) =>
        parts % 2 == 0
        || model is not HostObject(IHostContainer own)
        || !own.Options.HasFlag(ContainerOptions.HoldsPairs);

    /// <summary>Whether a container is built by writing its brackets around code, and not by a function.</summary>
    public static bool IsOwnConstructor(Datum container) =>
        container is HostObject(IHostContainer { Constructor: HostObject(IHostContainer) });

    /// <inheritdoc cref="Append.ConsOrOriginal"/>
    public Datum CopyOrOriginal(Datum[] parts) =>
        parts.SequenceEqual(Model.Parts, ReferenceEqualityComparer.Instance) ? Original.Part : Model.WithParts(parts);
}
