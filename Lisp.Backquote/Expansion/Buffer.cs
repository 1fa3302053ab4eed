using System.Runtime.CompilerServices;

namespace Lisp.Backquote;

/// <summary>Room on the stack for a few items, which spares most lists and templates an array.</summary>
[InlineArray(Length)]
internal struct Buffer<T>
{
    public const int Length = 8;

    private T _first;
}
