using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Makers;

/// <summary>
/// Makes a class, message or object schema. Each field rolls dice of its own, seeded from the object's seed and the field's name. An entity's seed
/// is its subject and id, so its data does not depend on the call, on its place in the reply, or on which other fields were given.
/// </summary>
internal sealed class ObjectMaker : Maker
{
    // A tree shows one level of children. Required fields may go a little deeper in search of an end.
    private const int MaxOpen = 2;
    private const int MaxOpenIfRequired = 4;

    // An entity that the call asks for is as complete in a page as it is alone.
    private const int EntityBudget = 600;

    private readonly Layout _layout;
    private readonly Facets _facets;
    private readonly MakerFactory _factory;
    private readonly Lazy<Plan> _plan;

    public ObjectMaker(Layout layout, Facets facets, MakerFactory factory)
    {
        _layout = layout;
        _facets = facets;
        _factory = factory;

        // Not now, because a field may be of this very type.
        _plan = new Lazy<Plan>(Prepare);
    }

    public override bool IsLarge => true;

    /// <summary>Whether any whole number will do as its id.</summary>
    public bool HasSerialIds
    {
        get
        {
            if (_layout.Id is not { Type: ScalarType { Kind: var kind }, Field.Type.Facets: var facets })
            {
                return false;
            }

            var isWideEnough = kind == ScalarKind.String || (kind.IsNumber && kind is not (ScalarKind.Byte or ScalarKind.Short));
            return isWideEnough
                && facets is { Pattern: null, Choices: null, Maximum: null, MultipleOf: null, Template: null, Minimum: null or <= 1 }
                && facets is { Format: null or "int32" or "int64", MinLength: null or <= 6, MaxLength: null or >= 16 };
        }
    }

    public override int Affinity(Value value) => (value as MapValue)?.Members.Sum(AffinityOf) ?? 0;

    public Value? DrawId(ulong seed, GenerationState state)
    {
        var outer = state.Enter(seed);
        state.IsRepeat = true;
        var id = _plan.Value.Id!.Maker.Make(state, new Hints(null, null, 0, IsRequired: true));
        state.Leave(outer);
        return id;
    }

    /// <summary>Whether the entity of this id has, of itself, the enum constants, codes and flags that are wanted.</summary>
    public bool HasChoices(Value id, MapValue wanted, GenerationState state)
    {
        var outer = state.Enter(SeedOf(id, state));
        var hasAll = true;
        foreach (var field in _plan.Value.Fields.Where(field => field.IsChoice && wanted[field.Field.Name] is not null))
        {
            var choice = _factory.Accept(wanted[field.Field.Name]!, field.Field.Type);
            hasAll &= choice is null || MakeField(field, state, default, id)?.ToText() == choice.ToText();
        }

        state.Leave(outer);
        return hasAll;
    }

    protected override Value? Create(GenerationState state, Hints hints)
    {
        if (hints.Imposed is ListValue || (!hints.IsAskedFor && EndsHere(state, hints)))
        {
            return null;
        }

        var plan = _plan.Value;
        var id = plan.Id?.Make(state, HintsFor(plan.Id, hints, 0), null);
        var isEntity = _layout.IsEntity && id is not null;
        var isOutermost = isEntity && hints.Suggested is not null && !state.Open.Exists(open => open.IsEntity);
        var budget = ((isOutermost ? EntityBudget : hints.Budget) - plan.Fields.Length) / Math.Max(1, plan.LargeCount);

        var outer = state.Enter(isEntity ? SeedOf(id!, state) : state.Dice.NextBits());
        state.IsRepeat &= !isEntity;
        state.Open.Add(_layout);
        FollowGivenTimes(hints.Suggested, state);
        var members = MakeMembers(plan, state, hints, budget, id);
        Resize(members, plan, state);
        state.Open.RemoveAt(state.Open.Count - 1);
        state.Leave(outer);

        var made = hints.Imposed is MapValue imposed
            ? MapValue.Of(members.Concat(imposed.Members.Where(member => _layout.Find(_layout.Shape.Find(member.Name)?.Name ?? "") is null)))
            : new MapValue([.. members]);
        made = plan.Totals?.Apply(made, hints) ?? made;
        return plan.Lifecycle?.Apply(made, hints) ?? made;
    }

    private static Hints HintsFor(FieldMaker maker, Hints whole, int budget)
    {
        var field = maker.Field;
        var imposed = whole.Imposed?[field.Name] ?? (field.Alias is null ? null : whole.Imposed?[field.Alias]);
        return new Hints(whole.Suggested?[field.Name], imposed, budget, field.Type.Facets.IsRequired);
    }

    // Of each oneof, one field is set: the one that is asked for, else any that is no error.
    private static HashSet<FieldMaker> Unchosen(Plan plan, GenerationState state, Hints hints)
    {
        var unchosen = new HashSet<FieldMaker>();
        foreach (var group in plan.Groups)
        {
            FieldMaker? In(Value? value) =>
                group.FirstOrDefault(one => (value?[one.Field.Name] ?? value?[one.Field.Alias ?? ""]) is not (null or NullValue));
            var chosen = In(hints.Imposed) ?? In(hints.Suggested) ?? state.Dice.Pick(Health.NotBad(group, one => one.Field.Name));
            unchosen.UnionWith(group.Where(one => one != chosen && hints.Imposed?[one.Field.Name] is null));
        }

        return unchosen;
    }

    private ulong SeedOf(Value id, GenerationState state) => Seeds.Of(id.ToText()) + _layout.SubjectSeed + (ulong)state.StreamIndex;

    private static List<Member> MakeMembers(Plan plan, GenerationState state, Hints hints, int budget, Value? id)
    {
        var members = new List<Member>(plan.Fields.Length);
        var unchosen = plan.Groups.Length == 0 ? null : Unchosen(plan, state, hints);
        foreach (var field in plan.Fields.Where(field => unchosen?.Contains(field) != true))
        {
            var own = HintsFor(field, hints, budget);
            if (field.IdBeside is var (sibling, ownId) && !own.IsAskedFor && budget > 0 && !state.Open.Exists(open => open.Type == field.Named.Type))
            {
                var beside = Array.Find(plan.Fields, other => other.Field.Name == sibling)!;
                own = own with { Suggested = Value.Map((ownId, MakeField(beside, state, HintsFor(beside, hints, 0), id))) };
            }

            if ((field == plan.Id ? id : MakeField(field, state, own, id)) is { } value)
            {
                members.Add(new Member(field.Field.Name, value));
            }
        }

        return members;
    }

    private static Value? MakeField(FieldMaker field, GenerationState state, Hints hints, Value? id)
    {
        state.StartField(field.Seed);
        if (id is not null && !hints.IsAskedFor && field.Named.Name.Last == "id" && IdCode.OwnerIn(id, field.Named.Name) is { } owner)
        {
            hints = hints with { Suggested = owner };
        }

        var neededVariety = state.NeedsVariety;
        state.NeedsVariety |= field.IsChoice && id is not null && IdCode.IsUnusual(id);
        var value = field.Make(state, hints, id);
        state.NeedsVariety = neededVariety;
        return value;
    }

    private int AffinityOf(Member member)
    {
        const int Decisive = 100;
        if (_layout.Shape.Find(member.Name)?.Type.Facets is not { } facets)
        {
            return 0;
        }

        if ((facets.Tag ?? (facets.Choices is [var only] ? only : null)) is not { } tag)
        {
            return 1;
        }

        return ValueComparison.Equal(member.Value, tag) ? Decisive : -Decisive;
    }

    private bool EndsHere(GenerationState state, Hints hints)
    {
        var sameClass = state.Open.Count(open => ReferenceEquals(open.Shape.Definition, _layout.Shape.Definition));
        var same = sameClass == 0 ? 0 : state.Open.Count(open => open == _layout);
        return sameClass >= MaxOpenIfRequired || (!hints.IsRequired && (same >= MaxOpen || hints.Budget <= 0));
    }

    private void FollowGivenTimes(Value? given, GenerationState state)
    {
        long? Second(NamedField? field) =>
            field is not null
            && given?[field.Field.Name] is { } value
            && ScalarConversion.Convert(value, ScalarKind.Instant, TimeZoneInfo.Utc) is TextValue instant
            && Moment.Parse(instant.Text) is { Year: > 0 and < 9000 } moment
                ? moment.EpochSecond + (moment.Nano > 0 ? 1 : 0)
                : null;

        if (Second(_layout.Created) is { } created)
        {
            state.Scene = state.Scene with { CreatedAt = created, IsJustCreated = true };
        }
        else if (Second(_layout.Updated) is { } updated)
        {
            state.Scene = state.Scene with { CreatedAt = Times.CreatedBefore(updated) };
        }
    }

    private void Resize(List<Member> members, Plan plan, GenerationState state)
    {
        for (var i = members.Count - 1; i >= 0 && members.Count > _facets.MaxLength; i--)
        {
            if (!_layout.Shape.Find(members[i].Name)!.Type.Facets.IsRequired)
            {
                members.RemoveAt(i);
            }
        }

        while (members.Count < _facets.MinLength && plan.Other.Make(state, new Hints(null, null, 0, IsRequired: true)) is { } value)
        {
            members.Add(new Member($"property{members.Count + 1}", value));
        }
    }

    private Plan Prepare()
    {
        FieldMaker[] fields = [.. _layout.Fields.Select(field => new FieldMaker(field, _layout, _factory))];
        var groups = fields.Where(one => one.Field.OneOf is not null).GroupBy(one => one.Field.OneOf).Select(group => group.ToArray());
        var other = _factory.For(_layout.Shape.Definition.OtherMembers ?? AnyType.Instance, Name.None, _layout.Subject);
        return new Plan(fields, [.. groups], other)
        {
            Id = Array.Find(fields, one => one.Named == _layout.Id),
            LargeCount = fields.Count(one => one.Maker.IsLarge),
            Totals = Totals.Of(_layout, _factory),
            Lifecycle = Lifecycle.Of(_layout, status => Array.Find(fields, one => one.Named == status)!.Codes),
        };
    }

    /// <param name="Groups">The fields of each oneof.</param>
    /// <param name="Other">For members that a schema does not name.</param>
    private sealed record Plan(FieldMaker[] Fields, FieldMaker[][] Groups, Maker Other)
    {
        public FieldMaker? Id { get; init; }

        public int LargeCount { get; init; }

        public Totals? Totals { get; init; }

        public Lifecycle? Lifecycle { get; init; }
    }
}
