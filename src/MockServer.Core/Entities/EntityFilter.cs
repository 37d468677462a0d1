using System.Collections.Frozen;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>What a call that lists or counts entities asks of them.</summary>
internal sealed class EntityFilter
{
    private static readonly FrozenSet<string> Orderings = Name.Set("sort sortby order orderby sortorder direction fields expand include");
    private static readonly FrozenSet<string> Keywords = Name.Set("q query keyword keywords search searchkey searchtext");
    private static readonly FrozenSet<string> Prose = Name.Set("name title description remark content nickname username");

    private readonly List<(NamedField Field, IReadOnlyList<Value> Values, bool IsPartial)> _choices = [];
    private readonly List<(NamedField Field, NumberValue Bound, int Sign)> _bounds = [];
    private readonly List<string> _keywords = [];
    private readonly EntityClass _form;

    /// <param name="isExact">Whether a text field whose name ends in this word has to be equal, and may not match in part.</param>
    public EntityFilter(CallFacts facts, EntityClass form, Func<string, bool> isExact)
    {
        _form = form;
        var plain = facts.All.Where(fact => fact.Value is not MapValue && !TakeSpecial(fact)).ToList();

        // A list of allowed values is placed by its first.
        var firsts = plain.Select(fact => fact.Value is ListValue { Items: [var first, ..] } ? fact.Item(first) : fact).ToList();
        foreach (var (name, value) in new EntitySketch(form.Layout, new CallFacts(firsts), isOneOfMany: true, form.Factory).Make().Members)
        {
            var field = form.Layout.Find(name)!;
            var said = plain[firsts.FindIndex(fact => fact.Value == value)].Value;
            var values = said.OneOrMany().Select(one => form.Fit.To(field.Field.Type, one) ?? one).ToList();
            if (values.Count > 0 && !Times.IsTime(field.Name))
            {
                _choices.Add((field, values, Prose.Contains(field.Name.Last) && !isExact(field.Name.Last)));
            }
        }

        if (facts.Find(form.IdName) is { } id and (NumberValue or TextValue { Text.Length: > 0 }))
        {
            _choices.Add((form.Id, [id], false));
        }
    }

    public bool IsEmpty => _choices.Count + _bounds.Count + _keywords.Count == 0;

    /// <summary>The same for every method and page that asks for the same.</summary>
    public ulong Seed =>
        _choices.Aggregate(Seeds.Of(_form.Kind), (seed, choice) => seed + Seeds.Of($"{choice.Field.Name}={Value.List(choice.Values)}"));

    public bool Matches(Entity entity)
    {
        // A field that its writer's class lacks is what this class would show for it.
        var isKnown = _choices.TrueForAll(choice => entity.Fields.Field(choice.Field.Field.Name) is not null);
        var fields = isKnown || entity.CompleteAs == _form.Signature ? entity.Fields : _form.Show(entity);
        Value? In(NamedField field) => fields.Field(field.Field.Name) is { } value ? _form.Fit.To(field.Field.Type, value) : null;

        return _choices.TrueForAll(choice => choice.Values.Any(wanted => Meets(In(choice.Field), wanted, choice.IsPartial)))
            && _bounds.TrueForAll(bound => NumberValue.Parse(In(bound.Field)?.ToText() ?? "")?.Compare(bound.Bound) * bound.Sign >= 0)
            && _keywords.TrueForAll(keyword => fields.Members.Any(member => Meets(member.Value, keyword, isPartial: true)));
    }

    /// <summary>The fields that a generated item needs. Several allowed values are taken in turn.</summary>
    public MapValue FieldsAt(int position) =>
        MapValue.Of(_choices.Select(choice => AsMember(choice.Field, choice.Values[position % choice.Values.Count])));

    private static Member AsMember(NamedField field, Value value) =>
        new(field.Field.Name, field.Type is ListType && value is not ListValue ? Value.List([value]) : value);

    private static bool Meets(Value? stored, Value wanted, bool isPartial) =>
        LooseFields.Agree(stored, wanted)
        || (isPartial && stored is TextValue text && text.Text.Contains(wanted.ToText(), StringComparison.OrdinalIgnoreCase));

    /// <summary>Takes what is no equality: a keyword, a bound such as <c>minPrice</c>, or an order, which is not followed.</summary>
    private bool TakeSpecial(Fact fact)
    {
        var name = Name.Of(fact.Name ?? "");
        if (Keywords.Contains(name.Key) && fact.Value is TextValue keyword && _form.Layout.Find(name.Key) is null)
        {
            _keywords.Add(keyword.Text);
            return true;
        }

        if (name.First is "min" or "max" && _form.Layout.Find(name.Key) is null)
        {
            if (_form.Layout.Find(name.Skip(1).Key) is { } field && NumberValue.Parse(fact.Value.ToText()) is { } bound && bound.ToDouble() != 0)
            {
                _bounds.Add((field, bound, name.First == "min" ? 1 : -1));
            }

            return true;
        }

        return Orderings.Contains(name.Key) || (fact.Name is { } given && Generation.Paging.PageRequest.IsParameter(given));
    }
}
