using System.ComponentModel;

namespace Lisp.Backquote;

/// <summary>
/// One use of one rule. What is not derived yet stands as <c>`x</c> or <c>[x]</c>. See <see cref="Expander.Trace"/>.
/// </summary>
public sealed class ExpansionStep
{
    /// <summary>
    /// What is printed before the piece that a step rewrote: a Unicode noncharacter, which takes no room in a layout.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const char MarkStart = '\uFDD0';

    /// <summary>What is printed after that piece.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const char MarkEnd = '\uFDD1';

    internal ExpansionStep(
        Rule rule,
        Dialect dialect,
        Datum backquote,
        (Datum Plain, Datum Marked) before,
        (Datum Plain, Datum Marked) after
    )
    {
        Rule = rule.NameIn(dialect);
        Sentence = rule.SentenceIn(dialect);
        Topic = rule.Topic;
        IsSimplification = rule is Simplification;
        Backquote = backquote;
        (Before, MarkedBefore) = before;
        (After, MarkedAfter) = after;
    }

    /// <summary>
    /// The rule's name: its left-hand side, such as <c>[,@form]</c>, or a few words for a simplification.
    /// </summary>
    public string Rule { get; }

    /// <summary>The part of the specification that gives or allows the rule, such as <c>dotted lists</c>.</summary>
    public string Topic { get; }

    /// <summary>The rule in one plain sentence. Braces enclose what is Lisp.</summary>
    public string Sentence { get; }

    /// <summary>False for the formal rules, which lead to the canonical expansion.</summary>
    public bool IsSimplification { get; }

    /// <summary>The backquote form that is being expanded: the whole one, or one inside it.</summary>
    public Datum Backquote { get; }

    /// <summary>The whole form before the step.</summary>
    public Datum Before { get; }

    /// <summary>The whole form after the step.</summary>
    public Datum After { get; }

    /// <summary>
    /// <see cref="Before"/>, to be printed with <see cref="MarkStart"/> and <see cref="MarkEnd"/> around the piece that
    /// is rewritten.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Datum MarkedBefore { get; }

    /// <summary><see cref="After"/>, with those marks around what that piece has become.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Datum MarkedAfter { get; }
}
