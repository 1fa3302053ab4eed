using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Makes LispKit the reader and printer of a Lisp that has objects of its own. Derive from it to say how those are made
/// and what they are. One of them stands inside a <see cref="Datum"/> through <see cref="Wrap"/>, and comes out as
/// the same object.
/// </summary>
/// <typeparam name="T">
/// The host's type of Lisp object. Null may be one of its values. Objects are told apart by reference, and structs by
/// equality.
/// </typeparam>
/// <param name="options">
/// The dialect, the limits, and whatever <see cref="Variables"/> leaves open. Errors are never recovered from.
/// </param>
public abstract partial class LispHost<T>(ReaderOptions? options = null)
{
    private readonly ReaderOptions _options = (options ?? ReaderOptions.Default) with
    {
        Recover = false,
        Symbols = new SymbolTable(),
    };
    private volatile ConditionalWeakTable<object, SymbolOrigin>? _origins;
    private volatile SymbolOrigin? _origin;
    private volatile Tuple<LispSymbol, T>? _lastStandard;

    /// <summary>The empty list.</summary>
    protected internal abstract T Nil { get; }

    /// <summary>
    /// The host's variables. They are looked at when a read starts, and whenever the host's code has run during one.
    /// </summary>
    protected internal virtual ReaderVariables Variables => default;

    internal Dialect Dialect => _options.Dialect;

    /// <summary>Reads from a string.</summary>
    public HostReader<T> CreateReader(string text, string? sourceName = null) =>
        CreateReader(new MemorySource((text ?? throw new ArgumentNullException(nameof(text))).AsMemory()), sourceName);

    /// <summary>
    /// Reads from a stream, which stays open. It reads ahead, so read characters through the result too.
    /// </summary>
    public HostReader<T> CreateReader(Stream stream, string? sourceName = null) =>
        CreateReader(
            new StreamSource(stream ?? throw new ArgumentNullException(nameof(stream)), _options.Encoding),
            sourceName
        );

    /// <summary>
    /// Reads from a text reader, which stays open. It takes only what it uses, so the host and its handlers may read
    /// from that too.
    /// </summary>
    public HostReader<T> CreateReader(TextReader text, string? sourceName = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        var shared = new PortInput(isFileText: true, new TextReaderSource(text).MayWait);
        HostReader<T> reader = CreateReader(shared, sourceName);
        shared.Resume(new TextReaderStream(text), reader.Inner.Core.Input);
        return reader;
    }

    /// <summary>
    /// A reader macro that takes and gives the host's objects. For no value, it returns
    /// <see cref="HostReader{T}.NoValue"/>.
    /// </summary>
    public MacroHandler Macro(Func<HostReader<T>, Rune, T> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return (reader, character) =>
            LinkOf(reader).Run(static (link, call) => call.handler(link.Face, call.character), (handler, character));
    }

    /// <summary>
    /// As <see cref="Macro(Func{HostReader{T}, Rune, T})"/>, under a dispatch character. The handler also gets the
    /// numeric argument.
    /// </summary>
    public DispatchHandler DispatchMacro(Func<HostReader<T>, Rune, int?, T> handler)
    {
        ArgumentNullException.ThrowIfNull(handler);
        return (reader, character, number) =>
            LinkOf(reader)
                .Run(
                    static (link, call) => call.handler(link.Face, call.character, call.number),
                    (handler, character, number)
                );
    }

    /// <summary>One of the host's objects, to stand inside a datum.</summary>
    public Datum Wrap(T value) => WrapAs(value, this);

    /// <summary>
    /// The host's object for a datum: the one that was wrapped, or else a new one, with sharing and cycles kept.
    /// </summary>
    public T Unwrap(Datum datum) =>
        IsWrapped(datum, out T value)
            ? value
            : new ToHost<T>(this, null).Convert(datum ?? throw new ArgumentNullException(nameof(datum)));

    /// <summary>
    /// Works on a host's object as data, for instance with an expander. Whatever the result keeps of it is the very
    /// same object.
    /// </summary>
    public T Transform(T value, Func<Datum, Datum> transform)
    {
        ArgumentNullException.ThrowIfNull(transform);
        var originals = new Dictionary<Datum, T>(ReferenceEqualityComparer.Instance);
        return new ToHost<T>(this, originals).Convert(transform(new FromHost<T>(this, originals).Convert(Wrap(value))));
    }

    /// <summary>
    /// The text of a host's object, on the calling thread. Without a dialect in the options, it is for the current
    /// readtable to read back.
    /// </summary>
    /// <exception cref="LispException">
    /// The text is too long, or the object too deep for this thread's stack.
    /// </exception>
    public string Print(T value, PrinterOptions? printing = null)
    {
        printing ??= PrinterOptions.Default;
        if (!printing.HasDialect)
            printing = printing with
            {
                Dialect = Dialect with { Readtable = Variables.Readtable ?? _options.Readtable },

                // A Lisp's own print writes the standard notations, whatever reader macros its program has set.
                TrustsReadtable = true,
            };

        // The empty list may need a prefix like any other symbol.
        if (View(Nil) is LispSymbol { Package: not null } nil && printing.Spellings is null)
            printing = printing with
            {
                Spellings = new Dictionary<Datum, string> { [LispSymbol.Nil] = LispPrinter.Print(nil, printing) },
            };
        Datum datum = new FromHost<T>(this, null).Convert(Wrap(value));
        (bool wasPinned, StackGuard.IsPinned) = (StackGuard.IsPinned, true);
        try
        {
            return LispPrinter.Print(datum, printing);
        }
        finally
        {
            StackGuard.IsPinned = wasPinned;
        }
    }

    /// <summary>As <see cref="Print"/>, to a writer.</summary>
    public void Write(TextWriter writer, T value, PrinterOptions? printing = null) =>
        (writer ?? throw new ArgumentNullException(nameof(writer))).Write(Print(value, printing));

    /// <summary>
    /// Says that a token may now be another symbol, though the package is the same: after <c>unintern</c>,
    /// <c>shadow</c> or the like.
    /// </summary>
    public void ForgetSymbols() => (_origins, _origin, _lastStandard) = (null, null, null);

    /// <summary>For <see cref="View"/>: a symbol that is written with a package's prefix, or with none.</summary>
    protected LispSymbol Named(string name, string? prefix = null, bool isInternal = false) =>
        prefix is null ? _options.Symbols.Intern(name) : new LispSymbol(name, prefix, isInternal, isInterned: true);

    /// <summary>Makes a list of one or more items before a tail. The span is valid during the call only.</summary>
    protected internal abstract T List(ReadOnlySpan<T> items, T tail);

    /// <summary>Finds or makes a symbol, in the current package unless the name has a prefix.</summary>
    protected internal abstract T Intern(SymbolName name);

    /// <summary>
    /// Makes the object for any other datum: a number, a string, an uninterned symbol, a vector, a comma. Its parts are
    /// made already; <see cref="Unwrap"/> gives them. A host that has no type for it may keep the datum itself.
    /// </summary>
    protected internal abstract T FromDatum(Datum datum);

    /// <summary>Makes an integer that fits a <see cref="long"/>. Overriding it saves making a datum first.</summary>
    protected internal virtual T FromInteger(long value) => FromDatum(LispInteger.Of(value));

    /// <summary>Makes a string. Overriding it saves making a datum first.</summary>
    protected internal virtual T FromString(string value) => FromDatum(new LispString(value));

    /// <summary>
    /// What an object is, as a datum whose parts are wrapped: <c>new Cons(Wrap(car), Wrap(cdr))</c>. A symbol is
    /// <see cref="Named"/> as it would be printed. Null for an object that is opaque. Only backquote, cycles and
    /// printing need it.
    /// </summary>
    protected internal virtual Datum? View(T value) => null;

    /// <summary>
    /// Replaces one of the parts that <see cref="View"/> shows, numbered as in <see cref="Datum.Parts"/>: in a
    /// structure, 0 is its name, and slot names and values follow by turns. Only data with cycles needs it.
    /// </summary>
    /// <exception cref="LispException">By default, to refuse such data.</exception>
    protected internal virtual void SetPart(T container, int index, T part) =>
        throw new LispException(Problems.BadLabel("this Lisp cannot make data that contains itself"));

    /// <summary>
    /// The symbol for <c>quote</c>, <c>list*</c> or another that syntax or an expansion needs. By default it is
    /// interned, in <c>COMMON-LISP</c> if the dialect has packages.
    /// </summary>
    protected internal virtual T Standard(string name) =>
        Intern(
            new SymbolName(
                name,
                Dialect.Readtable.Tokens.Colons == ColonSyntax.PackageMarker ? "COMMON-LISP" : null,
                IsInternal: true
            )
        );

    /// <summary>Whether <c>#+</c> holds for a symbol. Null leaves it to the options.</summary>
    protected internal virtual bool? HasFeature(T name) => null;

    /// <summary>
    /// Calls <paramref name="read"/> for the feature expression after <c>#+</c> or <c>#-</c>. Its names are read as
    /// keywords in any case; override this to bind <c>*package*</c> for the handlers and <c>#.</c> in it too.
    /// </summary>
    protected internal virtual T ReadFeature(Func<T> read) => read();

    /// <summary>The value of <c>#.form</c>, unless the options have a <see cref="ReaderOptions.ReadEval"/>.</summary>
    /// <exception cref="LispException">By default, to refuse it.</exception>
    protected internal virtual T Evaluate(T form) => throw new LispException(Problems.ReadEvalRefused);

    /// <summary>Whether an opaque object is its own value, so that an expansion needs no quote for it.</summary>
    protected internal virtual bool SelfEvaluates(T opaque) => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static bool IsWrapped(Datum datum, out T value)
    {
        object? held = datum is HostObject { Origin: not null } wrapper ? wrapper.Value : null;
        value =
            held is null || held == ReaderClient.Null ? default!
            : typeof(T).IsValueType ? (T)held
            : Unsafe.As<object, T>(ref held);
        return held is not null;
    }

    internal Datum WrapAs(T value, object origin) =>
        new Identity<T>(value).Equals(new(Nil))
            ? LispSymbol.Nil
            : new HostObject(value ?? ReaderClient.Null) { Origin = origin };

    /// <summary>As <see cref="Standard"/>, but without asking for <c>quote</c> again and again.</summary>
    internal T StandardFor(LispSymbol symbol) =>
        (
            _lastStandard is { } last && ReferenceEquals(last.Item1, symbol)
                ? last
                : _lastStandard = new(symbol, Standard(symbol.Name))
        ).Item2;

    /// <summary>
    /// What marks the symbols that were found under a package, since <see cref="ForgetSymbols"/> was last called.
    /// </summary>
    internal object? OriginFor(object? package) =>
        package is null ? null
        : _origin is { } known && known.Package == package ? known
        : _origin = (_origins ??= []).GetValue(package, static key => new SymbolOrigin(key));

    /// <summary>As <see cref="SetPart"/>, also for a datum that the host has kept as it is.</summary>
    internal void Replace(T container, int index, T part)
    {
        if (View(container) is { } kept && ReferenceEquals(kept, View(container)))
            Graph.SetChildren(kept, [.. kept.Parts.Select((old, i) => i == index ? Wrap(part) : old)]);
        else
            SetPart(container, index, part);
    }

    private HostReader<T> CreateReader(CharSource source, string? sourceName) =>
        new HostClient<T>(this, source, _options with { SourceName = sourceName ?? _options.SourceName }).Face;

    private HostClient<T> LinkOf(LispReader reader) =>
        reader.Settings.Host is HostClient<T> link && link.Host == this
            ? link
            : throw new InvalidOperationException("This handler needs a reader that its own host has created.");

    private sealed class SymbolOrigin(object package)
    {
        public object Package => package;
    }
}
