namespace Lisp.Backquote;

/// <summary>
/// Writes <see cref="Code"/> out as Lisp, with an expander's constructors: <c>Append(x, Append(y, End))</c> as
/// <c>(append x y)</c>.
/// </summary>
/// <param name="expander">Has the constructors.</param>
/// <param name="seam">Makes the lists.</param>
/// <param name="limits">The limits of its run.</param>
/// <param name="finished">
/// The backquote form, if the code is its finished expansion, which may call only what the Lisp has. A step on the way
/// there may show any function.
/// </param>
internal readonly struct CodeWriter(Expander expander, Seam seam, Limits limits, Datum? finished = null)
{
    private readonly Constructors _constructors = expander.Constructors;

    /// <summary>What stands around a piece that is not derived yet.</summary>
    public (string Open, string Close) Brackets { get; init; } = Annotation.StandardBrackets;

    public Datum Write(Code code) =>
        code switch
        {
            Operand(var form) => form,
            Quote(var value) => seam.List([_constructors.Quote, value]),
            Literal(var value) => value,
            _ when limits.IsStackLow => StackGuard.Continue(Write, code),
            ListOf list when Lacks(ConstructorKinds.List) && !Lacks(ConstructorKinds.Cons) => WriteWithCons(list),
            Call call => Write(call),
            Placed(var built, var part) => seam.Place(Write(built), part, isCode: true),
            Construct container => Write(container),
            _ => Underived(((Form)code).Source),
        };

    /// <summary>
    /// The first argument of a call. A piece that is not derived yet is shown as the standard shows it.
    /// </summary>
    public Datum First(Call call) =>
        call is Append(Form element, _)
            ? Annotation.Around(Brackets.Open, [element.Source], Brackets.Close)
            : Write(call.First);

    private bool Lacks(ConstructorKinds function) => finished is not null && (_constructors.Missing & function) != 0;

    private Datum Require(ConstructorKinds function, Datum name)
    {
        if (!Lacks(function))
            return name;

        string spelled = LispPrinter.Abridge(name, expander.Dialect);
        throw Problems.MissingFunction(spelled, expander.Dialect).At(finished!);
    }

    /// <summary><c>(list a b)</c> as <c>(cons a (cons b '()))</c>.</summary>
    private Datum WriteWithCons(ListOf list)
    {
        var elements = new Stack<Datum>();
        for (Code rest = list; rest is ListOf next; rest = next.Rest)
        {
            if (next.First.MayBeMany)
                Require(ConstructorKinds.List, _constructors.List);
            elements.Push(Write(next.First));
        }

        Datum code = Write(new Quote(LispSymbol.Nil));
        foreach (Datum element in elements)
            code = seam.List([_constructors.Cons, element, code]);
        return code;
    }

    private Datum Write(Call call)
    {
        var buffer = default(Buffer<Datum>);
        Span<Datum> items = buffer;
        items[0] = FunctionOf(call);
        int count = 1;
        while (true)
        {
            // There is always room for a last argument too.
            if (count + 2 > items.Length)
                items = Longer(items);
            items[count++] = First(call);
            if (call.Rest is End)
                return seam.List(items[..count]);
            if (!call.Continues)
                break;
            call = (Call)call.Rest;
        }

        items[count++] = Write(call.Rest);
        return seam.List(items[..count]);
    }

    private static Datum[] Longer(ReadOnlySpan<Datum> items)
    {
        var longer = new Datum[2 * items.Length];
        items.CopyTo(longer);
        return longer;
    }

    private Datum Write(Construct call)
    {
        if (call is { Arguments: [], List: { } list } && _constructors.FromList?.Invoke(call.Model) is { } convert)
            return seam.List([convert, Write(list)]);
        if (Construct.IsOwnConstructor(call.Model))
            return call.Model.WithParts(Array.ConvertAll(call.Arguments, Write));
        Datum name = _constructors.For(call.Model)!;
        if (call.Model is LispVector)
            Require(ConstructorKinds.Vector, name);
        Datum[] arguments = Array.ConvertAll(call.Arguments, Write);
        if (call.List is null)
            return seam.List([name, .. arguments]);

        Datum apply = Require(ConstructorKinds.Apply, _constructors.Apply);
        Datum applied = _constructors.Function is { } function ? seam.List([function, name]) : name;
        return seam.List([apply, applied, .. arguments, Write(call.List)]);
    }

    private Datum Underived(Datum template) =>
        expander.Dialect.Quasiquote.CountsLevels
            ? Datum.List(expander.Dialect.Quasiquote.Names.Backquote, template)
            : new Backquoted(template);

    private Datum FunctionOf(Call call) =>
        call switch
        {
            ListOf => Require(ConstructorKinds.List, _constructors.List),
            ConsOf => Require(ConstructorKinds.Cons, _constructors.Cons),
            ListStar => _constructors.ListStar!,
            Append => Require(ConstructorKinds.Append, _constructors.Append),
            _ => _constructors.Nconc!,
        };
}
