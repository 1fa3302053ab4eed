using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Reads Lisp data from text, one form at a time, as its readtable directs. It holds one top-level form in memory,
/// and does not wait for input past the end of a form. An instance is for one thread at a time.
/// </summary>
public sealed partial class LispReader : IDisposable
{
    private readonly Input _input;
    private readonly Settings _settings;
    private readonly OpenMacros _macros = new();
    private readonly Reporter _reporter;
    private readonly RunFinder _runs;
    private readonly Cursor _cursor;
    private readonly TokenReader _tokens;
    private readonly QuickTokens _quickTokens;
    private readonly ItemReader _items;
    private readonly BackquoteNesting _backquotes;
    private readonly ListReader _lists;
    private readonly FormReader _forms;
    private Stream? _ownedStream;

    /// <summary>Reads from a string.</summary>
    public LispReader(string text, ReaderOptions? options = null)
        : this((text ?? throw new ArgumentNullException(nameof(text))).AsMemory(), options) { }

    /// <summary>Reads from memory.</summary>
    public LispReader(ReadOnlyMemory<char> text, ReaderOptions? options = null)
        : this(new MemorySource(text), options) { }

    /// <summary>
    /// Reads from a text reader, which stays open. One that might wait for input is read a character at a time.
    /// </summary>
    public LispReader(TextReader reader, ReaderOptions? options = null)
        : this(new TextReaderSource(reader ?? throw new ArgumentNullException(nameof(reader))), options) { }

    /// <summary>Reads from a stream, which stays open. See <see cref="ReaderOptions.Encoding"/>.</summary>
    public LispReader(Stream stream, ReaderOptions? options = null)
        : this(new StreamSource(stream ?? throw new ArgumentNullException(nameof(stream)), options?.Encoding), options)
    { }

    internal LispReader(CharSource source, ReaderOptions? options)
    {
        options ??= ReaderOptions.Default;
        _input = new Input(source, options.Start);
        _settings = new Settings(_input, options);
        _reporter = new Reporter(_input, _settings, _macros);
        _runs = new RunFinder(_input, _settings, _macros);
        _cursor = new Cursor(_input, _settings, _macros, _reporter);
        _tokens = new TokenReader(this, _input, _settings, _runs, _reporter);
        _quickTokens = new QuickTokens(_input, _settings, _runs, _tokens);
        _backquotes = new BackquoteNesting(this, _input, _settings, _macros);
        _items = new ItemReader(this, _input, _settings, _macros, _runs, _quickTokens, _backquotes, _reporter);
        _lists = new ListReader(_input, _settings, _macros, _runs, _items, _backquotes, _reporter);

        _forms = new FormReader(_input, _settings, _macros, _runs, _tokens, _items, _lists, _backquotes, _reporter);
    }

    /// <summary>Makes a reader for a host, which works with its parts too.</summary>
    internal LispReader(CharSource source, ReaderOptions options, out ReaderParts parts)
        : this(source, options) => parts = new ReaderParts(_input, _macros, _runs, _items, _lists, _backquotes);

    /// <summary>
    /// The options in force. A change takes effect at once and lasts; <see cref="Use"/> makes one that ends.
    /// </summary>
    public ReaderOptions Options
    {
        get => _settings.Options;
        set => _settings.Use(value ?? throw new ArgumentNullException(nameof(value)));
    }

    /// <summary>The readtable of <see cref="Options"/>.</summary>
    public Readtable Readtable
    {
        get => _settings.Table;
        set => Options = Options with { Readtable = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>The warnings so far, and the errors too if <see cref="ReaderOptions.Recover"/> is on.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => _reporter.Diagnostics;

    /// <summary>How many UTF-16 code units have been consumed.</summary>
    public long Offset => _input.Offset;

    /// <summary>The offset of the macro character whose handler is running.</summary>
    public long MacroStart => _macros.Start;

    /// <summary>
    /// Whether the form is only being skipped, as after a false <c>#+</c>. A handler should then consume its text,
    /// check nothing and do nothing.
    /// </summary>
    public bool IsSuppressed => _settings.IsSuppressed;

    /// <summary>How many backquotes are open, less the commas since.</summary>
    public int BackquoteDepth => _backquotes.Depth;

    /// <summary>The character that will close the innermost list being read, if any.</summary>
    public Rune? AwaitedDelimiter =>
        _macros.AwaitedCloser == OpenMacros.NoCloser ? null : Characters.Of(_macros.AwaitedCloser);

    internal ReadOnlySpan<char> MacroText => GetText(MacroStart);

    internal bool IsInHandler => _macros.Depth > 0;

    /// <summary>Whether the running handler was called for the first character of a top-level form.</summary>
    internal bool IsInOutermostHandler => _macros.Depth == 1;

    /// <summary>The offset of the current top-level form.</summary>
    internal long FormStart => _input.KeepFrom;

    /// <inheritdoc cref="CharSource.IsFileText"/>
    internal bool IsFileText => _input.Source.IsFileText;

    internal Settings Settings => _settings;

    /// <summary>
    /// Opens a file, which <see cref="Dispose"/> closes. Diagnostics name it by its path unless the options name it.
    /// </summary>
    public static LispReader OpenFile(string path, ReaderOptions? options = null)
    {
        options ??= ReaderOptions.Default;
        FileStream file = File.OpenRead(path);
        return new LispReader(file, options with { SourceName = options.SourceName ?? path }) { _ownedStream = file };
    }

    /// <summary>Reads the next datum. Called from a macro handler, this is a recursive read.</summary>
    /// <exception cref="LispException">
    /// The input is wrong or at its end. After that, reading resumes at the next top-level form.
    /// </exception>
    public Datum Read()
    {
        if (IsInHandler)
            return _items.ReadOperand();
        return TryRead(out Datum? datum) ? datum : Report(Problems.NoDatum, Offset, Offset);
    }

    /// <summary>
    /// Reads the next datum with <see cref="IsSuppressed"/> on or off, as <c>#+</c> does for a form and for its
    /// feature.
    /// </summary>
    public Datum Read(bool suppress)
    {
        bool? outer = _settings.Suppress;
        _settings.Suppress = suppress;
        try
        {
            return Read();
        }
        finally
        {
            _settings.Suppress = outer;
        }
    }

    /// <summary>Reads the next datum, unless only whitespace and comments are left.</summary>
    /// <exception cref="LispException">
    /// The input is wrong. After that, reading resumes at the next top-level form.
    /// </exception>
    public bool TryRead([NotNullWhen(true)] out Datum? datum)
    {
        while (TryReadItem(out datum))
        {
            if (datum is not null)
                return true;
        }

        return false;
    }

    /// <summary>
    /// Reads one datum, or one thing without a value, such as a comment, for which it gives null. False at the end.
    /// </summary>
    public bool TryReadItem(out Datum? datum) =>
        IsInHandler ? _items.TryReadNested(out datum) : _forms.TryRead(out datum);

    /// <summary>
    /// Reads the next top-level node: a datum, a comment, a skipped form or whitespace. The nodes' texts add up to the
    /// input.
    /// </summary>
    /// <exception cref="LispException">The input is wrong, and <see cref="ReaderOptions.Recover"/> is off.</exception>
    public bool TryReadSyntax([NotNullWhen(true)] out SyntaxNode? node)
    {
        node = ReadSyntax(null);
        return node is not null;
    }

    /// <summary>The remaining data, each read when it is asked for.</summary>
    public IEnumerable<Datum> ReadAll()
    {
        while (TryRead(out Datum? datum))
            yield return datum;
    }

    /// <summary>Reads data up to and including a closing character into conses, as <c>(</c> does.</summary>
    public Datum ReadList(LispCharacter closer, DotSyntax dots = DotSyntax.Tail) =>
        IsInHandler ? _lists.Read(closer.Value.Value, dots) : ReadListAsForm(closer, dots);

    /// <summary>Reads data up to and including a closing character, as <c>read-delimited-list</c> does.</summary>
    public IReadOnlyList<Datum> ReadDelimitedList(LispCharacter closer)
    {
        Datum[] items = ReadList(closer, DotSyntax.None).AsList()!;
        return _settings.Host is { } host ? Array.ConvertAll(items, host.Adopt) : items;
    }

    /// <summary>
    /// A datum as one to take apart. Under a <c>HostReader</c>, what a handler reads is the host's, in a
    /// <see cref="HostObject"/>. This shows it as data, whose parts are the host's own objects again if the handler
    /// returns them. Otherwise it does nothing.
    /// </summary>
    public Datum Inspect(Datum datum) => _settings.Host?.Inspect(datum) ?? datum;

    /// <summary>
    /// Reads the token that starts here, without interpreting it. It is empty if a delimiter comes next.
    /// </summary>
    public LispToken ReadToken() => _quickTokens.ReadToken();

    /// <summary>
    /// Reads the token that starts here as a number or symbol, even if it starts with a non-terminating macro
    /// character.
    /// </summary>
    public Datum ReadAtom() => _items.Finish(_tokens.Read())!;

    /// <summary>The symbol for a name, from the host's resolver or else the symbol table.</summary>
    /// <param name="name">The exact name.</param>
    /// <param name="package">The prefix: <c>KEYWORD</c> for a keyword, or null.</param>
    /// <param name="isInternal">Whether the prefix has two colons.</param>
    public Datum Intern(ReadOnlySpan<char> name, string? package = null, bool isInternal = false) =>
        _tokens.Intern(name, package, isInternal);

    /// <summary>
    /// Reads the operand of a backquote mark whose characters were just consumed, checks the nesting, and gives the
    /// operand to the readtable's handler for that mark. Call it from any macro character to move a mark there.
    /// </summary>
    public Datum ReadBackquoteForm(BackquoteMark mark) => _backquotes.Read(mark);

    /// <summary>Reads a datum that no enclosing backquote looks into, so that a comma in it is an error.</summary>
    /// <param name="literal">The syntax being read, such as <c>#A</c>, for the error message.</param>
    public Datum ReadOutsideBackquote(string literal) => OutsideBackquote(literal, Read);

    internal T OutsideBackquote<T>(string literal, Func<T> read) => _backquotes.ReadOutside(literal, read);

    internal Datum? AllowingCommas(Func<LispReader, Datum?> read) => _backquotes.AllowingCommas(read);

    /// <summary>The next character, which stays unread; null at the end.</summary>
    /// <param name="skipWhitespace">Whether to consume whitespace first.</param>
    public Rune? PeekChar(bool skipWhitespace = false) =>
        skipWhitespace && _runs.SkipWhitespace() < 0 ? null : _cursor.Peek();

    /// <summary>
    /// Consumes the next character; null at the end. Text that is not valid in its encoding is reported.
    /// </summary>
    public Rune? ReadChar() => _cursor.Read();

    /// <summary>
    /// Consumes the rest of the line and its end, and gives the text without that end; null at the end of the input.
    /// </summary>
    public string? ReadLine() => _cursor.ReadLine();

    /// <summary>Consumes the next character if it is this one.</summary>
    public bool TryReadChar(LispCharacter expected) =>
        (expected ?? throw new ArgumentNullException(nameof(expected))).Value == PeekChar() && ReadChar() is not null;

    /// <summary>Gives back the character that was just read, which may be the macro character itself.</summary>
    /// <exception cref="InvalidOperationException">The last thing read was no single character.</exception>
    public void UnreadChar() => _cursor.Unread();

    /// <summary>
    /// Consumes text up to, but not including, a delimiter, a string's escape character or the end of the input.
    /// This is the fast way through a string. The result is valid until the next read.
    /// </summary>
    public ReadOnlySpan<char> ReadUntil(LispCharacter delimiter) =>
        _cursor.ReadUntil((delimiter ?? throw new ArgumentNullException(nameof(delimiter))).Value);

    /// <summary>
    /// Skips up to, but not including, either of two characters. This is the fast way through a comment,
    /// and it takes no offence at text that is not valid in its encoding.
    /// </summary>
    /// <returns>False if the input ended first.</returns>
    public bool SkipUntil(char first, char second) => _cursor.SkipUntil(first, second);

    /// <summary>Goes back to an earlier offset in the current top-level form, to read it again.</summary>
    public void Rewind(long offset)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset, Offset);
        MoveTo(_input.Held(offset));
    }

    /// <summary>The line and column of an offset in the current top-level form.</summary>
    public SourcePosition GetPosition(long offset) => _input.PositionAt(_input.Held(offset));

    /// <summary>The text from an offset in the current top-level form up to here. Valid until the next read.</summary>
    public ReadOnlySpan<char> GetText(long start) => _input.TextFrom(start);

    /// <summary>
    /// A handler's own state for the current top-level form, such as its labels. It is made on first use.
    /// </summary>
    public T GetFormState<T>()
        where T : class, new() => _macros.GetFormState<T>();

    /// <summary>Reports a problem with the text from <see cref="MacroStart"/> up to here.</summary>
    /// <inheritdoc cref="Report(Diagnostic, long, long)"/>
    public Datum Report(Diagnostic diagnostic) =>
        _reporter.Report(diagnostic ?? throw new ArgumentNullException(nameof(diagnostic)));

    /// <summary>Reports a problem with the text between two offsets of the current top-level form.</summary>
    /// <returns>
    /// A placeholder, the uninterned symbol <c>error</c>, for a handler to return after an error in recovering mode.
    /// After a warning, return the real datum.
    /// </returns>
    /// <exception cref="LispException">
    /// The problem is an error, and <see cref="ReaderOptions.Recover"/> is off.
    /// </exception>
    public Datum Report(Diagnostic diagnostic, long start, long end) =>
        _reporter.Report(
            diagnostic ?? throw new ArgumentNullException(nameof(diagnostic)),
            _input.Held(start),
            _input.Held(Math.Max(start, end))
        );

    /// <summary>Changes the options until the result is disposed, as binding a reader variable does.</summary>
    public OptionsScope Use(ReaderOptions options)
    {
        var scope = new OptionsScope(this, Options);
        Options = options;
        return scope;
    }

    /// <summary>Returns the reader's buffer to its pool, and closes the file of <see cref="OpenFile"/>.</summary>
    public void Dispose()
    {
        _reporter.HasStopped = true;
        _input.Release();
        _forms.Release();
        _ownedStream?.Dispose();
    }

    internal SyntaxNode? ReadSyntax(TextMap? map) =>
        IsInHandler
            ? throw new InvalidOperationException("A handler reads with Read; what it reads becomes part of the tree.")
            : _forms.ReadSyntax(map);

    internal Datum? ReadAsMacro(long start, MacroHandler handler) =>
        _items.CallMacro(handler, _input.Slice(start, Offset)[^1], start);

    /// <summary>
    /// The code unit at an offset, read from the source if need be; -1 past the end. It consumes nothing.
    /// </summary>
    internal int CodeUnitAt(long offset) => _input.Peek((int)(offset - Offset));

    internal void MoveTo(long offset) => _cursor.MoveTo(offset);

    /// <summary>As the public <see cref="SkipUntil(char, char)"/>, for any number of characters.</summary>
    internal bool SkipUntil(SearchValues<char> stops) => _cursor.SkipUntil(stops);

    internal void CheckText(long start) => _cursor.CheckText(start);

    internal LispException Stop(Diagnostic diagnostic, long at) => _reporter.Stop(diagnostic, at);

    /// <summary>Starts on another text, as a new reader with these options would.</summary>
    internal void Restart(CharSource source, ReaderOptions options)
    {
        _input.Restart(source, options.Start);
        if (!ReferenceEquals(options, Options))
            _settings.Use(options);
        _reporter.Restart();
        _cursor.Restart();
        _forms.Restart();
    }

    /// <summary>
    /// Reads something and shows it as data, as <see cref="Inspect"/> does, even if the host has no view of it.
    /// </summary>
    internal Datum ReadToInspect(Func<LispReader, Datum> read) => _settings.Host?.ReadToInspect(read) ?? read(this);

    /// <inheritdoc cref="Input.PeekAtHand"/>
    internal int PeekAtHand() => _input.PeekAtHand();

    /// <inheritdoc cref="Input.HasAtHand"/>
    internal bool HasAtHand(int count) => _input.HasAtHand(count);

    /// <inheritdoc cref="FormReader.AsForm"/>
    internal T AsForm<T>(Func<T> work) => _forms.AsForm(work);

    private Datum ReadListAsForm(LispCharacter closer, DotSyntax dots) => AsForm(() => ReadList(closer, dots));
}
