using System.Diagnostics.CodeAnalysis;

namespace Lisp.Reader;

/// <summary>The options and modes in force, and what the inner loop needs to know of them at a glance.</summary>
internal sealed class Settings
{
    private readonly Input _input;

    public Settings(Input input, ReaderOptions options)
    {
        _input = input;
        Use(options);
    }

    public ReaderOptions Options { get; private set; }

    public Readtable Table { get; private set; }

    /// <summary>The options' symbols without a prefix. A host's table may have started afresh since; see <see cref="FollowSymbols"/>.</summary>
    public NameTable Names { get; private set; }

    public int MaxDepth { get; private set; }

    public bool IsSuppressed { get; private set; }

    /// <summary>
    /// Whether a handler may run on another thread when the stack is low. A host's may depend on its own.
    /// </summary>
    public bool MayChangeThread => Host is null && StackGuard.CanContinue;

    /// <summary>Whether each item needs more than reading: for recovery, a syntax tree or a host's hook.</summary>
    public bool IsCareful { get; private set; }

    /// <summary>Whether a plain token is just the symbol of that name in the symbol table.</summary>
    public bool HasPlainSymbols { get; private set; }

    /// <summary>Overrides <see cref="ReaderOptions.Suppress"/> while a macro such as <c>#+</c> reads.</summary>
    public bool? Suppress
    {
        get;
        set
        {
            field = value;
            if (IsSuppressed != (value ?? Options.Suppress))
                Refresh();
        }
    }

    /// <summary>The Lisp whose objects are being read, if any.</summary>
    public ReaderClient? Host { get; set; }

    /// <summary>
    /// Identifies the present state of the host's packages. A remembered symbol is used only if it was found in this
    /// state. Null if the host must be asked each time.
    /// </summary>
    public object? SymbolOrigin { get; set; }

    /// <summary>Whether the host is told the place of each object.</summary>
    public bool PlacesObjects
    {
        get;
        set
        {
            if (field == value)
                return;
            field = value;
            Refresh();
        }
    }

    /// <summary>Set while a syntax tree is being built.</summary>
    public SyntaxRecorder? Recorder
    {
        get;
        set
        {
            field = value;
            Refresh();
        }
    }

    [MemberNotNull(nameof(Options), nameof(Table), nameof(Names))]
    public void Use(ReaderOptions options)
    {
        Options = options;
        Table = options.Readtable;
        Table.BeginUse();
        Names = options.Symbols.Unqualified;
        MaxDepth = options.MaxDepth;
        _input.Cancellation = options.CancellationToken;
        Refresh();
    }

    public void FollowSymbols() => Names = Options.Symbols.Unqualified;

    private void Refresh()
    {
        IsSuppressed = Suppress ?? Options.Suppress;
        IsCareful = Options.Recover || Recorder is not null || PlacesObjects;
        HasPlainSymbols = !IsSuppressed && Options is { ResolveSymbol: null, DefaultPackage: null, ReadBase: <= 10 };
    }
}
