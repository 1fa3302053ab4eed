namespace Lisp.Backquote;

/// <summary>
/// For each name, some top-level forms that have it as an operator. Nobody knows which names are macros until all files
/// are read, so this is kept for all but the standard ones.
/// </summary>
internal sealed class CallIndex(OperatorTable table)
{
    // A sample of a macro's calls shows how it is used, and keeps time and memory linear.
    private const int MostInOneFile = 8;
    private const int MostInProject = 40;

    private readonly Dictionary<string, List<FormText>> _callers = new(table.Names);

    /// <summary>Notes the operators in a form without shared parts, also those in its templates.</summary>
    public void Add(Datum form, Lazy<FormText> text)
    {
        var pending = new Stack<Datum>([form]);
        while (pending.TryPop(out Datum? part))
        {
            if (part is Cons(LispSymbol { IsKeyword: false } head, _) && !table.Standard.IsOperator(head.Name))
                Add(head.Name, text);
            for (; part is Cons cell; part = cell.Cdr)
            {
                if (cell.Car is not LispSymbol)
                    pending.Push(cell.Car);
            }

            if (part is Backquoted or Comma)
                pending.Push(part.Parts[0]);
        }
    }

    /// <summary>Takes in the calls of a file.</summary>
    public void Merge(CallIndex file)
    {
        foreach ((string name, List<FormText> forms) in file._callers)
        {
            if (!_callers.TryAdd(name, forms))
                _callers[name].AddRange(forms);
        }
    }

    /// <summary>
    /// The first forms that may call a name, in an order that does not depend on how the files came in.
    /// </summary>
    public IEnumerable<FormText> CallersOf(string name) =>
        (_callers.GetValueOrDefault(name) ?? [])
            .OrderBy(form => form.Options.SourceName, StringComparer.Ordinal)
            .ThenBy(form => form.Options.Start.Offset)
            .Take(MostInProject);

    private void Add(string name, Lazy<FormText> text)
    {
        if (!_callers.TryGetValue(name, out List<FormText>? forms))
        {
            _callers[name] = [text.Value];
            return;
        }

        bool isNoted = text.IsValueCreated && ReferenceEquals(forms[^1], text.Value);
        if (!isNoted && forms.Count < MostInOneFile)
            forms.Add(text.Value);
    }
}
