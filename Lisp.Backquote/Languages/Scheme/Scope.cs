using System.Collections.Immutable;

namespace Lisp.Backquote;

/// <summary>What a program has made of a name.</summary>
internal enum Binding
{
    /// <summary>Nothing that can be seen.</summary>
    None,

    /// <summary>An unknown form has it where a definition might have a name.</summary>
    SuspectedVariable,

    /// <summary>An unknown form starts with it, as the definition of a macro would.</summary>
    SuspectedMacro,

    Variable,

    /// <summary>An unknown kind of definition defines it, as a variable or as a macro.</summary>
    VariableOrMacro,

    Macro,
}

/// <summary>The names that the program itself binds around some place.</summary>
/// <param name="bindings">Those of the file.</param>
/// <param name="neighbours">What the other files define. Their macros count as the file's own.</param>
internal sealed class Scope(ImmutableDictionary<string, Binding> bindings, Neighbours neighbours)
{
    public IEnumerable<KeyValuePair<string, Binding>> OwnBindings => bindings;

    public Binding this[string name] => bindings.TryGetValue(name, out Binding own) ? own : neighbours.BindingOf(name);

    /// <summary>The scope at the start of a file.</summary>
    public static Scope Beside(Neighbours neighbours) => new(ImmutableDictionary<string, Binding>.Empty, neighbours);

    /// <summary>Whether a name may be a macro from a library that is not known.</summary>
    public bool MayBeImported(string name) => !Binds(name) && neighbours.MayImport(name);

    public bool Binds(string name) => this[name] >= Binding.Variable;

    /// <summary>A mere suspicion does not hide what is known of a name.</summary>
    public Scope With(IEnumerable<string> names, Binding binding = Binding.Variable) =>
        new(
            bindings.SetItems(
                names
                    .Where(name => binding >= Binding.Variable || this[name] < binding)
                    .Select(name => KeyValuePair.Create(name, binding))
            ),
            neighbours
        );
}
