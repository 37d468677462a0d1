using System.Collections.Concurrent;

namespace MockServer.Core;

/// <summary>What has been made of users' texts, so that equal texts share one result. When it is full, it starts again.</summary>
/// <param name="parse">If it throws, nothing is kept.</param>
internal sealed class ParseCache<T>(int capacity, Func<string, T> parse)
{
    private readonly ConcurrentDictionary<string, T> _known = new();

    public T Get(string text)
    {
        if (_known.TryGetValue(text, out var known))
        {
            return known;
        }

        if (_known.Count >= capacity)
        {
            _known.Clear();
        }

        return _known.GetOrAdd(text, parse);
    }
}
