using Lisp.Reader;

namespace Clojure;

/// <summary>
/// A form with metadata, <c>^meta form</c>. It is a container of those two, so a syntax-quote fills them both.
/// </summary>
internal sealed record Annotated(IReadOnlyList<Datum> Items) : IHostContainer
{
    // As Clojure's reader does, it takes ^:k for ^{:k true}, and ^Type for ^{:tag Type}.
    private const string Attach = """
        (fn* [meta form]
          (clojure.core/vary-meta form clojure.core/merge
            (if (clojure.core/map? meta) meta (if (clojure.core/keyword? meta) {meta true} {:tag meta}))))
        """;

    private static readonly Lazy<Datum> Function = new(() => LispReader.Parse(Attach, Syntax.Describe()));

    public Datum Constructor => Function.Value;

    public (string Open, string Close) Delimiters => ("^", "");

    public static Datum Read(LispReader reader)
    {
        Datum meta = reader.Read();
        Datum form = reader.Read();

        // Clojure puts it on the unquote itself, and so loses it.
        return form is Comma ? form : new HostObject(new Annotated([meta, form]));
    }

    public IHostContainer WithItems(IReadOnlyList<Datum> items) => new Annotated(items);
}
