using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Lisp.Cli;

/// <summary>The JSON of <c>read</c> and <c>check</c>. docs/json.md is its schema.</summary>
internal static class Json
{
    private const int Version = 1;

    public static void WriteTree(Terminal terminal, string source, LispReader reader) => WriteDocument(terminal, json =>
        {
            Dialect dialect = reader.Options.Dialect;
            json.WriteString("source", Valid(source));
            json.WriteString("dialect", dialect.Name);
            json.WriteStartArray("nodes");
            while (reader.TryReadSyntax(out SyntaxNode? node))
                WriteNode(json, node, dialect);
            json.WriteEndArray();
            WriteDiagnostics(json, reader.Diagnostics);
        });

    public static void WriteReport(Terminal terminal, int files, IReadOnlyList<Diagnostic> diagnostics) =>
        WriteDocument(terminal, json =>
        {
            json.WriteNumber("files", files);
            WriteDiagnostics(json, diagnostics);
            terminal.HasFailed |= diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        });

    private static void WriteDocument(Terminal terminal, Action<Utf8JsonWriter> writeFields)
    {
        var options = new JsonWriterOptions
        {
            MaxDepth = int.MaxValue,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(terminal.Bytes, options))
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            writeFields(json);
            json.WriteEndObject();
        }

        terminal.Out.WriteLine();
    }

    // Without recursion; a null closes the node that was opened last.
    private static void WriteNode(Utf8JsonWriter json, SyntaxNode root, Dialect dialect)
    {
        var pending = new Stack<SyntaxNode?>([root]);
        while (pending.TryPop(out SyntaxNode? node))
        {
            if (json.BytesPending > 1 << 16)
                json.Flush();
            if (node is null)
            {
                json.WriteEndArray();
                json.WriteEndObject();
                continue;
            }

            json.WriteStartObject();
            json.WriteString("kind", node.Kind.ToString().ToLowerInvariant());
            if (node.Datum is not null)
                json.WriteString("type", TypeOf(node.Datum, dialect));
            WriteSpan(json, node.Span);
            if (node.Children.Count > 0)
            {
                json.WriteStartArray("children");
                pending.Push(null);
                foreach (SyntaxNode child in node.Children.Reverse())
                    pending.Push(child);
                continue;
            }

            json.WriteString("text", Valid(node.Text));
            bool isLabelReference = node.TextSpan is ['#', >= '0' and <= '9', .., '#'];
            if (node.Datum is not null && !isLabelReference)
                json.WriteString("value", Valid(node.Datum.ToString(dialect)));
            json.WriteEndObject();
        }
    }

    private static string TypeOf(Datum datum, Dialect dialect) =>
        datum switch
        {
            Cons => "list",
            LispSymbol { IsNil: true } when !dialect.Readtable.Tokens.NilIsEmptyList => "list",
            LispSymbol symbol => symbol.IsKeyword ? "keyword" : "symbol",
            LispInteger => "integer",
            LispRatio => "ratio",
            LispFloat => "float",
            LispComplex => "complex",
            LispCharacter => "character",
            LispString => "string",
            LispBoolean => "boolean",
            LispVector => "vector",
            LispBitVector => "bit-vector",
            LispByteVector => "byte-vector",
            LispUniformVector => "uniform-vector",
            LispArray => "array",
            LispStructure => "structure",
            LispBox => "box",
            LispHashTable => "hash-table",
            Backquoted => "backquote",
            Comma => "comma",
            ReadTimeEval => "read-eval",
            _ => "literal",
        };

    private static void WriteDiagnostics(Utf8JsonWriter json, IEnumerable<Diagnostic> diagnostics)
    {
        json.WriteStartArray("diagnostics");
        foreach (Diagnostic diagnostic in diagnostics)
        {
            json.WriteStartObject();
            json.WriteString("source", Valid(diagnostic.SourceName));
            json.WriteString("severity", diagnostic.Severity.ToString().ToLowerInvariant());
            json.WriteString("code", diagnostic.Code);
            json.WriteString("message", Valid(diagnostic.Message));
            json.WriteString("help", Valid(diagnostic.Help));
            if (diagnostic.Note is not null)
                json.WriteString("note", Valid(diagnostic.Note));
            json.WriteBoolean("incomplete", diagnostic.IsIncomplete);
            if (diagnostic.Span is { } span)
                WriteSpan(json, span);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteSpan(Utf8JsonWriter json, SourceSpan span)
    {
        WritePosition(json, "start", span.Start);
        WritePosition(json, "end", span.End);
    }

    private static void WritePosition(Utf8JsonWriter json, string name, SourcePosition position)
    {
        json.WriteStartObject(name);
        json.WriteNumber("offset", position.Offset);
        json.WriteNumber("line", position.Line);
        json.WriteNumber("column", position.Column);
        json.WriteEndObject();
    }

    // JSON cannot carry a byte that was not valid in the file's encoding.
    private static string? Valid(string? text) =>
        text is not null && text.AsSpan().ContainsAnyInRange('\uD800', '\uDFFF')
            ? Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text))
            : text;
}
