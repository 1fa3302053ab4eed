namespace Lisp.Teaching;

/// <summary>
/// Finds the operators that a program finds defined. In Emacs Lisp, <c>cl-first</c> is looked up in operators.txt,
/// which says that it is the built-in <c>first</c>, and that is found in C# or else in the prelude. A name that the
/// file does not list for the dialect has no meaning, even if something of that name is built in.
/// </summary>
/// <remarks>
/// A definition in the prelude is read when it is first used. Its symbols are in a package of their own, where every
/// built-in is visible. So a program may define any of these names itself, and the prelude keeps its meaning.
/// </remarks>
internal sealed class Library(Machine machine)
{
    public const string Package = "SYS";

    private static readonly Lazy<ILookup<string, string>> OperatorLists = new(() => WordLists.Read("operators.txt"));
    private static readonly Lazy<Dictionary<string, string>> LispPrelude = new(() =>
        Index("control.lisp", "places.lisp", "lists.lisp", "sequences.lisp", "text.lisp", "numbers.lisp")
    );
    private static readonly Lazy<Dictionary<string, string>> SchemePrelude = new(() => Index("scheme.scm"));
    private static readonly Lazy<Dictionary<string, string>> EmacsPrelude = new(() => Index("emacs.lisp"));

    private readonly Dictionary<LispSymbol, Datum?> _found = [];

    /// <summary>The list in operators.txt that applies. A host's own dialect gets that of its family.</summary>
    public string ListName => field ??= ChooseList();

    /// <summary>For each name that a program may use, the name of the built-in behind it.</summary>
    private Dictionary<string, string> Vocabulary =>
        field ??= OperatorLists
            .Value[ListName]
            .Select(entry => entry.Split(':'))
            .ToDictionary(names => names[0], names => names[^1]);

    /// <summary>The name of an operator that no program can redefine.</summary>
    public static LispSymbol Own(string name) => SymbolTable.Shared.Intern(name.ToUpperInvariant(), Package);

    public Datum? FindOperator(LispSymbol name)
    {
        if (_found.TryGetValue(name, out Datum? meaning))
            return meaning;
        meaning = BuiltinName(name) is { } builtin ? Load(builtin, name) : null;
        if (meaning is HostObject(Operator { IsFunction: true }) && IsRenamed(name))
            meaning = Borrowed(name, meaning);
        _found[name] = meaning;
        return meaning;
    }

    /// <summary>The built-in function <c>(setf place)</c>.</summary>
    public Datum? FindSetter(LispSymbol place) =>
        BuiltinName(place) is { } builtin ? Load($"(setf {builtin})", place) : null;

    /// <summary>The macro that shows what a form such as <c>when</c> expands to, though it is run by C#.</summary>
    public Closure? FindExpander(LispSymbol name)
    {
        Dictionary<string, string> prelude = (machine.IsEmacs ? EmacsPrelude : LispPrelude).Value;
        return prelude.TryGetValue($"expansion-of-{Names.WordOf(name)}", out string? text) ? Define(text) : null;
    }

    /// <summary>Gives a further name to an operator, unless that name has a meaning.</summary>
    public void Alias(LispSymbol name, Datum meaning) => _found[name] = FindOperator(name) ?? meaning;

    /// <summary>The text of each definition in some files, by its name. A definition starts a line.</summary>
    private static Dictionary<string, string> Index(params string[] files) =>
        files.SelectMany(file => Resources.Read(file).Split("\n(")[1..]).ToDictionary(DefinedName, rest => $"({rest}");

    /// <summary>The name in <c>defun f ...</c>, <c>defun (setf f) ...</c> or <c>define (f x) ...</c>.</summary>
    private static string DefinedName(string definition)
    {
        string[] words = definition.Split([' ', '\n', '\r'], 4);
        return words[1] == "(setf" ? $"(setf {words[2]}" : words[1].Trim('(', ')');
    }

    /// <summary>
    /// A function of Common Lisp's under Emacs's name for it. Emacs's own takes many arguments that this one objects
    /// to, so such an objection stops the program, and <c>ignore-errors</c> does not turn it into nil.
    /// </summary>
    private static HostObject Borrowed(LispSymbol name, Datum function)
    {
        return new HostObject(new Primitive(name.Name, 0, most: null, Run));

        Datum Run(Call call)
        {
            try
            {
                return call.Machine.Apply(function, call.All);
            }
            catch (LispException error) when (Condition.Of(error) is { IsAboutArguments: true })
            {
                throw new LispException(error.Diagnostic);
            }
        }
    }

    private string ChooseList()
    {
        if (!machine.IsScheme)
            return machine.IsEmacs ? "elisp" : "cl";
        string name = machine.Dialect.Name;
        bool hasOwnList = name is not ("cl" or "elisp") && OperatorLists.Value.Contains(name);
        return hasOwnList ? name : "r7rs";
    }

    private string? BuiltinName(LispSymbol symbol)
    {
        string word = Names.WordOf(symbol);
        if (symbol.Package == Package)
            return word;
        bool isPlain = symbol is { IsInterned: true, Package: null };
        bool isSpelledRight = symbol.Name == machine.Dialect.Readtable.ConvertCase(word);
        return isPlain && isSpelledRight ? Vocabulary.GetValueOrDefault(word) : null;
    }

    private Datum? Load(string builtin, LispSymbol askedAs)
    {
        if (!machine.IsEmacs)
            return LoadShared(builtin);
        bool wantsCommonLisps = askedAs.Package == Package || IsRenamed(askedAs);
        return wantsCommonLisps
            ? LoadShared(builtin) ?? LoadFrom(EmacsPrelude, builtin)
            : LoadFrom(EmacsPrelude, builtin) ?? LoadShared(builtin);
    }

    private Datum? LoadShared(string builtin) =>
        BuiltinTable.For(machine).Find(builtin) ?? LoadFrom(machine.IsScheme ? SchemePrelude : LispPrelude, builtin);

    private HostObject? LoadFrom(Lazy<Dictionary<string, string>> prelude, string builtin) =>
        prelude.Value.TryGetValue(builtin, out string? text) ? new HostObject(Define(text)) : null;

    /// <summary>Emacs's <c>cl-member</c> is Common Lisp's <c>member</c>, and not that of emacs.lisp.</summary>
    private bool IsRenamed(LispSymbol name) => BuiltinName(name) != Names.WordOf(name);

    private Closure Define(string text)
    {
        Datum written = LispReader.Parse(text, machine.IsScheme ? Dialect.R7RS : Dialect.CommonLisp);
        Datum[] parts = Expander.CommonLisp.ExpandAll(written).Rewrite(InOwnPackage).AsList()!;
        if (machine.IsScheme && parts[1] is Cons(var procedure, var formals))
            parts = [parts[0], procedure, formals, .. parts[2..]];
        string name = Names.WordOf(parts[1].AsList()?[^1] ?? parts[1]);
        Datum[] forms = [.. parts[3..].Where(form => form is not Cons(LispSymbol("DECLARE"), _))];
        bool isMacro = Names.Is(parts[0], "defmacro");
        return new Closure(name, parts[2], new DeclaredBody(forms), machine.Globals, isMacro) { IsBuiltIn = true };
    }

    /// <summary>What a symbol of the prelude becomes. Constants and standard variables are the program's too.</summary>
    private Datum? InOwnPackage(Datum part) =>
        part switch
        {
            LispSymbol { IsKeyword: true } when machine.IsEmacs => LispSymbol.Keyword(Names.WordOf(part)),
            LispSymbol { IsKeyword: true } or { IsNil: true } or LispSymbol(['*', .., '*']) => part,
            LispSymbol("T") => machine.Dialect.True,
            LispSymbol(var name) => Own(name),
            _ => null,
        };
}
