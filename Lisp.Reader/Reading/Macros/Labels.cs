using System.Text;

namespace Lisp.Reader;

/// <summary>
/// The <c>#n=</c> and <c>#n#</c> of one top-level form (CLHS 2.4.8.15 and 2.4.8.16). In <c>#1=(a . #1#)</c> the list
/// does not exist yet when <c>#1#</c> is read, so that gives a stand-in, which is patched once the list is whole.
/// </summary>
internal sealed class Labels
{
    private readonly Dictionary<(int Number, string? Digits), Label> _labels = [];

    // What has been patched holds no placeholder, so no later patch enters it. That keeps many labels linear.
    private readonly HashSet<Datum> _patched = Graph.NewSet();

    // How many labels have a stand-in, and an object that is still being read.
    private int _awaited;

    public static Datum? Define(LispReader reader, Rune subCharacter, int? argument)
    {
        if (reader.IsSuppressed)
            return null;

        Labels labels = reader.GetFormState<Labels>();
        var label = new Label(reader.MacroStart);
        if (argument is null)
            reader.Report(Problems.BadArgument("#= needs a number, as in #1="));
        else if (
            labels._labels.TryGetValue(NameOf(reader, argument.Value), out Label? earlier)
            && earlier.Start < label.Start
        )
            reader.Report(Problems.BadLabel($"the label {TerminalText.Shorten(reader.MacroText)} is defined twice"));
        else
            labels._labels[NameOf(reader, argument.Value)] = label;

        Datum read = reader.Read();
        ReaderClient? host = reader.Settings.Host;
        Datum? labelled = host is null ? UnlessStandIn(read, label) : host.Label(read, label.StandIn);
        label.Value = labelled ?? reader.Report(Problems.BadLabel("this label stands for nothing but itself"));
        if (label.StandIn is null)
            return label.Value;

        labels._awaited--;
        if (labels._awaited > 0)
            return label.Value;
        if (host is null)
            labels.Patch(label.Value);
        else
            host.Patch();
        return label.Value;
    }

    public static Datum Refer(LispReader reader, Rune subCharacter, int? argument)
    {
        if (reader.IsSuppressed)
            return LispSymbol.Nil;
        if (argument is null)
            return reader.Report(Problems.BadArgument("## needs a number, as in #1#"));

        Labels labels = reader.GetFormState<Labels>();
        if (!labels._labels.TryGetValue(NameOf(reader, argument.Value), out Label? label))
            return reader.Report(
                Problems.BadLabel($"the label {TerminalText.Shorten(reader.MacroText)} is not defined")
            );
        ReaderClient? host = reader.Settings.Host;
        if (label is { Value: null, StandIn: null })
        {
            labels._awaited++;
            label.StandIn = host?.NewStandIn() ?? new HostObject(label);
        }

        Datum labelled = label.Value ?? label.StandIn!;
        return host?.Refer(labelled) ?? Placeholder.Resolve(labelled);
    }

    private static Datum? UnlessStandIn(Datum read, Label label) => read == label.StandIn ? null : read;

    // All numbers that are too large for an int come as its largest value, so those are told apart by their digits.
    private static (int, string?) NameOf(LispReader reader, int number) =>
        (number, number == int.MaxValue ? reader.MacroText[1..^1].TrimStart('0').ToString() : null);

    private void Patch(Datum root)
    {
        foreach (Datum datum in Graph.Reachable(root, _patched))
        {
            Datum[] children = Graph.ChildrenOf(datum);
            if (Array.Exists(children, child => Placeholder.Resolve(child) != child))
                Graph.SetChildren(datum, Array.ConvertAll(children, Placeholder.Resolve));
        }
    }

    private sealed class Label(long start) : Placeholder
    {
        public long Start => start;

        /// <summary>Made when the label is used inside the object that it names.</summary>
        public Datum? StandIn { get; set; }
    }
}
