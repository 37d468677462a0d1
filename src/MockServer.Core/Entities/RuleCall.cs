using MockServer.Core.Documents;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Does to a space's entities what a rule's <c>entity</c> says.</summary>
internal sealed class RuleCall
{
    private readonly EntityRequest _request;
    private readonly EntityForm _form;
    private readonly ContractCall? _declared;
    private readonly ReplyContext _context;
    private readonly EntityCollection _entities;
    private readonly ResultFrame? _result;
    private readonly EntityAnswers? _answers;

    /// <param name="declared">Null if no contract declares what was called.</param>
    public RuleCall(EntityRequest request, EntityForm form, ContractCall? declared, ReplyContext context, SpaceEntities space, Remember remember)
    {
        _request = request;
        _form = form;
        _declared = declared;
        _context = context;
        _entities = new EntityCollection(space, form, generates: form is EntityClass && remember != Remember.Only);
        if (declared is not null)
        {
            var catalog = EntityCatalog.For(declared.Method.Generator, context.Type.Contracts);
            _result = catalog.PlanOf(declared.Method).Result;
            _answers = new EntityAnswers(declared, _result, catalog, space);
        }
    }

    /// <param name="needsReply">False where a template or a script makes it.</param>
    /// <returns>The entity or the list; null if it does not exist, and then the reply says so.</returns>
    public (Value? Entity, Reply? Reply) Answer(bool needsReply)
    {
        if (_request.Action == EntityAction.List)
        {
            return List(needsReply);
        }

        var identity = Value.Map((_form.IdName, _request.Id is { } id ? AsId(id) : null));
        if (Apply(identity) is not { } entity)
        {
            var message = RememberedReplies.Describe(_form, identity);
            return (null, RememberedReplies.NotFound(_context.Call.Call, _declared, () => _answers!.NotFoundInJava(_request.Action), message));
        }

        var shown = _form.Show(entity);
        if (!needsReply)
        {
            return (shown, null);
        }

        var showsIt = _request.Action == EntityAction.Get || _result?.Content is AnyType;
        var answer = showsIt ? _answers?.Showing([entity]) : _answers?.Written([entity], _form, _request.Action);
        return (shown, ReplyOf(answer, shown));
    }

    // A path has only text, and /todos/7 names the entity that a body would call 7.
    private static Value AsId(Value id) => id is LooseText text && long.TryParse(text.Text, out var number) && $"{number}" == text.Text ? number : id;

    private Entity? Apply(MapValue identity)
    {
        if (_request.Action == EntityAction.Create)
        {
            return _entities.Create(Checked(_request.Set ?? FieldsOfCall()).Under(identity));
        }

        var entity = _entities.Find(identity);
        if (entity is not null && _request.Action == EntityAction.Update)
        {
            return _entities.Update(entity, Checked(_request.Set!));
        }

        if (entity is not null && _request.Action == EntityAction.Delete)
        {
            _entities.Delete(entity);
        }

        return entity;
    }

    private MapValue FieldsOfCall() => _form is EntityClass typed ? new CallReading(_declared!.Facts, typed).Changes(null, []) : MapValue.Empty;

    private MapValue Checked(MapValue fields)
    {
        var problems = new Problems();
        var node = new Node(fields, "entity.set");
        foreach (var field in node.Children.Where(field => field.Value is not NullValue))
        {
            if (field.Name == _form.IdName && !EntityChecks.IsId(field.Value))
            {
                field.Expected<bool>(EntityChecks.IdExpectation, problems);
            }
            else if (_form is EntityClass typed && typed.Layout.Find(field.Name) is { } known && typed.Fit.To(known.Field.Type, field.Value) is null)
            {
                field.Expected<bool>(known.Type.ToString(), problems);
            }
        }

        return problems.HasErrors ? throw EntityRule.Unmet(problems) : fields;
    }

    private (Value Entity, Reply? Reply) List(bool needsReply)
    {
        var query = _context.Call.Call.Protocol == Protocol.Http ? _context.Call.Read("query") as MapValue : null;
        var inQuery = (query?.Members ?? []).Select(member => new Fact(member.Name, member.Value, AnyType.Instance, IsArgument: true));
        var facts = _declared is null ? new CallFacts(inQuery) : CallFacts.Of(_declared.Facts, null, _declared.Method.Generator.Factory);
        var listing = new Listing(_entities, _form.IdName, _request.Matches);
        var page = listing.PageFor(facts, _result?.Page);
        var entities = listing.On(page);
        var shown = Value.List(entities.Select(_form.Show));
        if (!needsReply)
        {
            return (shown, null);
        }

        var answer = _result?.Content switch
        {
            AnyType => _result.Holding(shown, _declared!, page),
            ScalarType => _answers!.Count(listing.Count),
            _ => _answers?.Showing(entities, page),
        };
        var reply = ReplyOf(answer, shown);
        var isPlainHttp = _declared is null && query is not null;
        return (shown, isPlainHttp ? reply with { Headers = Value.Map(("X-Total-Count", listing.Count.ToString())) } : reply);
    }

    private Reply ReplyOf(Overlay? answer, Value plain) => answer is null ? _context.Type.ToReply(new Node(plain)) : _declared!.Spell(answer.Value);
}
