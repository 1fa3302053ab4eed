namespace Lisp.Tests;

/// <summary>
/// What a macro's definition is read as. In these tables <c>$x</c> is the argument x, <c>(? ...)</c> a value that is
/// computed from some inputs, <c>(either ...)</c> a choice, <c>(copies ...)</c> a loop's list and <c>(@ x)</c> a splice.
/// </summary>
internal sealed class SketchTests
{
    [TestCase("(x) `(+ ,x ,x)", "(+ $x $x)")]
    [TestCase("(x) (list 'f x ''y)", "(f $x 'y)")]
    [TestCase("(&body b) `(progn ,@b)", "(progn (@ $b))")]
    [TestCase("(&body b) (cons 'progn b)", "(progn (@ $b))")]
    [TestCase("(x r) `(f ,x . ,r)", "(f $x (@ $r))")]
    [TestCase("(x) (let ((test `(f ,x))) `(if ,test ,x))", "(if (f $x) $x)")]
    [TestCase("(x) (let ((g (gensym))) `(let ((,g ,x)) ,g))", "(let ((#:g $x)) #:g)")]
    [TestCase("(a x) (if a `(f ,x) x)", "(either (f $x) $x)")]
    [TestCase("(x) `(f ,(symbol-name x))", "(f (? $x))")]
    [TestCase("(&rest xs) `(or ,@(mapcar (lambda (x) `(f ,x)) xs))", "(or (@ (copies ((f $xs)))))")]
    [TestCase("(x) `(when ,(help x))", "(when (g $x))")]
    [TestCase("(x) `(defmacro n () `(f ,',x))", "(defmacro n nil `(f ,'$x))")]
    public void A_definition_is_read_as_its_expansion(string definition, string sketch) =>
        Example.Show(Written(SketchOf(definition).Expansion), Dialect.CommonLisp).ShouldBe(sketch);

    [TestCase("(x) `(f ,x)", true)]
    [TestCase("(x) (let ((y x)) (when y (list 'f y)))", true)]
    [TestCase("(x) (nconc (list 'f) x)", false)]
    [TestCase("(x) (dolist (y x) (print y))", false)]
    [TestCase("(&whole w x) w", false)]
    public void A_sketch_is_exact_only_if_all_is_understood(string definition, bool isExact) =>
        SketchOf(definition).IsExact.ShouldBe(isExact);

    [TestCase("(x) `(f ,x)", "")]
    [TestCase("(x) (if x 1 2)", "Glance")]
    [TestCase("(x) (if (atom x) 1 2)", "Inspection")]
    [TestCase("(x) (if (integerp x) 1 2)", "Glance Literal")]
    public void Each_look_at_an_argument_is_noted(string definition, string looks) =>
        string.Join(' ', SketchOf(definition).Looks.Select(look => look.Kind)).ShouldBe(looks);

    [Test]
    public void Only_so_many_calls_of_helpers_are_followed()
    {
        Datum[] parts = SketchOf($"(x) `({Repeat(",(help x) ", 100)})").Expansion.AsList()!;
        (parts.Count(part => part is Cons), parts.Count(part => Blank.Of(part) is ComputedBlank)).ShouldBe((60, 40));
    }

    private static Sketch SketchOf(string definition)
    {
        var marks = new Marks(Expander.CommonLisp);
        var index = new ProjectIndex(OperatorTable.CommonLisp);
        var finder = new DefinitionFinder(index.Table, marks, null);
        finder.In(LispReader.Parse("(defun help (form) `(g ,form))"), mayShare: false).ForEach(index.Add);
        Routine macro = finder.MacrosIn(LispReader.Parse($"(defmacro m {definition})"))[0];
        return Sketcher.Of(macro, new KnownOperators(index, marks, MacroRoles.Read, mustBeSure: false));
    }

    private static Datum Written(Datum sketch) =>
        sketch.Rewrite(part =>
            Blank.Of(part) switch
            {
                null => null,
                ArgumentBlank blank => LispSymbol.Intern($"${blank.Argument.Parameter.Written.Form}"),
                ChoiceBlank blank => Call("EITHER", blank),
                CopiesBlank blank => Call("COPIES", blank),
                SplicedBlank blank => Call("@", blank),
                var blank => Call("?", blank),
            }
        );

    private static Cons Call(string name, Blank blank) =>
        new(LispSymbol.Intern(name), Datum.List(blank.Contents.Select(Written)));
}
