namespace Lisp.Tests;

/// <summary>The Clojure sample, with Clojure as the judge.</summary>
[Category(LongRun)]
internal sealed class ClojureTests
{
    [Test]
    public void An_expanded_program_prints_what_it_did()
    {
        var random = new Random(7);
        string program = $$"""
            (def a 1) (def xs [2 3]) (def none nil) (def names '[a a]) (def one 'a)
            (defmacro either [p q] `(let* [found# ~p] (if found# found# ~q)))
            (defmacro defalias [new old] `(clojure.core/defmacro ~new [& args#] `(~'~old ~@args#)))
            (defalias first-of either)
            (prn (first-of nil 2) (let [found 5] (either false found)) `(~'x ~`y) (= `x# `x#) (apply = `[x# x#]))
            (prn '(\a \newline \u00e9 \( "a\"\n\u0001" 1/2 0xFF 1N -1.5e3 :k ::k :a/b x' /
                   #_gone nil true ##Inf) @(atom 1))
            (def ^:private ^String ^{:doc "d"} named "s")
            (prn (select-keys (meta #'named) [:private :tag :doc]) (meta `^:k [~a]) (sort (meta `^{:n ~a} ^:k [1])))
            (prn (meta `^:k x) (meta (second `(f ^java.lang.Long y))) (meta `^:lost ~xs) (meta `^:k {~a 2}))
            (prn (map #(+ % 1) xs) (re-find #"\d\"" "1\"") #'a)
            {{string.Join('\n', Enumerable.Range(0, 200).Select(_ => $"(prn `{Form(3, 1)} (eval ``{Form(2, 2)}))"))}}
            """;
        using var folder = new TemporaryFolder();
        Outcome expanded = Programs.Sample("Clojure", folder.Write("program.clj", program));
        expanded.Errors.ShouldBeEmpty();
        expanded.Output.ShouldNotContain("`");
        RealLisp.Clojure.Run(expanded.Output).ShouldBe(RealLisp.Clojure.Run(program));

        string Form(int room, int depth) =>
            random.Next(room == 0 ? 4 : 0, 8) switch
            {
                0 or 1 => $"({Elements(room, depth)})",
                2 => $"[{Elements(room, depth)}]",
                3 => Pick(
                    $"{{:b {Form(room - 1, depth)}, :a 2}}",
                    $"#{{k {Pick("~a", "~@xs")}}}",
                    $"'{Form(room - 1, depth)}"
                ),
                4 => depth == 1 ? Pick("~a", "~'b", "~xs") : Pick("~a", "~~one", "~'~a"),
                _ => Pick("b", "if", "my/c", ":k", "nil", "true", "\"s\"", "1/2", "\\c", "()", "&", ".m"),
            };

        string Elements(int room, int depth) =>
            string.Join(
                ' ',
                Enumerable
                    .Range(0, random.Next(4))
                    .Select(_ =>
                        random.Next(4) > 0
                            ? Form(room - 1, depth)
                            : Pick("~@xs", "~@none", depth == 1 ? "~@names" : "~~@names")
                    )
            );

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
    }
}
