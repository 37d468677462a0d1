using System.Collections.Concurrent;
using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Java.Forms;

namespace MockServer.Java;

/// <summary>The parameter types that a caller names.</summary>
public sealed class Signature
{
    // The JVM's own limit.
    private const int MaxParameters = 255;
    private const int MaxCached = 10_000;
    private const int LongestCached = 1000;

    private static readonly ConcurrentDictionary<string, Signature> Cache = new();
    private static int _cached;

    /// <exception cref="FormatException">A name is no Java type.</exception>
    private Signature(IEnumerable<string> names)
    {
        Types = [.. names.Take(MaxParameters + 1).Select(JavaTypeNames.Parse)];
        if (Types.Length > MaxParameters)
        {
            throw new FormatException($"found more than {MaxParameters} parameters");
        }

        Names = [.. names.Zip(Types, (name, type) => name.Contains('<') ? JavaTypeNames.Erase(type) : name)];
        IsSelfEvident = Types.All(type => type is ScalarType { Kind.IsSelfEvident: true });
    }

    public string[] Names { get; }

    public TypeRef[] Types { get; }

    /// <summary>Only numbers, booleans and text, which read the same whatever their declared types.</summary>
    public bool IsSelfEvident { get; }

    /// <summary>From JVM descriptors in one string, such as <c>J[Ljava/lang/String;</c>.</summary>
    public static Signature OfDescriptors(string descriptors)
    {
        if (Cache.TryGetValue(descriptors, out var known))
        {
            return known;
        }

        var signature = new Signature(Split(descriptors));
        if (descriptors.Length <= LongestCached && _cached < MaxCached && Cache.TryAdd(descriptors, signature))
        {
            Interlocked.Increment(ref _cached);
        }

        return signature;
    }

    /// <summary>From a generic call's names: an array may be spelled as in source, or as <c>Class.getName</c> does.</summary>
    public static Signature OfNames(IEnumerable<string> names) => new(names.Select(name => name is ['[', ..] ? Split(name).First() : name));

    private static IEnumerable<string> Split(string descriptors)
    {
        for (var at = 0; at < descriptors.Length; at++)
        {
            var start = at;
            while (at < descriptors.Length - 1 && descriptors[at] == '[')
            {
                at++;
            }

            var dimensions = at - start;
            var element = ClassNames.Primitive(descriptors[at]);
            if (descriptors[at] == 'L' && descriptors.IndexOf(';', at) is var end and >= 0)
            {
                element = descriptors[(at + 1)..end].Replace('/', '.');
                at = end;
            }

            yield return ClassNames.ArrayOf(
                element ?? throw new FormatException($"found the parameter types '{Wording.Shorten(descriptors)}'"),
                dimensions
            );
        }
    }
}
