using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Type = System.Type;

namespace Lisp.Tests;

/// <summary>Holds the compiled libraries to what docs/architecture.md says.</summary>
internal sealed class ArchitectureTests
{
    // A layer is a folder or a file, or several joined by +. A folder that is not named belongs to the one around it.
    // The edges that run backwards are named, and docs/architecture.md gives the reason for each.
    [TestCase(
        typeof(Datum),
        "Data Text Syntax Reading Printing Dialects Combinators Hosting",
        "Datum>Printing Datum>Reading Dialect>Dialects"
    )]
    [TestCase(
        typeof(Expander),
        "Expansion+Expander.cs+Problems.cs Hosts Templates Sources "
            + "Operators/Table Operators/Forms Operators/Index Operators/Walking Operators/Macros "
            + "Languages Checking Linting Rewriting StudiedFile.cs LispProject.cs+LispSource.cs DialectAdvice.cs",
        "Expander>Hosts Expander>Languages Expander>Rewriting"
    )]
    [TestCase(
        typeof(Explainer),
        "Problems.cs Resources.cs Linter.cs Evaluation Explaining Handouts Practice ReplSession.cs",
        ""
    )]
    public void A_layer_uses_only_those_before_it(Type inside, string layers, string exceptions)
    {
        List<string> order = [.. layers.Split(' ')];
        string project = Path.Combine(Root, inside.Assembly.GetName().Name!);
        Dictionary<string, string> folderOf = Directory
            .GetFiles(project, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(project, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("bin" or "obj"))
            .SelectMany(path => TypesIn(Path.Combine(project, path)), (path, type) => (type, LayerOf(path, order)))
            .Distinct()
            .ToDictionary();

        (string From, string To)[] edges =
        [
            .. new ArchLoader()
                .LoadAssembly(inside.Assembly)
                .Build()
                .Types.SelectMany(
                    type => type.Dependencies.SelectMany(Targets),
                    (from, to) => (From: NameOf(from), To: NameOf(to))
                )
                .Where(edge => folderOf.ContainsKey(edge.From) && folderOf.ContainsKey(edge.To)),
        ];
        edges.Length.ShouldBeGreaterThan(500);
        edges
            .Where(edge => order.IndexOf(folderOf[edge.To]) > order.IndexOf(folderOf[edge.From]))
            .Select(edge => $"{edge.From}>{folderOf[edge.To]}")
            .Distinct()
            .ShouldBe(exceptions.Split(' ', StringSplitOptions.RemoveEmptyEntries), ignoreOrder: true);

        static IEnumerable<IType> Targets(ArchUnitNET.Domain.Dependencies.ITypeDependency dependency) =>
            dependency.TargetGenericArguments.Select(argument => argument.Type).Append(dependency.Target);

        string NameOf(IType type) =>
            type is not GenericParameter && type.Namespace?.FullName == inside.Namespace
                ? type.FullName[(inside.Namespace!.Length + 1)..].Split('+', '/', '`', '[', '&')[0]
                : "";
    }

    [Test]
    public void Emacs_Lisp_compiles_outside_the_library()
    {
        string[] files = Directory.GetFiles(Path.Combine(Root, "Lisp.Reader", "Dialects", "Emacs"));
        files.ShouldNotBeEmpty();
        Compiler.Compile(
            Microsoft.CodeAnalysis.OutputKind.DynamicallyLinkedLibrary,
            [.. files.Select(File.ReadAllText)]
        );
    }

    [Test]
    public void Only_the_tests_see_a_librarys_internals(
        [Values(typeof(Datum), typeof(Expander), typeof(Explainer))] Type inside
    ) =>
        inside
            .Assembly.GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Except(["Lisp.Tests"])
            .ShouldBeEmpty();

    [Test]
    public void The_XML_file_documents_every_public_type_and_no_other(
        [Values(typeof(Datum), typeof(Expander), typeof(Explainer))] Type inside
    ) =>
        System
            .Xml.Linq.XDocument.Load(Path.ChangeExtension(inside.Assembly.Location, "xml"))
            .Descendants("member")
            .Select(member => (string)member.Attribute("name")!)
            .Where(name => name.StartsWith("T:", StringComparison.Ordinal))
            .ShouldBe(
                inside.Assembly.GetExportedTypes().Select(type => $"T:{type.FullName!.Replace('+', '.')}"),
                ignoreOrder: true
            );

    private static string LayerOf(string path, List<string> layers) =>
        layers
            .Find(layer => layer.Split('+').Any(part => $"{path}/".StartsWith($"{part}/", StringComparison.Ordinal)))
            .ShouldNotBeNull($"{path} is in no layer");

    private static IEnumerable<string> TypesIn(string path) =>
        CSharpSyntaxTree
            .ParseText(File.ReadAllText(path))
            .GetRoot()
            .DescendantNodes(node => node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax)
            .Select(node =>
                node switch
                {
                    BaseTypeDeclarationSyntax type => type.Identifier.Text,
                    DelegateDeclarationSyntax type => type.Identifier.Text,
                    _ => null,
                }
            )
            .OfType<string>();
}
