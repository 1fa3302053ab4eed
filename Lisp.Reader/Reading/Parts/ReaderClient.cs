using System.Text;

namespace Lisp.Reader;

/// <summary>
/// What the reader's parts need of a Lisp whose own objects they read. Such an object travels in a
/// <see cref="HostObject"/>, and whatever a handler reads is one already. So nothing is converted twice, and identity
/// holds.
/// </summary>
internal abstract class ReaderClient
{
    /// <summary>Whether a surrogate pair is two characters, neither of which has a case.</summary>
    public abstract bool HasUtf16Characters { get; }

    /// <summary>Whether <see cref="ReadCharacterName"/> is worth asking.</summary>
    public abstract bool ReadsCharacterNames { get; }

    /// <summary>The host's symbol for a token.</summary>
    public abstract Datum Intern(string name, string? package, bool isInternal);

    /// <summary>The host's object for a datum.</summary>
    public abstract Datum Adopt(Datum datum);

    /// <summary>
    /// What a host's object is, all the way down. Each part of the result is adopted as the object that it shows.
    /// </summary>
    public abstract Datum Inspect(Datum datum);

    /// <summary>Reads something and inspects it. What the reader itself has made needs no view from the host.</summary>
    public abstract Datum ReadToInspect(Func<LispReader, Datum> readParts);

    /// <summary>Reads and inspects a feature expression, with the host's variables bound for that.</summary>
    public abstract Datum ReadFeature();

    /// <summary>Reads the rest of a list, and gives the host's own.</summary>
    public abstract Datum ReadList(int closer, DotSyntax dots);

    /// <summary>Tells the host where the datum that ends here began. Gives what is to stand in its place.</summary>
    public abstract Datum Place(Datum datum, SourcePosition start);

    /// <summary>Lets the host read on in a character's name. Null if it leaves the name to the dialect.</summary>
    public abstract Rune? ReadCharacterName(string start);

    /// <summary>Notes a comma that belongs to the backquote at a depth.</summary>
    public abstract void NoteComma(Datum comma, int depth);

    /// <summary>Reports a comma of the backquote at a depth that has gone out of sight in its template.</summary>
    public abstract void CheckCommas(Datum template, int depth);

    /// <summary>An object to stand where a label is used inside what it names.</summary>
    public abstract Datum NewStandIn();

    /// <summary>
    /// What a label is to stand for, given the datum that followed it. Null if that was its own stand-in.
    /// </summary>
    public abstract Datum? Label(Datum datum, Datum? standIn);

    /// <summary>The value of a <c>#n#</c>, given what its label names so far. That may be a stand-in.</summary>
    public abstract Datum Refer(Datum labelled);

    /// <summary>Puts the labelled objects in the places of their stand-ins.</summary>
    public abstract void Patch();
}
