using System.Collections.Immutable;

namespace Lisp.Backquote;

/// <summary>The functions and macros that <c>flet</c>, <c>macrolet</c> and their kin define around a place.</summary>
internal sealed class LocalOperators
{
    public static readonly LocalOperators None = new(ImmutableDictionary<string, Definition>.Empty);

    private readonly ImmutableDictionary<string, Definition> _definitions;

    private LocalOperators(ImmutableDictionary<string, Definition> definitions) => _definitions = definitions;

    public Definition? Find(string name) => _definitions.GetValueOrDefault(name);

    /// <summary>The name of one of these that an expansion might call as if it were the standard function.</summary>
    public string? FindConstructor(Dialect dialect)
    {
        if (_definitions.IsEmpty)
            return null;
        Constructors calls = dialect.Constructors;
        Datum?[] used =
        [
            calls.List,
            calls.Cons,
            calls.Append,
            calls.Vector,
            calls.FromList?.Invoke(new LispVector([])),
        ];
        return used.OfType<LispSymbol>().Select(symbol => symbol.Name).FirstOrDefault(_definitions.ContainsKey);
    }

    /// <summary>These, and the one that a part of a form names.</summary>
    public LocalOperators With(FormPart named, Marks marks)
    {
        if (named.Form is not LispSymbol { IsKeyword: false } name)
            return this;
        Datum form = named.Piece.Holder;
        var definition =
            named.Role == Role.Macro
                ? new Definition(DefinitionKind.Macro, name.Name) { Routine = Routine.Of(form, form, marks) }
                : new Definition(DefinitionKind.Function, name.Name);
        return new LocalOperators(_definitions.SetItem(name.Name, definition));
    }
}
