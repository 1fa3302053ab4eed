namespace Lisp.Teaching;

internal sealed partial class CodeWalker
{
    private sealed partial class FormWalk
    {
        /// <summary>In Common Lisp's <c>loop</c>, the word before a form says what its role is.</summary>
        private void Loop(ReadOnlySpan<Datum> words)
        {
            (string word, string clause) = ("do", "");
            foreach (Datum part in words)
            {
                // After do or finally, forms go on until the next name.
                if (part is LispSymbol name && word is "" or "do" or "doing" or "finally" or "initially")
                {
                    word = name.Name.ToLowerInvariant();
                    clause = word is "for" or "as" or "with" ? word : clause;
                    word = word is "else" or "end" or "and" or "the" or "each" or "being" ? "" : word;
                    continue;
                }

                Context inRound = _inner with { Destination = null, Timing = Role.Repeated };
                switch (word)
                {
                    case "for" or "as" or "with" or "into" or "using":
                        BindAll(word == "using" ? (part as Cons)?.Cdr ?? part : part, Role.Counter, form);
                        break;
                    case "in" or "on" or "across" or "of" or "repeat" or "by":
                    case "from" or "upfrom" or "downfrom" or "to" or "upto" or "downto" or "below" or "above":
                        walker.Walk(part, form, _outer with { Destination = null });
                        break;
                    case "=" when clause == "with":
                        walker.Walk(part, form, _inner with { Destination = null });
                        break;
                    case "=" or "then":
                        walker.Walk(part, form, inRound with { Timing = Role.Step });
                        break;
                    case "nconc" or "nconcing":
                        walker.Walk(
                            part,
                            form,
                            inRound with
                            {
                                Destination = new([LispSymbol.Intern("nconc"), part, part], 1),
                            }
                        );
                        break;
                    case "finally" or "return":
                        walker.Walk(part, form, inRound with { Timing = Role.Exit });
                        break;
                    case "" or "of-type" or "named":
                        walker.Skip(part, form, _inner, Role.Name);
                        break;
                    default:
                        walker.Walk(part, form, inRound);
                        break;
                }

                word = word is "do" or "doing" or "finally" or "initially" ? word : "";
            }
        }
    }
}
