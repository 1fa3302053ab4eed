using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;

namespace System.Collections.Generic;

/// <summary>
/// A dictionary that gives its entries in the order in which their keys were added. It has as much of .NET 9's class
/// as the libraries use.
/// </summary>
[Embedded]
internal sealed class OrderedDictionary<TKey, TValue>(IEqualityComparer<TKey>? comparer = null)
    : IReadOnlyDictionary<TKey, TValue>
    where TKey : notnull
{
    private readonly LinkedList<KeyValuePair<TKey, TValue>> _entries = new();
    private readonly Dictionary<TKey, LinkedListNode<KeyValuePair<TKey, TValue>>> _nodes = new(comparer);

    public int Count => _nodes.Count;

    public IEnumerable<TKey> Keys => _entries.Select(entry => entry.Key);

    public IEnumerable<TValue> Values => _entries.Select(entry => entry.Value);

    public TValue this[TKey key]
    {
        get => _nodes[key].Value.Value;
        set
        {
            if (_nodes.TryGetValue(key, out var node))
                node.Value = KeyValuePair.Create(node.Value.Key, value);
            else
                Add(key, value);
        }
    }

    public void Add(TKey key, TValue value)
    {
        var node = new LinkedListNode<KeyValuePair<TKey, TValue>>(KeyValuePair.Create(key, value));
        _nodes.Add(key, node);
        _entries.AddLast(node);
    }

    public bool TryAdd(TKey key, TValue value)
    {
        if (ContainsKey(key))
            return false;
        Add(key, value);
        return true;
    }

    public bool Remove(TKey key)
    {
        if (!_nodes.Remove(key, out var node))
            return false;
        _entries.Remove(node);
        return true;
    }

    public void Clear()
    {
        _nodes.Clear();
        _entries.Clear();
    }

    public bool ContainsKey(TKey key) => _nodes.ContainsKey(key);

    public bool TryGetValue(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        bool isFound = _nodes.TryGetValue(key, out var node);
        value = isFound ? node!.Value.Value : default;
        return isFound;
    }

    public IEnumerator<KeyValuePair<TKey, TValue>> GetEnumerator() => _entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
