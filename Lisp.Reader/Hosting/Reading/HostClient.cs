using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Ties one reader to a host: it makes the host's objects, and keeps the two in step whenever control passes between
/// them.
/// </summary>
internal sealed class HostClient<T> : ReaderClient
{
    private readonly PortInput? _borrowed;
    private readonly Input _input;
    private readonly OpenMacros _macros;
    private readonly CommaTracker<T> _commas = new();

    // The given options, under the host's variables as they last were.
    private ReaderOptions _following;
    private Dictionary<Datum, T>? _originals;
    private (Datum? List, SourcePosition Start) _last;

    // Set by a handler that has no value, just before it returns.
    private bool _hasNoValue;

    public HostClient(LispHost<T> host, CharSource source, ReaderOptions options)
    {
        (Host, _borrowed) = (host, source as PortInput);
        _following = options with
        {
            PreserveWhitespace = true,
            ReadEval = options.ReadEval
                ?? (form => Run((_, code) => host.Evaluate(code), Unwrap(form)) ?? LispSymbol.Nil),
            TestFeature = feature =>
                (feature is LispSymbol ? host.HasFeature(Unwrap(feature)) : null)
                ?? options.TestFeature?.Invoke(feature),
        };
        Reader = new LispReader(source, _following);
        (_input, _macros, Reader.Settings.Host) = (Reader.Core.Input, Reader.Core.Macros, this);
        Lists = new DirectLists<T>(this);
    }

    public LispHost<T> Host { get; }

    public LispReader Reader { get; }

    public HostReader<T> Face => field ??= new HostReader<T>(this);

    /// <summary>The host's own stream, if that is what is being read.</summary>
    public ICharacterSource? Stream => _borrowed?.Stream;

    public DirectLists<T> Lists { get; }

    /// <summary>
    /// While something is read in order to be inspected: what each object was made from, for those that the host has no
    /// view of.
    /// </summary>
    public Dictionary<Identity<T>, Datum>? MadeFrom { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Unwrap(Datum datum) => LispHost<T>.IsWrapped(datum, out T value) ? value : Convert(datum);

    public bool TryGive(Datum? datum, [MaybeNullWhen(false)] out T value)
    {
        value = datum is null ? default : Unwrap(datum);
        return datum is not null;
    }

    public T NoValue()
    {
        _hasNoValue = true;
        return default!;
    }

    /// <summary>Lets go of all that the last read has made, and of what its directives have changed.</summary>
    public void Restart(CharSource source)
    {
        (_originals, _last, _hasNoValue) = (null, default, false);
        _commas.Clear();
        Lists.Clear();
        Reader.Restart(source, _following);
    }

    /// <summary>Does some reading for the host, under its variables. However that ends, the reader can go on.</summary>
    public TResult Enter<TState, TResult>(Func<LispReader, TState, TResult> read, TState state)
    {
        Settings settings = Reader.Settings;
        (bool? suppress, (int, long, int) frame) = (settings.Suppress, _macros.Frame);
        if (!Reader.IsInHandler)
        {
            (_originals, _input.KeepFrom) = (null, Math.Max(_input.KeepFrom, _input.Offset - 4));
            Lists.ForgetOpenLists();
            _commas.Clear();
        }

        settings.Suppress = Follow().Suppress ?? suppress;
        try
        {
            return read(Reader, state);
        }
        finally
        {
            (settings.Suppress, _macros.Frame) = (suppress, frame);
            _borrowed?.Settle(_input);
        }
    }

    /// <summary>Runs the host's code for the reader, which then sees what that has changed.</summary>
    public Datum? Run<TState>(Func<HostClient<T>, TState, T> code, TState state)
    {
        if (StackGuard.IsLow)
            throw Reader.Stop(Problems.StackExhausted, Reader.MacroStart);
        _borrowed?.Settle(_input);
        (bool? suppress, int commas) = (Host.Variables.Suppress, _commas.Count);
        T value = code(this, state);
        (bool hasValue, _hasNoValue) = (!_hasNoValue, false);
        _borrowed?.Resume(_borrowed.Stream!, _input);
        _commas.Handled(commas, hasValue);
        if (Follow().Suppress is { } now && now != suppress)
            Reader.Settings.Suppress = now;
        return hasValue ? Host.Wrap(value) : null;
    }

    public override Datum Intern(string name, string? package, bool isInternal)
    {
        T symbol = Host.Intern(new SymbolName(name, package, isInternal && package != LispSymbol.KeywordPackage));
        MadeFrom?.TryAdd(new(symbol), new LispSymbol(name, package, isInternal));
        return Host.WrapAs(symbol, Reader.Settings.SymbolOrigin ?? Host);
    }

    public override Datum Adopt(Datum datum) =>
        datum is HostObject { Origin: not null } or { IsNil: true } ? datum : Host.Wrap(Unwrap(datum));

    public override Datum Inspect(Datum datum) =>
        new FromHost<T>(Host, _originals ??= new(ReferenceEqualityComparer.Instance), MadeFrom).Convert(datum);

    public override Datum ReadToInspect(Func<LispReader, Datum> read)
    {
        Dictionary<Identity<T>, Datum>? outer = MadeFrom;
        (MadeFrom, Reader.Settings.SymbolOrigin) = (outer ?? [], null);
        try
        {
            return Inspect(read(Reader));
        }
        finally
        {
            MadeFrom = outer;
            Follow();
        }
    }

    public override Datum ReadFeature() =>
        ReadToInspect(reader => Host.Wrap(Host.ReadFeature(() => Unwrap(reader.Read(suppress: false)))));

    public override Datum ReadList(int closer, DotSyntax dots)
    {
        SourcePosition start = Lists.PlaceOfOpener();
        Datum list = Host.Wrap(Lists.Read(closer, dots));
        _last = (list, start);
        return list;
    }

    public override void NoteComma(Datum comma, int depth) =>
        _commas.Add(Unwrap(comma), depth, Reader.MacroStart, Reader.Offset);

    public override void CheckCommas(Datum template, int depth)
    {
        if (_commas.Close(Host, template, depth, Reader.MacroStart) is var (start, end))
            Reader.Report(Problems.CommaInOpaqueObject, start, end);
    }

    public override Datum NewStandIn() => Host.Wrap(Host.List([Host.Nil], Host.Nil));

    public override Datum? Label(Datum datum, Datum? standIn)
    {
        (bool isNewList, SourcePosition start) = (datum == _last.List, _last.Start);
        _last = default;
        if (standIn is null)
            return datum;
        (T value, T cell) = (Unwrap(datum), Unwrap(standIn));
        if (new Identity<T>(value).Equals(new(cell)))
            return null;

        // Nobody has seen a list that has only just been read, so the stand-in can become it, wherever that has got to.
        if (isNewList && Host.View(value) is Cons(var car, var cdr))
        {
            Host.Replace(cell, 0, Unwrap(car));
            Host.Replace(cell, 1, Unwrap(cdr));
            Lists.OnList?.Invoke(cell, start);
            return standIn;
        }

        Reader.GetFormState<StandIns<T>>().Add(cell, value);
        return datum;
    }

    public override Datum Resolve(Datum datum) => Host.Wrap(Reader.GetFormState<StandIns<T>>().Resolve(Unwrap(datum)));

    public override void Patch()
    {
        if (!Reader.GetFormState<StandIns<T>>().Patch(Host))
            Reader.Report(Problems.BadLabel("a reader macro put a reference to this label inside an opaque object"));
    }

    private T Convert(Datum datum)
    {
        T value = new ToHost<T>(Host, _originals).Convert(datum);
        MadeFrom?.TryAdd(new(value), datum);
        return value;
    }

    private ReaderVariables Follow()
    {
        ReaderVariables wanted = Host.Variables;
        ReaderOptions options = Reader.Options;
        (Readtable table, int radix, FloatFormat format) = (
            wanted.Readtable ?? options.Readtable,
            wanted.ReadBase ?? options.ReadBase,
            wanted.DefaultFloatFormat ?? options.DefaultFloatFormat
        );
        if ((table, radix, format) != (options.Readtable, options.ReadBase, options.DefaultFloatFormat))
        {
            Reader.Options = options with { Readtable = table, ReadBase = radix, DefaultFloatFormat = format };
            if (ReferenceEquals(options, _following))
                _following = Reader.Options;
        }

        Reader.Settings.SymbolOrigin = MadeFrom is null ? Host.OriginFor(wanted.Package) : null;
        return wanted;
    }
}
