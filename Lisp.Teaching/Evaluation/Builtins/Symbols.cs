namespace Lisp.Teaching;

/// <summary>Symbols, their packages, and what they name.</summary>
internal static class Symbols
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("symbol-name|symbol->string", 1, 1, call =>
            call.Machine.IsScheme ? call.Symbol(0).Name : NameOf(call)
        );
        table.Function("make-symbol|", 1, 1, call => LispSymbol.Uninterned(call.String(0)));

        // (named "vector" x) is how the prelude asks for a symbol by its name, in any package and letter case.
        table.Function("named|", 2, 2, call => call.Truth(Names.Is(call[1], call.String(0))));
        table.Function("gensym", 0, 1, Gensym);
        table.Function("intern-name|string->symbol", 1, 1, InternWithoutPackages);
        table.Function("intern|", 1, 2, call =>
            call.Machine.Packages.Look(PackageOf(call, 1), call.String(0), makes: true)
        );
        table.Function("find-symbol|", 1, 2, call =>
            call.Machine.Packages.Look(PackageOf(call, 1), call.String(0), makes: false)
        );
        table.Function("find-package|", 1, 1, call => Wrap(FindPackage(call, 0)));
        table.Function("symbol-package|", 1, 1, call => Wrap(call.Machine.Packages.HomeOf(call.Symbol(0))));
        table.Function("define-package|", 1, most: null, call =>
            Wrap(call.Machine.Packages.Define([.. call.All.Select((_, index) => call.Text(index))]))
        );
        table.Function("enter-package|", 1, 1, EnterPackage);

        table.Function("boundp|", 1, 1, IsBound);
        table.Function("symbol-value|", 1, 1, ValueOf);
        table.Setter("symbol-value|", 1, 1, call =>
            call.Machine.Variables.Assign(call.Machine.Names.Symbol(call[1]), call[0], call.Machine.Globals)
        );
        table.Function("constant-variable-p|", 1, 1, call =>
            call.Truth(call.Machine.Variables.IsConstant(call.Symbol(0)))
        );
        table.Function("standard-operator-p|", 1, 1, call => call.Truth(StandardNames.IsOperator(call[0])));
        table.Function("fboundp|", 1, 1, IsFunctionBound);
        table.Function("symbol-function fdefinition|", 1, 1, FunctionOf);
        table.Setter("symbol-function fdefinition|", 1, 1, SetFunction);
        table.Function("symbol-plist|", 1, 1, call =>
            call.Machine.Names.Properties.GetValueOrDefault(call.Symbol(0), LispSymbol.Nil)
        );
        table.Setter("symbol-plist|", 1, 1, call => call.Machine.Names.Properties[call.Symbol(1)] = call[0]);
    }

    /// <summary>The global operator of a name, or null if a real Lisp has none either.</summary>
    public static Datum? FindFunction(Machine machine, LispSymbol name)
    {
        Datum? meaning = machine.Names.FindOperator(name, machine.Globals);
        bool mayBeMissing =
            machine.IsCommonLisp && name is { IsInterned: true, Package: null }
                ? StandardNames.IsOperator(name)
                : !name.IsKeyword && StandardNames.MayBeDefined(machine, name);
        return meaning is null && mayBeMissing ? throw Machine.Refuse(machine.Show(name)) : meaning;
    }

    private static string NameOf(Call call) =>
        call[0] is LispSymbol ? call.Text(0) : throw call.Wrong("a symbol", call[0]);

    private static Datum Gensym(Call call)
    {
        Machine machine = call.Machine;
        string prefix = machine.Dialect.Intern("g").Name;
        if (machine.IsCommonLisp && call[0] is LispInteger(var suffix) && suffix >= 0)
            return LispSymbol.Uninterned($"{prefix}{suffix}");
        if (machine.IsEmacs && call[0] is LispSymbol)
            prefix = call[0].IsNil ? prefix : call.Text(0);
        else if (call.Count > 0)
            prefix = call.String(0);

        Datum count = StandardVariables.GensymCount(machine);
        if (count is not LispInteger(var number) || number < 0)
            throw call.Wrong("a counter that is a natural number", count);
        machine.Globals.Define(StandardVariables.GensymCounter(machine), number + 1);
        return LispSymbol.Uninterned($"{prefix}{number}");
    }

    private static Datum InternWithoutPackages(Call call)
    {
        string name = call.String(0);
        SymbolTable symbols = call.Machine.Reading.Options.Symbols;
        return name switch
        {
            "nil" when call.Machine.IsEmacs => LispSymbol.Nil,
            [':', _, ..] when call.Machine.IsEmacs => symbols.Intern(name.AsSpan(1), Package.Keyword.Name),
            _ => symbols.Intern(name),
        };
    }

    private static Datum Wrap(Package? package) => package is null ? LispSymbol.Nil : new HostObject(package);

    private static Package? FindPackage(Call call, int index)
    {
        if (call[index] is HostObject(Package package))
            return package;
        string name = call.Text(index);
        return name.StartsWith("SB-", StringComparison.Ordinal)
            ? throw Machine.Refuse($"the package {name}")
            : call.Machine.Packages.Find(name);
    }

    private static Package PackageOf(Call call, int index) =>
        index >= call.Count
            ? call.Machine.Packages.Current
            : FindPackage(call, index) ?? throw Machine.Refuse($"the package {call.Text(index)}");

    private static Datum EnterPackage(Call call)
    {
        Package package = PackageOf(call, 0);
        call.Machine.Packages.Enter(package);
        return Wrap(package);
    }

    private static Datum IsBound(Call call)
    {
        Machine machine = call.Machine;
        LispSymbol name = call.Symbol(0);
        if (machine.IsCommonLisp && StandardNames.IsVariable(name))
            return call.Truth(true);
        Datum? value = machine.Variables.Find(name, machine.Globals);
        if (value is null && machine.IsEmacs && StandardNames.MayBeDefined(machine, name))
            throw Machine.Refuse($"a way to tell whether Emacs has the variable {machine.Show(name)}");
        return call.Truth(value is not (null or HostObject(SymbolMacro)));
    }

    private static Datum ValueOf(Call call)
    {
        Datum value = call.Machine.Variables.ValueOf(call.Symbol(0), call.Machine.Globals);
        return value is HostObject(SymbolMacro)
            ? throw call.Machine.Names.Undefined(call.Symbol(0), isFunction: false)
            : value;
    }

    private static Datum IsFunctionBound(Call call)
    {
        Machine machine = call.Machine;
        if (call[0].IsNil || call[0] == machine.Dialect.True)
            return call.Truth(false);
        if (machine.IsCommonLisp && StandardNames.IsOperator(call[0]))
            return call.Truth(true);
        LispSymbol name = machine.Names.FunctionName(call[0]);
        bool isProgramsSetter =
            call[0].AsList() is [_, LispSymbol place] && !StandardNames.MayBeDefined(machine, place);
        Datum? meaning = isProgramsSetter ? machine.Names.Functions[name] : FindFunction(machine, name);
        return call.Truth(meaning is not null);
    }

    private static Datum FunctionOf(Call call)
    {
        Machine machine = call.Machine;
        LispSymbol name = machine.Names.FunctionName(call[0]);
        return machine.IsEmacs
            ? FindFunction(machine, name) ?? LispSymbol.Nil
            : machine.Names.OperatorNamed(name, machine.Globals);
    }

    private static void SetFunction(Call call)
    {
        if (call[0] is not HostObject(Operator { IsFunction: true }))
            throw Machine.Refuse($"a way to make {call.Machine.Show(call[0])} a symbol's function");
        call.Machine.Names.Functions.Define(Definitions.RedefinableName(call.Machine, call[1]), call[0]);
    }
}
