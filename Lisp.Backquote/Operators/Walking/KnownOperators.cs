namespace Lisp.Backquote;

/// <summary>Reads off a macro's definition what it does with each operand.</summary>
/// <param name="macro">The definition.</param>
/// <param name="operators">Says what the operators in its expansion do.</param>
/// <param name="local">The local operators where it is called.</param>
internal delegate Slot[] SlotReader(Routine macro, KnownOperators operators, LocalOperators local);

/// <summary>
/// Answers the question that <c>expand</c> and <c>lint</c> share: what does this form do with its operands? It asks the
/// local definitions, the project's index and the table of standard operators, and reads a macro's definition when it
/// is first used. It is for one thread.
/// </summary>
/// <param name="index">What the project defines.</param>
/// <param name="marks">The dialect's backquote.</param>
/// <param name="readSlots">Reads a macro of the project.</param>
/// <param name="mustBeSure">
/// True for <c>expand</c>, which calls an operand evaluated only if that is certain. <c>lint</c> takes what is likely.
/// </param>
internal sealed class KnownOperators(ProjectIndex index, Marks marks, SlotReader readSlots, bool mustBeSure)
{
    // Through how many macros or aliases an operand is followed.
    private const int DeepestMacro = 6;

    private readonly Dictionary<(Datum Definition, LocalOperators Around, int Depth), Slot[]> _macrosRead = [];
    private int _depth;

    public ProjectIndex Index => index;

    public OperatorTable Table => index.Table;

    public Marks Marks => marks;

    public bool MustBeSure => mustBeSure;

    /// <summary>
    /// The operator of a form that is evaluated. Only <c>lint</c> guesses at one that nobody defines.
    /// </summary>
    public Operator FindOrGuess(Piece[] form, LocalOperators around)
    {
        Operator known = form[0].Name is { } name ? Find(name.Name, around) : Operator.Unknown;
        if (mustBeSure || known.Kind != OperatorKind.Unknown || form[0].Amount != Amount.One)
            return known;

        // A macro that chooses among operators, as between when and unless, uses them alike.
        if (form[0].Alternatives() is [{ Name: not null } first, ..])
            return FindOrGuess([first, .. form[1..]], around);
        bool mayBeOperator = form[0].Name is not null || Blank.Of(form[0].Form) is not null;
        return mayBeOperator ? Guesses.About(form, this) : known;
    }

    /// <summary>
    /// Whether a list is a call that has no effect, and always gives the same for the same arguments.
    /// </summary>
    public bool IsPure(Datum call)
    {
        if (marks.OperandOf(call) is not null)
            return true;
        if (call is not Cons(LispSymbol(var name), _))
            return false;
        return Table.IsPure(name) || index.DefinitionsOf(name) is [{ IsAccessor: true }, ..];
    }

    /// <summary>The operator that a name stands for.</summary>
    public Operator Find(string name, LocalOperators around)
    {
        if (around.Find(name) is { } local)
            return Of(local, around);

        Operator? standard = FindStandard(name);
        if (standard?.Kind == OperatorKind.Standard && !mustBeSure)
            return standard;

        // A compiler macro has to keep its function's meaning.
        Definition[] own = [.. index.DefinitionsOf(name).Where(one => one.Kind != DefinitionKind.CompilerMacro)];
        if (standard?.Kind == OperatorKind.Standard)
            own = Array.FindAll(own, definition => !definition.IsStandard);
        if (own.Length == 0)
            return standard ?? Operator.Unknown;

        // A definition may be conditional, so nobody knows which of several is in force. They must agree.
        List<Operator> meanings = [.. own.Select(definition => Of(definition, around))];
        if (mustBeSure && Table.Standard.IsMacro(name) && !Array.Exists(own, definition => definition.IsStandard))
            meanings.Add(standard!);
        if (meanings.TrueForAll(meaning => Slot.AreAlike(meaning.Slots, meanings[0].Slots)))
            return meanings.MaxBy(meaning => meaning.Kind)!;
        bool allEvaluate = meanings.TrueForAll(meaning => meaning.EvaluatesAll);
        return new Operator(OperatorKind.OwnMacro, allEvaluate ? [new Slot(Role.Inner) { Repeats = true }] : []);
    }

    /// <summary>
    /// Whether a variable is global, so that to bind it or to use it in an expansion is what is meant.
    /// </summary>
    public bool IsSpecial(LispSymbol name) =>
        name.Name is ['*', .., '*'] or ['+', .., '+'] || index.IsVariable(name.Name);

    /// <summary>The code of a function that may help a macro, if the project has exactly one such.</summary>
    public Routine? HelperNamed(string name) =>
        index.DefinitionsOf(name) is [{ Kind: DefinitionKind.Function } only] ? only.Routine : null;

    /// <summary>
    /// Whether setting a call of this name evaluates the call's arguments. A project can give its own functions any
    /// meaning as places.
    /// </summary>
    public bool IsPlainPlace(string name) => !mustBeSure || Table.Standard.IsFunction(name);

    /// <summary>What a name means in the implementation itself, or null if it has no such operator.</summary>
    private Operator? FindStandard(string name)
    {
        Slot[]? slots = Table.SlotsOf(name) ?? (mustBeSure ? null : Table.LikelySlotsOf(name));
        if (slots is not null)
            return new Operator(OperatorKind.Standard, slots);
        if (Table.Standard.IsFunction(name))
            return Operator.Function;
        return Table.Standard.IsMacro(name) ? Operator.Unknown : null;
    }

    private Operator Of(Definition definition, LocalOperators around)
    {
        if (definition.Kind == DefinitionKind.Function)
            return Operator.Function;
        if (_depth == DeepestMacro)
            return Operator.Unknown;

        _depth++;
        Operator meaning = definition.Original is { } original
            ? Find(original, around)
            : new Operator(OperatorKind.OwnMacro, SlotsOf(definition.Routine, around));
        _depth--;
        return meaning;
    }

    private Slot[] SlotsOf(Routine? macro, LocalOperators around)
    {
        if (macro is null)
            return [];

        // Local operators seldom change what a global macro does, so a guess may pass over them.
        bool isLocal = macro.Name is LispSymbol name && around.Find(name.Name) is not null;
        if (!mustBeSure && !isLocal)
            return LikelySlotsOf(macro);
        if (!_macrosRead.TryGetValue((macro.Form, around, _depth), out Slot[]? slots))
        {
            slots = readSlots(macro, this, around);
            _macrosRead[(macro.Form, around, _depth)] = slots;
        }

        return slots;
    }

    private Slot[] LikelySlotsOf(Routine macro) =>
        index.LikelySlots.GetOrAdd((macro.Form, marks.Dialect.Name, _depth), _ =>
            readSlots(macro, this, LocalOperators.None)
        );
}
