using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>What can be done to one kind of entity in a space, whether a method's name or a rule asks for it.</summary>
/// <param name="generates">Whether an entity exists before anyone has written it.</param>
internal sealed class EntityCollection(SpaceEntities entities, EntityForm form, bool generates)
{
    private const int MaxIdAttempts = 100_000;

    public bool Generates => generates;

    public IEnumerable<Entity> Kept => entities.Kept(form.Kind);

    /// <summary>Whether the id was written, seeded or deleted, so that nothing may be generated for it.</summary>
    public bool IsTaken(Value id) => entities.Find(form.Kind, id) is { Origin: not EntityOrigin.Shown };

    /// <summary>The entity with the id among these fields, or else with all of them. Null if there is none.</summary>
    public Entity? Find(MapValue clues)
    {
        var known = clues[form.IdName] is { } id ? entities.Find(form.Kind, id) : Search(clues);
        return known?.Origin switch
        {
            EntityOrigin.Deleted => null,
            EntityOrigin.Written or EntityOrigin.Seeded => known,
            _ when !generates => null,
            _ => known ?? Generate(clues),
        };
    }

    /// <summary>An item of a generated list, which later calls will agree with.</summary>
    /// <param name="fields">Its id, and the filters that it has to meet.</param>
    public Entity Present(MapValue fields)
    {
        var shown = entities.Find(form.Kind, fields[form.IdName]!);
        return shown is not null && Has(shown, fields.Without(form.IdName)) ? shown : Generate(fields);
    }

    /// <summary>Writes an entity anew. It gets an id unless the fields have one.</summary>
    public Entity Create(MapValue fields)
    {
        var id = fields.Field(form.IdName) is { } given and not NullValue ? given : NewId();
        return Put(form.CompleteWithId(form.FieldsOfNew.Under(fields), id), id, EntityOrigin.Written);
    }

    /// <summary>Changes the entity that the fields name by its id, or else creates one.</summary>
    public Entity Save(MapValue fields)
    {
        var old = fields.Field(form.IdName) is { } id ? entities.Find(form.Kind, id) : null;
        var exists = old is not null && (old.IsKept || (generates && old.Origin == EntityOrigin.Shown));
        return exists ? Update(old!, fields) : Create(fields);
    }

    public Entity Update(Entity old, MapValue changes)
    {
        var changed = form.FieldsOfChanged.Under(changes).Under(Value.Map((form.IdName, old.Fields[form.IdName] ?? old.Id)));
        var kept = form.KeptBeside(old.Fields, changed);
        var known = kept.Under(changed);
        var made = form.Complete(known);

        // This class may hold less of a field than the one that wrote it, so what it does not change stays as it was.
        var isOwn = old.CompleteAs == form.Signature;
        bool IsNew(Member member) => changed.Field(member.Name) is not null || kept.Field(member.Name) is null;
        var fields = isOwn ? made.Over(known) : known.Under(made.Where(IsNew));
        var updated = old with { Fields = form.WithoutOutcome(fields), Origin = EntityOrigin.Written, CompleteAs = isOwn ? form.Signature : "" };
        return entities.Draft.Put(updated with { Sequence = old.IsKept ? old.Sequence : 0 });
    }

    public void Delete(Entity entity)
    {
        var keys = entity.Fields.Where(member => form.IsKey(member.Name));
        entities.Draft.Put(entity with { Fields = keys, Origin = EntityOrigin.Deleted, Sequence = 0 });
    }

    public Value NewId()
    {
        for (var attempt = 0; attempt < MaxIdAttempts; attempt++)
        {
            if (form.IdFor(entities.Draft.TakeId()) is { } id && entities.Find(form.Kind, id) is null)
            {
                return id;
            }
        }

        throw new FailureException(FailureKind.Unavailable, $"No unused id was found for a new {form.TypeName}; give one in the call");
    }

    private static bool Has(Entity entity, MapValue fields) =>
        fields.Members.All(member => LooseFields.Agree(entity.Fields.Field(member.Name), member.Value));

    private Entity? Search(MapValue clues)
    {
        var table = entities.Draft.Table;
        var others = table.NewestFirst(form.Kind, EntityOrigin.Deleted).Concat(table.NewestFirst(form.Kind, EntityOrigin.Shown));
        return Kept.Concat(others).FirstOrDefault(entity => Has(entity, clues));
    }

    private Entity Generate(MapValue clues)
    {
        var made = form.Complete(clues);
        var id = clues[form.IdName] ?? made[form.IdName];
        if (id is null || (clues[form.IdName] is null && entities.Find(form.Kind, id) is not null))
        {
            id = NewId();
            made = form.Complete(clues.With(form.IdName, id));
        }

        return Put(made, id, EntityOrigin.Shown);
    }

    public Entity Put(MapValue fields, Value id, EntityOrigin origin)
    {
        var asTyped = fields[form.IdName] is { } own && Entity.KeyOf(own) == Entity.KeyOf(id) ? own : id;
        return entities.Draft.Put(new Entity(form.Kind, form.TypeName, asTyped, form.WithoutOutcome(fields), origin) { CompleteAs = form.Signature });
    }
}
