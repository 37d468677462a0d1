using MockServer.Core.Values;

namespace MockServer.Importers.OpenApi;

/// <summary>Which schemas extend a base that has a discriminator, and the value that names each.</summary>
internal sealed class Discriminators(Spot? schemas, References references)
{
    private readonly Lazy<ILookup<Value?, Spot>> _children = new(() =>
        (schemas?.Children ?? [])
            .SelectMany(child =>
                (child["allOf"]?.Children ?? [])
                    .Where(part => part.Text("$ref") is not null)
                    .Select(part => (Base: references.Resolve(part), Child: child))
            )
            .ToLookup(pair => pair.Base?.Value, pair => pair.Child)
    );

    /// <summary>The schemas that stand in for a base which was referred to directly.</summary>
    public List<Spot> SubtypesOf(Schema schema) =>
        schema.Named is [var only, ..] && PropertyOf(only) is not null && !schema.Settled.Contains(only.Value)
            ? [.. _children.Value[only.Value].Where(child => !schema.Parts.Any(part => part.Value == child.Value))]
            : [];

    /// <summary>For each discriminator of the schema, its property and the value that names this schema.</summary>
    public Dictionary<string, string> TagsOf(Schema schema)
    {
        var tags = new Dictionary<string, string>();
        foreach (var part in schema.Parts)
        {
            if (PropertyOf(part) is { } property)
            {
                var mapping = (part["discriminator"]!["mapping"]?.Children ?? [])
                    .Select(entry => (entry.Node.Name, Target: TargetOf(entry)?.Value))
                    .ToList();
                var mapped = schema
                    .Named.Select(named => mapping.Find(entry => entry.Target == named.Value).Name)
                    .FirstOrDefault(name => name is not null);
                var own = schema.Named.FirstOrDefault(named => named["oneOf"] is null && named["anyOf"] is null);
                if ((mapped ?? own?.Text("x-discriminator-value") ?? own?.Node.Name) is { Length: > 0 } tag)
                {
                    tags.TryAdd(property, tag);
                }
            }
        }

        return tags;
    }

    // In 2.0 the discriminator is just the property's name.
    private static string? PropertyOf(Spot schema) => schema.Text("discriminator") ?? schema["discriminator"]?.Text("propertyName");

    private Spot? TargetOf(Spot entry) => schemas?[entry.Value.ToText()] ?? references.Follow(entry, entry.Value.ToText());
}
