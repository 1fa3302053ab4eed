using System.Text;

namespace Lisp.Reader;

/// <summary>The handler of a bracket that only reads a list. It is a type, so that a fast path can know it.</summary>
internal sealed class ListMacro(char closer, DotSyntax dots)
{
    public char Closer => closer;

    public DotSyntax Dots => dots;

    public static ListMacro? Of(MacroHandler? handler) =>
        handler is { HasSingleTarget: true } ? handler.Target as ListMacro : null;

    public Datum Read(LispReader reader, Rune character) => reader.ReadList(closer, dots);
}
