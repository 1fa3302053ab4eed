namespace Lisp.Reader;

/// <summary>What is special about a kind of container. See <see cref="IHostContainer.Options"/>.</summary>
[Flags]
public enum ContainerOptions
{
    /// <summary>It is like a vector: a template fills its commas, and shares one that has none.</summary>
    None = 0,

    /// <summary>A template builds a new one each time, even if it has no comma. This is for a mutable one.</summary>
    IsCopied = 1,

    /// <summary>A template does not look into it, and leaves it quoted.</summary>
    IsQuoted = 2,

    /// <summary>Its items are keys and values by turns, so an odd number of them is an error.</summary>
    HoldsPairs = 4,
}
