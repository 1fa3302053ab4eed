using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Describes a Lisp piece by piece. Each piece says both how it is read and how it is printed. A prefix may have
/// several characters, and where several match, the longest is taken.
/// </summary>
public sealed class DialectBuilder
{
    // The name of the splice mark in a Lisp that has none. It is uninterned, so no list that is read starts with it.
    private static readonly LispSymbol NoSplice = LispSymbol.Uninterned("no splice");

    private readonly PrefixTable _prefixes;
    private Dialect _dialect;

    /// <summary>The last piece, if that was one for strings.</summary>
    private StringNotation? _lastStrings;

    private DialectBuilder(Dialect start)
    {
        _dialect = start;
        _prefixes = new PrefixTable(start.Readtable);
    }

    /// <summary>The table so far, for what no piece covers, such as its letter case or its token rules.</summary>
    public Readtable Readtable => _dialect.Readtable;

    private PrintRules Printing
    {
        get => _dialect.Printing;
        set => _dialect = _dialect with { Printing = value };
    }

    /// <summary>
    /// Starts with only whitespace, symbols that keep their case, and decimal integers, ratios and floats. Truth is
    /// <c>t</c> and falsehood the empty list. Expansions call <c>list</c>, <c>cons</c>, <c>append</c>, <c>apply</c> and
    /// <c>vector</c>.
    /// </summary>
    public static DialectBuilder Empty(string name) =>
        new DialectBuilder(
            new Dialect
            {
                Name = name ?? throw new ArgumentNullException(nameof(name)),
                Readtable = new(
                    TokenRules.WithPlainIntegers(SchemeNumbers.ParseDecimalOrRatio),
                    ReadtableCase.Preserve
                ),
                True = LispSymbol.Intern("t"),
                False = LispSymbol.Nil,
                Quasiquote = new QuasiquoteRules { KeywordsSelfEvaluate = true },
                Printing = new PrintRules
                {
                    Abbreviations = new Dictionary<LispSymbol, string>(),
                    CharacterNames = CharacterNames.Printed(),
                    CharacterCodePrefix = "x",
                    FirstLabel = 1,
                },
                Constructors = Constructors.Plain,
            }
        ).Whitespace(" \t\n\f\r");

    /// <summary>Starts with all that a dialect has.</summary>
    public static DialectBuilder From(Dialect dialect, string name) =>
        new(
            (dialect ?? throw new ArgumentNullException(nameof(dialect))) with
            {
                Name = name ?? throw new ArgumentNullException(nameof(name)),
                Readtable = dialect.Readtable.Copy(),
            }
        );

    /// <summary>Makes characters whitespace.</summary>
    public DialectBuilder Whitespace(string characters)
    {
        Readtable.SetSyntax(SyntaxType.Whitespace, characters ?? throw new ArgumentNullException(nameof(characters)));
        return this;
    }

    /// <summary>Brackets that make a list. Of several kinds, the last is printed.</summary>
    /// <param name="open">Any prefix.</param>
    /// <param name="close">One character.</param>
    public DialectBuilder List(string open, string close)
    {
        Printing = Printing with { ListBrackets = (open, close) };
        return Brackets(open, close, (reader, closer) => reader.ReadList(closer));
    }

    /// <summary>Brackets that make a <see cref="LispVector"/>. Of several kinds, the last is printed.</summary>
    /// <inheritdoc cref="List" path="/param"/>
    public DialectBuilder Vector(string open, string close)
    {
        Printing = Printing with { VectorBrackets = (open, close) };
        return Brackets(open, close, (reader, closer) => new LispVector(reader.ReadDelimitedList(closer)));
    }

    /// <summary>Brackets that make a <see cref="HostObject"/> with an <see cref="IHostContainer"/> in it.</summary>
    /// <param name="open">Any prefix.</param>
    /// <param name="close">One character.</param>
    /// <param name="constructor">
    /// The function that an expansion calls with the items. Null if there is none, and the Lisp evaluates what stands
    /// between these brackets: then <c>`{a ,b}</c> expands to <c>{'a b}</c>, and nothing can be spliced in.
    /// </param>
    public DialectBuilder Container(string open, string close, string? constructor) =>
        Container(open, close, constructor, ContainerOptions.None);

    /// <summary>The same for a container that a template copies or leaves quoted, or that holds pairs.</summary>
    /// <exception cref="ArgumentException">It is said to be both copied and quoted.</exception>
    public DialectBuilder Container(string open, string close, string? constructor, ContainerOptions options)
    {
        Datum? function = constructor is null ? null : LispSymbol.Intern(constructor);
        return Container(new Bracketed([], (open, close), function, options));
    }

    /// <summary>The brackets of a container of your own, given one of its kind.</summary>
    /// <exception cref="ArgumentException">It is said to be both copied and quoted.</exception>
    public DialectBuilder Container(IHostContainer model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.Options.HasFlag(ContainerOptions.IsCopied | ContainerOptions.IsQuoted))
            throw new ArgumentException("A template cannot both copy a container and leave it quoted.", nameof(model));
        (string open, string close) = model.Delimiters;
        return Brackets(open, close, new ContainerNotation(model).Read);
    }

    /// <summary>A prefix that abbreviates a list of two, as <c>'x</c> does <c>(quote x)</c>.</summary>
    public DialectBuilder Prefix(string prefix, string name)
    {
        LispSymbol head = _dialect.Intern(name);
        Abbreviate(head, prefix);
        return Syntax(prefix, reader => Wrap(reader, head, reader.Read()));
    }

    /// <summary>Sets options for the prefix of the piece before it: <c>.Prefix("@", "deref").With(...)</c>.</summary>
    /// <exception cref="InvalidOperationException">
    /// No piece with a prefix has been given, or an option for strings follows another piece.
    /// </exception>
    public DialectBuilder With(PrefixOptions options)
    {
        _prefixes.ChangeLast(options);
        if (!options.HasFlag(PrefixOptions.DropsNewlines))
            return this;

        StringNotation strings = _lastStrings ?? throw new InvalidOperationException("Only strings can drop newlines.");
        return Strings(strings with { DropsNewlines = true }).With(options & ~PrefixOptions.DropsNewlines);
    }

    /// <summary>The marks of a template.</summary>
    /// <param name="backquote">What starts it.</param>
    /// <param name="unquote">What inserts a value.</param>
    /// <param name="splice">What inserts a list's elements, or null if nothing does.</param>
    /// <param name="names">
    /// If given, the marks read as lists with these heads, and an inner template stays data, as in Scheme. Otherwise
    /// they read as nodes, and the innermost template is expanded first, as in Common Lisp.
    /// </param>
    public DialectBuilder Backquote(string backquote, string unquote, string? splice, MarkNames? names = null)
    {
        Mark(BackquoteMark.Backquote, backquote, names?.Backquote);
        Mark(BackquoteMark.Comma, unquote, names?.Comma);
        if (splice is not null && names is { SpliceIsInsideComma: true })
            splice = SpliceInside(unquote, splice, names.CommaAt);
        else if (splice is not null)
            Mark(BackquoteMark.CommaAt, splice, names?.CommaAt);
        else if (names is not null)
            names = names with { CommaAt = NoSplice };
        Readtable.ChecksBackquoteNesting = names is null;
        Printing = Printing with { Marks = [backquote, unquote, splice ?? Printing.Marks[^2], Printing.Marks[^1]] };
        _dialect = _dialect with
        {
            Quasiquote = _dialect.Quasiquote with
            {
                CountsLevels = names is not null,
                Names = names ?? MarkNames.Scheme,
            },
        };
        return this;
    }

    /// <summary>
    /// Strings. A backslash escapes the quote and itself, and <c>\u</c> with four hexadecimal digits gives any
    /// character.
    /// </summary>
    /// <param name="quote">What starts and ends one.</param>
    /// <param name="escapes">The other letters that may follow a backslash, as in <c>('n', '\n')</c>.</param>
    public DialectBuilder Strings(char quote, params (char Letter, char Meaning)[] escapes) =>
        Strings(quote, UnicodeEscape.Read, UnicodeEscape.Write, escapes);

    /// <summary>
    /// Strings with escapes of your own in the place of <c>\u</c>, such as <c>\x41</c> or <c>\u{41}</c>.
    /// </summary>
    /// <param name="quote">What starts and ends one.</param>
    /// <param name="readEscape">
    /// Is given the character after a backslash, unless <paramref name="escapes"/> has it. It reads the rest of the
    /// escape, and gives the text that it stands for, or null if there is no such escape.
    /// </param>
    /// <param name="writeEscape">
    /// Is given each character to print that has no letter. It gives the whole escape, or null for the character
    /// itself.
    /// </param>
    /// <param name="escapes">The letters that may follow a backslash, as in <c>('n', '\n')</c>.</param>
    public DialectBuilder Strings(
        char quote,
        Func<LispReader, Rune, string?> readEscape,
        Func<Rune, string?> writeEscape,
        params (char Letter, char Meaning)[] escapes
    )
    {
        ArgumentNullException.ThrowIfNull(readEscape);
        ArgumentNullException.ThrowIfNull(writeEscape);
        return Strings(new StringNotation(quote, escapes, readEscape, writeEscape));
    }

    /// <summary>
    /// Characters. After the prefix comes the character, its name, or <c>u</c> and its hexadecimal code.
    /// </summary>
    public DialectBuilder Characters(string prefix, params (string Name, char Character)[] names)
    {
        var characters = new CharacterNotation(prefix, [.. names]);
        return Syntax(prefix, characters.Read, characters.Write);
    }

    /// <summary>Takes the numbers of another dialect.</summary>
    public DialectBuilder Numbers(Dialect model)
    {
        ArgumentNullException.ThrowIfNull(model);
        Readtable.Tokens = Readtable.Tokens with { Numbers = model.Readtable.Tokens.Numbers };
        Printing = Printing with { MarksFloatFormats = model.Printing.MarksFloatFormats };
        return this;
    }

    /// <summary>
    /// A name that reads as a value, such as <c>nil</c> for the empty list. A <see cref="LispBoolean"/> also becomes
    /// the dialect's truth or falsehood.
    /// </summary>
    public DialectBuilder Constant(string name, Datum value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(value);
        TokenRules tokens = Readtable.Tokens;
        Readtable.Tokens = tokens with
        {
            Constants = new(tokens.Constants ?? []) { [Readtable.ConvertCase(name)] = value },
        };
        if (value is LispBoolean truth)
            _dialect = truth.Value ? _dialect with { True = value } : _dialect with { False = value };
        return Writes(datum => datum.Equals(value) ? name : null);
    }

    /// <summary>A comment to the end of the line.</summary>
    public DialectBuilder LineComment(string prefix) =>
        Add(prefix, reader => StandardMacros.LineComment(reader, default), endsTokens: true);

    /// <summary>A comment between two texts. It may hold others of its kind.</summary>
    public DialectBuilder BlockComment(string open, string close)
    {
        ArgumentException.ThrowIfNullOrEmpty(close);
        return Syntax(open, reader =>
        {
            for (int depth = 1; depth > 0; )
            {
                if (PrefixTable.TryRead(reader, close))
                    depth--;
                else if (PrefixTable.TryRead(reader, open))
                    depth++;
                else if (reader.ReadChar() is null)
                    return reader.Report(Problems.UnclosedText("comment", close));
            }

            return null;
        });
    }

    /// <summary>A prefix that makes a comment of the next form, as Scheme's <c>#;</c> does.</summary>
    public DialectBuilder FormComment(string prefix) => Syntax(prefix, reader =>
        {
            reader.Read(suppress: true);
            return null;
        });

    /// <summary>Any other syntax.</summary>
    /// <param name="prefix">What starts it.</param>
    /// <param name="read">Reads what follows the prefix. It gives null for no value, as from a comment.</param>
    /// <param name="write">Gives the whole text of an atom that has this syntax, and null for any other.</param>
    public DialectBuilder Syntax(string prefix, Func<LispReader, Datum?> read, Func<Datum, string?>? write = null)
    {
        Add(prefix, read, endsTokens: false);
        return write is null ? this : Writes(write);
    }

    /// <summary>
    /// How to print atoms that no prefix starts, such as your own numbers. It gives null for any other.
    /// </summary>
    public DialectBuilder Writes(Func<Datum, string?> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        Func<Datum, string?>? earlier = Printing.WriteAtom;
        Printing = Printing with { WriteAtom = atom => write(atom) ?? earlier?.Invoke(atom) };
        return this;
    }

    /// <summary>The dialect. Its table is frozen, and later pieces do not change it.</summary>
    public Dialect Build() => _dialect with { Readtable = _prefixes.Finish().FreezeAsStandard(isBuiltIn: false) };

    // The name is the one in the reader's own table, as it would be in the long form.
    private static Datum Wrap(LispReader reader, LispSymbol head, Datum operand) =>
        Datum.List(reader.Intern(head.Name, head.Package), operand);

    private static Datum Node(BackquoteMark mark, Datum operand) =>
        mark == BackquoteMark.Backquote ? new Backquoted(operand) : new Comma(operand, mark);

    private DialectBuilder Add(string prefix, Func<LispReader, Datum?> read, bool endsTokens)
    {
        _prefixes.Add(prefix, read, endsTokens);
        _lastStrings = null;
        if (prefix.Length > 1)
            Printing = Printing with { LongPrefixes = [.. Printing.LongPrefixes, prefix] };
        return this;
    }

    private DialectBuilder Strings(StringNotation strings)
    {
        Readtable.StringEscape = '\\';
        Add($"{strings.Quote}", strings.Read, endsTokens: true);
        _lastStrings = strings;
        return Writes(strings.Write);
    }

    private DialectBuilder Brackets(string open, string close, Func<LispReader, char, Datum> read)
    {
        if (close is not [char closer] || open.StartsWith(closer))
            throw new ArgumentException("A closer is one character, and no opener starts with it.", nameof(close));
        Readtable.SetMacroCharacter(closer, StandardMacros.Closer);
        return Add(open, reader => read(reader, closer), endsTokens: true);
    }

    private void Abbreviate(LispSymbol head, string prefix) =>
        Printing = Printing with
        {
            Abbreviations = new Dictionary<LispSymbol, string>(Printing.Abbreviations) { [head] = prefix },
        };

    /// <summary>Makes a prefix of the <c>;</c> of <c>,;</c>, which may be given alone. Gives the whole mark.</summary>
    private string SpliceInside(string unquote, string splice, LispSymbol head)
    {
        string prefix = splice.StartsWith(unquote, StringComparison.Ordinal) ? splice[unquote.Length..] : splice;
        Add(prefix, reader => Wrap(reader, head, reader.Read()), endsTokens: true);
        Abbreviate(head, prefix);
        return unquote + prefix;
    }

    private void Mark(BackquoteMark mark, string prefix, LispSymbol? head)
    {
        Add(prefix, reader => reader.ReadBackquoteForm(mark), endsTokens: true);
        Readtable.SetBackquoteHandler(mark, (reader, operand) =>
            head is null ? Node(mark, operand) : Wrap(reader, head, operand)
        );
        if (head is not null)
            Abbreviate(head, prefix);
    }
}
