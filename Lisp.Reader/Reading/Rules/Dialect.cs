using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A Lisp's notation and backquote rules, as a value. Derive your own with <c>with</c>:
/// <c>Dialect.R7RS with { Name = "mine", Readtable = table }</c>, or describe one to a <c>DialectBuilder</c>.
/// </summary>
public sealed record Dialect
{
    /// <summary>ANSI Common Lisp.</summary>
    public static Dialect CommonLisp => CommonLispSyntax.Dialect;

    /// <summary>R5RS Scheme.</summary>
    public static Dialect R5RS => SchemeDialects.R5RS;

    /// <summary>R6RS Scheme.</summary>
    public static Dialect R6RS => SchemeDialects.R6RS;

    /// <summary>R7RS-small Scheme.</summary>
    public static Dialect R7RS => SchemeDialects.R7RS;

    /// <summary>Racket.</summary>
    public static Dialect Racket => SchemeDialects.Racket;

    /// <summary>Gauche.</summary>
    public static Dialect Gauche => SchemeDialects.Gauche;

    /// <summary>GNU Guile, with its default reader options.</summary>
    public static Dialect Guile => GuileSyntax.Dialect;

    /// <summary>Chez Scheme.</summary>
    public static Dialect Chez => ChezSyntax.Dialect;

    /// <summary>GNU Emacs Lisp.</summary>
    public static Dialect EmacsLisp => EmacsSyntax.Dialect;

    /// <summary>The built-in dialects.</summary>
    public static IReadOnlyList<Dialect> All => [CommonLisp, R5RS, R6RS, R7RS, Racket, Gauche, Guile, Chez, EmacsLisp];

    /// <summary>Its short name, as <c>--dialect</c> takes it.</summary>
    public required string Name { get; init; }

    /// <summary>
    /// Whose forms its programs are written with, which decides what is safe to rewrite in them. A dialect that is
    /// derived from a built-in one keeps that one's family.
    /// </summary>
    public LispFamily Family { get; init; }

    /// <summary>Its characters and token rules.</summary>
    public required Readtable Readtable { get; init; }

    /// <summary>How its data is written.</summary>
    public required PrintRules Printing { get; init; }

    /// <summary>What its backquote means.</summary>
    public required QuasiquoteRules Quasiquote { get; init; }

    /// <summary>What its expansions call.</summary>
    public required Constructors Constructors { get; init; }

    /// <summary><c>T</c> or <c>#t</c>.</summary>
    public required Datum True { get; init; }

    /// <summary><c>NIL</c> or <c>#f</c>.</summary>
    public required Datum False { get; init; }

    /// <summary>
    /// Given the start of a file, says whether this Lisp takes a CR in it for data. To read the file as the Lisp does,
    /// set <see cref="ReaderOptions.KeepLineEnds"/> to the answer. By default it is false.
    /// </summary>
    public Func<string, bool> KeepsLineEndsOf { get; init; } = static _ => false;

    /// <summary>The built-in dialect with this <see cref="Name"/>, or null.</summary>
    public static Dialect? Find(string name) =>
        name == CommonLisp.Name ? CommonLisp : All.FirstOrDefault(dialect => dialect.Name == name);

    /// <summary>
    /// The dialect that a text declares or shows, or else that the file's extension implies; or null.
    /// <c>DialectChoice</c> also says why.
    /// </summary>
    /// <param name="head">The start of the text.</param>
    /// <param name="path">The file's name, if it has one.</param>
    public static Dialect? Detect(ReadOnlySpan<char> head, string? path = null) =>
        DialectChoice.Of(head.ToString(), path)?.Dialect;

    /// <summary>
    /// The shared table's symbol for a name as this dialect reads it: <c>list</c> is <c>LIST</c> in Common Lisp.
    /// </summary>
    public LispSymbol Intern(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        name = Readtable.ConvertCase(name);
        return Readtable.Tokens.Constants?.GetValueOrDefault(name) as LispSymbol
            ?? Readtable.Tokens.UnlessNil(LispSymbol.Intern(name));
    }

    /// <summary>
    /// A .NET value as data. A number, character or string becomes its Lisp counterpart, a <see cref="decimal"/> an
    /// exact rational, a <see cref="bool"/> this dialect's truth value, a sequence a list, null the empty list, and
    /// anything else a <see cref="HostObject"/>.
    /// </summary>
    /// <exception cref="LispException">
    /// Sequences nest more than 1,000 deep, or have more than ten million elements.
    /// </exception>
    public Datum ToDatum(object? value) => value as Datum ?? new ValueConverter(this).Convert(value, 0);

    /// <summary>
    /// An example for a message, such as <c>`(a ,@b)</c>, with this dialect's own marks and brackets.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Respell(string example)
    {
        ArgumentNullException.ThrowIfNull(example);
        var text = new StringBuilder();
        for (int i = 0; i < example.Length; i++)
        {
            bool isSplice = example.AsSpan(i) is [',', '@' or '.', ..];
            string piece = example.Substring(i, isSplice ? 2 : 1);
            i += piece.Length - 1;
            text.Append(
                piece switch
                {
                    "(" => Printing.ListBrackets.Open,
                    ")" => Printing.ListBrackets.Close,
                    "`" => Spell(BackquoteMark.Backquote),
                    "," => Spell(BackquoteMark.Comma),
                    ",@" => Spell(BackquoteMark.CommaAt),
                    ",." => Spell(BackquoteMark.CommaDot),
                    _ => piece,
                }
            );
        }

        return text.ToString();

        string Spell(BackquoteMark mark) => Readtable.Moved(Printing.Marks[(int)mark]);
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>Whether a datum is its own value, so that it needs no quote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SelfEvaluates(Datum datum) =>
        datum switch
        {
            LispSymbol symbol => datum == True
                || datum == False
                || (symbol.IsKeyword && Quasiquote.KeywordsSelfEvaluate),
            Cons => false,
            LispString or LispCharacter or LispBoolean => true,
            HostObject { SelfEvaluates: true } or LispLiteral { Kind: LiteralKind.Number } => true,
            _ => Reals.IsNumber(datum),
        };
}
