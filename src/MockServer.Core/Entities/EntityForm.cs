using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>The form in which one method, rule or seed sees a kind of entity. This one has no contract: an entity is what was written.</summary>
internal class EntityForm(string typeName, string kind)
{
    public EntityForm(string typeName)
        : this(typeName, EntityKinds.Of(typeName)) { }

    public string TypeName => typeName;

    public string Kind => kind;

    public virtual string IdName => "id";

    /// <summary>For <see cref="Entity.CompleteAs"/>.</summary>
    public virtual string Signature => "";

    /// <summary>What a new entity has unless the call says otherwise.</summary>
    public virtual MapValue FieldsOfNew => MapValue.Empty;

    /// <summary>The same for one that is changed.</summary>
    public virtual MapValue FieldsOfChanged => MapValue.Empty;

    /// <summary>An id for the serial number; null if it has none.</summary>
    public virtual Value? IdFor(long serial) => serial;

    /// <summary>These fields, and generated ones for those that are missing.</summary>
    public virtual MapValue Complete(MapValue known) => known;

    /// <summary>The same for a new entity. The id comes first, and wins over any among the fields.</summary>
    public MapValue CompleteWithId(MapValue fields, Value id)
    {
        var identity = Value.Map((IdName, id));
        var known = identity.Under(fields).Under(identity);
        return Complete(known).Over(known);
    }

    public virtual MapValue Show(Entity entity) => entity.Fields;

    /// <summary>The fields that an entity keeps when these others are set.</summary>
    public virtual MapValue KeptBeside(MapValue fields, MapValue changes) => fields;

    /// <summary>Whether a call may look an entity up by this field.</summary>
    public virtual bool IsKey(string field) => field == IdName;

    /// <summary>Without the code and message of a class that is also an envelope.</summary>
    public virtual MapValue WithoutOutcome(MapValue fields) => fields;
}
