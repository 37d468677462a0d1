using System.Collections.Frozen;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>What the arguments of a call say of one entity: which it is, and what to set.</summary>
internal sealed class CallReading
{
    private const int MaxBatchSize = 10_000;

    private static readonly FrozenSet<string> MaskNames = Name.Set("updatemask fieldmask");

    private readonly IReadOnlyList<Fact> _arguments;
    private readonly EntityClass _form;

    public CallReading(IReadOnlyList<Fact> arguments, EntityClass form)
    {
        _form = form;

        // The name of addComment(comment) must not hide a field of the same name.
        _arguments = [.. arguments.Select(fact => IsTheEntity(fact) ? fact with { Name = null } : fact)];
        Facts = CallFacts.Of(_arguments, form.Layout, form.Factory);
    }

    public CallFacts Facts { get; }

    /// <summary>The fields that the call gives, by their names or by the habits of generated data.</summary>
    public MapValue Fields => field ??= new EntitySketch(_form.Layout, Facts, isOneOfMany: false, _form.Factory).Make();

    /// <summary>What tells the entity from all others: its id, or else a key. Empty if the call has neither.</summary>
    public MapValue Identity
    {
        get
        {
            // In update(7, dto) and PUT /users/ann, the argument says which entity it is, whatever the object holds.
            var scalars = new CallFacts(_arguments.Where(fact => fact.Value is NumberValue or TextValue));
            var outside = KeyIn(new EntitySketch(_form.Layout, scalars, isOneOfMany: false, _form.Factory).Make());
            return outside.Members.Count > 0 ? outside : KeyIn(Fields);
        }
    }

    /// <summary>One reading for each item of a batch, with that item. Null if the call has no list of ids, keys or entities.</summary>
    public List<(Value Item, CallReading Reading)>? Batch()
    {
        foreach (var fact in Facts.All)
        {
            if (ItemsOf(fact) is not { } items || !NamesEntities(fact.Item(Value.Null), fact.IsArgument))
            {
                continue;
            }

            if (items.Count > MaxBatchSize)
            {
                throw new FailureException(FailureKind.TooLarge, $"A batch may name at most {MaxBatchSize} entities");
            }

            var others = _arguments.Where(argument => argument.Value is not (MapValue or ListValue) && argument.Value != fact.Value).ToList();
            return [.. items.Where(item => item is not NullValue).Select(item => (item, new CallReading([ItemOf(fact, item), .. others], _form)))];
        }

        return null;
    }

    /// <summary>What a write sets. It also keeps the fields that only other classes of the kind show.</summary>
    /// <param name="only">The one field that the method is named after, if any.</param>
    public MapValue Changes(NamedField? only, IEnumerable<EntityClass> otherForms)
    {
        if (only is not null)
        {
            // updateEmail(7, "a@b.test"), whatever its last parameter is called.
            var last = _arguments is [_, .., var fact] && _form.Fit.To(only.Field.Type, fact.Value) is not null ? fact.Value : null;
            var isKey = last is not null && Identity.Members.Any(key => key.Value == last);
            return Value.Map((only.Field.Name, Facts.Find(only.Field.Name) ?? (isKey ? null : last) ?? Fields[only.Field.Name]));
        }

        var forms = otherForms.Prepend(_form).ToList();
        bool IsField(string name) => forms.Exists(form => form.Layout.Find(name) is { } field && !form.IsOutcome(field));
        var named = Facts.All.Where(fact => fact.Name is not null && IsField(fact.Name)).Select(fact => new Member(fact.Name!, fact.Value));
        var given = MapValue.Of(named).Under(Fields);
        return _form.Factory.Protocol switch
        {
            Protocol.Http => Nulls().Where(member => IsField(member.Name)).Under(given),
            Protocol.Grpc => Masked(given),
            _ => (MapValue)WithoutNulls(given),
        };
    }

    // A Java object cannot leave a field out, so there a null says nothing.
    private static Value WithoutNulls(Value value) =>
        value switch
        {
            MapValue map => MapValue.Of(
                map.Members.Where(member => member.Value is not NullValue).Select(member => member with { Value = WithoutNulls(member.Value) })
            ),
            ListValue list => Value.List(list.Items.Select(WithoutNulls)),
            _ => value,
        };

    private static IReadOnlyList<Value>? ItemsOf(Fact fact)
    {
        var isJoinedIds = fact is { Name: { } name, Value: TextValue } && Name.Of(name).Last == "ids";
        return isJoinedIds ? Value.List(fact.Value.ToText().Split(',', StringSplitOptions.TrimEntries)).Items : (fact.Value as ListValue)?.Items;
    }

    private static Fact ItemOf(Fact batch, Value item) => item is MapValue ? batch.Item(item) with { Name = null } : batch.Item(item);

    private bool IsTheEntity(Fact fact) =>
        fact.Value is MapValue && _form.Factory.LayoutOf(fact.Type) is { } layout && _form.IsKindOf(layout.Type.Name);

    private bool NamesEntities(Fact item, bool isArgument)
    {
        if (_form.Factory.Types.Resolve(item.Type) is NamedType named)
        {
            var layout = _form.Factory.LayoutOf(named);
            var isOwnKind = layout is not null && _form.IsKindOf(layout.Type.Name);
            if (isArgument)
            {
                return layout is not null && (isOwnKind || _arguments.Count == 1);
            }

            // The orders of a BatchCreateRequest are a batch. The children of a category are not.
            return isOwnKind && _form.Layout.Fields.All(field => Name.Of(field.Field.Name).Singular.ToString() != item.Name);
        }

        if (item.Name is null)
        {
            return isArgument;
        }

        var isOwnId = item.Name == "id" || _form.Layout.IdNames.Contains(item.Name, LooseNames.Instance);
        return isOwnId || (isArgument && _form.IsKey(item.Name));
    }

    private MapValue KeyIn(MapValue fields)
    {
        var keys = fields.Members.Where(member => _form.IsKey(member.Name) && member.Value is NumberValue or TextValue { Text.Length: > 0 });
        return new MapValue([.. keys.OrderBy(member => member.Name != _form.IdName).Take(1)]);
    }

    // In JSON a null clears a field.
    private MapValue Nulls()
    {
        var members = _arguments.Select(fact => fact.Value).OfType<MapValue>().SelectMany(body => body.Members);
        return MapValue.Of(members.Where(member => member.Value is NullValue));
    }

    // Protobuf cannot tell a zero from what is unset, so only a mask can set one.
    private MapValue Masked(MapValue given)
    {
        if (Facts.All.FirstOrDefault(fact => MaskNames.Contains(Name.Of(fact.Name ?? "").Key))?.Value is not TextValue { Text: not "*" } mask)
        {
            return given;
        }

        var fields = mask.Text.Split(',').Select(path => _form.Layout.Find(path.Split('.')[0])?.Field).OfType<Field>();
        return MapValue.Of(fields.Select(field => new Member(field.Name, given.Field(field.Name) ?? field.Proto?.Zero ?? Value.Null)));
    }
}
