namespace Lisp.Teaching;

/// <summary>How Lisp is shown to a learner: in lower case, and with labels only where there is a cycle.</summary>
internal static class LessonPrinting
{
    public static PrinterOptions For(Dialect dialect) =>
        new()
        {
            Dialect = dialect,
            Case = PrintCase.Lower,
            Sharing = Sharing.WhenNeeded,
        };
}
