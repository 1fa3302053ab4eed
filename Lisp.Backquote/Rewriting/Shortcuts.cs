namespace Lisp.Backquote;

/// <summary>
/// What the text of a node shows, so that most nodes are never made. It holds for the standard readtable of Common
/// Lisp; under any other, every node is looked into.
/// </summary>
internal sealed class Shortcuts(ReaderOptions options)
{
    public bool IsStandard { get; } =
        options is { ResolveSymbol: null, BuildStructure: null, ResolveCharacterName: null }
        && options.Readtable == Readtable.CommonLisp
        && (options.ReadEval is null || options.ReadEval == ReadTimeEval.Keep);

    public bool MayHaveTemplate(SyntaxNode node) => !IsStandard || node.TextSpan.Contains('`');

    public bool MayHaveCommaDot(SyntaxNode node) => !IsStandard || node.Has(",.");

    /// <summary>
    /// Whether a form's templates are sure to expand. A label could hide a cycle, or make a part be walked many times.
    /// </summary>
    public bool IsSureToExpand(SyntaxNode form, ProgramExpander program)
    {
        if (!MayHaveTemplate(form))
            return true;
        if (!IsStandard || form.MayHaveLabel())
            return false;
        try
        {
            var pending = new Stack<Datum>([form.Datum!]);
            while (pending.TryPop(out Datum? part))
            {
                for (; part is Cons cell; part = cell.Cdr)
                {
                    if (cell.Car is not LispSymbol)
                        pending.Push(cell.Car);
                }

                if (part is Backquoted)
                    program.Expand(part);
                foreach (Datum inner in part is Backquoted or LispSymbol ? [] : part.Parts)
                    pending.Push(inner);
            }

            return true;
        }
        catch (LispException)
        {
            return false;
        }
    }
}
