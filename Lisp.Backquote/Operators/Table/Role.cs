namespace Lisp.Backquote;

/// <summary>What a form does with one of its operands. operators.lisp is written in these words.</summary>
internal enum Role
{
    /// <summary>Anything may be done with it.</summary>
    Unknown,

    /// <summary>It is evaluated, outside the variables that the form binds.</summary>
    Value,

    /// <summary>It is evaluated, inside the variables that are bound before its own, as in <c>let*</c>.</summary>
    Sequential,

    /// <summary>It is evaluated, inside all the variables that the form binds.</summary>
    Inner,

    /// <summary>The same, and the last one in a row gives the form's value.</summary>
    Result,

    /// <summary>The same, but only perhaps. If it runs, no later branch or test of the form does.</summary>
    Branch,

    /// <summary>It is evaluated in each round of a loop.</summary>
    Repeated,

    /// <summary>The same, to give a loop's variable its next value.</summary>
    Step,

    /// <summary>It is evaluated later, as the body of a function is.</summary>
    Deferred,

    /// <summary>It is a variable that is bound.</summary>
    Variable,

    /// <summary>It is a variable that a loop binds.</summary>
    Counter,

    /// <summary>It is a variable that is bound to a gensym.</summary>
    Fresh,

    /// <summary>It is a lambda list.</summary>
    Parameters,

    /// <summary>It is the lambda list of a definition, whose names others are meant to see.</summary>
    Public,

    /// <summary>It is a pattern to match, which binds the variables in it.</summary>
    Pattern,

    /// <summary>It is a list of patterns.</summary>
    Patterns,

    /// <summary>It names a local function, which only the form's body sees.</summary>
    Function,

    /// <summary>It names a local function that the whole form sees.</summary>
    Recursive,

    /// <summary>It names a local macro.</summary>
    Macro,

    /// <summary>It is a variable that is set.</summary>
    Assigned,

    /// <summary>It is a place that is set, as by <c>setf</c>.</summary>
    Place,

    /// <summary>It names something, such as a definition or a block.</summary>
    Name,

    /// <summary>It is quoted.</summary>
    Data,

    /// <summary>It is a declaration, such as <c>(ignorable x)</c>.</summary>
    Declaration,

    /// <summary>It stands for one whole clause, as the <c>,c</c> of <c>`(cond ,c)</c> does.</summary>
    Clause,

    // The rest stand only in the table. FormSplitter turns them into those above.

    /// <summary>A function's name, or a lambda expression.</summary>
    Callee,

    /// <summary>A form in a loop's body, or if it is a symbol, a tag.</summary>
    Statement,

    /// <summary>All the remaining operands are the clauses of Common Lisp's <c>loop</c>.</summary>
    Loop,

    /// <summary>A list in which each test is a variable, <c>(form)</c> or <c>(variable form)</c>.</summary>
    Tests,

    /// <summary>The same, or one <c>(variable form)</c> by itself.</summary>
    TestOrTests,

    /// <summary>The name of a named <c>let</c>, if there is one.</summary>
    Label,

    /// <summary>A string, if there is one.</summary>
    Documentation,

    /// <summary>All operands before the next list, as a method's qualifiers are.</summary>
    Qualifiers,

    /// <summary>All operands before the next keyword.</summary>
    Positional,

    /// <summary>Any number of keywords, each with its value.</summary>
    Options,
}

/// <summary>The groups that the roles fall into.</summary>
internal static class Roles
{
    public static bool IsEvaluated(this Role role) => role is >= Role.Value and <= Role.Deferred;

    public static bool BindsVariables(this Role role) => role is >= Role.Variable and <= Role.Patterns;

    public static bool NamesOperator(this Role role) => role is Role.Function or Role.Recursive or Role.Macro;

    public static bool IsSet(this Role role) => role is Role.Assigned or Role.Place;
}
