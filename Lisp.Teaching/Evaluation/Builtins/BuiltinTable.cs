namespace Lisp.Teaching;

/// <summary>The operators that are written in C#, by their names in lower case.</summary>
internal sealed class BuiltinTable
{
    public const int Any = int.MaxValue;

    private static readonly Lazy<BuiltinTable> Lisp = new(() => new(isCommonLisp: true)),
        Scheme = new(() => new(isCommonLisp: false));

    private readonly Dictionary<string, Datum> _operators = [];
    private readonly bool _isCommonLisp;

    private BuiltinTable(bool isCommonLisp)
    {
        _isCommonLisp = isCommonLisp;
        ControlForms.AddTo(this);
        BindingForms.AddTo(this);
        Definitions.AddTo(this);
        Exits.AddTo(this);
        Iteration.AddTo(this);
        Arithmetic.AddTo(this);
        Lists.AddTo(this);
        Containers.AddTo(this);
        Symbols.AddTo(this);
        Types.AddTo(this);
        Printing.AddTo(this);
        ReaderFunctions.AddTo(this);
    }

    public static BuiltinTable For(Machine machine) => (machine.IsCommonLisp ? Lisp : Scheme).Value;

    public Datum? Find(string name) => _operators.GetValueOrDefault(name);

    /// <summary>Adds a special form. Common Lisp's names for it stand before a bar, and Scheme's after it.</summary>
    public void Form(string names, FormRule run)
    {
        foreach (string name in Own(names))
            _operators[name] = new HostObject(new SpecialForm(name, run));
    }

    public void Function(string names, int least, int most, Func<Call, Datum> run, bool isPure = false)
    {
        foreach (string name in Own(names))
            Add(name, new Primitive(name, least, most, run) { IsPure = isPure });
    }

    /// <summary>Adds the functions that <c>setf</c> calls, with the new value first.</summary>
    public void Setter(string names, int least, int most, Func<Call, Datum> run)
    {
        foreach (string name in Own(names))
            Add($"(setf {name})", new Primitive(name, least + 1, most + 1, run));
    }

    private void Add(string name, Operator meaning) => _operators[name] = new HostObject(meaning);

    private string[] Own(string names) =>
        names.Split('|')[_isCommonLisp ? 0 : ^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
