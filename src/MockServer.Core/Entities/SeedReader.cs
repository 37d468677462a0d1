using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Templates;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Reads seed documents, each of which maps the names of types to lists of entities.</summary>
public sealed class SeedReader(ContractSet contracts, ReplySettings options)
{
    private const int MaxSlips = 2;

    private readonly HashSet<(string Kind, string Key)> _taken = [];
    private readonly Dictionary<string, long> _lastIds = [];
    private long _sequence;

    private IEnumerable<EntityCatalog> Catalogs =>
        new[] { Protocol.Dubbo, Protocol.Grpc, Protocol.Http }.Select(one => EntityCatalog.For(Generator.For(contracts, one, options), contracts));

    /// <summary>The entities of one file. An id that an earlier file had is an error, and one that is left out counts up from 1.</summary>
    public IReadOnlyList<Entity> ReadFile(IEnumerable<Node> documents, Problems problems)
    {
        var seeds = Check(documents, problems);
        return problems.HasErrors ? [] : seeds.ConvertAll(ToEntity);
    }

    /// <summary>Checks the documents, and gives the work that writes their entities into a space.</summary>
    public Func<SpaceEntities, IReadOnlyList<Entity>> ReadUpload(IEnumerable<Node> documents, Problems problems)
    {
        var seeds = Check(documents, problems);
        return space =>
        {
            // A new id must not be one that a later seed gives itself.
            var given = seeds.Where(seed => seed.Id is not null).Select(seed => (seed.Form.Kind, Entity.KeyOf(seed.Id!))).ToHashSet();
            Entity Write(Seed seed)
            {
                var entities = new EntityCollection(space, seed.Form, generates: false);
                var id = seed.Id;
                while (id is null || (seed.Id is null && given.Contains((seed.Form.Kind, Entity.KeyOf(id)))))
                {
                    id = entities.NewId();
                }

                return entities.Put(seed.Complete(id), id, EntityOrigin.Written);
            }

            // The last is written first, so that lists have them in the document's order.
            var written = Enumerable.Reverse(seeds).Select(Write).ToList();
            written.Reverse();
            return written;
        };
    }

    private List<Seed> Check(IEnumerable<Node> documents, Problems problems)
    {
        var seeds = new List<Seed>();
        var objects = documents.Where(document => document.Value is not NullValue && document.IsObject(problems));
        foreach (var list in objects.SelectMany(document => document.Children))
        {
            if (list.Holding(list.Name).Parse(EntityRule.CheckTypeName, problems) is null || list.Value is NullValue)
            {
                continue;
            }

            if (list.Value is not ListValue)
            {
                list.Expected<bool>("a list of entities", problems);
                continue;
            }

            var classes = Catalogs.SelectMany(catalog => catalog.Named(list.Name)).ToList();
            WarnOfSlip(list, classes, problems);
            seeds.AddRange(list.Children.Where(item => item.IsObject(problems)).Select(item => Check(item, list.Name, classes, problems)));
        }

        return seeds;
    }

    private Seed Check(Node item, string typeName, List<EntityClass> classes, Problems problems)
    {
        // A jar and a .proto file may each have an Order.
        var (typed, misfits) = classes.Select(form => (form, Misfits: Misfits(item, form))).OrderBy(tried => tried.Misfits.Count).FirstOrDefault();
        problems.AddRange(misfits ?? []);

        var seed = new Seed(typed ?? new EntityForm(typeName), (MapValue)item.Value);
        var idNode = item[seed.Form.IdName] ?? item;
        if (seed.Id is { } id && !EntityChecks.IsId(id))
        {
            idNode.Expected<bool>(EntityChecks.IdExpectation, problems);
        }
        else if (seed.Id is not null && !_taken.Add((seed.Form.Kind, Entity.KeyOf(seed.Id))))
        {
            problems.Error(idNode, $"another {seed.Form.TypeName} has the {seed.Form.IdName} {seed.Id.ToExcerpt()}");
        }

        return seed;
    }

    private static IReadOnlyList<Problem> Misfits(Node item, EntityClass form)
    {
        var problems = new Problems();
        EntityChecks.Check(item, form, problems);
        return problems.Errors;
    }

    // Any name will do for rules with no contract, so only one that looks like a class is doubtful.
    private void WarnOfSlip(Node list, List<EntityClass> classes, Problems problems)
    {
        if (classes.Count > 0)
        {
            return;
        }

        var name = EntityKinds.SimpleName(list.Name);
        var nearest = Wording.Nearest(name, Catalogs.SelectMany(catalog => catalog.All).Select(form => form.TypeName));
        if (nearest is not null && Wording.Distance(name, nearest) <= MaxSlips)
        {
            problems.Warn(list, $"no contract has this type with an id, so its entities are not checked; did you mean '{nearest}'?");
        }
        else if (name != list.Name)
        {
            problems.Warn(list, "no contract has this type with an id, so its entities are not checked");
        }
    }

    private Value NextId(EntityForm form)
    {
        for (var attempt = 0; ; attempt++)
        {
            var serial = _lastIds.GetValueOrDefault(form.Kind) + 1;
            _lastIds[form.Kind] = serial;

            // A type may have fewer ids of its own than there are seeds.
            var ownId = attempt <= _taken.Count ? form.IdFor(serial) : null;
            var id = ownId ?? serial;
            if (_taken.Add((form.Kind, Entity.KeyOf(id))))
            {
                return id;
            }
        }
    }

    private Entity ToEntity(Seed seed)
    {
        var kind = seed.Form.Kind;
        var id = seed.Id ?? NextId(seed.Form);
        var fields = seed.Form.WithoutOutcome(seed.Complete(id));
        return new Entity(kind, seed.Form.TypeName, id, fields, EntityOrigin.Seeded) { Sequence = --_sequence, CompleteAs = seed.Form.Signature };
    }

    private sealed record Seed(EntityForm Form, MapValue Fields)
    {
        public Value? Id => Fields.Field(Form.IdName) is { } id and not NullValue ? id : null;

        public MapValue Complete(Value id) => Form.CompleteWithId(Fields, id);
    }
}
