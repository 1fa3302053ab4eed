using System.Runtime.CompilerServices;
using Pidgin;
using Pidgin.Configuration;

namespace Lisp.Reader;

/// <summary>
/// Pidgin grammars as reader macros. A grammar starts after the macro character, and consumes exactly what it matches.
/// </summary>
public static class GrammarMacros
{
    /// <summary>Makes a character a macro character whose text a grammar reads.</summary>
    public static void SetMacroCharacter(
        this Readtable table,
        LispCharacter character,
        Parser<char, Datum> grammar,
        bool nonTerminating = false
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(grammar);
        table.SetMacroCharacter(character, (reader, _) => reader.Read(grammar), nonTerminating);
    }

    /// <summary>Sets a sub-character whose text a grammar reads.</summary>
    public static void SetDispatchMacroCharacter(
        this Readtable table,
        LispCharacter character,
        LispCharacter subCharacter,
        Parser<char, Datum> grammar
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(grammar);
        table.SetDispatchMacroCharacter(character, subCharacter, (reader, _, _) => reader.Read(grammar));
    }

    /// <summary>Runs a grammar from here, inside a macro handler. Its failure is reported where it happened.</summary>
    public static Datum Read(this LispReader reader, Parser<char, Datum> grammar)
    {
        ArgumentNullException.ThrowIfNull(reader);
        ArgumentNullException.ThrowIfNull(grammar);

        // A grammar cannot change stacks midway, so it needs room to spare when it starts.
        return StackGuard.HasRoomToSpare() || !reader.Settings.MayChangeThread
            ? Run(reader, grammar)
            : StackGuard.Continue(Run, reader, grammar);
    }

    private static Datum Run(LispReader reader, Parser<char, Datum> grammar)
    {
        var input = new GrammarInput(reader);
        Result<char, (Datum Datum, long Length)> result;
        try
        {
            result = Parser
                .Map((datum, length) => (datum, length), grammar, Parser<char>.CurrentOffsetLong)
                .Parse(input, input);
        }
        catch (InsufficientExecutionStackException)
        {
            throw reader.Stop(Problems.GrammarTooDeep, reader.MacroStart);
        }

        long end = input.Start + (result.Success ? result.Value.Length : result.Error!.ErrorOffsetLong);
        reader.MoveTo(end);
        if (result.Success)
        {
            reader.CheckText(input.Start);
            return result.Value.Datum;
        }

        ParseError<char> error = result.Error!;
        bool atEnd = reader.CodeUnitAt(end) < 0;
        Datum placeholder = reader.Report(
            Problems.GrammarFailed(Describe(error, atEnd), atEnd),
            end,
            atEnd ? end : end + 1
        );
        SkipOpenBrackets(reader, input.Start);
        return placeholder;
    }

    private static string Describe(ParseError<char> error, bool atEnd)
    {
        string found = error.Unexpected switch
        {
            _ when atEnd => "the input ends here",
            { HasValue: true, Value: var character } => $"unexpected '{character}'",
            _ => "this does not fit the grammar",
        };
        string[] expected =
        [
            .. error
                .Expected.Select(option =>
                    option.Label ?? (option.IsEof ? "the end" : $"'{string.Concat(option.Tokens)}'")
                )
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        return error.Message ?? (expected.Length == 0 ? found : $"{found}; expected {string.Join(" or ", expected)}");
    }

    /// <summary>
    /// In recovering mode: passes the rest of the brackets that the grammar opened, which would each be another error.
    /// </summary>
    private static void SkipOpenBrackets(LispReader reader, long start)
    {
        int open = 0;
        foreach (char c in reader.GetText(Math.Min(start, reader.MacroStart)))
            open += Nesting(c);
        while (open > 0 && reader.ReadChar() is { } next)
            open += Nesting(next.Value);

        static int Nesting(int c) =>
            c switch
            {
                '(' or '[' or '{' => 1,
                ')' or ']' or '}' => -1,
                _ => 0,
            };
    }
}

/// <summary>
/// Lends a reader's text to Pidgin, and is the configuration through which <see cref="LispParser"/> finds the reader
/// again.
/// </summary>
internal sealed class GrammarInput(LispReader reader) : ITokenStream<char>, IConfiguration<char>
{
    private long _lent;

    public LispReader Reader => reader;

    public long Start { get; } = reader.Offset;

    // One at a time: nothing waits for input that the grammar does not look at, and each step of its recursion comes
    // through here.
    public int ChunkSizeHint => 1;

    public Func<char, SourcePosDelta> SourcePosCalculator => Configuration.Default<char>().SourcePosCalculator;

    public IArrayPoolProvider ArrayPoolProvider => DefaultArrayPoolProvider.Instance;

    public int Read(Span<char> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int count = 0;
        while (count < buffer.Length && reader.CodeUnitAt(Start + _lent + count) is >= 0 and int unit)
            buffer[count++] = (char)unit;
        _lent += count;
        return count;
    }
}
