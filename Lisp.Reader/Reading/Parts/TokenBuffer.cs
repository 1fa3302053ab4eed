using System.Text;

namespace Lisp.Reader;

/// <summary>
/// A token as it is accumulated: its characters, which of them were escaped, and where its colons are.
/// </summary>
internal sealed class TokenBuffer
{
    private char[] _text = new char[64];
    private bool[] _escaped = [];
    private int _length;

    /// <summary>Whether any character is marked to keep its case.</summary>
    private bool _keepsSomeCase;

    public bool HasEscapes { get; private set; }

    /// <summary>Tells <c>a:||</c>, which has a name, from <c>a:</c>, which has none.</summary>
    public bool HasEscapeAfterColons { get; private set; }

    /// <summary>Tells <c>||:a</c>, whose package has an empty name, from the keyword <c>:a</c>.</summary>
    public bool HasEscapeBeforeColons { get; private set; }

    public int Colons { get; private set; }

    public int FirstColon { get; private set; }

    public int LastColon { get; private set; }

    public bool IsLarge => _text.Length > 1 << 16;

    public ReadOnlySpan<char> Text => _text.AsSpan(0, _length);

    public void Clear()
    {
        if (_keepsSomeCase)
            Array.Clear(_escaped, 0, Math.Min(_length, _escaped.Length));
        _keepsSomeCase = false;
        _length = 0;
        Colons = 0;
        HasEscapes = false;
        HasEscapeBeforeColons = false;
        HasEscapeAfterColons = false;
    }

    /// <summary>The text of a token that the scanner has taken in whole.</summary>
    public ReadOnlySpan<char> Spell(scoped in NameKey key, int length)
    {
        key.CopyTo(_text);
        return _text.AsSpan(0, length);
    }

    public void NoteEscape()
    {
        HasEscapes = true;
        HasEscapeAfterColons = true;
        HasEscapeBeforeColons |= Colons == 0;
    }

    public void Add(ReadOnlySpan<char> plain)
    {
        for (int i = plain.IndexOf(':'); (uint)i < plain.Length; i++)
        {
            if (plain[i] == ':')
            {
                if (Colons == 0)
                    FirstColon = _length + i;
                LastColon = _length + i;
                Colons++;
                HasEscapeAfterColons = false;
            }
        }

        plain.CopyTo(Reserve(plain.Length));
    }

    public void AddEscaped(Rune character)
    {
        character.EncodeToUtf16(Reserve(character.Utf16SequenceLength));
        if (_escaped.Length < _length)
            Array.Resize(ref _escaped, _text.Length);
        _escaped[_length - character.Utf16SequenceLength] = true;
        _keepsSomeCase = true;
    }

    /// <summary>Adds text in which each half of a surrogate pair is a character, and has no case.</summary>
    public void AddUnits(ReadOnlySpan<char> plain, bool folds)
    {
        while (!plain.IsEmpty)
        {
            if (char.IsSurrogate(plain[0]))
            {
                AddEscaped(Characters.Of(plain[0]));
                plain = plain[1..];
                continue;
            }

            int surrogate = plain.IndexOfAnyInRange('\uD800', '\uDFFF');
            ReadOnlySpan<char> run = surrogate < 0 ? plain : plain[..surrogate];
            Add(folds ? UnicodeTables.Fold(run) : run);
            plain = plain[run.Length..];
        }
    }

    public void ConvertCase(ReadtableCase mode) =>
        LetterCase.Convert(_text.AsSpan(0, _length), mode, _keepsSomeCase ? _escaped : []);

    private Span<char> Reserve(int count)
    {
        if (_length + count > _text.Length)
            Array.Resize(ref _text, Math.Max(_text.Length * 2, _length + count));
        _length += count;
        return _text.AsSpan(_length - count, count);
    }
}
