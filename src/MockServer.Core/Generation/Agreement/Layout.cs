using System.Collections.Frozen;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <param name="Type">The field's type, resolved.</param>
/// <param name="IsCompound">Whether it holds an object or a collection.</param>
internal sealed record NamedField(Field Field, Name Name, TypeRef Type, bool IsCompound)
{
    /// <summary>The constants of its enum, or the choices of its schema.</summary>
    public IEnumerable<Value> DeclaredValues(TypeCatalog types) =>
        types.ConstantsOf(Type)?.Select(constant => (Value)constant.Name) ?? Field.Type.Facets.Choices ?? [];
}

/// <summary>What the names in an object type tell: whether it is an entity, an envelope or a page, and which field plays which part.</summary>
internal sealed class Layout
{
    private static readonly FrozenSet<string> PayloadNames = Name.Set(
        "data result results module model body content value payload obj object datas response t"
    );
    private static readonly FrozenSet<string> KeyEndings = Name.Set("no number code sn key uuid");
    private static readonly string[] KeyNames = ["sku", "code", "no", "key", "uuid", "slug", "username", "login", "name"];
    private readonly Dictionary<string, NamedField> _byName = new(LooseNames.Instance);
    private readonly TypeCatalog _types;

    /// <param name="type">One that the catalog defines.</param>
    public Layout(NamedType type, TypeCatalog types)
    {
        _types = types;
        Type = type;
        Shape = types.ShapeOf(type)!;
        Subject = Name.OfType(type.Name);
        SubjectSeed = Seeds.Of(Subject.Last);
        Fields = [.. FieldsToGenerate(Shape).Select(Describe)];
        Topic = Topics.Of(Subject, [.. Fields.Select(field => field.Name)]);
        foreach (var field in Fields)
        {
            _byName.TryAdd(field.Field.Name, field);
        }

        Id = IdNames.Prepend("id").Append("uid").Select(Find).FirstOrDefault(field => field is { IsCompound: false });
        Created = TimeOf(Phase.Created);
        Updated = TimeOf(Phase.Updated);
        IsEnvelope = Envelopes.IsEnvelope(this, types);
        Flag = FirstInRole(OutcomeRole.Flag);
        Code = FindCode();
        Message = FirstInRole(OutcomeRole.Message);
        Items = FindItems();
        Payload = Items is null ? FindPayload() : null;
    }

    public NamedType Type { get; }

    public ObjectShape Shape { get; }

    /// <summary>What the type stands for, such as <c>order</c>.</summary>
    public Name Subject { get; }

    /// <summary>The same for <c>Order</c>, <c>OrderVO</c> and <c>RemoteOrderDTO</c>, which show one entity.</summary>
    public ulong SubjectSeed { get; }

    /// <summary>The subject, or what the fields show it to be where its name does not say.</summary>
    public Name Topic { get; }

    public IReadOnlyList<NamedField> Fields { get; }

    /// <summary>The entity's own id.</summary>
    public NamedField? Id { get; }

    public NamedField? Created { get; }

    public NamedField? Updated { get; }

    /// <summary>Whether it reports how the call went.</summary>
    public bool IsEnvelope { get; }

    /// <summary>Of an envelope, the boolean that says success.</summary>
    public NamedField? Flag { get; }

    /// <summary>Of an envelope, the number or text that a caller compares.</summary>
    public NamedField? Code { get; }

    public NamedField? Message { get; }

    /// <summary>Of a page, its list.</summary>
    public NamedField? Items { get; }

    /// <summary>Of a wrapper, what it wraps.</summary>
    public NamedField? Payload { get; }

    /// <summary>Whether its data follows from its id. That of an envelope with an id of its own does not.</summary>
    public bool IsEntity => Id is not null && Payload is null;

    /// <summary>The fields by which it may be looked up, likeliest first.</summary>
    public IEnumerable<NamedField> Keys =>
        Fields
            .Where(other => KeyEndings.Contains(other.Name.Last) && other.Name.Words is [.., var noun, _] && Subject.Words.Contains(noun))
            .Concat(KeyNames.Select(Find))
            .Prepend(Id)
            .OfType<NamedField>();

    /// <summary>The fields that hold other entities' ids.</summary>
    public IEnumerable<NamedField> ForeignIds => Fields.Where(other => other.Name.Last == "id" && other != Id);

    /// <summary>The fields that say what state an entity is in, and not how a call went.</summary>
    public IEnumerable<NamedField> Statuses => Fields.Where(other => other.Name.Last is "status" or "state" && RoleOf(other) == OutcomeRole.None);

    /// <summary>What others call its id: <c>purchaseOrderId</c> and <c>orderId</c>.</summary>
    public IEnumerable<string> IdNames => Subject.Words.Select((_, start) => Subject.Skip(start).Key + "id");

    /// <summary>The field by which a node of a tree names its parent.</summary>
    public NamedField? ParentId => IdHolder(this, [.. IdNames.Select(name => "parent" + name), "parentid", "pid"]);

    private IEnumerable<NamedField> Parts => Fields.Where(part => part.IsCompound && RoleOf(part) == OutcomeRole.None && !IsPageNumbers(part));

    public static bool IsPayloadName(Name name) => PayloadNames.Contains(name.Key);

    public NamedField? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The field that holds the id of another entity, in the same type.</summary>
    public NamedField? ReferenceTo(Layout owner) => IdHolder(owner, owner.IdNames);

    public OutcomeRole RoleOf(NamedField field)
    {
        var role = IsEnvelope ? OutcomeFields.RoleInEnvelope(field) : OutcomeFields.RoleOf(field.Name);
        if (role == OutcomeRole.Error)
        {
            // An entity's errorCount is its own business.
            var isPlainError = field.Name.Words.Length == 1 || field.Name.Last is "code" or "msg" or "message";
            return IsEnvelope || Id is null || isPlainError ? role : OutcomeRole.None;
        }

        // The message of a warning does not say "success".
        if (role == OutcomeRole.Message && Subject.Last is "error" or "warning" or "violation" or "reason")
        {
            return OutcomeRole.None;
        }

        var isSecondMessage = role == OutcomeRole.Message && OutcomeFields.RoleOf(field.Name) == OutcomeRole.None && HasNamedMessage();
        return IsEnvelope && !field.IsCompound && !isSecondMessage ? role : OutcomeRole.None;
    }

    private static IEnumerable<Field> FieldsToGenerate(ObjectShape shape)
    {
        if (LibraryTypes.Find(shape.Definition.Name) is not { } known)
        {
            return shape.Fields;
        }

        var inherited = known.Supertypes.OfType<NamedType>().SelectMany(type => LibraryTypes.Find(type.Name)!.Fields);
        var facets = known.Fields.Concat(inherited).ToDictionary(field => field.Name, field => field.Type.Facets);
        return shape
            .Fields.Where(field => facets.ContainsKey(field.Name))
            .Select(field => field with { Type = field.Type with { Facets = facets[field.Name] } });
    }

    private bool HasNamedMessage() => Fields.Any(field => OutcomeFields.RoleOf(field.Name) == OutcomeRole.Message);

    private NamedField Describe(Field field)
    {
        var type = _types.Resolve(field.Type);
        var isCompound = type switch
        {
            ListType or MapType => true,
            UnionType union => union.Branches.Any(branch => branch is not (ScalarType or VoidType)),
            NamedType named => _types.Find(named.Name) is { Constants: null },
            _ => false,
        };
        return new NamedField(field, Name.Of(field.Name), type, isCompound);
    }

    private NamedField? TimeOf(Phase phase) => Fields.FirstOrDefault(field => Times.IsTime(field.Name) && Times.PhaseOf(field.Name) == phase);

    private NamedField? FirstInRole(OutcomeRole role) => Fields.FirstOrDefault(field => RoleOf(field) == role);

    private NamedField? FindCode()
    {
        var codes = Fields.Where(field => RoleOf(field) == OutcomeRole.Code).OrderBy(field => field.Type is not ScalarType);
        var errorCodes = Fields.Where(field => IsEnvelope && Flag is null && !field.IsCompound && OutcomeFields.IsErrorCode(field.Name));
        return codes.ThenBy(field => field.Name.Key == "status").Concat(errorCodes).FirstOrDefault();
    }

    private NamedField? FindItems()
    {
        var list = Parts.Where(field => field.Type is ListType).MinBy(field => !PageFields.IsItems(field.Name));
        return Id is null && list is not null && Fields.Any(field => PageFields.IsSignOfPage(field, list)) ? list : null;
    }

    private NamedField? FindPayload()
    {
        var named = Fields.FirstOrDefault(field => IsPayloadName(field.Name) && (IsEnvelope || field.IsCompound) && !IsHead(field));
        if (Id is not null)
        {
            return IsEnvelope ? named : null;
        }

        var isWrapper = IsEnvelope || Envelopes.IsNamedAsReply(Shape) || Fields.Count == 1 || Fields.Any(IsHead);
        return named ?? (isWrapper ? Parts.MinBy(IsHead) : null);
    }

    // In { code, page: { total, list } } the page is the payload; in { list, page: { total } } it only holds the numbers.
    private bool IsPageNumbers(NamedField field) =>
        PageFields.IsHolder(field.Name)
        && !(field.Type is NamedType named && _types.ShapeOf(named)?.Fields.Any(inner => PageFields.IsItems(Name.Of(inner.Name))) == true);

    private NamedField? IdHolder(Layout owner, IEnumerable<string> names) =>
        names
            .Select(Find)
            .FirstOrDefault(field => field != Id && (field?.Type, owner.Id?.Type) is (ScalarType own, ScalarType other) && own.Kind == other.Kind);

    private bool IsHead(NamedField field) => field.Type is NamedType named && _types.ShapeOf(named) is { } shape && Envelopes.IsHead(shape);
}
