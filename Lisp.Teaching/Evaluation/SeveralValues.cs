namespace Lisp.Teaching;

/// <summary>
/// What a form returns if that is not exactly one value. It travels inside a <see cref="HostObject"/>.
/// </summary>
internal sealed record SeveralValues(Datum[] Values)
{
    public static Datum Of(params Datum[] values) =>
        values is [var only] ? only : new HostObject(new SeveralValues(values));

    public static Datum[] In(Datum result) => result is HostObject(SeveralValues several) ? several.Values : [result];

    public static Datum First(Datum result) =>
        result is HostObject(SeveralValues several) ? several.Values.FirstOrDefault(LispSymbol.Nil) : result;
}
