using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Lisp.Tests;

/// <summary>All that is public is either shown to users, or hidden from them with <c>EditorBrowsable</c>.</summary>
internal sealed class SurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    private static readonly Type[] Shown =
    [
        .. new[] { typeof(Datum), typeof(Expander), typeof(Explainer) }
            .SelectMany(inside => inside.Assembly.GetExportedTypes())
            .Where(type => !IsHidden(type)),
    ];

    [Test]
    public void The_first_page_of_the_reference_lists_each_type_once()
    {
        string page = File.ReadAllText(Path.Combine(Root, "docs", "site", "api.md"));
        Regex
            .Matches(page, "<xref:([^>]*)>")
            .Select(link => Uri.UnescapeDataString(link.Groups[1].Value))
            .ShouldBe(Shown.Select(type => type.FullName), ignoreOrder: true);
    }

    [Test]
    public void The_manual_names_each_type_and_member()
    {
        string manual = string.Concat(Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(File.ReadAllText));
        HashSet<string> words = [.. Regex.Matches(manual, @"\w+").Select(word => word.Value)];

        // The reference explains the values of an enum, and docs/diagnostics.md has the codes by their numbers.
        IEnumerable<MemberInfo> members = Shown
            .Where(type => !type.IsEnum && !type.IsSubclassOf(typeof(Delegate)) && type != typeof(DiagnosticCodes))
            .SelectMany(type => type.GetMembers(Declared))
            .Where(member => IsNamedByUsers(member) && !IsHidden(member));
        Shown.Concat(members).Select(member => member.Name.Split('`')[0]).Distinct().Except(words).ShouldBeEmpty();
    }

    private static bool IsHidden(MemberInfo member) =>
        member.GetCustomAttribute<EditorBrowsableAttribute>()?.State == EditorBrowsableState.Never;

    private static bool IsNamedByUsers(MemberInfo member) =>
        member switch
        {
            _ when member.IsDefined(typeof(CompilerGeneratedAttribute)) => false,
            { Name: "Deconstruct" or "Dispose" or "GetHashCode" or "Item" } => false,
            MethodInfo method => !method.IsSpecialName && IsVisible(method),
            PropertyInfo property => IsVisible(property.GetMethod!),
            _ => member is FieldInfo { IsPublic: true },
        };

    private static bool IsVisible(MethodInfo method) => method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly;
}
