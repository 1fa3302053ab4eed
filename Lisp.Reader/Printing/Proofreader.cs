using System.Text;

namespace Lisp.Reader;

/// <summary>
/// Keeps the printer from writing what a readtable would not read back. Text whose characters all have their built-in
/// meaning is taken on trust. Any other notation is tried out, by reading a small sample of it.
/// </summary>
internal sealed class Proofreader(PrinterOptions options)
{
    private readonly Readtable _table = options.Dialect.Readtable;
    private readonly Dictionary<string, bool> _tried = [];
    private LispReader? _reader;

    /// <summary>Whether two objects with a <c>#n=</c> label between them read back.</summary>
    public bool AllowsLabels => Tries("#=", () => Datum.List(Enumerable.Repeat(Datum.List(Filler), 2)), labelled: true);

    /// <summary>A symbol that stands for any part in a sample.</summary>
    private LispSymbol Filler =>
        field ??= new LispSymbol(
            _table.ConvertCase(
                $"{"xyzqwkj".FirstOrDefault(letter => _table.GetSyntaxType(letter) == SyntaxType.Constituent, 'x')}"
            )
        );

    private ReaderOptions Reading =>
        field ??= new ReaderOptions
        {
            Dialect = options.Dialect,
            DefaultFloatFormat = options.DefaultFloatFormat,
            ReadEval = ReadTimeEval.Keep,

            // A sample leaves nothing behind in any symbol table.
            ResolveSymbol = name =>
                name.Name == "NIL" && _table.Tokens.NilIsEmptyList && SymbolTable.IsCommonLisp(name.Package ?? "CL")
                    ? LispSymbol.Nil
                    : new LispSymbol(name.Name, name.Package, name.IsInternal),
        };

    /// <summary>Null for a built-in dialect's own table.</summary>
    public static Proofreader? For(PrinterOptions options) =>
        options.Dialect.Readtable.IsStandard || options.TrustsReadtable ? null : new(options);

    /// <summary>Whether a prefix makes of its operand what it makes in this datum.</summary>
    public bool AllowsPrefix(string prefix, Datum datum)
    {
        string key = datum is Cons list ? $"{prefix} {((LispSymbol)list.Car).Name}" : prefix;
        if (_tried.TryGetValue(key, out bool allows))
            return allows;
        Datum sample = datum is Cons(var head, _) ? Datum.List(head, Filler) : datum.WithParts([Filler]);
        allows = Reads(prefix + Write(Filler), sample);
        _tried[key] = allows;
        return allows;
    }

    public void RequireList(Cons list) => Require(Tries("()", () => Datum.List(Filler, Filler)), list);

    public void RequireDot(Cons list) => Require(Tries(".", () => new Cons(Filler, Filler)), list);

    public void RequireAtom(string text, Datum atom) => Require(Reads(text, atom), atom);

    /// <summary>
    /// A symbol's spelling if it reads back; or else its bare name, which a table without escapes may read.
    /// </summary>
    public string RequireSymbol(string spelling, LispSymbol symbol)
    {
        // Where # has been taken, an uninterned symbol is spelled as an interned one.
        bool mayLackPrefix = !symbol.IsInterned && !_table.KeepsMeaningOf("#:");
        if (mayLackPrefix ? IsReadAs(spelling, symbol) : Reads(spelling, symbol))
            return spelling;
        string bare = (symbol.IsKeyword ? options.Dialect.Printing.KeywordPrefix : "") + symbol.Name;
        Require(IsReadAs(bare, symbol), symbol);
        return bare;
    }

    /// <summary>Tries out any other container, with all that is compound in it left out.</summary>
    public void RequireContainer(Datum container)
    {
        // Backquote does not look into this one, which only marks a place in a text for people.
        if (container is HostObject(IHostContainer { Constructor.IsNil: true }))
            return;
        bool reads =
            container is LispVector
                ? Tries("#()", () => new LispVector(Filler, Filler))
                : Reads(container.WithParts(container.Parts.Select(part => IsSimple(part) ? part : Filler)));
        Require(reads, container);

        static bool IsSimple(Datum part) => part is LispSymbol or LispString or LispInteger or LispLiteral;
    }

    public void Require(bool reads, Datum datum)
    {
        if (!reads)
            throw new LispException(
                Problems.Unprintable(LispPrinter.Abridge(datum, options.Dialect)) with
                {
                    Subject = datum,
                }
            );
    }

    private bool AreAlike(Datum read, Datum wanted) =>
        (read, wanted) switch
        {
            (LispFloat x, LispFloat y) => LispFloat.Of(x, y.Format).Equals(y),
            (LispLiteral { Kind: LiteralKind.Number }, not LispLiteral) => Reals.IsNumber(wanted),
            (HostObject x, HostObject y) when y.Slots is null => x.SameShell(y) || AreWrittenAlike(x, y),
            _ => DatumComparer.Equal.Equals(read.Rewrite(ByName), wanted.Rewrite(ByName)),
        };

    /// <summary>A user's own atom may have no equality but identity, and reading always makes a new one.</summary>
    private bool AreWrittenAlike(HostObject read, HostObject wanted)
    {
        Func<Datum, string?>? write = options.Dialect.Printing.WriteAtom;
        return read.Value.GetType() == wanted.Value.GetType()
            && write?.Invoke(read) is { } text
            && text == write(wanted);
    }

    private static Datum? ByName(Datum part) =>
        part is LispSymbol { IsNil: false } symbol
            ? new HostObject((symbol.Name, symbol.Package, symbol.IsInternal, symbol.IsInterned))
            : null;

    private bool Tries(string notation, Func<Datum> makeSample, bool labelled = false)
    {
        if (!_tried.TryGetValue(notation, out bool reads))
        {
            reads = Reads(makeSample(), labelled);
            _tried[notation] = reads;
        }

        return reads;
    }

    private bool Reads(Datum sample, bool labelled = false) => Reads(Write(sample, labelled), sample);

    private bool Reads(string text, Datum datum) => _table.KeepsMeaningOf(text) || IsReadAs(text, datum);

    private string Write(Datum sample, bool labelled = false)
    {
        var text = new StringBuilder();
        var plain = new PrinterOptions { Dialect = options.Dialect, Case = options.Case };
        new DatumWriter(text, plain, labelled ? [sample.Parts[0]] : null, null).WriteAll(sample);
        return text.ToString();
    }

    private bool IsReadAs(string text, Datum datum)
    {
        _reader ??= new LispReader("", Reading);
        _reader.Restart(
            new MemorySource(text.AsMemory()),
            datum is Comma ? Reading with { BackquoteDepth = 1 } : Reading
        );
        try
        {
            return _reader.TryRead(out Datum? read) && _reader.Offset == text.Length && AreAlike(read, datum);
        }
        catch (LispException)
        {
            return false;
        }
    }
}
