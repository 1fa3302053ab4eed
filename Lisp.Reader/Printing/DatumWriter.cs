using System.Globalization;
using System.Text;

namespace Lisp.Reader;

/// <summary>A stretch of one-line text, and the parts between which <see cref="Layout"/> may break it.</summary>
internal sealed class Block(int start, Datum? datum)
{
    public int Start => start;

    public int End { get; set; }

    public Datum? Datum => datum;

    public List<Block>? Parts { get; set; }
}

/// <summary>Writes the structure of data on one line. For pretty printing, it also notes the blocks.</summary>
internal sealed class DatumWriter(
    StringBuilder text,
    PrinterOptions options,
    HashSet<Datum>? shared,
    Proofreader? proof
)
{
    private readonly AtomWriter _atoms = new(text, options, proof);
    private readonly PrintRules _rules = options.Dialect.Printing;
    private readonly bool _isPlain = shared is null && options is { Spellings: null, RequiredLabels: null };
    private Dictionary<Datum, int>? _labels;
    private int _nextLabel = options.FirstLabel ?? options.Dialect.Printing.FirstLabel;
    private int _depth;
    private Block? _open;
    private List<string>? _longPrefixes;

    /// <summary>If set, it gets each object that is written by its spelling, and where that starts.</summary>
    public List<(Datum Datum, int Start)>? Spelled { get; init; }

    /// <summary>Writes until the text is complete or too long. Gives the outermost block if a width is set.</summary>
    public Block? WriteAll(Datum datum)
    {
        bool mayBreak = options.Width is not null && options.Dialect.Readtable.BeginUse().IsBlank('\n');
        Block? root = mayBreak ? new Block(0, null) : null;
        _open = root;
        Write(datum);
        return root?.Parts?[0];
    }

    private void Write(Datum datum)
    {
        if (text.Length > options.MaxLength)
            return;
        if ((_depth & 15) == 15 && StackGuard.IsLow)
        {
            StackGuard.Continue(Write, datum);
            return;
        }

        _depth++;
        Block? outer = Open(datum);
        if (_isPlain || !WriteLabelOrSpelling(datum))
            WriteObject(datum);
        Close(outer);
        _depth--;
    }

    /// <summary>True if nothing more is to be written for the object.</summary>
    private bool WriteLabelOrSpelling(Datum datum)
    {
        if (_labels is not null && _labels.TryGetValue(datum, out int label))
        {
            text.Append(CultureInfo.InvariantCulture, $"#{label}#");
            return true;
        }

        int required = 0;
        bool isRequired = options.RequiredLabels?.TryGetValue(datum, out required) == true;
        if (isRequired || shared?.Contains(datum) == true)
        {
            label = isRequired ? required : _nextLabel++;
            _labels ??= new(ReferenceEqualityComparer.Instance);
            _labels[datum] = label;
            text.Append(CultureInfo.InvariantCulture, $"#{label}=");
        }

        if (options.Spellings?.GetValueOrDefault(datum) is not { } spelling)
            return false;
        Spelled?.Add((datum, text.Length));
        text.Append(spelling);
        return true;
    }

    private void WriteObject(Datum datum)
    {
        switch (datum)
        {
            case LispSymbol symbol:
                _atoms.WriteSymbol(symbol);
                break;
            case Cons or Backquoted or Comma when PrefixOf(datum) is { } prefix:
                WritePrefixed(prefix, datum is Cons(_, Cons rest) ? rest.Car : datum.Parts[0]);
                break;
            case Cons list:
                WriteList(list);
                break;
            case LispString or LispInteger:
                _atoms.Write(datum);
                break;
            default:
                if (datum.Slots is not null || datum is LispUniformVector or LispByteVector)
                    proof?.RequireContainer(datum);
                WriteRareObject(datum);
                break;
        }
    }

    private void WriteRareObject(Datum datum)
    {
        switch (datum)
        {
            case ReadTimeEval eval:
                WritePrefixed("#.", eval.Form);
                break;
            case LispBox box:
                WritePrefixed("#&", box.Content);
                break;
            case LispVector vector:
                WriteItems(_rules.VectorBrackets.Open, vector.Items, _rules.VectorBrackets.Close);
                break;
            case LispTagged tagged:
                WriteItems(tagged.Open, tagged.Items, tagged.Close);
                break;
            case LispUniformVector vector:
                WriteItems($"#{vector.Tag}(", vector.Items, ")");
                break;
            case LispByteVector bytes when _rules.BytesPrefix is { } prefix:
                WriteItems(
                    $"{prefix}(",
                    Array.ConvertAll<byte, Datum>(bytes.Bytes.ToArray(), value => LispInteger.Of(value)),
                    ")"
                );
                break;
            case LispStructure structure:
                WriteItems($"{_rules.StructurePrefix}(", structure.Slots, ")");
                break;
            case LispHashTable table:
                WriteHashTable(table);
                break;
            case LispArray array:
                text.Append(CultureInfo.InvariantCulture, $"#{array.Dimensions.Count}A");
                WriteAxis(array, 0, 0);
                break;
            case HostObject { Value: IHostContainer host }:
                WriteItems(host.Delimiters.Open, host.Items, host.Delimiters.Close);
                break;
            default:
                _atoms.Write(datum);
                break;
        }
    }

    /// <summary>
    /// The prefix that a datum is written with. A list has its long form to fall back on; a node has none.
    /// </summary>
    private string? PrefixOf(Datum datum)
    {
        string? prefix = datum switch
        {
            Cons list => AbbreviationOf(list),
            Backquoted => _rules.Marks[(int)BackquoteMark.Backquote],
            Comma comma => _rules.Marks[(int)comma.Mark],
            _ => null,
        };
        if (prefix is null)
            return null;
        prefix = options.Dialect.Readtable.Moved(prefix);
        if (proof?.AllowsPrefix(prefix, datum) != false)
            return prefix;
        proof.Require(datum is Cons, datum);
        return null;
    }

    private string? AbbreviationOf(Cons list) =>
        list is { Cdr: Cons { Cdr.IsNil: true } rest, Car: LispSymbol head }
        && options.Abbreviate
        && _rules.Abbreviations.TryGetValue(head, out string? prefix)
        && !NeedsLabel(rest)
        && options.RequiredLabels?.ContainsKey(head) != true
            ? prefix
            : null;

    private bool NeedsLabel(Cons cell) =>
        !_isPlain
        && (
            shared?.Contains(cell) == true
            || _labels?.ContainsKey(cell) == true
            || options.RequiredLabels?.ContainsKey(cell) == true
            || options.Spellings?.ContainsKey(cell) == true
        );

    private void WritePrefixed(string prefix, Datum operand)
    {
        text.Append(prefix);

        // ",@x" would read back as a splice, so keep the comma and the symbol apart.
        _longPrefixes ??= FindLongPrefixes();
        foreach (string longer in _longPrefixes)
        {
            bool extends = longer.Length > prefix.Length && longer.StartsWith(prefix, StringComparison.Ordinal);
            if (extends && StartOf(operand).StartsWith(longer[prefix.Length]) && text[^1] != ' ')
                text.Append(' ');
        }

        Write(operand);
    }

    /// <summary>The prefixes of several characters that the readtable has.</summary>
    private List<string> FindLongPrefixes()
    {
        Readtable table = options.Dialect.Readtable;
        List<string> prefixes = [.. _rules.LongPrefixes, .. _rules.Abbreviations.Values];
        foreach (BackquoteMark splice in (ReadOnlySpan<BackquoteMark>)[BackquoteMark.CommaAt, BackquoteMark.CommaDot])
        {
            if (table.GetBackquoteHandler(splice) is not null)
                prefixes.Add(_rules.Marks[(int)splice]);
        }

        prefixes.RemoveAll(prefix => prefix.Length == 1);
        return prefixes.ConvertAll(table.Moved);
    }

    /// <summary>The first characters of a datum's text, or nothing if they could not lengthen a prefix.</summary>
    private string StartOf(Datum datum)
    {
        if (datum is LispSymbol symbol)
            return _atoms.Spell(symbol);
        return PrefixOf(datum)
            ?? datum switch
            {
                Cons => _rules.ListBrackets.Open,
                LispVector => _rules.VectorBrackets.Open,
                LispTagged tagged => tagged.Open,
                HostObject { Value: IHostContainer container } => container.Delimiters.Open,
                _ => _rules.WriteAtom?.Invoke(datum) ?? "",
            };
    }

    private void WriteList(Cons list)
    {
        proof?.RequireList(list);
        text.Append(_rules.ListBrackets.Open);
        Write(list.Car);
        Datum rest = list.Cdr;
        for (
            int index = 1;
            rest is Cons cell && !NeedsLabel(cell) && !IsUnquotedTail(cell) && text.Length <= options.MaxLength;
            rest = cell.Cdr, index++
        )
        {
            text.Append(' ');
            if (_open is not null && cell.Car.IsNil && CodeStyle.HasListAt(list.Car, index))
                WriteEmptyList();
            else
                Write(cell.Car);
        }

        if (!rest.IsNil || (options.RequiredLabels?.ContainsKey(rest) == true && _labels?.ContainsKey(rest) != true))
        {
            proof?.RequireDot(list);
            WriteTail(rest);
        }

        text.Append(_rules.ListBrackets.Close);
    }

    /// <summary>Whether the rest of a list is best written <c>. ,x</c> rather than <c>unquote x</c>.</summary>
    private bool IsUnquotedTail(Cons rest) =>
        rest.Car == options.Dialect.Quasiquote.Names.Comma
        && !options.Dialect.Readtable.Tokens.DotIsSymbol
        && PrefixOf(rest) is not null;

    private void WriteEmptyList()
    {
        Block? outer = Open(LispSymbol.Nil);
        text.Append(_rules.ListBrackets.Open).Append(_rules.ListBrackets.Close);
        Close(outer);
    }

    private void WriteTail(Datum tail)
    {
        text.Append(' ');
        Block? outer = Open(null);
        text.Append(". ");
        Write(tail);
        Close(outer);
    }

    private void WriteItems(string open, IReadOnlyList<Datum> items, string close)
    {
        text.Append(open);
        for (int i = 0; i < items.Count && text.Length <= options.MaxLength; i++)
        {
            text.Append(i > 0 ? " " : null);
            Write(items[i]);
        }

        text.Append(close);
    }

    private void WriteHashTable(LispHashTable table)
    {
        text.Append(
            table.Kind switch
            {
                HashKind.Equal => "#hash(",
                HashKind.Eqv => "#hasheqv(",
                HashKind.Eq => "#hasheq(",
                _ => "#hashalw(",
            }
        );
        for (int i = 0; i < table.Slots.Length; i += 2)
        {
            text.Append(i > 0 ? " " : null);
            Block? outer = Open(null);
            text.Append('(');
            Write(table.Slots[i]);
            WriteTail(table.Slots[i + 1]);
            text.Append(')');
            Close(outer);
        }

        text.Append(')');
    }

    private void WriteAxis(LispArray array, int axis, int row)
    {
        if (axis == array.Dimensions.Count)
        {
            Write(array.Items[row]);
            return;
        }

        Block? outer = Open(null);
        text.Append('(');
        for (int i = 0; i < array.Dimensions[axis] && text.Length <= options.MaxLength; i++)
        {
            text.Append(i > 0 ? " " : null);
            WriteAxis(array, axis + 1, (row * array.Dimensions[axis]) + i);
        }

        text.Append(')');
        Close(outer);
    }

    private Block? Open(Datum? datum)
    {
        Block? outer = _open;
        if (outer is null)
            return null;
        _open = new Block(text.Length, datum);
        outer.Parts ??= [];
        outer.Parts.Add(_open);
        return outer;
    }

    private void Close(Block? outer)
    {
        if (outer is not null)
        {
            _open!.End = text.Length;
            _open = outer;
        }
    }
}
