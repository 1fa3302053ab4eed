using System.Text.RegularExpressions;

namespace Lisp.Backquote;

/// <summary>
/// What a text shows at a glance, so that most nodes are never made. It holds for the standard readtable of Common
/// Lisp; under any other, every node is looked into.
/// </summary>
internal sealed partial class Shortcuts(ReaderOptions options)
{
    public bool IsStandard { get; } =
        options is { ResolveSymbol: null, BuildStructure: null, ResolveCharacterName: null, ReadBase: 10 }
        && options.Readtable == Readtable.CommonLisp
        && (options.ReadEval is null || options.ReadEval == ReadTimeEval.Keep);

    public bool MayHaveTemplate(SyntaxNode node) => !IsStandard || node.TextSpan.Contains('`');

    public bool MayHaveCommaDot(SyntaxNode node) => !IsStandard || node.Has(",.");

    /// <summary>Whether a template's expansion may hold an object twice.</summary>
    public bool MayShare(SyntaxNode template, Expander expander) =>
        !IsStandard
        || template.MayHaveLabel()
        || expander.GetConstantValue is not null
        || !ReferenceEquals(expander.Constructors, Dialect.CommonLisp.Constructors);

    /// <summary>
    /// Whether a part of a template has only lists, quotes, plain names and commas before such names, so that none of
    /// its text is kept.
    /// </summary>
    public bool IsPlain(SyntaxNode node) => IsStandard && !NotPlain().IsMatch(node.TextSpan);

    [GeneratedRegex(@"[^a-zA-Z ()\t\r\n',.:@!$%&*+/<=>?_-]|,[@.]?\s*[(',]|::|[nN][iI][lL]")]
    private static partial Regex NotPlain();
}
