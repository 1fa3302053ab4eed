namespace Lisp.Backquote;

/// <summary>What the programs of a family of dialects look like. Each family has a folder beside this file.</summary>
internal abstract class Language
{
    public static readonly Language CommonLisp = new CommonLispLanguage();
    public static readonly Language Scheme = new SchemeLanguage();
    public static readonly Language Emacs = new EmacsLanguage();

    private static readonly Language DescribedWithLevels = new DescribedLanguage(resembles: Scheme);
    private static readonly Language DescribedWithNodes = new DescribedLanguage(resembles: CommonLisp);

    /// <summary>Whether a form bears only on those after it, so that a file can be read in parts.</summary>
    public virtual bool CanBeSplit => false;

    /// <summary>What its standard operators evaluate and bind.</summary>
    public abstract OperatorTable Operators { get; }

    /// <summary>A family's rules hold for a dialect as long as it has that family's kind of backquote.</summary>
    public static Language Of(Dialect dialect) =>
        (dialect.Family, dialect.Quasiquote.CountsLevels) switch
        {
            (LispFamily.CommonLisp, false) => CommonLisp,
            (LispFamily.Scheme, true) => Scheme,
            (LispFamily.EmacsLisp, true) => Emacs,
            (_, true) => DescribedWithLevels,
            _ => DescribedWithNodes,
        };

    public abstract ProgramTemplates FindTemplates(Expander expander, ExpansionStyle style, WholeProgram program);

    /// <summary>Starts to follow a file, given its first part and what is known of packages.</summary>
    public virtual FileState StartFile(SourcePart first, Packages packages) => new(first);

    /// <summary>Puts what a program defines into an index.</summary>
    public virtual void AddDefinitions(WholeProgram program, Dialect dialect, ProjectIndex index)
    {
        foreach (Definition definition in DefinitionsIn(program, dialect))
            index.Add(definition);
    }

    /// <summary>Adds what some forms define by operators that the table does not list as defining.</summary>
    public virtual void AddOtherDefinitions(Datum[] forms, Dialect dialect, ProjectIndex index) { }

    private IEnumerable<Definition> DefinitionsIn(WholeProgram program, Dialect dialect)
    {
        var marks = new Marks(new Expander(dialect));
        var finder = new DefinitionFinder(Operators, marks, program.Source?.Options.SourceName);
        return program.Forms.SelectMany((form, i) => finder.In(form, program.MayShareParts(i)));
    }

    private sealed class CommonLispLanguage : Language
    {
        public override bool CanBeSplit => true;

        public override OperatorTable Operators => OperatorTable.CommonLisp;

        public override ProgramTemplates FindTemplates(Expander expander, ExpansionStyle style, WholeProgram program) =>
            new CommonLispTemplates(expander, style);

        public override FileState StartFile(SourcePart first, Packages packages) => new CommonLispFile(first, packages);
    }

    private sealed class SchemeLanguage : Language
    {
        public override OperatorTable Operators => OperatorTable.Scheme;

        public override ProgramTemplates FindTemplates(Expander expander, ExpansionStyle style, WholeProgram program) =>
            new SchemeTemplates(expander, style, program);

        public override FileState StartFile(SourcePart first, Packages packages) => new SchemeFile(first);

        // What is quoted or local may become a macro, but does not take a standard name from other files.
        public override void AddDefinitions(WholeProgram program, Dialect dialect, ProjectIndex index)
        {
            Linkage file = Links.Of(program.Forms, program.Source!);
            index.Files.Add(file);
            IEnumerable<Definition> anywhere = DefinitionsIn(program, dialect)
                .Where(one => !SchemeForms.IsListed(one.Name));
            foreach (Definition definition in anywhere.Concat(Definitions.AtTopLevel(program.Forms, dialect)))
            {
                Linkage? home = definition.Kind == DefinitionKind.Function ? null : file;
                index.Add(definition with { Home = home });
            }
        }

        public override void AddOtherDefinitions(Datum[] forms, Dialect dialect, ProjectIndex index)
        {
            foreach (Definition macro in Definitions.AtTopLevel(forms, dialect))
            {
                if (
                    macro.Kind != DefinitionKind.Variable
                    && !index.DefinitionsOf(macro.Name).Any(known => known.Kind == DefinitionKind.Macro)
                )
                    index.Add(macro);
            }
        }
    }

    /// <summary>
    /// A Lisp that a user has described. Only <c>lint</c>, which may guess, takes it for one that it resembles.
    /// </summary>
    private sealed class DescribedLanguage(Language resembles) : Language
    {
        public override OperatorTable Operators => resembles.Operators;

        public override ProgramTemplates FindTemplates(Expander expander, ExpansionStyle style, WholeProgram program) =>
            new DescribedTemplates(expander, style, program);
    }

    private sealed class EmacsLanguage : Language
    {
        public override OperatorTable Operators => OperatorTable.Emacs;

        public override ProgramTemplates FindTemplates(Expander expander, ExpansionStyle style, WholeProgram program) =>
            new EmacsTemplates(expander, style, program);
    }
}
