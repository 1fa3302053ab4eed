namespace Lisp.Backquote;

/// <summary>What a Scheme form may define or import, as far as finding the evaluated templates needs to know.</summary>
internal enum FormKind
{
    /// <summary>It may be a procedure, or a macro from elsewhere.</summary>
    Unknown,

    /// <summary>The table of operators says all about it.</summary>
    Standard,

    /// <summary>A procedure that no library makes a macro of.</summary>
    Procedure,

    /// <summary>
    /// A procedure that takes a procedure, so that <c>(map list ...)</c> is no sign of a variable named <c>list</c>.
    /// </summary>
    HigherOrder,

    /// <summary>Its operands are expressions, or definitions that count outside it.</summary>
    Sequence,
    Import,
    Module,

    /// <summary>A list of definitions, then a body.</summary>
    Local,

    /// <summary>Names or bindings that hold for the whole of the enclosing class.</summary>
    Fields,

    /// <summary>It gives a meaning to the names among its operands, quoted or not.</summary>
    Redefinition,
    Definition,

    /// <summary>A name or header, and then a pattern or parameters.</summary>
    PatternDefinition,
    Record,

    /// <summary>It gives the templates inside it a meaning of its own.</summary>
    OwnTemplates,
}

/// <summary>
/// The forms with which Scheme programs define and import, and what the name of an unknown form suggests. What the
/// other standard forms evaluate and bind is in the table of operators.
/// </summary>
internal static class SchemeForms
{
    private static readonly Dictionary<string, FormKind> Kinds = Table(
        (
            FormKind.Procedure,
            "list cons append vector car cdr cadr display write newline print length reverse values not "
                + "eq? eqv? equal? null? pair? + - * / = < > list* cons* list->vector error"
        ),
        (
            FormKind.HigherOrder,
            "apply map for-each append-map filter-map vector-map andmap ormap fold fold-left fold-right foldl foldr "
                + "reduce compose curry call-with-values"
        ),
        (FormKind.Sequence, "begin begin-for-syntax library define-library module+"),
        (FormKind.Module, "module module*"),
        (FormKind.Local, "local"),
        (FormKind.OwnTemplates, "sxml-match sxml-match-let sxml-match-let*"),
        (FormKind.Fields, "field init init-field init-rest inherit inherit-field"),
        (FormKind.Import, "import require use use-modules export provide"),
        (
            FormKind.Redefinition,
            "alias define-top-level-value set-top-level-value! module-define! module-set! namespace-set-variable-value!"
        ),
        (FormKind.PatternDefinition, "match-define match-define-values"),
        (
            FormKind.Record,
            "define-record-type define-record define-structure define-struct struct define-condition-type"
        )
    );

    private static readonly HashSet<string> PlainDefinitions =
    [
        .. (
            "define define* define-public define*-public define-values define-constant define-inline define-inlinable "
            + "define-method define-for-syntax define/contract define/public define/private define/override "
            + "define/match define-syntax define-syntaxes define-macro defmacro define-module trace-define"
        ).Split(' '),
    ];

    private static readonly HashSet<string> BindingWords =
    [
        .. "let letrec lambda bind with do dolist dotimes loop receive match".Split(' '),
    ];

    public static FormKind KindOf(string name, Datum firstOperand)
    {
        if (Kinds.TryGetValue(name, out FormKind kind))
            return kind;
        if (SlotsOf(name) is not null && OperatorTable.Scheme.KindDefinedBy(name) is null)
            return FormKind.Standard;
        if (name == "define-module" && firstOperand is Cons)
            return FormKind.Import;
        if (name != "define" && firstOperand is Cons quoted && IsAbbreviation(quoted))
            return FormKind.Unknown;
        bool defines = name is "defmacro" or "trace-define" || name.StartsWith("define", StringComparison.Ordinal);
        return defines ? FormKind.Definition : FormKind.Unknown;
    }

    /// <summary>Whether a name is in one of our tables or lists, so that more than its spelling is known.</summary>
    public static bool IsListed(string name) =>
        Kinds.ContainsKey(name)
        || PlainDefinitions.Contains(name)
        || OperatorTable.Scheme.SlotsOf(name) is not null
        || OperatorTable.Scheme.Standard.IsKnown(name);

    /// <summary>A standard form's slots. Racket's many loops, such as <c>for*/list</c>, have those of two.</summary>
    public static Slot[]? SlotsOf(string name)
    {
        string[] words = name.Split('/');
        if (words[0] is not ("for" or "for*"))
            return OperatorTable.Scheme.SlotsOf(name);
        return OperatorTable.Scheme.SlotsOf(words[^1] is "fold" or "foldr" or "lists" ? "for/fold" : "for");
    }

    /// <summary>Whether a form evaluates none of its operands.</summary>
    public static bool Quotes(string name) => SlotsOf(name) is [{ Role: Role.Data }];

    /// <summary>Whether a form starts with the macros that it binds, as <c>let-syntax</c> does.</summary>
    public static bool BindsMacros(string name) =>
        SlotsOf(name) is [{ Parts: [{ Parts: [{ Role: Role.Macro }, ..] }] }, ..];

    /// <summary>
    /// Whether all that a form defines is known. A form is taken for a <see cref="FormKind.Definition"/> by its name
    /// alone, and such a one may define more than its first operand shows, or a macro.
    /// </summary>
    public static bool IsKnown(string name, FormKind kind) =>
        kind == FormKind.Definition
            ? PlainDefinitions.Contains(name)
            : kind != FormKind.Unknown || name is "quasiquote" or "unquote" or "unquote-splicing";

    public static bool IsQuotation(Datum form) =>
        form is Cons(LispSymbol("quote" or "quasiquote" or "unquote" or "unquote-splicing" or "syntax"), _);

    /// <summary>
    /// Drops what Racket lets stand before parameters or bindings, as in <c>(for/vector #:length 2 ...)</c>.
    /// </summary>
    public static Datum[] WithoutLeadingOptions(string name, Datum[] operands)
    {
        bool startsWithBindings =
            KindOf(name, operands[0]) == FormKind.Definition
            || SlotsOf(name) is [{ Binds: true } or { Role: Role.Label }, ..];
        int options = 0;
        while (startsWithBindings && operands.AsSpan(options) is [LispSymbol { IsKeyword: true }, _, _, ..])
            options += 2;
        return operands[options..];
    }

    /// <summary>
    /// Whether an unknown form's name suggests that some of its operands are patterns. Matching text is another matter.
    /// </summary>
    public static bool MayMatch(string name)
    {
        string[] words = WordsOf(name);
        return words[0] is not ("regexp" or "string")
            && words.Any(word => word.TrimEnd('1') is "match" or "ematch" or "destructure" or "destructuring");
    }

    /// <summary>The body of a module that lists its exports where Racket's has its language, or null.</summary>
    public static Datum[]? ChezModuleBody(Datum[] operands) =>
        operands switch
        {
            [Cons or { IsNil: true }, .. var body] => body,
            [_, var exports, .. var body] when IsListOfExports(exports) => body,
            _ => null,
        };

    public static bool DefinesMacros(string name) =>
        name.Contains("syntax", StringComparison.Ordinal)
        || name.Contains("macro", StringComparison.Ordinal)
        || name == "define-match-expander";

    /// <summary>Whether an unknown form's name suggests that its first operands bind variables.</summary>
    public static bool MayBind(string name) => WordsOf(name).Any(BindingWords.Contains);

    /// <summary>The variables that parameters or a pattern may bind: too many rather than too few.</summary>
    /// <param name="pattern">The parameters or the pattern.</param>
    /// <param name="hasOperators">
    /// Whether a list in it starts with an operator, as <c>(list a b)</c> does in Racket.
    /// </param>
    public static IEnumerable<string> NamesIn(Datum pattern, bool hasOperators)
    {
        if (pattern is LispSymbol only)
            return [only.Name];

        Datum[] all = [.. pattern.DescendantsAndSelf()];
        HashSet<Datum> withoutOperator = new(ReferenceEqualityComparer.Instance);
        foreach (Cons cell in all.OfType<Cons>())
        {
            withoutOperator.Add(cell.Cdr);

            // In (struct point (x y)) and (hash-table (key value)), the operands are plain lists of patterns.
            if (cell.Car is LispSymbol("struct" or "struct*" or "hash-table" or "hash*" or "object"))
                withoutOperator.UnionWith(cell.Cdr.AsList() ?? []);
        }

        return all.SelectMany(PartsThatMayBind).OfType<LispSymbol>().Select(symbol => symbol.Name);

        // The quote of 'x and the unquote of ,x bind nothing, and neither does the operator of (list a b).
        IEnumerable<Datum> PartsThatMayBind(Datum part)
        {
            if (part is not Cons cell)
                return part.Parts;

            bool startsWithOperator = hasOperators && !withoutOperator.Contains(cell);
            bool startsWithMark = cell.Car == LispSymbol.Quasiquote || (cell != pattern && IsAbbreviation(cell));
            return startsWithOperator || startsWithMark ? [cell.Cdr] : cell.Parts;
        }
    }

    private static string[] WordsOf(string name) => name.Split('-', '/', '*');

    /// <summary>Whether this is a list, and none of Racket's ways to name a module.</summary>
    private static bool IsListOfExports(Datum form) =>
        form.IsNil || form is Cons { Car: not LispSymbol("lib" or "planet" or "file" or "quote" or "submod") };

    private static bool IsAbbreviation(Cons list)
    {
        bool startsWithMark =
            list.Car == Dialect.R7RS.Constructors.Quote
            || list.Car == LispSymbol.Unquote
            || list.Car == LispSymbol.UnquoteSplicing;
        return startsWithMark && list.Cdr is Cons { Cdr.IsNil: true };
    }

    private static Dictionary<string, FormKind> Table(params (FormKind Kind, string Names)[] groups) =>
        groups
            .SelectMany(group => group.Names.Split(' '), (group, name) => KeyValuePair.Create(name, group.Kind))
            .ToDictionary();
}
