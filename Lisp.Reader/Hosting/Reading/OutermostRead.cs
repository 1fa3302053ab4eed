namespace Lisp.Reader;

/// <summary>
/// One outermost read, and the recursive reads that join it. Those go on with the same <see cref="LispReader"/>,
/// whatever their port, and so share its labels and its depth of backquotes. All reading for a host is done here:
/// <code>
/// read.ReadOnce(port, ReadOperations.Object, false);  // TryRead, which rents a read for one call
/// read.Join(port, ReadOperations.Object, false);      // TryRead with recursive: true
/// read.Run(ReadOperations.Object, false);             // a HostReader, which keeps a read and its port
/// </code>
/// </summary>
internal sealed class OutermostRead<T> : RunningRead
{
    /// <summary>A character that may still be unread is at most a CRLF or a surrogate pair.</summary>
    private const int LongestUnread = 4;

    private static readonly StringSource NoText = new("", 0, 0);

    private readonly Settings _settings;
    private readonly OpenMacros _macros;
    private bool _isRunning;

    /// <param name="host">The host.</param>
    /// <param name="port">The port to start with, and to come back to after <see cref="ReadOnce"/>.</param>
    /// <param name="options">The host's options.</param>
    public OutermostRead(LispHost<T> host, Port port, ReaderOptions options)
    {
        Host = host;
        OwnPort = port;
        Input = new PortInput(port, options.Start);
        Calls = new HostCalls<T>(this);
        Reader = new LispReader(Input, WithHooks(options), out ReaderParts parts);
        Parts = parts;
        Input.Window = Parts.Input;
        _settings = Reader.Settings;
        _macros = Parts.Macros;

        Converter = new Converter<T>(host, _settings);
        Commas = new CommaTracker<T>(host);
        Places = new PlaceHooks<T>(host, Reader, parts.Input, Converter, Commas);
        Labels = new LabelCloser<T>(host, Reader, Converter, Places.ReportList);
        Variables = new VariableFollower<T>(host, Reader, Input, Converter);
        DirectLists = new DirectLists<T>(this);
        _settings.Host = new HostClient<T>(this);
    }

    /// <summary>A read that has no stream yet, for <see cref="ReadOnce"/>.</summary>
    public OutermostRead(LispHost<T> host)
        : this(host, new Port(NoText, isFileText: !host.HasRawStreams), host.Options) { }

    public LispHost<T> Host { get; }

    public LispReader Reader { get; }

    public ReaderParts Parts { get; }

    public Port OwnPort { get; }

    public PortInput Input { get; }

    public Converter<T> Converter { get; }

    public CommaTracker<T> Commas { get; }

    public LabelCloser<T> Labels { get; }

    public PlaceHooks<T> Places { get; }

    public VariableFollower<T> Variables { get; }

    public HostCalls<T> Calls { get; }

    public DirectLists<T> DirectLists { get; }

    /// <summary>This read as a host without streams of its own sees it.</summary>
    public HostReader<T> Face => field ??= new HostReader<T>(this);

    /// <summary>What the <see cref="Face"/> has put in the place of the host's <c>OnList</c>.</summary>
    public Action<T, SourcePosition>? OwnOnList
    {
        get;
        set
        {
            field = value;
            Places.OnList = value ?? Host.OnList;
        }
    }

    /// <summary>Reads from the port in hand: recursively if this read is running, and otherwise afresh.</summary>
    public TResult Run<TState, TResult>(Func<LispReader, TState, TResult> operation, TState state)
    {
        Input.Resume();
        return _isRunning ? Continue(operation, state) : Start(operation, state);
    }

    /// <summary>Reads from a port afresh, and leaves all that is to be remembered with that port.</summary>
    public Datum? ReadOnce<TState>(Port port, Func<LispReader, TState, Datum?> operation, TState state)
    {
        Datum? datum;
        bool wentBack;
        try
        {
            Input.Open(port);
            datum = Start(operation, state);
        }
        finally
        {
            wentBack = Input.Close(isReadAgain: port != OwnPort);
        }

        return wentBack ? datum : throw CannotGoBack();
    }

    /// <summary>Reads recursively from any port, and then goes back to the one in hand.</summary>
    public Datum? Join<TState>(Port port, Func<LispReader, TState, Datum?> operation, TState state)
    {
        Port outer = Input.Port;
        Variables.NoteDirectives();
        if (!Input.Close())
            throw CannotGoBack();
        using OptionsScope lineEnds =
            port.IsFileText == outer.IsFileText
                ? default
                : Reader.Use(Reader.Options with { KeepLineEnds = KeepsLineEnds(port, Host.Options) });
        Datum? datum;
        bool wentBack;
        try
        {
            Input.Open(port);
            datum = Continue(operation, state);
        }
        finally
        {
            wentBack = Input.Close();
            Input.Open(outer);
        }

        return wentBack ? datum : throw CannotGoBack();
    }

    /// <summary>Lets go of the last port and of all that was read from it, to be ready for another.</summary>
    public void Restart()
    {
        OwnPort.Reuse(NoText);
        Input.Restart(OwnPort);
        ForgetForm();
        DirectLists.ReleaseObjects();
        if (OwnOnList is not null)
            OwnOnList = null;
        Reader.Restart(Input, Variables.Restart());
    }

    /// <summary>The host's list for what the list reader has made, which the host is told about.</summary>
    public T ListOf(Datum conses, SourcePosition start)
    {
        if (conses is not Cons first)
            return Host.Nil;
        T list = Converter.ListOf(first);
        Places.ReportList(list, start);
        return list;
    }

    private static bool KeepsLineEnds(Port port, ReaderOptions options) => options.KeepLineEnds || !port.IsFileText;

    /// <summary>The options, with what they leave open handed to the host.</summary>
    private ReaderOptions WithHooks(ReaderOptions options)
    {
        bool? TestFeature(Datum feature)
        {
            bool? answer = feature is LispSymbol ? Host.HasFeature(Converter.Unwrap(feature)) : null;
            return answer ?? options.TestFeature?.Invoke(feature);
        }

        return options with
        {
            KeepLineEnds = KeepsLineEnds(OwnPort, options),
            PreserveWhitespace = true,
            ReadEval = options.ReadEval ?? Calls.Evaluate,
            TestFeature = TestFeature,
        };
    }

    /// <summary>Reads as the innermost read of this thread.</summary>
    private TResult Start<TState, TResult>(Func<LispReader, TState, TResult> operation, TState state)
    {
        ref RunningRead? innermost = ref Innermost;
        if (!Reader.IsInHandler)
        {
            Places.Start(OwnOnList ?? Host.OnList);
            Parts.Backquotes.StartInside(BackquotesAround(innermost));
        }

        Outer = innermost;
        innermost = this;
        _isRunning = true;
        try
        {
            return Continue(operation, state);
        }
        finally
        {
            _isRunning = false;
            innermost = Outer;
            Outer = null;
        }
    }

    /// <summary>Reads under the host's variables. However that ends, reading can go on afterwards.</summary>
    private TResult Continue<TState, TResult>(Func<LispReader, TState, TResult> operation, TState state)
    {
        if (!Reader.IsInHandler)
        {
            ForgetForm();
            Input window = Input.Window;
            window.KeepFrom = Math.Max(window.KeepFrom, window.Offset - LongestUnread);
        }

        bool? outerSuppress = _settings.Suppress;
        MacroFrame outerFrame = _macros.Frame;
        _settings.Suppress = Variables.Follow() ?? outerSuppress;
        try
        {
            return operation(Reader, state);
        }
        finally
        {
            _settings.Suppress = outerSuppress;
            _macros.Frame = outerFrame;
            Variables.NoteDirectives();
            Input.Settle();
        }
    }

    /// <summary>How many backquotes of the reads around it a new read starts in.</summary>
    private int BackquotesAround(RunningRead? innermost)
    {
        if (innermost is null || !Host.KeepsBackquoteDepth)
            return 0;
        return Find(innermost, Host)?.Calls.BackquoteDepth ?? 0;
    }

    private LispException CannotGoBack() => Reader.Stop(Problems.CannotGoBack, Reader.Offset);

    /// <summary>An exception may have left any part in the middle of a form.</summary>
    private void ForgetForm()
    {
        Converter.Clear();
        Commas.Clear();
        Labels.Clear();
        Places.Clear();
        Calls.Clear();
        DirectLists.ForgetOpenLists();
    }
}
