using System.Collections.Immutable;

namespace Lisp.Backquote;

/// <summary>The names that the program itself binds around some place, and which of them are macros.</summary>
internal sealed class Scope(ImmutableDictionary<string, bool> isMacro)
{
    public static readonly Scope Empty = new(ImmutableDictionary<string, bool>.Empty);

    public bool Binds(string name) => isMacro.ContainsKey(name);

    public bool IsMacro(string name) => isMacro.GetValueOrDefault(name);

    public Scope With(IEnumerable<string> names, bool asMacros = false) =>
        new(isMacro.SetItems(names.Select(name => KeyValuePair.Create(name, asMacros))));

    /// <summary>
    /// Adds what the definitions among a body's forms define. They hold for the whole body, whatever their order.
    /// </summary>
    public Scope WithDefinitionsOf(IEnumerable<Datum> body, bool patternsHaveOperators)
    {
        Scope scope = this;
        HashSet<Datum>? seen = null;
        var forms = new Queue<Datum>(body.OfType<Cons>());
        while (forms.TryDequeue(out Datum? form))
        {
            if (form is not Cons(LispSymbol head, Cons(var target, _) operands))
                continue;

            FormKind kind = SchemeForms.KindOf(head.Name, target);
            // What a module of this file defines, the rest of the file may import.
            if (
                head.Name
                    is "begin"
                        or "begin-for-syntax"
                        or "cond-expand"
                        or "module"
                        or "module*"
                        or "library"
                        or "define-library"
                && (seen ??= new(ReferenceEqualityComparer.Instance)).Add(form)
            )
            {
                foreach (Datum inner in operands.AsList() ?? [])
                    forms.Enqueue(
                        head.Name == "cond-expand" && inner is Cons clause
                            ? new Cons(LispSymbol.Intern("begin"), clause.Cdr)
                            : inner
                    );
            }
            else if (
                kind is FormKind.Record or FormKind.PatternDefinition or FormKind.Fields
                || head.Name is "define-values" or "define-syntaxes"
            )
            {
                Datum names =
                    kind == FormKind.Fields
                        ? Datum.List((operands.AsList() ?? []).Select(field => (field as Cons)?.Car ?? field))
                    : kind == FormKind.Record && !patternsHaveOperators ? operands
                    : target;
                scope = scope.With(
                    SchemeForms.NamesIn(names, kind == FormKind.PatternDefinition && patternsHaveOperators),
                    SchemeForms.DefinesMacros(head.Name)
                );
            }
            else if (
                kind == FormKind.Definition
                || (
                    head.Name.StartsWith("def", StringComparison.Ordinal)
                    && (kind != FormKind.Unknown || scope.IsMacro(head.Name))
                )
            )
            {
                scope = scope.With(NameOf(target), SchemeForms.DefinesMacros(head.Name));
            }
            else if (scope.IsMacro(head.Name) && target is LispSymbol maybeDefined && !scope.Binds(maybeDefined.Name))
            {
                scope = scope.With([maybeDefined.Name]);
            }
        }

        return scope;
    }

    // name, (name parameters), or ((name parameters) parameters).
    private static string[] NameOf(Datum header)
    {
        for (int depth = 0; depth < 100 && header is Cons cell; depth++)
            header = cell.Car;
        return header is LispSymbol name ? [name.Name] : [];
    }
}
