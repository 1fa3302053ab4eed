namespace Lisp.Teaching;

/// <summary>
/// A body, taken apart into its declarations and its forms (CLHS 3.3). For <c>"Doc." (declare (special x)) (f x)</c>,
/// x is special and the only form is <c>(f x)</c>.
/// </summary>
internal sealed record DeclaredBody(Datum[] Forms)
{
    private Datum[][] Declarations { get; init; } = [];

    public static DeclaredBody Parse(Machine machine, Datum[] body)
    {
        Datum[][] declarations = [];
        int start = 0;
        for (int i = 0; machine.IsCommonLisp && i < body.Length; i++)
        {
            if (body[i] is LispString)
                continue;
            if (body[i] is not Cons(LispSymbol("DECLARE"), var specifiers))
                break;
            IEnumerable<Datum[]> more = machine.Elements("declare", specifiers).Select(Checked);
            declarations = [.. declarations, .. more];
            start = i + 1;
        }

        return new DeclaredBody(start == 0 ? body : body[start..]) { Declarations = declarations };

        Datum[] Checked(Datum specifier) => Specifier(machine, specifier);
    }

    /// <summary>
    /// The parts of one declaration, with <c>(fixnum n)</c> written out as <c>(type fixnum n)</c>. Only
    /// <c>special</c> and <c>type</c> have an effect. The standard's others are advice to a compiler.
    /// </summary>
    public static Datum[] Specifier(Machine machine, Datum specifier)
    {
        if (specifier.AsList() is not [var head, ..] parts)
            throw Machine.Fail(Problems.Malformed($"{machine.Show(specifier)} is no declaration"));
        return Names.WordOf(head) switch
        {
            "special" or "type" or "declaration" => parts,
            "ignore" or "ignorable" or "optimize" or "inline" or "notinline" or "ftype" or "dynamic-extent" => parts,
            _ when head is Cons || StandardNames.Has(NameKind.Type, head) => [Library.Own("type"), .. parts],
            _ => throw Machine.Refuse($"the declaration {machine.Show(head)}"),
        };
    }

    public bool IsSpecial(LispSymbol name) => Declarations.Length > 0 && Specials().Contains(name);

    public Datum? TypeOf(LispSymbol name)
    {
        foreach (Datum[] parts in Declarations)
        {
            if (parts is [LispSymbol("TYPE"), var type, .. var names] && names.Contains(name))
                return type;
        }

        return null;
    }

    /// <summary>For the value that a loop's variable ends with, which need not be of its declared type.</summary>
    public DeclaredBody WithoutTypes() =>
        this with
        {
            Declarations = [.. Declarations.Where(parts => !Names.Is(parts[0], "type"))],
        };

    /// <summary>The scope for the forms, in which a variable that is declared special has its dynamic value.</summary>
    public Bindings Enter(Machine machine, Bindings scope)
    {
        if (machine.IsScheme)
            ReserveInnerDefinitions(scope);
        if (Declarations.Length == 0)
            return scope;
        var inner = new Bindings(scope);
        foreach (Datum name in Specials())
            Variables.ReferToDynamicValue(inner, machine.Names.Symbol(name));
        return inner;
    }

    public Outcome Run(Machine machine, Bindings scope) => machine.Body(Forms, Enter(machine, scope));

    private IEnumerable<Datum> Specials() =>
        Declarations.Where(parts => Names.Is(parts[0], "special")).SelectMany(parts => parts[1..]);

    /// <summary>An inner <c>define</c> hides an outer variable from the start of the body (R6RS 11.3).</summary>
    private void ReserveInnerDefinitions(Bindings scope)
    {
        foreach (Datum form in Forms)
        {
            if (form is not Cons(LispSymbol("define"), Cons(var target, _)))
                return;
            if ((target is Cons header ? header.Car : target) is LispSymbol name)
                Variables.Reserve(scope, name);
        }
    }
}
