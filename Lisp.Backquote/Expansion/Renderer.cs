namespace Lisp.Backquote;

/// <summary>Writes <see cref="Code"/> as Lisp, with a dialect's constructors.</summary>
/// <param name="expansion">The expansion that the code belongs to.</param>
/// <param name="focus">A piece to wrap in <see cref="Annotation.Focus"/>.</param>
internal readonly struct Renderer(Expansion expansion, Code? focus = null)
{
    private readonly Constructors _constructors = expansion.Constructors;

    public Datum Render(Code code)
    {
        Datum form = code.Op switch
        {
            Op.Form or Op.Literal => code.Datum,
            Op.Quote => new Cons(_constructors.Quote, new Cons(code.Datum, Symbol.Nil)),
            Op.Pending => expansion.Rules.CountsLevels ? Datum.List(Known.Quasiquote, code.Datum) : new Backquoted(code.Datum),
            Op.Bracket => Annotation.Bracket(code.Datum),
            _ when expansion.IsStackLow() => StackGuard.Continue(RenderCall, code),
            _ => RenderCall(code),
        };
        return code == focus ? Annotation.Focus(form) : form;
    }

    private Datum RenderCall(Code code) => code.Op switch
    {
        Op.List => Call(_constructors.List, code),
        Op.Append => Call(_constructors.Append, code),
        Op.Nconc => Call(_constructors.Nconc!, code),
        Op.Build => Call(_constructors.For(code.Datum)!, code),
        Op.Apply => new Cons(_constructors.Apply, Call(AsFunction(_constructors.For(code.Datum)!), code)),
        _ when code.First is { Next.Next: null, IsManyForms: false } => Call(_constructors.Cons, code),
        _ when _constructors.ListStar is { } listStar => Call(listStar, code),
        _ => NestedConses(code),
    };

    private Datum AsFunction(Datum name) => _constructors.Function is { } function ? Datum.List(function, name) : name;

    private Cons Call(Datum function, Code code)
    {
        Cons call = new(function), last = call;
        for (Code? argument = code.First; argument is not null; argument = argument.Next)
            last = (Cons)(last.Cdr = new Cons(Render(argument)));
        last.Cdr = Symbol.Nil;
        return call;
    }

    // Without list*: (cons a (cons b c)).
    private Datum NestedConses(Code code)
    {
        Datum[] forms = Call(_constructors.List, code).Cdr.AsList()!;
        if (forms.Length > Code.MaxChain || forms.Any(Code.Splices))
            return Datum.List(_constructors.Append, new Cons(_constructors.List, Datum.List(forms.AsSpan(..^1))), forms[^1]);

        Datum nested = forms[^1];
        for (int i = forms.Length - 2; i >= 0; i--)
            nested = Datum.List(_constructors.Cons, forms[i], nested);
        return nested;
    }
}
