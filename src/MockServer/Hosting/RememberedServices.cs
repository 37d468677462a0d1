using System.Collections.Concurrent;
using System.Text;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Hosting;

/// <summary>Stores the services that consumers have asked the registries for, so that they are offered again after a restart.</summary>
internal sealed class RememberedServices
{
    private readonly ConcurrentDictionary<string, Record> _unstored = new();
    private readonly StateKeeper _keeper;
    private readonly Action _storeSoon;

    public RememberedServices(StateKeeper keeper, Chores chores)
    {
        _keeper = keeper;
        _storeSoon = chores.OnDemand("store the services that consumers asked for", StoreAsync);
    }

    public IReadOnlyList<string> Stored =>
        [.. _keeper.State.Kept.Where(kept => kept.Key.Kind == RecordKind.Service).Select(kept => Encoding.UTF8.GetString(kept.Value))];

    public void Add(string service) => Queue(service, Encoding.UTF8.GetBytes(service));

    public void Remove(string service) => Queue(service, null);

    /// <summary>Stores what is still waiting. If that fails, it waits for the next time.</summary>
    public async Task StoreAsync()
    {
        var waiting = _unstored.ToArray().ToList();
        if (waiting.Count == 0)
        {
            return;
        }

        await _keeper.WriteAsync(_ => waiting.Select(service => service.Value));
        waiting.ForEach(stored => _unstored.TryRemove(stored));
    }

    private void Queue(string service, byte[]? content)
    {
        _unstored[service] = new Record(RecordKind.Service, "", Tokens.Hash(service), 0, content);
        _storeSoon();
    }
}
