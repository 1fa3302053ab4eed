namespace Lisp.Teaching;

/// <summary>A variable of a macro's lambda list.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Kind">What it takes.</param>
/// <param name="Section">The lambda list keyword before it, in lower case; or nothing.</param>
/// <param name="Default">The form that gives its value if the caller does not.</param>
internal sealed record Parameter(LispSymbol Name, VariableKind Kind, string Section, Datum? Default)
{
    /// <summary>The parameters of a lambda list and of those inside it.</summary>
    public static IEnumerable<Parameter> AllIn(Datum list) =>
        In(list).SelectMany(entry => entry.Parameter is { } found ? [found] : AllIn(entry.Nested!));

    /// <summary>Each entry of a lambda list: a parameter, or another list.</summary>
    public static IEnumerable<(Parameter? Parameter, Datum? Nested)> In(Datum list)
    {
        for (string section = "", outer = ""; list is Cons(var entry, var rest); list = rest)
        {
            if (entry is LispSymbol { Name: ['&', ..] } keyword)
            {
                (outer, section) = (section, keyword.Name.ToLowerInvariant());
                continue;
            }

            Datum[] parts = section is "&optional" or "&key" or "&aux" ? entry.AsList() ?? [entry] : [entry];
            Datum name =
                section == "&key" && parts is [Cons(_, Cons(var inner, _)), ..] ? inner : parts.FirstOrDefault(entry);
            VariableKind kind = section switch
            {
                "&rest" or "&body" => VariableKind.Rest,
                "&aux" or "&whole" or "&environment" => VariableKind.Local,
                _ => VariableKind.Argument,
            };
            yield return name is LispSymbol { IsNil: false } symbol
                ? (new(symbol, kind, section, parts.ElementAtOrDefault(1)), null)
                : (null, name);
            if (parts is [_, _, LispSymbol supplied])
                yield return (new(supplied, VariableKind.Local, "&aux", null), null);
            section = section is "&whole" or "&environment" ? outer : section;
        }

        if (list is LispSymbol { IsNil: false } last)
            yield return (new(last, VariableKind.Rest, "&rest", null), null);
    }
}
