using System.Text;

namespace Lisp.Reader;

/// <summary><c>#+</c> and <c>#-</c> (CLHS 2.4.8.17), and feature expressions (CLHS 24.1.2.1).</summary>
internal static class Conditionals
{
    private const int MaxSize = 10_000,
        MaxDepth = 100;

    public static Datum? Read(LispReader reader, Rune subCharacter, int? argument)
    {
        // The feature is read for real even inside a skipped form, since it decides how much that form takes.
        long start = reader.Offset;
        Datum feature = ReadFeature(reader);
        (bool? holds, Diagnostic? problem) =
            feature is LispSymbol || TreeSize.Of(feature, MaxSize, MaxDepth).Fits
                ? Test(feature, reader.Options)
                : (null, Problems.BadFeature);
        if (problem is not null && (problem.Severity == DiagnosticSeverity.Error || !reader.IsSuppressed))
            reader.Report(problem, start, reader.Offset);
        if (holds == (subCharacter.Value == '+'))
            return reader.Read();
        reader.Read(suppress: true);
        return null;
    }

    // Feature names are keywords. A Lisp whose objects are being read makes them; a mere resolver of symbols has no
    // say.
    private static Datum ReadFeature(LispReader reader)
    {
        ReaderOptions options = reader.Options;
        string? package = reader.Settings.Host is null ? null : LispSymbol.KeywordPackage;
        using (
            options.ResolveSymbol is null && options.DefaultPackage == package
                ? default
                : reader.Use(options with { ResolveSymbol = null, DefaultPackage = package })
        )
            return reader.Settings.Host?.ReadFeature() ?? reader.Read(suppress: false);
    }

    private static (bool? Holds, Diagnostic? Problem) Test(Datum feature, ReaderOptions options)
    {
        if (options.TestFeature?.Invoke(feature) is { } answer)
            return (answer, null);
        if (feature is LispSymbol symbol)
            return (
                symbol.IsInterned
                    && options.Features.Contains(
                        symbol.Package is null || symbol.IsKeyword ? symbol.Name : $"{symbol.Package}:{symbol.Name}"
                    ),
                null
            );
        if (feature is ReadTimeEval)
            return (null, Problems.UnevaluatedFeature);
        if (feature.AsList() is not [LispSymbol head, .. var operands])
            return (null, Problems.BadFeature);

        string name = head.Name.ToUpperInvariant();
        if (name == "NOT" && operands is [var only] && Test(only, options) is var inner)
            return (!inner.Holds, inner.Problem);
        if (name is not ("AND" or "OR"))
            return (
                null,
                name != "NOT" && options.AllowUnknownFeatureTests
                    ? Problems.UnknownFeatureTest(head.Name)
                    : Problems.BadFeature
            );

        // Stopping early matters: (and allegro (version>= 8)) is no error elsewhere.
        foreach (Datum operand in operands)
        {
            if (Test(operand, options) is var part && part.Holds != (name == "AND"))
                return part;
        }

        return (name == "AND", null);
    }
}
