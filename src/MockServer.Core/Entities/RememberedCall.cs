using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Does to a space's entities what a method is taken to do.</summary>
internal sealed class RememberedCall
{
    private readonly ContractCall _call;
    private readonly Intent _intent;
    private readonly EntityCatalog _catalog;
    private readonly EntityCollection _entities;
    private readonly EntityAnswers _answers;
    private readonly MyBatisExample? _example;
    private readonly CallReading _reading;

    // What says which entities are meant. Only an Example keeps that apart from what to set.
    private readonly CallReading _selection;

    public RememberedCall(ContractCall call, Intent intent, EntityCatalog catalog, EntityCollection entities, EntityAnswers answers)
    {
        _call = call;
        _intent = intent;
        _catalog = catalog;
        _entities = entities;
        _answers = answers;
        _example = MyBatisExample.In(call.Facts);
        _reading = new CallReading(WithKeyOfPath(call, intent), intent.Form);
        var pageNumbers = call.Facts.Where(fact => fact.Value is NumberValue);
        _selection = _example is null ? _reading : new CallReading([.. _example.Facts, .. pageNumbers], intent.Form);
    }

    /// <summary>What the call names its entity by, for a message.</summary>
    public MapValue Identity => _selection.Identity;

    private EntityClass Form => _intent.Form;

    /// <summary>The scalars by which a read names its entity; null if it names none.</summary>
    private MapValue? Clues
    {
        get
        {
            var scalars = _selection.Fields.Where(member => member.Value is not (MapValue or ListValue));
            var clues = Form.Fit.ToFields(Form.Layout, scalars).Under(Identity);
            return clues.Members.Count > 0 ? clues : null;
        }
    }

    /// <summary>Null if the entity that it names does not exist.</summary>
    public Overlay? Answer(ResultFrame result) =>
        _intent.Action switch
        {
            EntityAction.Get => Get(),
            EntityAction.List => List(result),
            EntityAction.Count => _answers.Count(new Listing(_entities, Form, Filter()).Count),
            EntityAction.Exists => Clues is { } clues ? _answers.Exists(_entities.Find(clues) is not null) : _answers.Generated(),
            EntityAction.Create => Add(_entities.Create),
            EntityAction.Save => Add(_entities.Save),
            EntityAction.Update => Change(Update),
            _ => Change(Delete),
        };

    // The variable that ends /members/{mid} names the entity, whatever it is called.
    private static IReadOnlyList<Fact> WithKeyOfPath(ContractCall call, Intent intent)
    {
        var last = call.Method.Route?.Path.Split('/', ':').LastOrDefault(segment => Verbs.ActionOf(segment) is null);
        var isOfOne = intent.Action is EntityAction.Get or EntityAction.Update or EntityAction.Delete or EntityAction.Save;
        if (!isOfOne || call.Facts.FirstOrDefault(fact => last == $"{{{fact.Name}}}") is not { Value: TextValue or NumberValue } variable)
        {
            return call.Facts;
        }

        var form = intent.Form;
        var placed = new CallReading([variable], form);
        var key = form.Layout.Keys.Prepend(form.Id).FirstOrDefault(field => form.Factory.Accept(variable.Value, field.Field.Type) is not null);
        var isUnplaced = placed.Fields.Members.Count == 0 && placed.Batch() is null;
        return isUnplaced ? [variable with { Name = (key ?? form.Id).Field.Name }, .. call.Facts] : call.Facts;
    }

    private static List<CallReading> EachOf(CallReading reading) => reading.Batch()?.ConvertAll(one => one.Reading) ?? [reading];

    private Overlay? Get()
    {
        if (Clues is not { } clues)
        {
            return _answers.Generated();
        }

        if (_entities.Find(clues) is not { } entity)
        {
            return null;
        }

        return _intent.Field is { } field ? _answers.FieldOf(entity, Form, field) : _answers.Showing([entity]);
    }

    private Overlay List(ResultFrame result)
    {
        if (_selection.Batch() is { } batch && batch.TrueForAll(one => one.Reading.Identity.Members.Count > 0))
        {
            var found = batch.Select(one => (one.Item, Entity: _entities.Find(one.Reading.Identity)!)).Where(one => one.Entity is not null).ToList();
            return _answers.Showing(found, result.Page is null ? null : new PageRequest(1, Math.Max(1, found.Count), 0, found.Count));
        }

        var listing = new Listing(_entities, Form, Filter());
        var page = listing.PageFor(_selection.Facts, result.Page);
        return _answers.Showing(listing.On(page), page);
    }

    private EntityFilter Filter() =>
        new(_selection.Facts, Form, isExact: name => _example is not null || _intent.Phrase.Criteria.Words.Contains(name));

    private MapValue ChangesOf(CallReading reading) => _intent.Change ?? reading.Changes(_intent.Field, _catalog.OfKind(Form.Kind));

    private Overlay Add(Func<MapValue, Entity> add)
    {
        var added = EachOf(_reading).ConvertAll(one => add(ChangesOf(one)));
        return Written(added) with { NewId = added is [var only] ? only.Key : null };
    }

    private Overlay Written(List<Entity> entities) => _answers.Written(entities, Form, _intent.Action);

    private Entity Update(Entity old, CallReading reading)
    {
        var changes = ChangesOf(_example is null ? reading : _reading).Where(member => reading.Identity[member.Name] is null);
        if (_call.Method.Route?.Method == "PATCH")
        {
            var merged = changes.Members.Select(one => one with { Value = Adjustments.Merge(old.Fields.Field(one.Name) ?? Value.Null, one.Value) });
            changes = MapValue.Of(merged);
        }

        return changes.Members.Count == 0 ? old : _entities.Update(old, changes);
    }

    private Entity Delete(Entity entity, CallReading reading)
    {
        _entities.Delete(entity);
        return entity;
    }

    private Overlay? Change(Func<Entity, CallReading, Entity> change)
    {
        if (_example is { IsWhole: false })
        {
            return _answers.Generated();
        }

        var readings = EachOf(_selection);
        var isOne = readings is [var only] && only == _selection;
        if (isOne && FilterOfSeveral() is { } filter)
        {
            return Written(_entities.Kept.Where(filter.Matches).ToList().ConvertAll(entity => change(entity, _selection)));
        }

        if (readings.Exists(reading => reading.Identity.Members.Count == 0))
        {
            return _answers.Generated();
        }

        var changed = new List<Entity>();
        foreach (var reading in readings)
        {
            if (_entities.Find(reading.Identity) is { } entity)
            {
                changed.Add(change(entity, reading));
            }
        }

        return isOne && changed.Count == 0 ? null : Written(changed);
    }

    /// <summary>For <c>deleteByUserId(7)</c>, or an Example with no key, which mean all that were written and match. Else null.</summary>
    private EntityFilter? FilterOfSeveral()
    {
        if (_example is not null)
        {
            return Identity.Members.Count == 0 ? Filter() : null;
        }

        var criterion = _intent.Phrase.Criteria.Key;
        var isOfSeveral = _intent.Action == EntityAction.Delete && Form.Layout.Find(criterion) is not null && !Form.IsKey(criterion);
        return isOfSeveral && Filter() is { IsEmpty: false } filter ? filter : null;
    }
}
