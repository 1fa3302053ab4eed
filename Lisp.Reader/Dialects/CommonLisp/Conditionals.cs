using System.Text;

namespace Lisp.Reader;

/// <summary><c>#+</c> and <c>#-</c> (CLHS 2.4.8.17), and feature expressions (CLHS 24.1.2.1).</summary>
internal static class Conditionals
{
    private const int MaxSize = 10_000;
    private const int MaxDepth = 100;

    public static Datum? Read(LispReader reader, Rune subCharacter, int? argument)
    {
        // The feature is read for real even inside a skipped form, since it decides how much that form takes.
        long start = reader.Offset;
        Datum feature = ReadFeature(reader);
        bool isSmall = feature is LispSymbol || TreeSize.Of(feature, MaxSize, MaxDepth).Fits;
        (bool? holds, Diagnostic? problem) = isSmall ? Test(feature, reader.Options) : (null, Problems.BadFeature);
        if (problem is not null && (problem.Severity == DiagnosticSeverity.Error || !reader.IsSuppressed))
            reader.Report(problem, start, reader.Offset);
        if (holds == (subCharacter.Value == '+'))
            return reader.Read();
        reader.Read(suppress: true);
        return null;
    }

    // A feature's name is read in the keyword package. A host interns it there, and ResolveSymbol is not asked.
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

    private static bool IsFeature(LispSymbol symbol, ReaderOptions options)
    {
        string name = symbol.Package is null || symbol.IsKeyword ? symbol.Name : $"{symbol.Package}:{symbol.Name}";
        return symbol.IsInterned && options.Features.Contains(name);
    }

    /// <summary>Whether a feature expression holds; or else the reason why that cannot be said.</summary>
    private static (bool? Holds, Diagnostic? Problem) Test(Datum feature, ReaderOptions options)
    {
        if (options.TestFeature?.Invoke(feature) is { } answer)
            return (answer, null);
        if (feature is LispSymbol symbol)
            return (IsFeature(symbol, options), null);
        if (feature is ReadTimeEval)
            return (null, Problems.UnevaluatedFeature);
        if (feature.AsList() is not [LispSymbol head, .. var operands])
            return (null, Problems.BadFeature);

        string name = head.Name.ToUpperInvariant();
        if (name == "NOT" && operands is [var only])
        {
            (bool? holds, Diagnostic? problem) = Test(only, options);
            return (!holds, problem);
        }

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
            (bool? Holds, Diagnostic? Problem) part = Test(operand, options);
            if (part.Holds != (name == "AND"))
                return part;
        }

        return (name == "AND", null);
    }
}
