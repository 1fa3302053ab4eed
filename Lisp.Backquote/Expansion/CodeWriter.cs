namespace Lisp.Backquote;

/// <summary>Writes <see cref="Code"/> out as Lisp, with an expander's constructors.</summary>
internal readonly struct CodeWriter(Expander expander, Limits limits)
{
    private readonly Constructors _constructors = expander.Constructors;

    public Datum Write(Code code) =>
        code switch
        {
            Operand(var form) => form,
            Quote(var value) => new Cons(_constructors.Quote, new Cons(value, LispSymbol.Nil)),
            Literal(var value) => value,
            _ when limits.IsStackLow => StackGuard.Continue(Write, code),
            Call call => new Cons(FunctionOf(call), Arguments(call)),
            Construct container => Write(container),
            _ => Underived(((Form)code).Source),
        };

    /// <summary>
    /// The first argument of a call. A piece that is not derived yet is shown as the standard shows it.
    /// </summary>
    public Datum First(Call call) =>
        call is Append(Form element, _) ? Annotation.Around("[", [element.Source], "]") : Write(call.First);

    private Cons Arguments(Call call)
    {
        Cons first = new(First(call), LispSymbol.Nil),
            last = first;
        for (; call is { Continues: true, Rest: Call next }; call = next)
            last = (Cons)(last.Cdr = new Cons(First(next), LispSymbol.Nil));
        if (call.Rest is not End)
            last.Cdr = new Cons(Write(call.Rest), LispSymbol.Nil);
        return first;
    }

    private Datum Write(Construct call)
    {
        if (call is { Arguments: [], List: { } list } && _constructors.FromList?.Invoke(call.Model) is { } convert)
            return Datum.List(convert, Write(list));
        Datum name = _constructors.For(call.Model)!;
        Datum[] arguments = Array.ConvertAll(call.Arguments, Write);
        return call.List is null
            ? Datum.List([name, .. arguments])
            : Datum.List([
                _constructors.Apply,
                _constructors.Function is { } function ? Datum.List(function, name) : name,
                .. arguments,
                Write(call.List),
            ]);
    }

    private Datum Underived(Datum template) =>
        expander.Dialect.Quasiquote.CountsLevels
            ? Datum.List(expander.Dialect.Quasiquote.Names.Backquote, template)
            : new Backquoted(template);

    private Datum FunctionOf(Call call) =>
        call switch
        {
            ListOf => _constructors.List,
            ConsOf => _constructors.Cons,
            ListStar => _constructors.ListStar!,
            Append => _constructors.Append,
            _ => _constructors.Nconc!,
        };
}
