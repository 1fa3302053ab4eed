namespace Lisp.Teaching;

/// <summary>
/// Names and data that go together. Each variable has three values: the one that is shown, and two to judge an answer
/// by.
/// </summary>
/// <param name="Head">What a list starts with.</param>
/// <param name="Word">A constant to stand among its elements.</param>
/// <param name="Atoms">Two variables that hold one thing, each with a label and its values.</param>
/// <param name="Lists">Two that hold a list.</param>
internal sealed record Theme(string Head, string Word, Theme.Variable[] Atoms, Theme.Variable[] Lists)
{
    public static readonly Theme[] All =
    [
        new(
            "order",
            "please",
            [new("drink", "cup", "tea", "coffee", "(hot chocolate)"), new("guests", "table", "2", "5", "1")],
            [
                new("extras", "with", "(milk sugar)", "(lemon)", "()"),
                new("snacks", "plate", "(cake toast)", "()", "(nuts figs dates)"),
            ]
        ),
        new(
            "trip",
            "by-train",
            [new("city", "to", "paris", "oslo", "(new york)"), new("days", "lasting", "3", "10", "1")],
            [
                new("stops", "via", "(lille arras)", "(bergen)", "()"),
                new("bags", "pack", "(coat map)", "()", "(hat boots tent)"),
            ]
        ),
        new(
            "recipe",
            "serve-hot",
            [new("dish", "for", "soup", "stew", "(fried rice)"), new("minutes", "cook", "20", "45", "5")],
            [
                new("greens", "chop", "(leek kale)", "(chard)", "()"),
                new("spices", "add", "(salt cumin)", "()", "(mace clove anise)"),
            ]
        ),
        new(
            "match",
            "tonight",
            [new("sport", "play", "hockey", "polo", "(table tennis)"), new("rounds", "best-of", "3", "7", "1")],
            [
                new("hosts", "home", "(owls foxes)", "(bears)", "()"),
                new("visitors", "away", "(hawks seals)", "()", "(ants bees crows)"),
            ]
        ),
    ];

    /// <summary>With the variables that name other variables, for nested templates.</summary>
    public IEnumerable<Variable> Variables =>
        [
            new("field", "", Atoms[0].Name, Atoms[1].Name, Atoms[0].Name),
            new("fields", "", $"({Atoms[0].Name} {Atoms[1].Name})", $"({Atoms[1].Name})", "()"),
            new("group", "", Lists[0].Name, Lists[1].Name, Lists[1].Name),
            new(
                "groups",
                "",
                $"({Lists[0].Name} {Lists[1].Name})",
                $"({Lists[1].Name} {Lists[0].Name})",
                $"({Lists[1].Name})"
            ),
            .. Atoms,
            .. Lists,
        ];

    /// <summary>A template of a level from 1 to 4.</summary>
    public string Template(Random random, int level, bool splicesIntoCommas)
    {
        Variable atom = Atoms[random.Next(2)];
        Variable list = Lists[random.Next(2)];
        string one = Pick($",{atom.Name}", $"({atom.Label} ,{atom.Name})");
        string[] items = level switch
        {
            1 => [Pick(one, one, $",{list.Name}"), Word],
            2 => [one, Pick($",@{list.Name}", $"({list.Label} ,@{list.Name})", $"({list.Label} . ,{list.Name})"), Word],
            3 => [Pick(",,field", ",,field", ",',field"), Pick($",@{list.Name}", one, Word)],
            _ =>
            [
                splicesIntoCommas
                    ? Pick(",,@fields", ",@,@groups", ",@,@groups", ",@,group")
                    : Pick(",@,group", ",@',fields"),
                Pick(",,field", one, Word),
            ],
        };
        random.Shuffle(items);
        return $"{(level > 2 ? "``" : "`")}({Head} {string.Join(' ', items)})";

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }

    /// <summary>A template with another inside one of its commas.</summary>
    public string TemplateInComma(Random random)
    {
        Variable atom = Atoms[random.Next(2)];
        Variable list = Lists[random.Next(2)];
        return random.Next(2) == 0
            ? $"`({Head} ,@(reverse `(,{atom.Name} {Word})) ,@{list.Name})"
            : $"`({Head} ,{atom.Name} ,(length `({Word} ,@{list.Name})))";
    }

    internal sealed record Variable(string Name, string Label, params string[] Values);
}
