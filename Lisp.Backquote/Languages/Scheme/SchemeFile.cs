namespace Lisp.Backquote;

/// <summary>Follows what a Scheme file does to its own reading.</summary>
internal sealed class SchemeFile(SourcePart first) : FileState(first)
{
    private static readonly string[] Switches =
    [
        "CASE-SENSITIVE",
        "READ-CASE-SENSITIVE",
        "CURRENT-READTABLE",
        "SET-READ-SYNTAX!",
    ];

    private readonly Effects _effects = new(Language.Scheme, (name, _) =>
        name is "LOAD" or "READ-HASH-EXTEND" or "READ-ENABLE" or "READ-DISABLE" || Switches.Contains(name)
    );

    // A module is read whole before any of it runs.
    private readonly bool _isModule = ModuleLanguage.DeclaredIn(first) is not null;

    protected override void Evaluate(SyntaxNode node, SourcePart source)
    {
        if (_isModule || node.Datum is not { } form)
            return;
        foreach ((string name, Datum[] arguments, _) in _effects.Of(form, isCertain: true, mayShare: true))
        {
            switch (name, arguments)
            {
                case ("READ-HASH-EXTEND", [LispCharacter(var sub), ..]):
                    Reader.SetMacro($"#{sub}", node);
                    break;
                case ("LOAD", [_, ..]):
                    Reader.LoadFile(node);
                    break;
                case ("READ-ENABLE" or "READ-DISABLE", [Cons(_, Cons(var option, _)), ..])
                    when ChangesTemplates(option):
                case (_, [not LispBoolean { Value: true }, ..]) when Switches.Contains(name):
                    Reader.SetUnknownReadtable(node);
                    break;
            }
        }
    }

    private static bool ChangesTemplates(Datum option) =>
        option is LispSymbol("case-insensitive" or "curly-infix" or "square-brackets" or "r7rs-symbols");
}
