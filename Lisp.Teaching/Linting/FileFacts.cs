namespace Lisp.Teaching;

/// <summary>What a whole file tells about its dialect's marks and about its own names.</summary>
internal sealed class FileFacts(Dialect dialect)
{
    private readonly HashSet<Datum> _functions = [],
        _macros = [],
        _globals = [];

    public Dialect Dialect => dialect;

    public Expander Expander { get; } = new(dialect);

    public KnownOperators Operators => field ??= KnownOperators.Of(dialect);

    /// <summary>Notes what a top-level form defines.</summary>
    public void Note(Datum form)
    {
        if (
            form is not Cons(LispSymbol head, Cons(var name, var rest))
            || !head.Name.Contains("def", StringComparison.OrdinalIgnoreCase)
        )
            return;
        switch (head.Name.ToLowerInvariant())
        {
            case "defun" or "defsubst" or "cl-defun" or "defgeneric" or "defmethod":
                _functions.Add(name);
                break;
            case "define" or "define-public" when name is Cons || rest is Cons(Cons(LispSymbol("lambda"), _), _):
                _functions.Add((name as Cons)?.Car ?? name);
                break;
            case "defmacro" or "cl-defmacro" or "define-macro" or "define-syntax":
                _macros.Add((name as Cons)?.Car ?? name);
                break;
            case "defvar" or "defparameter" or "defconstant" or "defconst" or "defcustom" or "defvar-local" or "define":
                _globals.Add(name);
                break;
        }
    }

    public bool IsFunction(LispSymbol name) =>
        _functions.Contains(name) || (Operators.IsFunction(name.Name) && !_macros.Contains(name));

    /// <summary>
    /// Whether a variable is global, so that to bind it or to use it in an expansion is what is meant.
    /// </summary>
    public bool IsSpecial(LispSymbol name) => name.Name is ['*', .., '*'] or ['+', .., '+'] || _globals.Contains(name);

    /// <summary>The operand of a comma, or null for anything else.</summary>
    public Datum? OperandOf(Datum form) =>
        form switch
        {
            Comma comma => comma.Operand,
            Cons(var head, Cons(var operand, { IsNil: true }))
                when dialect.Quasiquote.MarkOf(head) >= BackquoteMark.Comma => operand,
            _ => null,
        };

    public bool Splices(Datum form) =>
        form is Comma { Splices: true }
        || (form is Cons list && dialect.Quasiquote.MarkOf(list.Car) == BackquoteMark.CommaAt);

    /// <summary>A list's elements. A comma after a dot counts as a last splice.</summary>
    public Datum[] ElementsOf(Datum list, out Datum tail)
    {
        var elements = new List<Datum>();
        for (tail = list; tail is Cons cell && (tail == list || OperandOf(tail) is null); tail = cell.Cdr)
            elements.Add(cell.Car);
        if (tail != list && OperandOf(tail) is { } operand)
        {
            elements.Add(new Comma(operand, BackquoteMark.CommaAt));
            tail = LispSymbol.Nil;
        }

        return [.. elements];
    }

    public Datum[] ElementsOf(Datum list) => ElementsOf(list, out _);
}
