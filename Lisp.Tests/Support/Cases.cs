using System.Text.Json;
using System.Text.Json.Serialization;

namespace Lisp.Tests;

internal sealed record Case(
    string Input,
    string Value,
    int Evals = 1,
    int Conses = 0,
    string? Dialect = null,
    string? Command = null,
    string? Style = null,
    string? Name = null,
    [property: JsonPropertyName("runs_in")] string? RunsIn = null,
    [property: JsonPropertyName("may_refuse")] bool MayRefuse = false
);

/// <summary>The recorded answers of real implementations, in Cases/.</summary>
internal static class Cases
{
    public const string Error = "!error";

    /// <summary>The dialects that have recorded templates.</summary>
    public static readonly string[] Dialects = [.. DialectNames.Except(["elisp"])];

    private static readonly string Folder = Path.Combine(Root, "Lisp.Tests", "Cases");

    public static Dictionary<string, string> Variables { get; } =
        JsonSerializer.Deserialize<Dictionary<string, string>>(
            File.ReadAllText(Path.Combine(Folder, "variables.json"))
        )!;

    public static Case[] Load(string name)
    {
        Case[] cases =
        [
            .. File.ReadLines(Path.Combine(Folder, $"{name}.jsonl"))
                .Select(line => JsonSerializer.Deserialize<Case>(line, JsonSerializerOptions.Web)!),
        ];
        cases.ShouldNotBeEmpty();
        return cases;
    }

    public static Case[] Templates(string dialect) =>
        Load($"templates-{dialect switch { "r7rs" => "r5rs", "gauche" or "guile" or "chez" => "r6rs", _ => dialect }}");

    public static Evaluator EvaluatorWithVariables(string dialect)
    {
        var evaluator = new Evaluator(DialectNamed(dialect));
        foreach ((string name, string value) in Variables)
            evaluator.Define(evaluator.Dialect.Intern(name), Parse(value, dialect));
        return evaluator;
    }
}
