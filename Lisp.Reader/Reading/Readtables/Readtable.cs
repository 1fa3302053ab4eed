using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Says what each character means to the reader (CLHS 23.1). A frozen table is safe to share between threads.
/// A change to a table in use takes effect with the next character read.
/// </summary>
public sealed class Readtable
{
    private readonly Entry[] _ascii;
    private readonly BackquoteHandler?[] _backquoteHandlers;

    /// <summary>The entries beyond ASCII. Most tables have none, and then none of their code is compiled.</summary>
    private Dictionary<int, Entry>? _others;

    /// <summary>Null while the table is only being set up, so that its many changes do not each derive one.</summary>
    private Scanner? _scanner;
    private ReadtableCase _case;
    private TokenRules _tokens;
    private char? _stringEscape;
    private bool _isBuiltIn;

    /// <summary>Whether it is a built-in table, or a copy that only <see cref="Declare"/> has changed.</summary>
    private bool _hasOnlyOwnHandlers;

    /// <summary>A table in which every character is a constituent.</summary>
    internal Readtable(TokenRules tokens, ReadtableCase letterCase)
    {
        _ascii = new Entry[128];
        _backquoteHandlers = new BackquoteHandler?[4];
        _tokens = tokens;
        _case = letterCase;
        Origin = this;
    }

    /// <summary>
    /// The standard readtable, frozen. The other dialects have theirs in <see cref="Dialect.Readtable"/>.
    /// </summary>
    public static Readtable CommonLisp => Dialect.CommonLisp.Readtable;

    /// <summary>Whether changes are refused.</summary>
    public bool IsFrozen { get; private set; }

    /// <summary>
    /// Whether it is frozen and has no handler of a user's, so that nobody would notice a text being read twice.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool RunsNoUserCode => IsFrozen && _hasOnlyOwnHandlers;

    /// <summary>What becomes of the letters of a token.</summary>
    public ReadtableCase Case
    {
        get => _case;
        set => Change(ref _case, Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value)));
    }

    /// <summary>How a token becomes a number or a symbol.</summary>
    public TokenRules Tokens
    {
        get => _tokens;
        set => Change(ref _tokens, value ?? throw new ArgumentNullException(nameof(value)));
    }

    /// <summary>
    /// What starts an escape in a string. If null, the single escape characters do, as in Common Lisp.
    /// </summary>
    public char? StringEscape
    {
        get => _stringEscape;
        set => Change(ref _stringEscape, value);
    }

    /// <summary>
    /// Whether a misplaced comma is an error while reading, as in Common Lisp, or only when expanding, as in Scheme.
    /// </summary>
    public bool ChecksBackquoteNesting
    {
        get;
        set
        {
            BeginChange();
            field = value;
        }
    }

    /// <summary>
    /// Whether a host's streams are taken as they are, as in Common Lisp. There a stream has decoded its own line ends,
    /// and <c>read</c> remembers nothing about it. In any other language it is read as a file is.
    /// </summary>
    internal bool HasRawStreams { get; set; }

    /// <summary>The fast paths that this table allows. It is there once a reader has called <see cref="BeginUse"/>.</summary>
    internal Scanner Scanner => _scanner!;

    /// <summary>The characters of each macro that <see cref="Declare"/> has added, such as <c>#L</c>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<string> Declared { get; internal set; } = [];

    /// <summary>The dialect's own table that this one descends from by copying.</summary>
    internal Readtable Origin { get; private set; }

    /// <summary>How often this table has been changed, to tell when something derived from it is stale.</summary>
    internal int Changes { get; private set; }

    /// <summary>All the characters that have an entry. Any other is a constituent.</summary>
    internal IEnumerable<int> CodePoints =>
        Enumerable.Range(0, _ascii.Length).Concat(_others?.Keys.AsEnumerable() ?? []);

    /// <summary>
    /// A new table with every change that the given tables made to the standard table that they were copied from.
    /// </summary>
    /// <exception cref="ReadtableConflictException">Two tables changed the same thing in different ways.</exception>
    /// <exception cref="ArgumentException">There is no table, or they were copied from different dialects.</exception>
    public static Readtable Merge(params IEnumerable<Readtable> tables)
    {
        Readtable[] all = [.. tables];
        if (all.Length == 0 || all.Any(table => table.Origin != all[0].Origin))
            throw new ArgumentException("Give one or more tables, all copied from the same dialect's.", nameof(tables));
        return new ReadtableMerger(all, all[0].Origin).Merge();
    }

    /// <summary>A copy that can be changed.</summary>
    public Readtable Copy() => Copy(new Readtable(_tokens, _case));

    /// <summary>
    /// As <see cref="Copy()"/>; but if a table is given, it becomes the copy, as with the second argument of
    /// <c>copy-readtable</c>.
    /// </summary>
    public Readtable Copy(Readtable? into)
    {
        if (into is null || into == this)
            return into ?? Copy();
        into.BeginChange();
        _ascii.CopyTo(into._ascii, 0);
        _backquoteHandlers.CopyTo(into._backquoteHandlers, 0);
        into._others = _others is null ? null : new(_others);
        into._tokens = _tokens;
        into._case = _case;
        into.Origin = Origin;
        into._scanner = IsFrozen || into._scanner is not null ? BeginUse() : _scanner;
        into.ChecksBackquoteNesting = ChecksBackquoteNesting;
        into._stringEscape = _stringEscape;
        into.Declared = Declared;
        into.HasRawStreams = HasRawStreams;
        into._hasOnlyOwnHandlers = _hasOnlyOwnHandlers;
        return into;
    }

    /// <summary>Refuses all further changes.</summary>
    /// <returns>This table.</returns>
    public Readtable Freeze()
    {
        IsFrozen = true;
        return this;
    }

    /// <summary>The name that a token without escapes reads as, under <see cref="Case"/>.</summary>
    public string ConvertCase(string token) =>
        LetterCase.Convert(token ?? throw new ArgumentNullException(nameof(token)), Case);

    /// <summary>A character's syntax type.</summary>
    public SyntaxType GetSyntaxType(LispCharacter character) => EntryOf(character).Syntax;

    /// <summary>
    /// A macro character's handler, or null. <see cref="GetSyntaxType"/> tells whether it is terminating.
    /// </summary>
    public MacroHandler? GetMacroCharacter(LispCharacter character) => EntryOf(character).Handler;

    /// <summary>Makes a character a macro character. A non-terminating one is a constituent inside a token.</summary>
    public void SetMacroCharacter(LispCharacter character, MacroHandler handler, bool nonTerminating = false)
    {
        ArgumentNullException.ThrowIfNull(handler);
        Set(
            character,
            new Entry(nonTerminating ? SyntaxType.NonTerminatingMacro : SyntaxType.TerminatingMacro, handler)
        );
    }

    /// <summary>The same for a terminating <see cref="char"/>, which lets F# infer the types of a lambda.</summary>
    public void SetMacroCharacter(char character, MacroHandler handler) =>
        SetMacroCharacter((LispCharacter)character, handler);

    /// <summary>Makes a character a dispatch character with no sub-characters yet.</summary>
    public void MakeDispatchMacroCharacter(LispCharacter character, bool nonTerminating = false) =>
        SetMacroCharacter(character, new Dispatcher([]).Read, nonTerminating);

    /// <summary>Whether a character is a dispatch character, as <c>#</c> is.</summary>
    public bool IsDispatchMacroCharacter(LispCharacter character) => At(RuneOf(character).Value).Dispatcher is not null;

    /// <summary>The handler of a sub-character, whose letter case does not count; or null.</summary>
    /// <exception cref="ArgumentException"><paramref name="character"/> is no dispatch character.</exception>
    public DispatchHandler? GetDispatchMacroCharacter(LispCharacter character, LispCharacter subCharacter) =>
        DispatcherOf(character).Get(RuneOf(subCharacter));

    /// <summary>
    /// Sets a dispatch handler for two <see cref="char"/>s, which lets F# infer the types of a lambda.
    /// </summary>
    public void SetDispatchMacroCharacter(char character, char subCharacter, DispatchHandler? handler) =>
        SetDispatchMacroCharacter((LispCharacter)character, (LispCharacter)subCharacter, handler);

    /// <summary>Sets the handler of a sub-character, whose letter case does not count. Null removes it.</summary>
    /// <exception cref="ArgumentException">
    /// <paramref name="character"/> is no dispatch character, or the sub-character is a digit.
    /// </exception>
    public void SetDispatchMacroCharacter(LispCharacter character, LispCharacter subCharacter, DispatchHandler? handler)
    {
        if (RuneOf(subCharacter).Value is >= '0' and <= '9')
            throw new ArgumentException(
                "A digit belongs to the numeric argument, so it cannot be a sub-character.",
                nameof(subCharacter)
            );
        Set(
            character,
            EntryOf(character) with
            {
                Handler = DispatcherOf(character).With(subCharacter.Value, handler).Read,
            }
        );
    }

    /// <summary>
    /// Gives a character the syntax type and handler that another has in a table, by default the standard one.
    /// </summary>
    public void SetSyntaxFromChar(LispCharacter target, LispCharacter model, Readtable? modelTable = null)
    {
        Entry entry = (modelTable ?? CommonLisp).EntryOf(model);

        // CLHS 2.1.4.2: being invalid is a trait of the character itself, and is not copied.
        if (entry.Syntax is SyntaxType.Constituent or SyntaxType.Invalid)
            entry = new Entry(
                IsInvalidInToken(RuneOf(target).Value) ? SyntaxType.Invalid : SyntaxType.Constituent,
                null
            );
        Set(target, entry);
    }

    /// <summary>
    /// What builds the datum for a backquote mark. Null for <c>,.</c> where that is a comma before a dot.
    /// </summary>
    public BackquoteHandler? GetBackquoteHandler(BackquoteMark mark) => _backquoteHandlers[IndexOf(mark)];

    /// <summary>
    /// Replaces what builds the datum for one backquote mark. Null, for <c>,@</c> or <c>,.</c>, takes that mark away.
    /// </summary>
    public void SetBackquoteHandler(BackquoteMark mark, BackquoteHandler? handler)
    {
        BeginChange();
        if (mark is BackquoteMark.Backquote or BackquoteMark.Comma)
            ArgumentNullException.ThrowIfNull(handler);
        _backquoteHandlers[IndexOf(mark)] = handler;
    }

    /// <summary>
    /// Declares how much text a library's reader macro takes, so that code which uses it can be read without running
    /// any. A use of it reads as a <see cref="LispTagged"/>, or for a token as a <see cref="LispLiteral"/>.
    /// </summary>
    /// <param name="macro">
    /// A character, or a dispatch character and a sub-character, and then <c>=form</c> for one datum, <c>=token</c> for
    /// a token, or <c>=list</c> and a closer for data up to that: <c>#L=form</c>, <c>#_=token</c>, <c>[=list]</c>.
    /// </param>
    /// <exception cref="FormatException">It is none of these.</exception>
    public void Declare(string macro)
    {
        ArgumentNullException.ThrowIfNull(macro);
        if (DeclaredMacro.Parse(macro) is not { } declared)
            throw new FormatException($"'{macro}' declares no macro. Write it as '#L=form', '#_=token' or '[=list]'.");
        bool hadOnlyOwnHandlers = _hasOnlyOwnHandlers;
        declared.AddTo(this);
        _hasOnlyOwnHandlers = hadOnlyOwnHandlers;
        Declared = [.. Declared, declared.Prefix];
    }

    /// <summary>Freezes a dialect's own table, which its copies are compared with.</summary>
    /// <param name="isBuiltIn">Whether it is known to read all that its dialect's printing rules write.</param>
    internal Readtable FreezeAsStandard(bool isBuiltIn = true)
    {
        Origin = this;
        _isBuiltIn = isBuiltIn;
        _hasOnlyOwnHandlers = isBuiltIn;
        return Freeze();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Entry At(int codePoint) =>
        (uint)codePoint < (uint)_ascii.Length ? _ascii[codePoint] : BeyondAscii(codePoint);

    /// <summary>The constituent trait of CLHS 2.1.4.2 that no readtable can change.</summary>
    internal static bool IsInvalidInToken(int code) => code is '\b' or '\t' or '\n' or '\f' or '\r' or ' ' or 0x7F;

    /// <summary>Whether a character that is not escaped goes on with a token.</summary>
    internal bool ContinuesToken(int code) =>
        At(code).Syntax switch
        {
            SyntaxType.Constituent => true,
            SyntaxType.NonTerminatingMacro => !IsInvalidInToken(code),
            _ => false,
        };

    /// <summary>For the fast paths: false also for the NUL that ends the buffer, and beyond ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool EndsAsciiToken(char next) => (uint)(next - 1) < 127 && At(next).EndsToken;

    /// <summary>Whether this is a built-in dialect's own table, whose handlers only read.</summary>
    internal bool IsStandard => IsFrozen && _isBuiltIn;

    /// <summary>The whitespace that an <see cref="AsciiSet"/> cannot hold.</summary>
    internal int[] FindOtherBlanks()
    {
        int[] nul = At(0).Syntax == SyntaxType.Whitespace ? [0] : [];
        return _others is null ? nul : [.. nul, .. FindBeyondAscii(SyntaxType.Whitespace)];
    }

    internal bool EscapesInString(int codePoint) =>
        StringEscape is { } escape ? codePoint == escape : At(codePoint).Syntax == SyntaxType.SingleEscape;

    internal bool HasDispatch(char character, char subCharacter) =>
        At(character).Dispatcher?.Get(new Rune(subCharacter)) is not null;

    internal void SetSyntax(SyntaxType syntax, params ReadOnlySpan<char> characters)
    {
        foreach (char character in characters)
            Store(character, new Entry(syntax, null));
        RenewScanner();
    }

    /// <summary>The single escape character, if there is exactly one and it is ASCII.</summary>
    internal char? FindSoleEscape()
    {
        char? sole = null;
        for (char c = '\0'; c < _ascii.Length; c++)
        {
            if (_ascii[c].Syntax != SyntaxType.SingleEscape)
                continue;
            if (sole is not null)
                return null;
            sole = c;
        }

        return _others is not null && FindBeyondAscii(SyntaxType.SingleEscape).Any() ? null : sole;
    }

    private static Rune RuneOf(
        LispCharacter character,
        [CallerArgumentExpression(nameof(character))] string? name = null
    ) => character?.Value ?? throw new ArgumentNullException(name);

    private static int IndexOf(BackquoteMark mark) =>
        (uint)mark <= (uint)BackquoteMark.CommaDot ? (int)mark : throw new ArgumentOutOfRangeException(nameof(mark));

    private Entry BeyondAscii(int codePoint) => _others?.GetValueOrDefault(codePoint) ?? default;

    private IEnumerable<int> FindBeyondAscii(SyntaxType syntax) => _others!.Keys.Where(c => At(c).Syntax == syntax);

    private Entry EntryOf(LispCharacter character) => At(RuneOf(character).Value);

    private Dispatcher DispatcherOf(LispCharacter character) =>
        EntryOf(character).Dispatcher
        ?? throw new ArgumentException(
            $"{character.Value} is not a dispatch character; see MakeDispatchMacroCharacter.",
            nameof(character)
        );

    private void Set(LispCharacter character, Entry entry)
    {
        BeginChange();
        SyntaxType old = EntryOf(character).Syntax;
        Store(character.Value.Value, entry);
        if (old != entry.Syntax)
            RenewScanner();
    }

    /// <summary>Derives the fast paths from the table as it is now, if it is in use.</summary>
    internal void RenewScanner() => _scanner = _scanner is null ? null : new Scanner(this);

    /// <summary>Gives the scanner, which every change renews from now on. Threads may each derive one, and any will do.</summary>
    internal Scanner BeginUse() => _scanner ??= new Scanner(this);

    /// <summary>Sets a handler in a fresh copy, without any check.</summary>
    internal void Store(BackquoteMark mark, BackquoteHandler? handler)
    {
        _hasOnlyOwnHandlers = false;
        _backquoteHandlers[IndexOf(mark)] = handler;
    }

    /// <summary>Sets an entry in a fresh copy, without any check. The scanner must be renewed afterwards.</summary>
    internal void Store(int codePoint, Entry entry)
    {
        _hasOnlyOwnHandlers = false;
        if (codePoint < _ascii.Length)
        {
            _ascii[codePoint] = entry;
            return;
        }

        _others ??= [];
        _others[codePoint] = entry;
    }

    private void BeginChange()
    {
        if (IsFrozen)
            throw new InvalidOperationException("This readtable is frozen. Change a Copy() of it.");
        Changes++;
        _hasOnlyOwnHandlers = false;
    }

    private void Change<T>(ref T setting, T value)
    {
        BeginChange();
        setting = value;
        RenewScanner();
    }

    internal readonly record struct Entry(SyntaxType Syntax, MacroHandler? Handler)
    {
        public Dispatcher? Dispatcher => Handler?.Target as Dispatcher;

        public bool EndsToken => Syntax is SyntaxType.Whitespace or SyntaxType.TerminatingMacro;
    }
}
