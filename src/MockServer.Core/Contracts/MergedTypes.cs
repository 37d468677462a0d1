using MockServer.Core.Types;

namespace MockServer.Core.Contracts;

/// <summary>The contracts of one type system as one catalog. Where two define the same thing, the later one wins.</summary>
internal sealed class MergedTypes
{
    private MergedTypes(IReadOnlyList<Contract> contracts)
    {
        Contracts = contracts;
        var types = new Dictionary<string, TypeDefinition>();
        var owners = new Dictionary<string, Contract>();
        foreach (var contract in contracts)
        {
            bool IsOwned(string name) => types.GetValueOrDefault(name) is { IsBorrowed: false };
            var replaced = contract.Types.Where(type => !type.IsBorrowed && IsOwned(type.Name));
            foreach (var group in replaced.GroupBy(type => owners[type.Name].Name, type => type.Name))
            {
                WarnOfReplacing(contract, owners[group.First()], group);
            }

            foreach (var type in contract.Types.Where(type => !type.IsBorrowed || !IsOwned(type.Name)))
            {
                types[type.Name] = type;
                owners[type.Name] = contract;
            }
        }

        var unread = new Dictionary<string, UnreadType>(contracts.Sum(contract => contract.UnreadTypes.Count));
        foreach (var type in contracts.SelectMany(contract => contract.UnreadTypes).Where(type => !types.ContainsKey(type.Name)))
        {
            unread[type.Name] = type;
        }

        Types = types.Count + unread.Count == 0 ? TypeCatalog.Empty : new TypeCatalog(types, unread);
    }

    public IReadOnlyList<Contract> Contracts { get; }

    public TypeCatalog Types { get; }

    public ContractWarnings Warnings { get; } = new();

    /// <param name="previous">Kept if its contracts are the same, and with it all that was prepared from its catalog.</param>
    public static MergedTypes Of(IReadOnlyList<Contract> weakestFirst, MergedTypes? previous) =>
        previous?.Contracts.SequenceEqual(weakestFirst, ReferenceEqualityComparer.Instance) == true ? previous : new MergedTypes(weakestFirst);

    private void WarnOfReplacing(Contract winner, Contract loser, IEnumerable<string> names)
    {
        Warnings.Add(winner, $"it replaces what {loser.Name} also defines", names);

        // The higher version of a jar wins even over a later upload, whose owner sees only the loser's warnings.
        if (winner.Format == "jar" && loser.Format == "jar")
        {
            Warnings.Add(loser, $"{winner.Name} replaces what it defines", names);
        }
    }
}
