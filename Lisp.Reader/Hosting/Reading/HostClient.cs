using System.Text;

namespace Lisp.Reader;

/// <summary>Answers what the reader asks of a host, by passing each question to the part that owns it.</summary>
internal sealed class HostClient<T>(OutermostRead<T> read) : ReaderClient
{
    private readonly LispHost<T> _host = read.Host;
    private readonly LispReader _reader = read.Reader;
    private readonly Converter<T> _converter = read.Converter;

    public OutermostRead<T> Read => read;

    public override bool HasUtf16Characters => _host.HasUtf16Characters;

    public override bool ReadsCharacterNames => _host.ReadCharacterName is not null;

    public override Datum Intern(string name, string? package, bool isInternal) =>
        _converter.Intern(name, package, isInternal);

    public override Datum Adopt(Datum datum) => _converter.Adopt(datum);

    public override Datum Inspect(Datum datum) => _converter.Inspect(datum);

    public override Datum ReadToInspect(Func<LispReader, Datum> readParts)
    {
        try
        {
            return _converter.ReadToInspect(_reader, readParts);
        }
        finally
        {
            read.Variables.Follow();
        }
    }

    public override Datum ReadFeature() =>
        ReadToInspect(reader => _host.Wrap(_host.ReadFeature(() => _converter.Unwrap(reader.Read(suppress: false)))));

    public override Datum ReadList(int closer, DotSyntax dots)
    {
        SourcePosition start = read.Places.StartOfList(_reader.MacroStart);
        T made = read.DirectLists.Applies
            ? read.DirectLists.Read(closer, dots, start)
            : read.ListOf(read.Parts.Lists.ReadConses(closer, dots, adopter: this), start);
        Datum list = _host.Wrap(made);

        // OnObject is given each list once, so that very list must be the one in the result.
        if (!_reader.Settings.PlacesObjects)
            read.Labels.NoteFreshList(list, start);
        return list;
    }

    public override Datum Place(Datum datum, SourcePosition start) => read.Places.Place(datum, start);

    public override Rune? ReadCharacterName(string start)
    {
        if (_host.ReadCharacterName is not { } readOn)
            return null;
        return read.Calls.Run(static (read, call) => call.readOn(call.start, read.Input.HandOut()), (readOn, start));
    }

    public override void NoteComma(Datum comma, int depth) =>
        read.Commas.Add(new(_converter.Unwrap(comma), depth, _reader.MacroStart, _reader.Offset));

    public override void CheckCommas(Datum template, int depth)
    {
        if (read.Commas.Close(template, depth, _reader.MacroStart) is { } lost)
            _reader.Report(Problems.CommaInOpaqueObject, lost.Start, lost.End);
    }

    public override Datum NewStandIn() => read.Labels.NewStandIn();

    public override Datum? Label(Datum datum, Datum? standIn) => read.Labels.Label(datum, standIn);

    public override Datum Refer(Datum labelled)
    {
        Datum resolved = read.Labels.Resolve(labelled);
        read.Places.NotePlaced(_converter.Unwrap(resolved));
        return resolved;
    }

    public override void Patch() => read.Labels.Patch();
}
