namespace Lisp.Tests;

/// <summary>
/// Seeded templates over the cases' variables, whose names give their types, so that every one evaluates without error.
/// Without tails, they are written for the <see cref="ArrayLisps"/>.
/// </summary>
internal sealed class RandomTemplates(int seed, string dialect, bool hasTails = true)
{
    private readonly Random _random = new(seed);

    /// <summary>Whether <c>,,@x</c> leaves something that can be evaluated again.</summary>
    private bool AllowsManyForms => dialect is "cl" or "r6rs" or "gauche" or "nodes";

    public IEnumerable<(string Text, int Times)> Take(int count, int deepest = 3) =>
        Enumerable
            .Range(0, count)
            .Select(_ => _random.Next(1, deepest + 1))
            .Select(depth => (Respell(new string('`', depth) + Container(depth, 3)), depth));

    private string Respell(string text) => hasTails ? text : text.Replace(',', '~');

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Vector(string items) => dialect == "elisp" || !hasTails ? $"[{items}]" : $"#({items})";

    private string Container(int depth, int room)
    {
        string[] elements = [.. Enumerable.Range(0, _random.Next(5)).Select(_ => Element(depth, room))];
        string tail =
            elements.Length == 0 || !hasTails
                ? ""
                : Pick(
                    "",
                    "",
                    "",
                    " . z",
                    $" . ,{Operand("la", depth - 1, dialect == "cl")}",
                    $" . {Vector($"y ,{Operand("a", depth - 1, false)}")}"
                );
        return _random.Next(12) switch
        {
            0 or 1 => Vector(string.Join(' ', elements)),
            2 when !hasTails => $"@[{string.Join(' ', elements)}]",
            3 when !hasTails => $"(,@[] {string.Join(' ', elements)} unquote a1 ,@(vector 1 a2))",
            2 when dialect == "racket" => $"#s(rec {string.Join(' ', elements)})",
            3 when dialect == "racket" => $"#&,{Operand("a", depth - 1, false)}",
            4 when dialect == "racket" => $"#hash((k . ,{Operand("a", depth - 1, false)}))",
            _ => $"({string.Join(' ', elements)}{tail})",
        };
    }

    private string Element(int depth, int room) =>
        _random.Next(11) switch
        {
            0 or 1 => $",{Operand("a", depth - 1, AllowsManyForms)}",
            2 or 3 => $",@{Operand("la", depth - 1, AllowsManyForms)}",
            4 when dialect == "cl" => $",.(copy-list {Operand("la", depth - 1, false)})",
            5 => Pick(",1", ",'k", ",@'(m n)", ",@'()", ",`(i ,a1)", ",@`(,@la1 j)"),
            6 when room > 0 => $"'{Element(depth, room - 1)}",
            7 or 8 when room > 0 => Container(depth, room - 1),
            _ => Pick("b", "list", "append", "7", "\"s\"", "()", "nil"),
        };

    /// <summary>A form whose value has a type, inside so many further backquotes.</summary>
    private string Operand(string type, int outer, bool mayBeMany) =>
        _random.Next(outer == 0 ? 1 : 4) switch
        {
            1 => $",{Operand($"e{type}", outer - 1, mayBeMany)}",
            2 when mayBeMany => $",@{Operand($"le{type}", outer - 1, mayBeMany)}",
            3 => $"',{Operand(type, outer - 1, false)}",
            _ => $"{type}{_random.Next(3)}",
        };
}
