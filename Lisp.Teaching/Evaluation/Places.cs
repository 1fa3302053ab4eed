using System.Runtime.CompilerServices;

namespace Lisp.Teaching;

/// <summary>Knows where in the program's text the evaluator is, so that an error can point there.</summary>
internal sealed class Places
{
    private readonly ConditionalWeakTable<Datum, SyntaxNode> _nodes = [];

    /// <summary>The text of the innermost form that is being evaluated and has one.</summary>
    public SyntaxNode? Current { get; set; }

    /// <summary>Notes the places of a form's lists and templates.</summary>
    public void Add(SyntaxNode form)
    {
        foreach (SyntaxNode part in form.DescendantsAndSelf())
        {
            if (part.Datum is Cons or Backquoted)
                _nodes.TryAdd(part.Datum, part);
        }
    }

    /// <summary>Gives the code that was made for a form that form's place.</summary>
    public void Copy(Datum form, Datum code)
    {
        if (_nodes.TryGetValue(form, out SyntaxNode? node))
            _nodes.TryAdd(code, node);
    }

    public void Enter(Datum form)
    {
        if (_nodes.TryGetValue(form, out SyntaxNode? node))
            Current = node;
    }

    /// <summary>An error that points to the current place, unless it has a place already.</summary>
    public Exception Placed(Exception exception) =>
        exception is LispException { Diagnostic: { Span: null } error } && Current is not null
            ? new LispException(Current.PlaceAtSubject(error), exception.InnerException)
            : exception;
}
