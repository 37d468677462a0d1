using MockServer.Core.Generation;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Types;

namespace MockServer.Core.Entities;

/// <summary>Works out what a method does from its verb, its noun, its types, and the methods around it.</summary>
internal sealed class IntentGuess(ContractMethod method, Phrase phrase, ResultFrame result, EntityCatalog catalog)
{
    /// <summary>The entities that it may act on, nearest first.</summary>
    private List<EntityClass> Candidates =>
        field ??= [.. new[] { result.Form }.Concat(catalog.Near(method)).Concat(Arguments).Concat(catalog.All).OfType<EntityClass>()];

    private IEnumerable<EntityClass> Arguments =>
        method
            .Operation.Parameters.Select(parameter => catalog.FormOf((parameter.Type as ListType)?.Item ?? parameter.Type, method))
            .OfType<EntityClass>();

    /// <summary>Null if it cannot be told, and then the method has no effect.</summary>
    public Intent? Make()
    {
        if (method.Operation.StreamsReplies || method.Operation.StreamsRequests)
        {
            return null;
        }

        if (phrase.Action == EntityAction.Get && result.Form is { } shown)
        {
            return new Intent(result.IsMany ? EntityAction.List : EntityAction.Get, shown, phrase);
        }

        if (phrase.Action == EntityAction.Update && StatusVerbs.IsOne(phrase.Verb))
        {
            var changed = Whole();
            var change = changed is null ? null : StatusVerbs.ChangeOf(phrase.Verb, changed);
            return change is null ? null : new Intent(EntityAction.Update, changed!, phrase) { Change = change };
        }

        if (phrase.Action != EntityAction.Get && Whole() is { } whole)
        {
            return new Intent(phrase.Action, whole, phrase);
        }

        return phrase.Action is EntityAction.Get or EntityAction.Update ? OfOneField() : null;
    }

    // delAddress, of a UserAddress.
    private static bool NamesItsEnd(Name noun, EntityClass form) =>
        EntityKinds.Essence(Name.Of(form.TypeName)).Words.AsSpan().EndsWith(EntityKinds.Essence(noun).Words);

    /// <summary>The entity that the noun names; with no noun, the one that the method's types or its service are about.</summary>
    private EntityClass? Whole()
    {
        var own = Candidates.Where(form => form == result.Form || Arguments.Contains(form) || catalog.Near(method).Contains(form));
        var named = catalog.AtPath(method)
            ?? phrase.Nouns.Select(NamedBy).FirstOrDefault(form => form is not null)
            ?? phrase.Nouns.SelectMany(noun => own.Where(form => NamesItsEnd(noun, form))).FirstOrDefault()
            ?? (phrase.Nouns.Count == 0 ? Implied() : null);

        // POST /login takes an object too. Without a verb, only what can be read back is taken to be written.
        return named is null || (phrase.Verb.Length == 0 && !catalog.IsRead(named.Kind)) ? null : Fullest(named);
    }

    private EntityClass? NamedBy(Name noun)
    {
        var (own, shared) = (EntityKinds.Essence(noun, keepsVagueSuffix: true).Key, EntityKinds.Essence(noun).Key);
        return Candidates.Find(form => form.Kind == own) ?? Candidates.Find(form => form.Kind == shared);
    }

    // insert(record), pay(orderId) in an OrderService, deleteByPrimaryKey(id).
    private EntityClass? Implied()
    {
        var readKinds = catalog.Near(method).Concat(catalog.All).Select(form => form.Kind);
        var readArgument = Arguments.FirstOrDefault(argument => readKinds.Contains(argument.Kind));
        var returned = StatusVerbs.IsOne(phrase.Verb) ? null : result.Form;
        return readArgument ?? catalog.MainOf(method) ?? returned;
    }

    // A request class, or a reply that only has the id, is a poor form to generate an entity in.
    private EntityClass Fullest(EntityClass named)
    {
        var isReturned = result.Form is { Layout.IsEnvelope: false } returned && returned.Kind == named.Kind;
        var fullest = catalog.FullestOf(named.Kind) ?? catalog.Near(method).FirstOrDefault(form => form.Kind == named.Kind) ?? named;
        return isReturned && result.Form!.Layout.Fields.Count >= fullest.Layout.Fields.Count ? result.Form : fullest;
    }

    // getStatus(id) in an OrderService, and updateOrderStatus(id, status) anywhere.
    private Intent? OfOneField()
    {
        foreach (var noun in phrase.Nouns)
        {
            for (var length = noun.Words.Length - 1; length >= 0; length--)
            {
                var owner = noun.Take(length);
                var form = length == 0 ? catalog.MainOf(method) : NamedBy(owner);
                if (form is not null && FieldOf(Fullest(form), noun, length) is { } field)
                {
                    return new Intent(phrase.Action, Fullest(form), phrase) { Field = field };
                }
            }
        }

        return null;
    }

    private NamedField? FieldOf(EntityClass form, Name noun, int ownerLength)
    {
        var field = form.Layout.Find(noun.Key) ?? form.Layout.Find(noun.Skip(ownerLength).Key);
        var isReadable = field is not null && result.CanHold(field.Type);
        return field != form.Id && (phrase.Action == EntityAction.Update || isReadable) ? field : null;
    }
}
