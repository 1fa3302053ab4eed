using System.Runtime.CompilerServices;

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
    /// <summary>The reader remembers tokens only to be fast, and forgets them all when they take this much memory.</summary>
    private const int MostBytesOfTokens = 16 << 20;

    /// <summary>The standard symbols that have been asked for, each at its <see cref="LispSymbol.StandardIndex"/>.</summary>
    private volatile StrongBox<T>?[] _standard = new StrongBox<T>[StandardSymbols.InEveryTable.Length];

    private readonly RecentNames _recentNames = new();

    /// <summary>The empty list.</summary>
    protected internal abstract T Nil { get; }

    /// <summary>
    /// The host's variables. They are looked at when a read starts, and whenever the host's code has run during one.
    /// </summary>
    protected internal virtual ReaderVariables Variables => default;

    /// <summary>
    /// Whether a character of this Lisp is a UTF-16 unit. A surrogate pair is then two characters, which have no case.
    /// Otherwise it is one, and a symbol's case is converted there too.
    /// </summary>
    protected internal virtual bool HasUtf16Characters => false;

    /// <summary>
    /// Whether a read that a handler begins stays inside the backquotes around that handler, even if it is not
    /// recursive. It does in SBCL, and does not in ECL or CLISP.
    /// </summary>
    protected internal virtual bool KeepsBackquoteDepth => false;

    internal ReaderOptions Options { get; } =
        (options ?? ReaderOptions.Default) with
        {
            Recover = false,
            Symbols = new SymbolTable(MostBytesOfTokens),
        };

    internal Dialect Dialect => Options.Dialect;

    /// <inheritdoc cref="Readtable.HasRawStreams"/>
    internal bool HasRawStreams { get; } = (options ?? ReaderOptions.Default).Readtable.HasRawStreams;

    internal bool HasDottedLists => !(Variables.Readtable ?? Options.Readtable).Tokens.DotIsSymbol;

    internal SymbolOrigins SymbolOrigins { get; } = new();

    /// <summary>Turned off only to compare <see cref="DirectLists{T}"/> with the plain way.</summary>
    internal bool UsesFastPath { get; set; } = true;

    /// <summary>One of the host's objects, to stand inside a datum.</summary>
    public Datum Wrap(T value) => Wrapping.Wrap(this, value, origin: this);

    /// <summary>
    /// The host's object for a datum: the one that was wrapped, or else a new one, with sharing and cycles kept.
    /// </summary>
    public T Unwrap(Datum datum)
    {
        ArgumentNullException.ThrowIfNull(datum);
        return Wrapping.TryOpen(datum, out T value) ? value : new ToHost<T>(this, null).Convert(datum);
    }

    /// <summary>
    /// Works on a copy of a host's object as data. Whatever the result keeps of it is the very same object. For
    /// backquote, <c>Expander.For</c> is far faster.
    /// </summary>
    public T Transform(T value, Func<Datum, Datum> transform)
    {
        ArgumentNullException.ThrowIfNull(transform);
        var originals = new Dictionary<Datum, T>(ReferenceEqualityComparer.Instance);
        Datum shown = new FromHost<T>(this, originals).Convert(Wrap(value));
        return new ToHost<T>(this, originals).Convert(transform(shown));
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
                Dialect = Dialect with { Readtable = Variables.Readtable ?? Options.Readtable },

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

        // The printer calls the host's hooks, which may depend on their thread.
        bool wasPinned = StackGuard.IsPinned;
        StackGuard.IsPinned = true;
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
    public void Write(TextWriter writer, T value, PrinterOptions? printing = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        writer.Write(Print(value, printing));
    }

    /// <summary>
    /// Says that a token may now be another symbol, though the package is the same: after <c>unintern</c>,
    /// <c>shadow</c>, a change of local nicknames or the like.
    /// </summary>
    public void ForgetSymbols()
    {
        SymbolOrigins.Forget();
        Options.Symbols.Forget();
        _recentNames.Clear();
        _spareReads.Clear();
        _standard = new StrongBox<T>[_standard.Length];
    }

    /// <summary>For <see cref="View"/>: a symbol that is written with a package's prefix, or with none.</summary>
    protected LispSymbol Named(string name, string? prefix = null, bool isInternal = false) =>
        prefix is null
            ? _recentNames.Intern(name, Options.Symbols)
            : new LispSymbol(name, prefix, isInternal, isInterned: true);

    /// <summary>For <see cref="View"/>: a list that is kept as an array, with each element wrapped.</summary>
    protected Datum Listed(ReadOnlySpan<T> elements)
    {
        Datum list = LispSymbol.Nil;
        for (int i = elements.Length - 1; i >= 0; i--)
            list = new Cons(Wrap(elements[i]), list);
        return list;
    }

    /// <summary>
    /// Makes a list of one or more items before a tail, which is always <see cref="Nil"/> in a dialect without dotted
    /// lists. The span is valid during the call only.
    /// </summary>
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
    protected internal virtual T Standard(string name)
    {
        bool hasPackages = Dialect.Readtable.Tokens.Colons == ColonSyntax.PackageMarker;
        return Intern(new SymbolName(name, hasPackages ? "COMMON-LISP" : null, IsInternal: true));
    }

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

    /// <summary>
    /// Gets each list or container that backquote builds, inner ones first, and gives what takes its place. This is
    /// where to carry over a place or metadata. A constant part is not built, but passed on as it is.
    /// </summary>
    /// <param name="built">The new list or container, or the code that will build it.</param>
    /// <param name="part">The part of the template that it stands for.</param>
    /// <param name="isCode">Whether <paramref name="built"/> is that code.</param>
    protected internal virtual T FromTemplate(T built, T part, bool isCode) => built;

    /// <summary>As <see cref="Standard"/>, but without asking for <c>quote</c> again and again.</summary>
    internal T StandardFor(LispSymbol symbol)
    {
        ref StrongBox<T>? known = ref _standard[symbol.StandardIndex];
        known ??= new StrongBox<T>(Standard(symbol.Name));
        return known.Value!;
    }

    /// <summary>As <see cref="List"/>. Where there are no dotted lists, a tail's elements become items too.</summary>
    internal T ListBefore(ReadOnlySpan<T> items, T tail)
    {
        if (Identity<T>.AreSame(tail, Nil) || HasDottedLists)
            return List(items, tail);

        List<T> all = [.. items];
        HashSet<Identity<T>> passed = [];
        Datum? rest = Wrap(tail);
        while (rest is HostObject or Cons)
        {
            if (Wrapping.TryOpen(rest, out T list))
                rest = passed.Add(new(list)) ? View(list) : null;
            if (rest is not Cons cell)
                break;
            all.Add(Unwrap(cell.Car));
            rest = cell.Cdr;
        }

        // Only the host's own code can have made a pair whose cdr is no list.
        return rest is { IsNil: true } ? List([.. all], Nil) : List(items, tail);
    }

    /// <summary>As <see cref="SetPart"/>, also for a datum that the host has kept as it is.</summary>
    internal void Replace(T container, int index, T part)
    {
        // A view that is made on demand is a new datum each time.
        Datum? view = View(container);
        bool isKeptDatum = view is not null && ReferenceEquals(view, View(container));
        if (!isKeptDatum)
        {
            SetPart(container, index, part);
            return;
        }

        Datum[] parts = [.. view!.Parts];
        parts[index] = Wrap(part);
        Graph.SetChildren(view, parts);
    }
}
