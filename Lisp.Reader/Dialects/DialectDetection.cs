namespace Lisp.Reader;

/// <summary>Does <see cref="Dialect.Detect"/>.</summary>
internal static class DialectDetection
{
    public static Dialect? FromText(ReadOnlySpan<char> head)
    {
        Dialect? interpreter = null;
        for (
            head = head.TrimStart('\uFEFF').TrimStart();
            head is [';', ..] or ['#', '|', ..] or ['#', '!', '/' or ' ', ..];
            head = head.TrimStart()
        )
        {
            int end = head[..Math.Min(2, head.Length)] is "#|" ? head.IndexOf("|#") + 2 : head.IndexOfAny('\n', '\r');
            if (end < 1 || (end == 1 && head[0] == '#'))
                return interpreter;
            if (head is ['#', '!', ..])
                interpreter =
                    head[..end].Contains("gosh", StringComparison.Ordinal) ? Dialect.Gauche
                    : head[..end].Contains("racket", StringComparison.Ordinal) ? Dialect.Racket
                    : null;
            head = head[end..];
        }

        ReadOnlySpan<char> name =
            head.StartsWith("#lang ") ? head[6..]
            : head.StartsWith("#!") ? head[2..]
            : [];
        return name.StartsWith("r5rs") ? Dialect.R5RS
            : name.StartsWith("r6rs") || name.StartsWith("chezscheme") ? Dialect.R6RS
            : name.StartsWith("r7rs") ? Dialect.R7RS
            : head.StartsWith("#lang ") || name.StartsWith("racket") ? Dialect.Racket
            : interpreter;
    }

    public static Dialect? FromPath(string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".lisp" or ".lsp" or ".cl" or ".asd" => Dialect.CommonLisp,
            ".scm" or ".sld" => Dialect.R7RS,
            ".ss" or ".sls" or ".sps" => Dialect.R6RS,
            ".rkt" or ".rktl" or ".rktd" => Dialect.Racket,
            _ => null,
        };
}
