using System.Text;
using Lisp.Backquote;
using Lisp.Reader;
using static HostLisp.Library;

namespace HostLisp;

/// <summary>
/// The adapter, which tells LispKit how this Lisp's objects are made and what they are. One that only
/// <paramref name="surveys"/> code keeps each <c>#.</c>, and invents what packages lack.
/// </summary>
internal sealed class Syntax(bool surveys = false)
    : LispHost<object>(new() { AllowPackagePrefixedForms = true, ReadEval = surveys ? ReadTimeEval.Keep : null })
{
    public static readonly Symbol Features = Symbol.Variable(
        "*FEATURES*",
        Lists.Of([Package.Keywords.Intern("COMMON-LISP"), Package.Keywords.Intern("ANSI-CL")])
    );
    public static readonly Symbol Table = Symbol.Variable("*READTABLE*", Readtable.CommonLisp.Copy());
    public static readonly Symbol Suppress = Symbol.Variable("*READ-SUPPRESS*", Symbol.Nil);
    private static readonly Symbol Base = Symbol.Variable("*READ-BASE*", 10L);
    private static readonly Symbol MayEvaluate = Symbol.Variable("*READ-EVAL*", Symbol.True);
    private static readonly Symbol Quasiquote = new("QUASIQUOTE", null);

    protected override object Nil => Symbol.Nil;

    protected override bool KeepsBackquoteDepth => true;

    protected override ReaderVariables Variables =>
        new()
        {
            Readtable = (Readtable)Table.Value!,
            Package = Current,
            ReadBase = (int)(long)Base.Value!,
            Suppress = Suppress.Value.IsTrue(),
        };

    /// <summary>A backquote reads as a call of a macro, whose expander is LispKit's.</summary>
    public void InstallBackquote()
    {
        HostExpander<object> backquote = Expander.CommonLisp.For(this);
        Quasiquote.Operator = new Macro(form => backquote.Expand(form));
    }

    protected override object List(ReadOnlySpan<object> items, object tail) => Lists.Of(items, tail);

    protected override object FromInteger(long value) => value;

    protected override object FromString(string value) => value;

    protected override object Intern(SymbolName name)
    {
        Package package =
            surveys && name.Package is { } prefix
                ? Package.Find(prefix) ?? new Package([prefix], [])
                : PackageOf(name.Package);
        return name.Package is null || name.IsInternal || package == Package.Keywords || surveys
            ? package.Intern(name.Name)
            : package.FindExternal(name.Name) ?? throw new LispError($"{package.Name} does not export {name.Name}");
    }

    protected override object FromDatum(Datum datum) =>
        datum switch
        {
            LispCharacter(var character) => character,
            LispSymbol(var uninterned) => new Symbol(uninterned, null),
            LispVector vector => vector.Items.Select(Unwrap).ToArray(),
            Backquoted form => Lists.Of([Quasiquote, Unwrap(form.Template)]),
            _ => datum,
        };

    protected override Datum? View(object value) =>
        value switch
        {
            Pair { Cdr: Pair { Car: var template } } form when form.Car == Quasiquote => new Backquoted(Wrap(template)),
            Pair pair => new Cons(Wrap(pair.Car), Wrap(pair.Cdr)),
            Symbol { Package: null } symbol => LispSymbol.Uninterned(symbol.Name),
            Symbol symbol when symbol.Package != Package.Keywords && Current.FindSymbol(symbol.Name) == symbol => Named(
                symbol.Name
            ),
            Symbol { Package: { } home } symbol => Named(
                symbol.Name,
                home.Name,
                isInternal: home.FindExternal(symbol.Name) is null
            ),
            object[] vector => new LispVector(vector.Select(Wrap)),
            long or string or Rune => Dialect.CommonLisp.ToDatum(value),
            _ => value as Datum,
        };

    protected override void SetPart(object container, int index, object part) =>
        _ = container switch
        {
            Pair pair => index == 0 ? pair.Car = part : pair.Cdr = part,
            _ => ((object[])container)[index] = part,
        };

    protected override bool? HasFeature(object name) => Features.Value!.Items().Contains(name);

    protected override object ReadFeature(Func<object> read) => CurrentPackage.Binding(Package.Keywords, read);

    protected override object Evaluate(object form) =>
        MayEvaluate.Value.IsTrue() ? Evaluator.Eval(form, null) : base.Evaluate(form);

    protected override ICharacterSource OpenString(string text, int start, int limit) =>
        new StringInput(text, start, limit);

    protected override bool SelfEvaluates(object opaque) => true;
}
