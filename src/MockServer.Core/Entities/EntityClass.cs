using System.Collections.Frozen;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>A class, schema or message as the form of a kind of entity.</summary>
internal sealed class EntityClass : EntityForm
{
    private const int Budget = 1500;

    private static readonly FrozenSet<string> ContactNames = Name.Set("email mail phone mobile phonenumber account loginname openid");

    private readonly Generator _generator;
    private readonly Lazy<Maker> _maker;
    private readonly Lazy<Maker> _idMaker;

    private EntityClass(TypeRef declared, Layout layout, NamedField id, string typeName, Generator generator)
        : base(typeName, KindOf(typeName, layout))
    {
        Layout = layout;
        Id = id;
        Fit = new ValueFit(generator.Factory);
        _generator = generator;
        _maker = new(() => Factory.For(declared, Name.None, Name.None));
        _idMaker = new(() => Factory.For(id.Field.Type, id.Name, layout.Topic));
        Status = layout.Statuses.FirstOrDefault(field => field.Name.Words.Length == 1) ?? layout.Statuses.FirstOrDefault();

        // An envelope's code and message are not stored, so they are made each time.
        var fields = string.Join(',', layout.Fields.Select(field => $"{field.Field.Name}:{field.Type}"));
        Signature = layout.IsEnvelope ? "" : Seeds.Of($"{Factory.Protocol} {layout.Type} {fields}").ToString("x16");
    }

    public Layout Layout { get; }

    /// <summary>Its id, or else the key that stands for one, such as a product's <c>sku</c>.</summary>
    public NamedField Id { get; }

    public NamedField? Status { get; }

    public ValueFit Fit { get; }

    public MakerFactory Factory => _generator.Factory;

    public override string IdName => Id.Field.Name;

    public override string Signature { get; }

    public override MapValue FieldsOfNew
    {
        get
        {
            var first = StatusCodes.FirstOrDefault(code => Lifecycle.IsNew(code.Label));
            return Value.Map((Status?.Field.Name ?? "", first?.Value), NowIn(Layout.Created), NowIn(Layout.Updated));
        }
    }

    public override MapValue FieldsOfChanged => Value.Map(NowIn(Layout.Updated));

    /// <summary>The values that its status may have, as far as the contract tells.</summary>
    public IReadOnlyList<Code> StatusCodes => field ??= Status is null ? [] : CodesOf(Status);

    /// <summary>Null unless the type is an object with an id.</summary>
    /// <param name="nameIfInline">For a schema that has no name of its own.</param>
    public static EntityClass? Of(TypeRef declared, Generator generator, string? nameIfInline)
    {
        if (generator.Factory.LikelyLayoutOf(declared) is not { Items: null, Payload: null } layout)
        {
            return null;
        }

        // A name is too weak a key, but for the resource names of gRPC.
        var isGrpc = generator.Factory.Protocol == Protocol.Grpc;
        var keys = layout.IsEnvelope ? [] : layout.Keys.Where(key => key.Type is ScalarType && (isGrpc || key.Name.Key != "name"));
        var className = (generator.Factory.LayoutOf(declared) ?? layout).Type.Name;
        var idOfKind = layout.Find(EntityKinds.Of(className) + "id") is { IsCompound: false } named ? named : null;
        if ((layout.Id ?? idOfKind ?? keys.FirstOrDefault()) is not { } id)
        {
            return null;
        }

        var isInline = generator.Factory.Protocol == Protocol.Http && className.Split('#')[0].Split('.').Any(part => part is "response" or "request");
        return new EntityClass(declared, layout, id, isInline ? nameIfInline ?? layout.Subject.Key : EntityKinds.SimpleName(className), generator);
    }

    /// <summary>Whether a class of this name shows or carries an entity of this kind.</summary>
    public bool IsKindOf(string typeName) => EntityKinds.Of(typeName) == Kind || EntityKinds.OwnOf(typeName) == Kind;

    public override Value? IdFor(long serial)
    {
        var takesSerials = Id.Field.Type.Facets is { Pattern: null, Format: null or "int32" or "int64" };
        return (takesSerials ? Factory.Accept(serial, Id.Field.Type) : null) ?? DrawId((ulong)serial);
    }

    public Value? DrawId(ulong seed) => _idMaker.Value.Make(NewState(Fakes.Dice.Mix(seed)), new Hints(null, null, 0, IsRequired: true));

    public override MapValue Complete(MapValue known)
    {
        var given = Fit.ToFields(Layout, known);
        if (known["$type"] is TextValue subclass && Factory.Types.IsSubtype(subclass.Text, Layout.Type.Name))
        {
            given = Fit.ToFields(Factory.LayoutOf(new NamedType(subclass.Text)) ?? Layout, known).With("$type", subclass);
        }

        var hints = new Hints(given, given, Budget, IsRequired: true);
        return _maker.Value.Make(NewState(Seeds.Of(given.ToString())), hints) as MapValue ?? given;
    }

    public override MapValue Show(Entity entity)
    {
        if (Signature.Length == 0 || entity.CompleteAs != Signature || entity.Fields["$type"] is not null)
        {
            return Complete(entity.Fields.Under(Value.Map((IdName, entity.Id))));
        }

        return entity.Fields.Where(member => Layout.Shape.Find(member.Name) is { IsWriteOnly: false } field && IsShown(member.Value, field));
    }

    // Only one field of a oneof may be set.
    public override MapValue KeptBeside(MapValue fields, MapValue changes)
    {
        var groups = changes.Members.Select(member => Layout.Find(member.Name)?.Field.OneOf).OfType<string>().ToList();
        return fields.Where(member => Layout.Find(member.Name)?.Field.OneOf is not { } group || !groups.Contains(group));
    }

    public override bool IsKey(string field) =>
        Layout.Find(field) is { } named && (named == Id || Layout.Keys.Contains(named) || ContactNames.Contains(named.Name.Key));

    public override MapValue WithoutOutcome(MapValue fields) =>
        Layout.IsEnvelope ? fields.Where(member => Layout.Find(member.Name) is not { } field || !IsOutcome(field)) : fields;

    public bool IsOutcome(NamedField field) => Layout.IsEnvelope && Layout.RoleOf(field) != OutcomeRole.None;

    /// <summary>As for a later item of a list, so that the contract's one example does not stand for every entity.</summary>
    public GenerationState NewState(ulong seed) => new(Factory.Options, _generator.Lexicon, seed) { IsRepeat = true };

    // With an id beside an orderId, an OrderDetail is not the order.
    private static string KindOf(string typeName, Layout layout)
    {
        var kind = EntityKinds.Of(typeName);
        return layout.Find(kind + "id") is { } reference && layout.Id is { } id && id != reference ? EntityKinds.OwnOf(typeName) : kind;
    }

    private bool IsShown(Value value, Field field) => value is not NullValue || Fit.To(field.Type, value) is not null;

    private List<Code> CodesOf(NamedField field)
    {
        var described = Factory.CodesOf(field, Layout);
        var declared = field.DeclaredValues(Factory.Types).Select(value => new Code(value, value.ToText()));
        return [.. described, .. declared];
    }

    private (string Name, Value? Value) NowIn(NamedField? field)
    {
        if (field is null || (field.Type is not ScalarType { Kind.IsDateOrTime: true } && field.Field.Type.Facets.Format != "date-time"))
        {
            return ("", null);
        }

        var now = TimeZoneInfo.ConvertTime(Factory.Options.Time.GetUtcNow(), Factory.Options.TimeZone);
        var isLocal = field.Type is ScalarType { Kind: ScalarKind.LocalDateTime };
        return (field.Field.Name, Fit.To(field.Field.Type, now.ToString(isLocal ? "yyyy-MM-ddTHH:mm:ss" : "yyyy-MM-ddTHH:mm:sszzz")));
    }
}
