using System.Runtime.InteropServices;

namespace Lisp.Reader;

/// <summary>
/// The macro handlers that are running: how many, where the innermost began, and what they keep for one top-level form.
/// </summary>
internal sealed class OpenMacros
{
    private Dictionary<Type, object>? _formState;

    public int Depth { get; set; }

    /// <summary>The offset of the innermost one's macro character.</summary>
    public long Start { get; set; }

    /// <summary>The character that will close the innermost list, or -1.</summary>
    public int AwaitedCloser { get; set; } = -1;

    /// <summary>
    /// An exception unwinds handlers without their knowledge. Whoever catches it, and reads on, puts this back.
    /// </summary>
    public (int Depth, long Start, int AwaitedCloser) Frame
    {
        get => (Depth, Start, AwaitedCloser);
        set => (Depth, Start, AwaitedCloser) = value;
    }

    public T GetFormState<T>()
        where T : class, new()
    {
        ref object? state = ref CollectionsMarshal.GetValueRefOrAddDefault(_formState ??= [], typeof(T), out _);
        return (T)(state ??= new T());
    }

    public void ForgetFormState() => _formState = null;
}
