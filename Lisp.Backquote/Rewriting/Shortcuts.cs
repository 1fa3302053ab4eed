using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// What the text of a top-level form shows, so that most forms need no nodes. It holds for the standard readtable of
/// Common Lisp; under any other, every form is looked into.
/// </summary>
internal sealed partial class Shortcuts(ReaderOptions options)
{
    private readonly bool _isStandard =
        options is { ResolveSymbol: null, BuildStructure: null, ResolveCharacterName: null }
        && options.Readtable == Readtable.CommonLisp
        && options.ReadEval == ReadTimeEval.Keep;

    private readonly ReaderOptions _strict = options with { Recover = false, Start = new SourcePosition(0, 1, 1) };

    public bool MayHaveTemplate(SyntaxNode form) =>
        !_isStandard || options.BackquoteDepth > 0 || form.TextSpan.Contains('`');

    public bool MayHaveCommaDot(SyntaxNode form) =>
        !_isStandard || form.TextSpan.Contains(",.", StringComparison.Ordinal);

    /// <summary>A form's datum, if it has no conditional, read again without its nodes. Otherwise null.</summary>
    public Datum? PlainDatum(SyntaxNode form) =>
        form.TextSpan.Contains("#+", StringComparison.Ordinal) || form.TextSpan.Contains("#-", StringComparison.Ordinal)
            ? null
            : Reread(form);

    private Datum? Reread(SyntaxNode form)
    {
        if (!_isStandard || form.Kind != SyntaxKind.Datum)
            return null;
        try
        {
            return LispReader.Parse(form.Text, _strict);
        }
        catch (LispException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether a form's templates are sure to expand. A label could hide a cycle, or make a part be walked many times.
    /// </summary>
    public bool IsSureToExpand(SyntaxNode form, ProgramExpander program)
    {
        if (!MayHaveTemplate(form))
            return true;
        if (Label().IsMatch(form.TextSpan) || Reread(form) is not { } datum)
            return false;
        try
        {
            var pending = new Stack<Datum>([datum]);
            while (pending.TryPop(out Datum? part))
            {
                for (; part is Cons cell; part = cell.Cdr)
                    pending.Push(cell.Car);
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

    [GeneratedRegex(@"#\d")]
    private static partial Regex Label();
}
