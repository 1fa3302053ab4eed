using System.Text;

namespace Lisp.Tests;

internal sealed class ReadtableTests
{
    private static readonly MacroHandler Not = (reader, _) => Datum.List(LispSymbol.Intern("NOT"), reader.Read());

    private static readonly (Action<Readtable> Ours, string Theirs, string[] Inputs)[] Operations =
    [
        (table => table.SetMacroCharacter('!', Not), "(set-macro-character #\\! #'negate)", ["(a!b !c)", "(!)"]),
        (
            table => table.SetMacroCharacter('!', Not, nonTerminating: true),
            "(set-macro-character #\\! #'negate t)",
            ["(a!b !c)"]
        ),
        (table => table.SetMacroCharacter('¬', Not), "(set-macro-character (code-char 172) #'negate)", ["(a¬b)"]),
        (
            table => table.SetMacroCharacter(new Rune(0x1F6AB), Not),
            "(set-macro-character (code-char #x1F6AB) #'negate)",
            ["(a🚫b 😀)"]
        ),
        (table => table.SetMacroCharacter('1', Not), "(set-macro-character #\\1 #'negate)", ["(213)"]),
        (table => table.SetMacroCharacter(':', Not), "(set-macro-character #\\: #'negate)", ["(:test a:b)"]),
        (
            table => table.SetMacroCharacter('%', (_, _) => null),
            "(set-macro-character #\\% (lambda (in c) (values)))",
            ["(a % b . % c %)"]
        ),
        (
            table => table.SetMacroCharacter('!', table.GetMacroCharacter('\'')!),
            "(set-macro-character #\\! (get-macro-character #\\'))",
            ["!a"]
        ),
        (table => table.SetSyntaxFromChar('!', ';'), "(set-syntax-from-char #\\! #\\;)", ["(a !b\n c)"]),
        (table => table.SetSyntaxFromChar('/', '"'), "(set-syntax-from-char #\\/ #\\\")", ["(/a\"b\\/c/)"]),
        (table => table.SetSyntaxFromChar('^', '\\'), "(set-syntax-from-char #\\^ #\\\\)", ["(a^b \"c^\"d\\\"\")"]),
        (table => table.SetSyntaxFromChar('^', '|'), "(set-syntax-from-char #\\^ #\\|)", ["(^a b^ ^c|)"]),
        (table => table.SetSyntaxFromChar('-', ' '), "(set-syntax-from-char #\\- #\\Space)", ["(a-b -1)"]),
        (table => table.SetSyntaxFromChar('\'', 'a'), "(set-syntax-from-char #\\' #\\a)", ["('a b')"]),
        (table => table.SetSyntaxFromChar(' ', 'a'), "(set-syntax-from-char #\\Space #\\a)", ["(a b)", "(a\\ b)"]),
        (table => table.SetSyntaxFromChar('!', '#'), "(set-syntax-from-char #\\! #\\#)", ["(!xF !(a) a!b)"]),
        (table => table.SetSyntaxFromChar('[', '('), "(set-syntax-from-char #\\[ #\\()", ["[a b)"]),
        (
            table => table.Case = ReadtableCase.Downcase,
            "(setf (readtable-case *readtable*) :downcase)",
            ["(Ab |C| \\Dd 1E2)"]
        ),
        (
            table => table.Case = ReadtableCase.Preserve,
            "(setf (readtable-case *readtable*) :preserve)",
            ["(Ab nil NIL #xfF #\\space)"]
        ),
        (
            table => table.Case = ReadtableCase.Invert,
            "(setf (readtable-case *readtable*) :invert)",
            ["(ab AB Ab a|B| \\aB :k é nil)"]
        ),
        (
            table =>
            {
                table.SetMacroCharacter('[', (reader, _) => new LispVector(reader.ReadDelimitedList(']')));
                table.SetSyntaxFromChar(']', ')');
            },
            "(set-macro-character #\\[ (lambda (in c) (coerce (read-delimited-list #\\] in t) 'vector))) "
                + "(set-syntax-from-char #\\] #\\))",
            ["[a [b] #|c|#]", "[a)", "[a . b]", "[a"]
        ),
        (
            table =>
            {
                table.MakeDispatchMacroCharacter('!');
                table.SetDispatchMacroCharacter('!', 'r', (reader, sub, count) =>
                    Datum.List(LispCharacter.Of(sub), count is { } n ? n : LispSymbol.Nil, reader.Read())
                );
            },
            "(make-dispatch-macro-character #\\!) (set-dispatch-macro-character #\\! #\\r (lambda (in sub n) (list "
                + "sub n (read in t nil t))))",
            ["(!r a !12R b)", "!x"]
        ),
    ];

    [Test]
    public void Each_operation_has_the_effect_that_it_has_in_SBCL()
    {
        string[] expected = RealLisp
            .Sbcl.Run(
                "(defun negate (in c) (list 'not (read in t nil t)))\n"
                    + string.Concat(
                        from operation in Operations
                        from input in operation.Inputs
                        let read = $"(read-from-string {RealLisp.Quote(input)})"
                        let form = $"(let ((*readtable* (copy-readtable nil))) {operation.Theirs} {read})"
                        select $"(show {RealLisp.Quote(form)} 1)\n"
                    )
            )
            .Split('\n')[..^1];
        string[] actual =
        [
            .. Operations.SelectMany(
                operation => operation.Inputs,
                (operation, input) => TryRead(input, Customized(operation.Ours))
            ),
        ];
        actual.ShouldBe([.. expected.Select(text => text == Cases.Error ? text : Reprint(text))]);

        static string TryRead(string input, ReaderOptions options) =>
            SyntaxTree.Parse(input, options with { Recover = true }).Diagnostics.Count > 0
                ? Cases.Error
                : Reprint(input, options);
    }

    [Test]
    public void A_standard_table_is_frozen_and_a_copy_is_independent()
    {
        Should.Throw<InvalidOperationException>(() => Readtable.CommonLisp.SetMacroCharacter('!', Not));
        Should.Throw<InvalidOperationException>(() => Readtable.CommonLisp.Case = ReadtableCase.Invert);
        Readtable copy = Readtable.CommonLisp.Copy();
        copy.SetDispatchMacroCharacter('#', 'x', null);
        copy.GetDispatchMacroCharacter('#', 'X').ShouldBeNull();
        Readtable.CommonLisp.GetDispatchMacroCharacter('#', 'X').ShouldNotBeNull();
        Should.Throw<ArgumentException>(() => copy.SetDispatchMacroCharacter('(', 'x', (_, _, _) => null));
        Should.Throw<ArgumentException>(() => copy.SetDispatchMacroCharacter('#', '1', (_, _, _) => null));
    }

    [Test]
    public void The_parenthesis_and_the_double_quote_can_be_wrapped() =>
        Reprint(
                "(a (\"b\"))",
                Customized(table =>
                {
                    foreach (char standard in "(\"")
                    {
                        MacroHandler original = table.GetMacroCharacter(standard)!;
                        table.SetMacroCharacter(standard, (reader, character) =>
                            new LispVector(reader.MacroStart, original(reader, character)!)
                        );
                    }
                })
            )
            .ShouldBe("#(0 (A #(3 (#(4 \"b\")))))");

    [Test]
    public void A_change_takes_effect_at_once_even_inside_a_form()
    {
        ReaderOptions options = Customized(table => table.SetMacroCharacter('!', (reader, _) =>
            {
                reader.Readtable.SetSyntaxFromChar('-', ' ');
                return null;
            }));
        Reprint("(a-b ! a-b)", options).ShouldBe("(A-B A B)");
    }

    [Test]
    public void Options_change_between_forms_or_for_one_handler()
    {
        using var reader = new LispReader(
            "(10 $(10 10) 10) 10",
            Customized(table => table.SetMacroCharacter('$', (inner, _) =>
                {
                    using (inner.Use(inner.Options with { ReadBase = 16 }))
                        return inner.Read();
                }))
        );
        reader.Read().ToString().ShouldBe("(10 (16 16) 10)");
        reader.Options = reader.Options with { ReadBase = 2 };
        reader.Read().ToString().ShouldBe("2");
    }

    [Test]
    public void Extensions_merge_and_conflicts_are_named_by_character()
    {
        Readtable bang = Customized(table => table.SetMacroCharacter('!', Not)).Readtable;
        Readtable yes = Customized(table => table.SetDispatchMacroCharacter('#', 'y', (_, _, _) => 1)).Readtable;
        Readtable zed = Customized(table => table.SetDispatchMacroCharacter('#', 'z', (_, _, _) => 2)).Readtable;
        Reprint("(!a #y #z #xF)", In("cl") with { Readtable = Readtable.Merge(bang, yes, zed, bang.Copy()) })
            .ShouldBe("((NOT A) 1 2 15)");

        Readtable rival = Customized(table =>
        {
            table.SetSyntaxFromChar('!', ' ');
            table.SetDispatchMacroCharacter('#', 'Y', (_, _, _) => 3);
        }).Readtable;
        Should
            .Throw<ReadtableConflictException>(() => Readtable.Merge(bang, yes, rival))
            .Conflicts.ShouldBe([new("!", new Rune('!')), new("#Y", new Rune('#'), new Rune('Y'))]);
        Should.Throw<ArgumentException>(() => Readtable.Merge(bang, Dialect.R7RS.Readtable));
    }

    [Test]
    public void A_handler_peeks_unreads_and_sees_the_state_of_the_reader()
    {
        var seen = new List<string>();
        Reprint("(?ab `(?|c| ,?d) #+no ?e)", Customized(table => table.SetMacroCharacter('?', (reader, _) =>
                {
                    Rune? first = reader.ReadChar();
                    reader.UnreadChar();
                    reader.PeekChar().ShouldBe(first);
                    LispToken token = reader.ReadToken();
                    seen.Add(
                        $"{token.Text} {token.HasEscapes} {reader.BackquoteDepth} {reader.IsSuppressed} "
                            + $"{reader.GetPosition(reader.MacroStart)}"
                    );
                    return LispSymbol.Nil;
                })));
        seen.ShouldBe(["AB False 0 False 1:2", "c True 1 False 1:8", "D False 0 False 1:14", "E False 0 True 1:23"]);
    }

    [Test]
    public void A_handler_reports_an_error_at_a_span()
    {
        Diagnostic error = ErrorOf(() =>
            Reprint(
                "(a ?bcd)",
                Customized(table =>
                    table.SetMacroCharacter('?', (reader, _) =>
                        reader.Report(
                            new Diagnostic("MY1", $"no {reader.ReadToken().Text}"),
                            reader.MacroStart + 1,
                            reader.Offset
                        )
                    )
                )
            )
        );
        (error.ToString(), error.Span!.Value.End.Column).ShouldBe(("1:5: error MY1: no BCD", 8));
    }

    [Test]
    public void Each_backquote_handler_is_replaced_or_moved_alone_and_the_checks_still_hold()
    {
        ReaderOptions options = Customized(table =>
        {
            table.SetBackquoteHandler(BackquoteMark.CommaAt, (_, operand) =>
                Datum.List(LispSymbol.Intern("SPLICE"), operand)
            );
            table.SetMacroCharacter('$', (reader, _) => reader.ReadBackquoteForm(BackquoteMark.CommaDot));
        });
        Reprint("`(,a ,@b $c)", options).ShouldBe("`(,A (SPLICE B) ,.C)");
        ErrorOf(() => Reprint("`(a . ,@b)", options)).Code.ShouldBe("LK0203");
        ErrorOf(() => Reprint("`$b", options)).Message.ShouldBe("$ cannot directly follow a backquote");
        ErrorOf(() => Reprint("$b", options)).Code.ShouldBe("LK0201");
    }
}
