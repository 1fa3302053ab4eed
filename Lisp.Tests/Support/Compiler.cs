using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Lisp.Tests;

/// <summary>Compiles C# as a user's project would, which sees only the libraries' public API.</summary>
internal static class Compiler
{
    private const string Usings =
        "global using System; global using System.Collections.Generic; "
        + "global using System.IO; global using System.Linq; "
        + "global using System.Threading; global using System.Threading.Tasks;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>The assembly. Any warning fails the test.</summary>
    public static byte[] Compile(OutputKind kind, params string[] sources)
    {
        var compilation = CSharpCompilation.Create(
            Path.GetRandomFileName(),
            sources.Append(Usings).Select(source => CSharpSyntaxTree.ParseText(source)),
            References,
            new CSharpCompilationOptions(kind, nullableContextOptions: NullableContextOptions.Enable)
        );
        using var image = new MemoryStream();
        compilation
            .Emit(image)
            .Diagnostics.Where(found => found.Severity >= Microsoft.CodeAnalysis.DiagnosticSeverity.Warning)
            .Select(found => $"{found.GetMessage(CultureInfo.InvariantCulture)}, in: {LineOf(found.Location)}")
            .ShouldBeEmpty();
        return image.ToArray();
    }

    private static string? LineOf(Location place) =>
        place.SourceTree?.GetText().Lines.GetLineFromPosition(place.SourceSpan.Start).ToString().Trim();
}
