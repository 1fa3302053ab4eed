using System.Globalization;

namespace Lisp.Teaching;

/// <summary>What an <see cref="Exercise"/> asks for.</summary>
public enum ExerciseKind
{
    /// <summary>The value of a template.</summary>
    Value,

    /// <summary>Code without a backquote that has the same value.</summary>
    Expansion,

    /// <summary>A template that makes a value.</summary>
    Template,

    /// <summary>The number of the backquote that owns a comma.</summary>
    Owner,
}

/// <summary>What is said about an answer.</summary>
/// <param name="IsRight">Whether it is right.</param>
/// <param name="Message">Why, in a sentence. For a wrong one it has the values under which it differs.</param>
public sealed record Verdict(bool IsRight, string Message);

/// <summary>One question about backquote. An <see cref="ExerciseSheet"/> makes them.</summary>
public sealed class Exercise
{
    // Each variable has this many values. The first is shown, and all are used to judge an answer.
    private const int SetsOfValues = 3;

    private readonly Dialect _dialect;
    private readonly Theme _theme;

    // Which of the template's commas a question about the owner asks about.
    private readonly int _comma;

    internal Exercise(Dialect dialect, ExerciseKind kind, int level, Random random)
    {
        _dialect = dialect;
        _theme = Theme.All[random.Next(Theme.All.Length)];
        Kind = kind;
        bool splicesIntoCommas = !dialect.Quasiquote.CountsLevels || dialect.Quasiquote.AllowsManyOperands;
        bool needsSecondBackquote = kind == ExerciseKind.Owner && level == 2;
        Template = needsSecondBackquote
            ? _theme.TemplateInComma(random)
            : _theme.Template(random, level, splicesIntoCommas);
        Evaluations = Template.StartsWith("``", StringComparison.Ordinal) ? 2 : 1;
        _comma = random.Next(Template.Count(character => character == ','));

        // A variable may name others, which are then needed too.
        var needed = new HashSet<string>(Words(Template));
        needed.UnionWith([
            .. _theme
                .Variables.Where(variable => needed.Contains(variable.Name))
                .SelectMany(variable => Words(variable.Values[0])),
        ]);
        Values = _theme
            .Variables.Where(variable => needed.Contains(variable.Name))
            .ToDictionary(variable => variable.Name, variable => variable.Values[0]);
    }

    /// <summary>What it asks for.</summary>
    public ExerciseKind Kind { get; }

    /// <summary>The template that it is about.</summary>
    public string Template { get; }

    /// <summary>The variables that it gives, each with its value as text.</summary>
    public IReadOnlyDictionary<string, string> Values { get; }

    /// <summary>How often the template is evaluated: twice if it is nested.</summary>
    public int Evaluations { get; }

    /// <summary>One right answer.</summary>
    public string Answer =>
        Kind switch
        {
            ExerciseKind.Value => Show(Run(Form, 0)),
            ExerciseKind.Expansion => Show(new Expander(_dialect).Expand(Form)),
            ExerciseKind.Template => Template,
            _ => OwnerOfComma().ToString(CultureInfo.InvariantCulture),
        };

    internal string Title =>
        Kind switch
        {
            ExerciseKind.Value => "Give the value",
            ExerciseKind.Expansion => "Give the expansion",
            ExerciseKind.Template => "Write the template",
            _ => "Whose comma is it?",
        };

    private Datum Form => LispReader.Parse(Template, _dialect);

    private int CommaOffset => Template.Index().Where(mark => mark.Item == ',').ElementAt(_comma).Index;

    /// <summary>The question, as the body of a web page.</summary>
    public string ToHtml() => HtmlFormat.Body([new Heading(3, Title), .. Question()]);

    /// <summary>
    /// Judges an answer. Code is judged by its values under several sets of variables, and not by how it is written.
    /// </summary>
    public Verdict Check(string answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        try
        {
            Datum given = LispReader.Parse(
                answer,
                new ReaderOptions { Dialect = _dialect, MaxDepth = Workspace.MaxDepth }
            );
            return Kind switch
            {
                ExerciseKind.Owner => CheckOwner(given),
                ExerciseKind.Value => CheckValue(given),
                ExerciseKind.Expansion when HasBackquoteToEvaluate(given) => new(
                    false,
                    "An expansion has no backquote left to evaluate."
                ),
                _ => Compare(given),
            };
        }
        catch (LispException failure)
        {
            return new(false, $"That cannot be read: {failure.Diagnostic.Message}.");
        }
    }

    internal IEnumerable<Section> Question()
    {
        string with = Prose.With(Values.Select(variable => (variable.Key, variable.Value)));
        string twice = Evaluations > 1 ? ", evaluated twice" : "";
        string names = string.Join(
            " and ",
            Words(Template).Intersect(Values.Keys).Order(StringComparer.Ordinal).Select(Prose.Code)
        );
        return Kind switch
        {
            ExerciseKind.Value =>
            [
                new Paragraph($"With {with}, give the value of this{twice}:"),
                new Listing(_ => Template),
            ],
            ExerciseKind.Expansion =>
            [
                new Paragraph($"Write code that has the same value as this{twice}, with no backquote to evaluate:"),
                new Listing(_ => Template),
            ],
            ExerciseKind.Template =>
            [
                new Paragraph($"With {with}, write a template in terms of {names} that gives this{twice}:"),
                new Listing(_ => Show(Run(Form, 0))),
            ],
            _ =>
            [
                new Paragraph(
                    "Number the backquotes from the left, starting at 1. Say which one owns the marked comma:"
                ),
                new Listing(_ =>
                    Template
                        .Insert(CommaOffset + 1, $"{ExpansionStep.MarkEnd}")
                        .Insert(CommaOffset, $"{ExpansionStep.MarkStart}")
                ),
            ],
        };
    }

    private static string[] Words(string text) => text.Split([.. " ()`,@'"], StringSplitOptions.RemoveEmptyEntries);

    private Datum Unquoted(Datum datum) =>
        datum is Cons(var head, Cons(var quoted, { IsNil: true })) && head == _dialect.Constructors.Quote
            ? quoted
            : datum;

    /// <summary>The number, from 1, of the backquote that owns the marked comma.</summary>
    private int OwnerOfComma()
    {
        int marksBefore = Template[..CommaOffset].Count(mark => mark is '`' or ',');
        return new Owners(Form, _dialect).Tags[marksBefore].Index + 1;
    }

    private bool HasBackquoteToEvaluate(Datum code) =>
        code.DescendantsAndSelf(part => Unquoted(part) == part).Any(new Expander(_dialect).IsBackquote);

    private Verdict CheckOwner(Datum given)
    {
        if (Show(given) == Answer)
            return new(true, "Right.");
        return new(
            false,
            "Not that one. A comma belongs to the nearest backquote around it that no other comma has left."
        );
    }

    private Verdict CheckValue(Datum given)
    {
        if (DatumComparer.Equal.Equals(Unquoted(given), Run(Form, 0)))
            return new(true, "Right.");
        return new(false, $"With {Bindings(0)}, the value is not {LispPrinter.Abridge(given, _dialect)}.");
    }

    private Verdict Compare(Datum given)
    {
        for (int set = 0; set < SetsOfValues; set++)
        {
            Datum wanted = Run(Form, set);
            try
            {
                Datum value = Run(given, set);
                if (!DatumComparer.Equal.Equals(value, wanted))
                    return new(
                        false,
                        $"With {Bindings(set)}, yours gives {Show(value)}, but it should give {Show(wanted)}."
                    );
            }
            catch (LispException failure)
            {
                return new(false, $"With {Bindings(set)}, yours fails: {failure.Diagnostic.Message}.");
            }
        }

        return new(true, "Right, and also with other values.");
    }

    private string Bindings(int set) =>
        string.Join(
            " and ",
            _theme
                .Variables.Where(variable =>
                    Values.ContainsKey(variable.Name) || (Evaluations > 1 && variable.Label.Length > 0)
                )
                .Select(variable => $"{variable.Name} = {variable.Values[set]}")
        );

    private Datum Run(Datum form, int set)
    {
        Machine machine = Workspace.NewMachine(_dialect);
        foreach (Theme.Variable variable in _theme.Variables)
            machine.Globals.Define(_dialect.Intern(variable.Name), LispReader.Parse(variable.Values[set], _dialect));
        for (int i = 0; i < Evaluations; i++)
            form = machine.Run(form, null);
        return form;
    }

    private string Show(Datum datum) =>
        LispPrinter.Print(datum, LessonPrinting.For(_dialect) with { MaxLength = 100_000 });
}
