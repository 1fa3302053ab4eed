namespace Lisp.Teaching;

/// <summary>
/// The operators that are written in C#, by their names in lower case. Each is added under a list of names: with
/// <c>"consp|pair?"</c> it is <c>consp</c> in Common Lisp and Emacs Lisp, and <c>pair?</c> in Scheme. Without a bar,
/// the names hold for all. A program sees only those that operators.txt lists for its dialect.
/// </summary>
internal sealed class BuiltinTable
{
    private static readonly Lazy<BuiltinTable> Lisp = new(() => new(isScheme: false));
    private static readonly Lazy<BuiltinTable> Scheme = new(() => new(isScheme: true));

    private readonly Dictionary<string, Datum> _operators = [];
    private readonly bool _isScheme;

    private BuiltinTable(bool isScheme)
    {
        _isScheme = isScheme;
        ControlForms.AddTo(this);
        BindingForms.AddTo(this);
        Definitions.AddTo(this);
        MacroFunctions.AddTo(this);
        Exits.AddTo(this);
        Errors.AddTo(this);
        Iteration.AddTo(this);
        Arithmetic.AddTo(this);
        Lists.AddTo(this);
        Sequences.AddTo(this);
        Containers.AddTo(this);
        Symbols.AddTo(this);
        Strings.AddTo(this);
        Types.AddTo(this);
        Equality.AddTo(this);
        Printing.AddTo(this);
        ReaderFunctions.AddTo(this);
        ReadtableFunctions.AddTo(this);
    }

    public static BuiltinTable For(Machine machine) => (machine.IsScheme ? Scheme : Lisp).Value;

    public Datum? Find(string name) => _operators.GetValueOrDefault(name);

    public void Form(string names, FormRule run)
    {
        foreach (string name in Own(names))
            Add(name, new SpecialForm(name, run));
    }

    /// <summary>Adds a function. Without a <paramref name="most"/>, it takes any number of arguments.</summary>
    public void Function(string names, int least, int? most, Func<Call, Datum> run, bool isPure = false)
    {
        foreach (string name in Own(names))
            Add(name, new Primitive(name, least, most, run) { IsPure = isPure });
    }

    /// <summary>Adds the functions that <c>setf</c> calls. Their first argument, not counted, is the value.</summary>
    public void Setter(string names, int least, int? most, Action<Call> store)
    {
        foreach (string name in Own(names))
            Add($"(setf {name})", new Primitive(name, least + 1, most + 1, StoreAndReturn));

        Datum StoreAndReturn(Call call)
        {
            store(call);
            return call[0];
        }
    }

    /// <summary>Adds a procedure that is called only for its effect.</summary>
    public void Command(string names, int least, int? most, Action<Call> run) => Function(names, least, most, call =>
        {
            run(call);
            return call.Machine.NoValue;
        });

    private void Add(string name, Operator meaning) => _operators.Add(name, new HostObject(meaning));

    private string[] Own(string names) =>
        names.Split('|')[_isScheme ? ^1 : 0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
