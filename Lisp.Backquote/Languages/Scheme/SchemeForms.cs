namespace Lisp.Backquote;

/// <summary>How a Scheme form treats its operands, as far as finding the evaluated templates needs to know.</summary>
internal enum FormKind
{
    /// <summary>It may be a procedure, or a macro from elsewhere.</summary>
    Unknown,

    /// <summary>Every operand is an expression.</summary>
    Expressions,

    /// <summary>The same, but they may also be definitions that count outside it.</summary>
    Sequence,

    /// <summary>No operand is: quoted data, or a macro's templates.</summary>
    Data,

    /// <summary>
    /// A procedure that takes a procedure, so that <c>(map list ...)</c> is no sign of a variable named <c>list</c>.
    /// </summary>
    HigherOrder,
    Import,
    Module,

    /// <summary>A list of definitions, then a body.</summary>
    Local,

    /// <summary>Names or bindings that hold for the whole of the enclosing class.</summary>
    Fields,
    ValueAndPattern,

    /// <summary>A pattern, the value to match, and a body.</summary>
    PatternAndValue,
    Assignment,

    /// <summary>It gives a meaning to the names among its operands, quoted or not.</summary>
    Redefinition,

    /// <summary>A form of another kind, with a name for its trace in front.</summary>
    Traced,
    Lambda,
    Definition,

    /// <summary>A name or header, and then a pattern or parameters.</summary>
    PatternDefinition,
    Record,
    Let,

    /// <summary>Clauses that are lists of expressions.</summary>
    Cond,

    /// <summary>An expression, then clauses that start with data.</summary>
    Case,

    /// <summary>Clauses that start with parameters.</summary>
    CaseLambda,

    /// <summary>An expression, then clauses that start with a pattern.</summary>
    Match,
    MatchLambda,

    /// <summary>An expression, then clauses that start with a key and parameters.</summary>
    RecordCase,
    Guard,
}

/// <summary>The forms of the reports and of their implementations that are known by name.</summary>
internal static class SchemeForms
{
    private static readonly Dictionary<string, FormKind> Kinds = Table(
        (
            FormKind.Expressions,
            "if and or when unless delay delay-force make-promise assert begin0 "
                + "list cons append vector car cdr cadr display write newline print length reverse values not "
                + "eq? eqv? equal? null? pair? "
                + "+ - * / = < > list* cons* list->vector error"
        ),
        (
            FormKind.Data,
            "quote syntax quote-syntax syntax/loc quasisyntax quasisyntax/loc syntax-rules syntax-id-rules "
                + "identifier-syntax define-syntax-rule "
                + "define-simple-macro define-syntax-parse-rule quasirename"
        ),
        (FormKind.Sequence, "begin begin-for-syntax library define-library module+"),
        (FormKind.PatternAndValue, "match-let1"),
        (
            FormKind.HigherOrder,
            "apply map for-each append-map filter-map vector-map andmap ormap fold fold-left fold-right foldl foldr "
                + "reduce compose curry call-with-values"
        ),
        (FormKind.Module, "module module*"),
        (FormKind.Local, "local"),
        (FormKind.Fields, "field init init-field init-rest inherit inherit-field"),
        (FormKind.ValueAndPattern, "check-match"),
        (FormKind.Import, "import require use use-modules export provide"),
        (FormKind.Assignment, "set!"),
        (
            FormKind.Redefinition,
            "alias define-top-level-value set-top-level-value! module-define! module-set! namespace-set-variable-value!"
        ),
        (FormKind.Traced, "trace-lambda trace-case-lambda"),
        (FormKind.RecordCase, "record-case variant-case"),
        (FormKind.Lambda, "lambda lambda* λ ^ named-lambda opt-lambda receive let1 rlet1 if-let1 let/cc let/ec rec"),
        (FormKind.PatternDefinition, "match-define match-define-values"),
        (
            FormKind.Record,
            "define-record-type define-record define-structure define-struct struct define-condition-type"
        ),
        (
            FormKind.Let,
            "let trace-let let* letrec letrec* do let-values let*-values letrec-values let-syntax letrec-syntax "
                + "let-syntaxes letrec-syntaxes+values fluid-let "
                + "and-let* parameterize parameterize* with-syntax with-syntax* shared match-let match-let* "
                + "match-letrec match-let-values match-let*-values match-letrec-values"
        ),
        (FormKind.Cond, "cond cond-expand"),
        (FormKind.Case, "case ecase"),
        (FormKind.CaseLambda, "case-lambda case-lambda*"),
        (
            FormKind.Match,
            "match match* match/values pmatch ematch sxml-match define/match syntax-case syntax-case* syntax-parse"
        ),
        (FormKind.MatchLambda, "match-lambda match-lambda* match-lambda** match-λ match-λ* match-λ** syntax-parser"),
        (FormKind.Guard, "guard")
    );

    private static readonly HashSet<string> PlainDefinitions =
    [
        .. (
            "define define* define-public define*-public define-values define-constant define-inline define-inlinable "
            + "define-method define-for-syntax define/contract define/public define/private define/override "
            + "define/match define-syntax define-syntaxes define-macro defmacro define-module trace-define"
        ).Split(' '),
    ];

    public static FormKind KindOf(string name, Datum firstOperand) =>
        Kinds.TryGetValue(name, out FormKind kind) ? kind
        : name == "define-module" && firstOperand is Cons ? FormKind.Import
        : name != "define" && firstOperand is Cons quoted && IsAbbreviation(quoted) ? FormKind.Unknown
        : name is "defmacro" or "trace-define" || name.StartsWith("define", StringComparison.Ordinal)
            ? FormKind.Definition
        : name is "for" or "for*"
        || name.StartsWith("for/", StringComparison.Ordinal)
        || name.StartsWith("for*/", StringComparison.Ordinal)
            ? FormKind.Let
        : FormKind.Unknown;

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
    public static Datum[] WithoutLeadingOptions(string name, Datum[] operands) =>
        operands is [LispSymbol { IsKeyword: true }, _, _, ..]
        && KindOf(name, operands[0]) is FormKind.Let or FormKind.Lambda or FormKind.Definition
            ?
            [
                .. operands
                    .Chunk(2)
                    .SkipWhile(pair => pair is [LispSymbol { IsKeyword: true }, _])
                    .SelectMany(pair => pair)
                    .DefaultIfEmpty(LispSymbol.Nil),
            ]
            : operands;

    /// <summary>
    /// Whether an unknown form's name suggests that some of its operands are patterns. Matching text is another matter.
    /// </summary>
    public static bool MayMatch(string name) =>
        name.Split('-', '/', '*') is var words
        && words.Any(word => word.TrimEnd('1') is "match" or "ematch" or "destructure" or "destructuring")
        && words[0] is not ("regexp" or "string");

    /// <summary>The body of a module that lists its exports where Racket's has its language, or null.</summary>
    public static Datum[]? ChezModuleBody(Datum[] operands) =>
        operands switch
        {
            [Cons or { IsNil: true }, .. var body] => body,
            [
                _,
                { IsNil: true }
                or Cons
                (not LispSymbol("lib" or "planet" or "file" or "quote" or "submod"), _),
                .. var body,
            ] => body,
            _ => null,
        };

    public static bool DefinesMacros(string name) =>
        name.Contains("syntax", StringComparison.Ordinal)
        || name.Contains("macro", StringComparison.Ordinal)
        || name == "define-match-expander";

    /// <summary>Whether an unknown form's name suggests that its first operands bind variables.</summary>
    public static bool MayBind(string name) =>
        name.Split('-', '/', '*')
            .Any(word =>
                word
                    is "let"
                        or "letrec"
                        or "lambda"
                        or "bind"
                        or "with"
                        or "do"
                        or "dolist"
                        or "dotimes"
                        or "loop"
                        or "receive"
                        or "match"
            );

    /// <summary>The variables that parameters or a pattern may bind: too many rather than too few.</summary>
    public static IEnumerable<string> NamesIn(Datum pattern, bool hasOperators)
    {
        Datum[] all = [.. pattern.DescendantsAndSelf()];
        HashSet<Datum> tails = new(ReferenceEqualityComparer.Instance);
        tails.UnionWith(all.OfType<Cons>().Select(cell => cell.Cdr));
        // In (struct point (x y)) and (hash-table (key value)), the operands are lists of patterns and have no
        // operator.
        foreach (
            Datum clauses in all.Select(datum =>
                datum is Cons(LispSymbol("struct" or "struct*" or "hash-table" or "hash*" or "object"), var rest)
                    ? rest
                    : LispSymbol.Nil
            )
        )
            tails.UnionWith(clauses.AsList() ?? []);
        foreach (Datum datum in all)
        {
            // The quote of 'x and the unquote of ,x bind nothing, and neither does the operator of (list a b).
            bool isOperator =
                datum is Cons cell
                && (
                    (hasOperators && !tails.Contains(cell))
                    || (cell != pattern && IsAbbreviation(cell))
                    || cell.Car == LispSymbol.Quasiquote
                );
            foreach (
                LispSymbol name in (datum == pattern && datum is LispSymbol ? [datum] : datum.Parts)
                    .Skip(isOperator ? 1 : 0)
                    .OfType<LispSymbol>()
            )
                yield return name.Name;
        }
    }

    private static bool IsAbbreviation(Cons list) =>
        list.Cdr is Cons { Cdr.IsNil: true }
        && (
            list.Car == Dialect.R7RS.Constructors.Quote
            || list.Car == LispSymbol.Unquote
            || list.Car == LispSymbol.UnquoteSplicing
        );

    private static Dictionary<string, FormKind> Table(params (FormKind Kind, string Names)[] groups) =>
        groups
            .SelectMany(group => group.Names.Split(' '), (group, name) => KeyValuePair.Create(name, group.Kind))
            .ToDictionary();
}
