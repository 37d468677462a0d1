namespace MockServer.Core.Types;

/// <summary>A class as one use sees it: type arguments filled in, inherited fields included, a shadowed field once.</summary>
public sealed class ObjectShape
{
    private readonly Dictionary<string, Field> _byName = [];

    internal ObjectShape(TypeDefinition definition, IReadOnlyList<Field> fields, IReadOnlyList<string> missingSupertypes)
    {
        Definition = definition;
        Fields = fields;
        MissingSupertypes = missingSupertypes;
        foreach (var field in fields)
        {
            _byName[field.Name] = field;
            _byName.TryAdd(field.Alias ?? field.Name, field);
        }
    }

    public TypeDefinition Definition { get; }

    public IReadOnlyList<Field> Fields { get; }

    /// <summary>Superclasses that no contract defines, whose fields are therefore unknown.</summary>
    public IReadOnlyList<string> MissingSupertypes { get; }

    /// <summary>The name of each field that has an alias, by that alias.</summary>
    public IReadOnlyDictionary<string, string> Aliases =>
        field ??= _byName.Where(pair => pair.Key != pair.Value.Name).ToDictionary(pair => pair.Key, pair => pair.Value.Name);

    public Field? Find(string name) => _byName.GetValueOrDefault(name);
}
