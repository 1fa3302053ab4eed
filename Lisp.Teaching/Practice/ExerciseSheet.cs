namespace Lisp.Teaching;

/// <summary>Generated exercises. The same arguments give the same sheet.</summary>
public sealed class ExerciseSheet
{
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
        if (level is < 1 or > 4 || count is < 1 or > 1000)
            throw new ArgumentOutOfRangeException(level is < 1 or > 4 ? nameof(level) : nameof(count));

        var random = new Random(seed);
        var asked = new HashSet<string>();
        int first = random.Next(4);
        _title = FormattableString.Invariant(
            $"Backquote in {Prose.Clean(Specifications.Of(dialect).Language)}, sheet {seed}"
        );
        Exercises = [.. Enumerable.Range(0, count).Select(Make)];

        // With one backquote there is no doubt about the owner. A template comes twice only when it is hard to find
        // another.
        Exercise Make(int index)
        {
            int stage = level ?? 1 + (4 * index / count);
            var kind = (ExerciseKind)((first + index) % (stage == 1 ? 3 : 4));
            return Enumerable
                .Range(0, 10)
                .Select(attempt => (attempt, Made: new Exercise(dialect, kind, stage, random)))
                .First(next => asked.Add(next.Made.Template) || next.attempt == 9)
                .Made;
        }
    }

    /// <summary>The exercises, in order.</summary>
    public IReadOnlyList<Exercise> Exercises { get; }

    /// <summary>
    /// The questions, and then the answers under a title of their own, which starts a new page on paper.
    /// </summary>
    public Handout ToHandout() =>
        new(
            (Section[])
                [
                    new Heading(1, _title),
                    .. Exercises.SelectMany(
                        (exercise, i) =>
                            exercise.Question().Prepend(new Heading(2, $"{Problems.Count(i + 1)}. {exercise.Title}"))
                    ),
                    new Heading(1, "Answers"),
                    .. Exercises.SelectMany(
                        (exercise, i) =>
                            (Section[])
                                [new Paragraph($"Answer {Problems.Count(i + 1)}:"), new Listing(_ => exercise.Answer)]
                    ),
                ]
        );
}
