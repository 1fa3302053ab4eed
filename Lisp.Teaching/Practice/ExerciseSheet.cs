namespace Lisp.Teaching;

/// <summary>Generated exercises. The same arguments give the same sheet.</summary>
public sealed class ExerciseSheet
{
    private const int MostAttempts = 10;

    private readonly string _title;

    /// <summary>Makes a sheet, with the kinds of question by turns.</summary>
    /// <param name="dialect">The dialect.</param>
    /// <param name="level">
    /// 1 for one comma, 2 for splices, 3 for nested templates, 4 for splices in those; or null to rise through all
    /// four.
    /// </param>
    /// <param name="count">How many exercises, from 1 to 1,000.</param>
    /// <param name="seed">Which sheet.</param>
    public ExerciseSheet(Dialect dialect, int? level, int count, int seed)
    {
        ArgumentNullException.ThrowIfNull(dialect);
        if (level is < 1 or > 4)
            throw new ArgumentOutOfRangeException(nameof(level));
        if (count is < 1 or > 1000)
            throw new ArgumentOutOfRangeException(nameof(count));

        // Links store a seed, so what is drawn from this, and in which order, must never change.

        var random = new Random(seed);
        var asked = new HashSet<string>();
        int first = random.Next(4);
        _title = FormattableString.Invariant(
            $"Backquote in {Prose.Clean(Specifications.Of(dialect).Language)}, sheet {seed}"
        );
        Exercises = [.. Enumerable.Range(0, count).Select(Make)];

        Exercise Make(int index)
        {
            int stage = level ?? 1 + (4 * index / count);

            // With one backquote there is no doubt about the owner, which is the last kind.
            int kinds = stage == 1 ? 3 : 4;
            var kind = (ExerciseKind)((first + index) % kinds);

            // A template comes twice only when it is hard to find another.
            for (int attempt = 1; ; attempt++)
            {
                var exercise = new Exercise(dialect, kind, stage, random);
                if (asked.Add(exercise.Template) || attempt == MostAttempts)
                    return exercise;
            }
        }
    }

    /// <summary>The exercises, in order.</summary>
    public IReadOnlyList<Exercise> Exercises { get; }

    /// <summary>
    /// The questions, and then the answers under a title of their own, which starts a new page on paper.
    /// </summary>
    public Handout ToHandout()
    {
        List<Section> questions = [new Heading(1, _title)];
        List<Section> answers = [new Heading(1, "Answers")];
        foreach ((int index, Exercise exercise) in Exercises.Index())
        {
            string number = Problems.Count(index + 1);
            questions.Add(new Heading(2, $"{number}. {exercise.Title}"));
            questions.AddRange(exercise.Question());
            answers.Add(new Paragraph($"Answer {number}:"));
            answers.Add(new Listing(_ => exercise.Answer));
        }

        Section[] sections = [.. questions, .. answers];
        return new Handout(sections);
    }
}
