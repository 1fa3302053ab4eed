// The Lisp's own objects. Integers are long, characters Rune, strings string and vectors object[].
namespace HostLisp;

internal sealed class Pair(object car, object cdr)
{
    public object Car { get; set; } = car;

    public object Cdr { get; set; } = cdr;
}

internal sealed class Symbol(string name, Package? package)
{
    public static readonly Symbol Nil = Package.Standard("NIL");
    public static readonly Symbol True = Package.Standard("T");
    public static readonly Symbol Lambda = Package.Standard("LAMBDA");
    public static readonly Symbol Declare = Package.Standard("DECLARE");
    public static readonly Symbol Optional = Package.Standard("&OPTIONAL");
    public static readonly Symbol Rest = Package.Standard("&REST");
    public static readonly Symbol Body = Package.Standard("&BODY");
    public static readonly Symbol Error = Package.Standard("ERROR");
    public static readonly Symbol EndOfFile = Package.Standard("END-OF-FILE");

    public string Name => name;

    public Package? Package => package;

    /// <summary>The global value, or the innermost dynamic one.</summary>
    public object? Value { get; set; }

    public bool IsSpecial { get; set; }

    public bool IsConstant => this == Nil || this == True || package == Package.Keywords;

    /// <summary>A <see cref="Function"/>, a <see cref="Macro"/> or a <see cref="SpecialForm"/>.</summary>
    public object? Operator { get; set; }

    public static Symbol Variable(string name, object value)
    {
        Symbol symbol = Package.Standard(name);
        symbol.Value = value;
        symbol.IsSpecial = true;
        return symbol;
    }

    /// <summary>Runs code with this symbol bound dynamically.</summary>
    public object Binding(object value, Func<object> body)
    {
        object? outer = Value;
        Value = value;
        try
        {
            return body();
        }
        finally
        {
            Value = outer;
        }
    }

    public override string ToString() => name;
}

internal delegate object Function(params object[] arguments);

internal delegate object Macro(Pair form);

internal delegate object SpecialForm(object[] operands, Scope? scope);

/// <summary>A lexical variable, in front of the others in scope.</summary>
internal sealed class Scope(object name, object value, Scope? outer)
{
    public object Value { get; set; } = value;

    private object Name => name;

    private Scope? Outer => outer;

    public static Scope? Find(object name, Scope? scope)
    {
        while (scope is not null && scope.Name != name)
            scope = scope.Outer;
        return scope;
    }
}

internal sealed class LispError(string message, bool isEndOfFile = false) : Exception(message)
{
    public bool IsEndOfFile => isEndOfFile;
}

/// <summary>A <c>throw</c> or <c>return</c> on its way.</summary>
internal sealed class Exit(object tag, object value) : Exception
{
    public object Tag => tag;

    public object Value => value;
}

/// <summary>What a form returns if that is not just one value.</summary>
internal sealed record Values(params object[] All);

internal static class Lists
{
    public static object Of(ReadOnlySpan<object> items, object? tail = null)
    {
        tail ??= Symbol.Nil;
        for (int i = items.Length - 1; i >= 0; i--)
            tail = new Pair(items[i], tail);
        return tail;
    }

    public static object[] Items(this object list)
    {
        var items = new List<object>();
        for (; list is Pair pair; list = pair.Cdr)
            items.Add(pair.Car);
        return list == Symbol.Nil ? [.. items] : throw new LispError("this is no proper list");
    }

    public static object Truth(this bool value) => value ? Symbol.True : Symbol.Nil;

    public static bool IsTrue(this object? value) => value is not null && value != Symbol.Nil;

    /// <summary>An optional argument, or null.</summary>
    public static object? At(this object[] arguments, int index) => arguments.ElementAtOrDefault(index);
}
