using MockServer.Core.Paths;

namespace MockServer.Core.Typing;

/// <summary>Steps into any kind of typed container, for resolving references by path.</summary>
public static class TypedGraph
{
    public static Typed? Child(Typed? holder, PathStep step) => holder switch
    {
        TypedObject instance => instance[step.Name],
        TypedList list => step.Index is { } index ? list.Items.ElementAtOrDefault(index) : null,
        TypedMap map => map.Entries.Find(entry => (entry.Key is TypedScalar key ? key.Value.ToText() : (entry.Key as TypedEnum)?.Name) == step.Name).Value,
        _ => null,
    };

    /// <summary>Sets the value of a container's item, entry or field number <paramref name="index"/>.</summary>
    public static void Replace(Typed holder, int index, Typed value)
    {
        switch (holder)
        {
            case TypedObject instance:
                instance.Fields[index] = (instance.Fields[index].Name, value);
                break;
            case TypedList list:
                list.Items[index] = value;
                break;
            case TypedMap map:
                map.Entries[index] = (map.Entries[index].Key, value);
                break;
        }
    }
}
