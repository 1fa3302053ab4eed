using System.Text;

namespace Lisp.Teaching;

/// <summary>Symbols and what they name; strings and characters.</summary>
internal static class Symbols
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("symbol-name|symbol->string", 1, 1, x => x.Symbol(0).Name);
        table.Function("make-symbol|", 1, 1, x => LispSymbol.Uninterned(x.Text(0)));
        table.Function("intern find-symbol|string->symbol", 1, 2, Intern);
        table.Function("find-package|", 1, 1, x => new HostObject($"package {x.Text(0).ToUpperInvariant()}"));
        table.Function("gensym", 0, 1, x =>
            LispSymbol.Uninterned(
                $"{(x[0] as LispString)?.Value ?? x.Machine.Dialect.Intern("g").Name}{++x.Machine.Gensyms}"
            )
        );
        table.Function("symbol-package|", 1, 1, x =>
            x.Symbol(0) is { IsInterned: true } symbol
                ? new HostObject($"package {symbol.Package ?? "COMMON-LISP-USER"}")
                : LispSymbol.Nil
        );
        table.Function("boundp|", 1, 1, x =>
            x.Truth(x.Machine.Names.FindValue(x.Symbol(0), x.Machine.Globals) is not null)
        );
        table.Function("symbol-value|", 1, 1, x => x.Machine.Evaluate(x.Symbol(0), x.Machine.Globals));
        table.Setter("symbol-value|", 1, 1, x => Define(x.Machine.Globals, x.Machine.Names.Variable(x[1]), x[0]));
        table.Function("fboundp|", 1, 1, x =>
            x.Truth(x.Machine.Names.FindOperator(FunctionName(x, 0), x.Machine.Globals) is not null)
        );
        table.Function("symbol-function fdefinition|", 1, 1, x =>
            x.Machine.Names.OperatorNamed(FunctionName(x, 0), x.Machine.Globals)
        );
        table.Setter("symbol-function fdefinition|", 1, 1, x =>
            Define(x.Machine.Names.Functions, FunctionName(x, 1), x[0])
        );
        table.Function("macro-function|", 1, 2, MacroFunction);
        table.Function("symbol-plist|", 1, 1, x =>
            x.Machine.Names.Properties.GetValueOrDefault(x.Symbol(0), LispSymbol.Nil)
        );
        table.Setter("symbol-plist|", 1, 1, x => x.Machine.Names.Properties[x.Symbol(1)] = x[0]);

        table.Function("string|", 1, 1, x => x[0] as LispString ?? x.String(x.Text(0)));
        table.Function("|string-append", 0, BuiltinTable.Any, x =>
            x.String(string.Concat(x.All.Select((_, i) => x.Text(i))))
        );
        table.Function("string-upcase", 1, 1, x => x.String(x.Text(0).ToUpperInvariant()));
        table.Function("string-downcase", 1, 1, x => x.String(x.Text(0).ToLowerInvariant()));
        table.Function("string-capitalize|", 1, 1, x => x.String(Capitalize(x.Text(0))));
        table.Function("char-code|char->integer", 1, 1, x => x.Character(0).Value.Value);
        table.Function("code-char|integer->char", 1, 1, x =>
            Rune.TryCreate(x.Index(0, 0x110000), out Rune character) ? LispCharacter.Of(character) : LispSymbol.Nil
        );
        table.Function("char-upcase", 1, 1, x => LispCharacter.Of(Rune.ToUpperInvariant(x.Character(0).Value)));
        table.Function("char-downcase", 1, 1, x => LispCharacter.Of(Rune.ToLowerInvariant(x.Character(0).Value)));
        table.Function("alpha-char-p|char-alphabetic?", 1, 1, x => x.Truth(Rune.IsLetter(x.Character(0).Value)));
    }

    public static string Capitalize(string text) =>
        string.Concat(
            text.Select(
                (c, i) =>
                    i > 0 && char.IsLetterOrDigit(text[i - 1]) ? char.ToLowerInvariant(c) : char.ToUpperInvariant(c)
            )
        );

    private static LispSymbol FunctionName(Call x, int index) => x.Machine.Names.FunctionName(x[index]);

    private static Datum Define(Bindings scope, LispSymbol name, Datum value)
    {
        scope.Define(name, value);
        return value;
    }

    /// <summary>The only packages are that of keywords and the one for all else.</summary>
    private static Datum Intern(Call x)
    {
        string name = x.Need<LispString>(0, "a string").Value,
            package = (x[1] as HostObject)?.Value as string ?? x.Text(1);
        SymbolTable symbols = x.Machine.Reading.Options.Symbols;
        return package.EndsWith("KEYWORD", StringComparison.OrdinalIgnoreCase) ? symbols.Intern(name, "KEYWORD")
            : x.Machine.Dialect.Readtable.ConvertCase(name) == name && Names.Is(x.Machine.Dialect.Intern(name), "nil")
                ? x.Machine.Dialect.Intern(name)
            : symbols.Intern(name);
    }

    private static Datum MacroFunction(Call x) =>
        x.Machine.MacroOf(Datum.List(x.Symbol(0)), x.Machine.Globals) is { } macro
            ? new HostObject(
                new Primitive(macro.Name, 2, 2, call =>
                    x.Machine.Expand(macro, call.Need<Cons>(0, "a form"), x.Machine.Globals)
                )
            )
            : LispSymbol.Nil;
}
