using System.ComponentModel;

namespace Lisp.Reader;

/// <summary>
/// Lets Lisp.Backquote call the protected members of a host. As a comparer, it tells whether two wrappers hold the very
/// same object.
/// </summary>
/// <typeparam name="T">The host's type of Lisp object.</typeparam>
/// <param name="host">The host.</param>
/// <param name="dialect">The dialect that says which objects are their own values.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class HostAccess<T>(LispHost<T> host, Dialect dialect) : IEqualityComparer<Datum>
{
    /// <summary>The empty list.</summary>
    public T Nil => host.Nil;

    /// <summary>One level of the object in a wrapper. An opaque object, and what is no wrapper, stay as they are.</summary>
    public Datum See(HostObject wrapper)
    {
        if (!Wrapping.TryOpen(wrapper, out T value))
            return wrapper;

        // The wrapper remembers this, so that the object need not be viewed again to decide on its quote.
        Datum? view = host.View(value);
        wrapper.SelfEvaluates = view switch
        {
            null => host.SelfEvaluates(value),
            Cons => false,
            LispSymbol { IsKeyword: false } symbol => dialect.SelfEvaluates(symbol) && IsStandard(symbol, value),
            _ => dialect.SelfEvaluates(view),
        };
        return view ?? wrapper;
    }

    /// <summary>A list of any number of items before a tail.</summary>
    public T List(ReadOnlySpan<T> items, T tail) => items.IsEmpty ? tail : host.ListBefore(items, tail);

    /// <summary>What the host puts in the place of something that was built for a part of a template.</summary>
    public T FromTemplate(T built, T part, bool isCode) => host.FromTemplate(built, part, isCode);

    bool IEqualityComparer<Datum>.Equals(Datum? left, Datum? right) =>
        Wrapping.TryOpen(left!, out T x) && Wrapping.TryOpen(right!, out T y)
            ? Identity<T>.AreSame(x, y)
            : left == right;

    int IEqualityComparer<Datum>.GetHashCode(Datum part) =>
        Wrapping.TryOpen(part, out T value) ? new Identity<T>(value).GetHashCode() : part.GetHashCode();

    // Another package may have a T of its own.
    private bool IsStandard(LispSymbol symbol, T value) => Identity<T>.AreSame(host.Standard(symbol.Name), value);
}
