using System.Collections.Frozen;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>Makes one field of one type of object.</summary>
internal sealed class FieldMaker
{
    private static readonly FrozenSet<string> Ancestors = Name.Set("parent parents ancestor ancestors path");
    private static readonly FrozenSet<string> Deletions = Name.Set("deleted delete deletion del removed");
    private readonly OutcomeRole _role;
    private readonly Value? _onSuccess;
    private readonly string? _keyOfOwner;
    private readonly bool _isOfDeletion;
    private readonly bool _isUnserializable;

    public FieldMaker(NamedField field, Layout owner, MakerFactory factory)
    {
        Named = field;
        Seed = Seeds.Of(field.Field.Name.Replace("_", "").ToLowerInvariant());
        _role = owner.RoleOf(field);
        _isOfDeletion = IfNotDeleted(field) is not null;
        _isUnserializable = Obstacles.UnserializableIn(field, owner, factory) is not null;
        Codes = _role == OutcomeRole.None ? factory.CodesOf(field, owner) : [];
        Maker = factory.For(field.Field.Type, field.Name, owner.Topic, Codes);
        _onSuccess = factory.SuccessOf(owner).Fields[field.Field.Name] ?? OutcomeFields.OnSuccess(field, _role, factory.Types) ?? IfNotDeleted(field);

        var inner = factory.LayoutOf((field.Type as ListType)?.Item ?? field.Type);
        _keyOfOwner = owner.Id is null || inner is null ? null : KeyOfOwner(field, owner, inner);
        if (inner is { IsEntity: true } && field.Type is NamedType && owner.Find(field.Field.Name + "Id") is { } sibling && sibling != owner.Id)
        {
            IdBeside = (sibling.Field.Name, inner.Id!.Field.Name);
        }

        var isEnum = field.Type is NamedType && !field.IsCompound;
        IsChoice = isEnum || Codes.Count > 0 || field.Type is ScalarType { Kind: ScalarKind.Boolean } || Field.Type.Facets.Choices is not null;
    }

    public NamedField Named { get; }

    public Field Field => Named.Field;

    /// <summary>The same for <c>userName</c> and <c>user_name</c>, so that two classes of one entity agree.</summary>
    public ulong Seed { get; }

    public Maker Maker { get; }

    public IReadOnlyList<Code> Codes { get; }

    /// <summary>Whether it has one of a few values.</summary>
    public bool IsChoice { get; }

    /// <summary>Of <c>customer</c> beside <c>customerId</c>: that field, and the customer's own id field.</summary>
    public (string Sibling, string Own)? IdBeside { get; }

    /// <summary>Null to leave the field out.</summary>
    public Value? Make(GenerationState state, Hints hints, Value? ownerId)
    {
        if (Field.IsWriteOnly && !state.IsRequest && hints.Imposed is null)
        {
            return null;
        }

        // A consumer that has sent such a value can also receive it.
        var isAskedFor = hints.IsAskedFor;
        if (_isUnserializable && state.IsSerialized && !isAskedFor)
        {
            return null;
        }

        if (!isAskedFor && (!state.IsRequest || _isOfDeletion))
        {
            hints = hints with { Suggested = Preset(state) };
        }

        var nothing = Field.Type.Facets.IsNullable && hints.IsRequired ? Value.Null : null;
        if (hints.Suggested == Hints.Absent)
        {
            if (hints.Imposed is null && (!hints.IsRequired || nothing is not null))
            {
                return nothing;
            }

            hints = hints with { Suggested = Named.Type is ListType ? ListValue.Empty : "" };
        }

        var value = Maker.Make(state, hints) ?? nothing;
        return ownerId is null || _keyOfOwner is null || isAskedFor ? value : PointBack(value, ownerId);
    }

    // An entity that is not deleted has no time of deletion, and nobody who deleted it.
    private static Value? IfNotDeleted(NamedField field)
    {
        var isOfDeletion = field.Name.HasAny(Deletions) && field.Name.Last is "at" or "time" or "date" or "timestamp" or "on" or "by" or "user";
        return isOfDeletion && field.Type is not ScalarType { IsPrimitive: true } ? Hints.Absent : null;
    }

    private static string? KeyOfOwner(NamedField field, Layout owner, Layout inner)
    {
        var holdsChildren = inner == owner && field.Type is ListType && !field.Name.HasAny(Ancestors);
        var key = holdsChildren ? owner.ParentId : inner.ReferenceTo(owner);
        return key?.Field.Type.Facets is { Choices: null, Pattern: null, Format: null, Minimum: null, Maximum: null } ? key.Field.Name : null;
    }

    // An example or a template in the contract says it better, but for a flag and for an error on a success.
    private Value? Preset(GenerationState state)
    {
        var preset = state.FailureStatus is { } status ? OutcomeFields.OnFailure(Named, _role, status) : _onSuccess;
        var hasExample = Field.Type.Facets.Example is not null && !state.IgnoresExamples;
        var yields = Field.Type.Facets.Template is not null || (hasExample && preset is not BoolValue && preset != Hints.Absent);
        return yields ? null : preset;
    }

    /// <summary>Makes the <c>orderId</c> of an order's items that order's id.</summary>
    private Value? PointBack(Value? value, Value id) =>
        value switch
        {
            ListValue list => Value.List(list.Items.Select(item => PointBack(item, id)!)),
            MapValue map when map[_keyOfOwner!] is not null => map.With(_keyOfOwner!, id),
            _ => value,
        };
}
