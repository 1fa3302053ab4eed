using System.Runtime.CompilerServices;

namespace Lisp.Reader;

/// <summary>
/// Ties one reader to a host: it makes the host's objects, and keeps the two in step whenever control passes between
/// them.
/// </summary>
internal sealed class HostLink<T> : ReaderHost
{
    private readonly SharedTextSource? _shared;
    private readonly Input _input;
    private readonly OpenMacros _macros;
    private readonly HostCommas<T> _commas = new();
    private Dictionary<Datum, T>? _originals;
    private (Datum? List, SourcePosition Start) _last;

    public HostLink(LispHost<T> host, CharSource source, ReaderOptions options)
    {
        (Host, _shared, Face) = (host, source as SharedTextSource, new HostReader<T>(this));
        Reader = new LispReader(
            source,
            options with
            {
                PreserveWhitespace = true,
                ReadEval = options.ReadEval
                    ?? (form => Run((_, code) => host.Evaluate(code), Unwrap(form)) ?? LispSymbol.Nil),
                TestFeature = feature =>
                    (feature is LispSymbol ? host.HasFeature(Unwrap(feature)) : null)
                    ?? options.TestFeature?.Invoke(feature),
            }
        );
        (_input, _macros, _) = Reader.Core;
        Reader.Settings.Host = this;
        Lists = new HostLists<T>(this, host, _input, Reader.Settings, _macros);
    }

    public LispHost<T> Host { get; }

    public LispReader Reader { get; }

    public HostReader<T> Face { get; }

    /// <summary>Set by a handler that has no value, just before it returns.</summary>
    public bool HasNoValue { get; set; }

    public HostLists<T> Lists { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Unwrap(Datum datum) =>
        LispHost<T>.IsWrapped(datum, out T value) ? value : new ToHost<T>(Host, _originals).Convert(datum);

    /// <summary>Does some reading for the host, under its variables. However that ends, the reader can go on.</summary>
    public TResult Enter<TState, TResult>(Func<LispReader, TState, TResult> read, TState state)
    {
        Settings settings = Reader.Settings;
        (bool? suppress, (int, long, int) frame) = (settings.Suppress, _macros.Frame);
        if (!Reader.IsInHandler)
        {
            (_originals, _input.KeepFrom) = (null, Math.Max(_input.KeepFrom, _input.Offset - 4));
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
            _shared?.Settle(_input);
        }
    }

    /// <summary>Runs the host's code for the reader, which then sees what that has changed.</summary>
    public Datum? Run<TState>(Func<HostReader<T>, TState, T> code, TState state)
    {
        if (StackGuard.IsLow)
            throw Reader.Stop(Problems.StackExhausted, Reader.MacroStart);
        _shared?.Settle(_input);
        (bool? suppress, int commas) = (Host.Variables.Suppress, _commas.Count);

        T value = code(Face, state);
        (bool hasValue, HasNoValue) = (!HasNoValue, false);
        _commas.Handled(commas, hasValue);
        if (Follow().Suppress is { } now && now != suppress)
            Reader.Settings.Suppress = now;
        return hasValue ? Host.Wrap(value) : null;
    }

    public override Datum Intern(string name, string? package, bool isInternal) =>
        Host.WrapAs(
            Host.Intern(new SymbolName(name, package, isInternal && package != LispSymbol.KeywordPackage)),
            Reader.Settings.SymbolOrigin ?? Host
        );

    public override Datum Adopt(Datum datum) =>
        datum is HostObject { Origin: not null } or { IsNil: true } ? datum : Host.Wrap(Unwrap(datum));

    public override Datum Inspect(Datum datum) =>
        new FromHost<T>(Host, _originals ??= new(ReferenceEqualityComparer.Instance)).Convert(datum);

    public override Datum ReadList(ListReader lists, RunFinder runs, int closer, DotSyntax dots)
    {
        SourcePosition start = Lists.PlaceOfOpener();
        Datum list = Host.Wrap(Lists.Read(lists, runs, closer, dots));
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

        Reader.GetFormState<HostLabels<T>>().Add(cell, value);
        return datum;
    }

    public override Datum Resolve(Datum datum) =>
        Host.Wrap(Reader.GetFormState<HostLabels<T>>().Resolve(Unwrap(datum)));

    public override void Patch()
    {
        if (!Reader.GetFormState<HostLabels<T>>().Patch(Host))
            Reader.Report(Problems.BadLabel("a reader macro put a reference to this label inside an opaque object"));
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
            Reader.Options = options with { Readtable = table, ReadBase = radix, DefaultFloatFormat = format };
        Reader.Settings.SymbolOrigin = Host.OriginFor(wanted.Package);
        return wanted;
    }
}
