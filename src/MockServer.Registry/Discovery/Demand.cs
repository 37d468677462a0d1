namespace MockServer.Registry.Discovery;

/// <summary>What consumers have asked for. After a restart they list providers without asking again, so the host stores it.</summary>
internal sealed class Demand
{
    private readonly LinkedList<Ask> oldestFirst = [];
    private readonly Dictionary<Ask, LinkedListNode<Ask>> positions = [];
    private readonly Dictionary<string, HashSet<Ask>> byInterface = [];
    private readonly Dictionary<string, HashSet<(ServiceKey Key, Client Asker)>> undecided = [];
    private readonly RegistryOptions options;
    private readonly Topics topics;
    private readonly CallbackQueue callbacks;

    public Demand(RegistryOptions options, Topics topics, CallbackQueue callbacks)
    {
        this.options = options;
        this.topics = topics;
        this.callbacks = callbacks;
        foreach (var ask in options.Remembered.Select(Ask.Parse).OfType<Ask>())
        {
            Touch(ask);
        }
    }

    public IEnumerable<string> Interfaces => byInterface.Keys;

    public IReadOnlyCollection<Ask> For(string service) => byInterface.At(service);

    public void Add(Ask ask)
    {
        if (ask.Key.IsValid && Touch(ask))
        {
            callbacks.Post(() => options.OnRemembered?.Invoke(ask.ToString()));
            topics.Publish(Topic.Interface(ask.Key.Interface));
        }
    }

    /// <summary>Services whose consumer has not yet said which protocol it wants. These are not stored.</summary>
    public IEnumerable<ServiceKey> Undecided(string service) => undecided.At(service).Select(one => one.Key);

    public void MarkUndecided(ServiceKey key, Client asker)
    {
        undecided.AddTo(key.Interface, (key, asker));
        topics.Publish(Topic.Interface(key.Interface));
    }

    /// <summary>The consumer has said what it wants, or has gone.</summary>
    public void Settle(ServiceKey key, Client asker)
    {
        if (undecided.At(key.Interface).Contains((key, asker)))
        {
            undecided.RemoveFrom(key.Interface, (key, asker));
            topics.Publish(Topic.Interface(key.Interface));
        }
    }

    /// <summary>Makes it the newest, and says whether it is new.</summary>
    private bool Touch(Ask ask)
    {
        if (positions.TryGetValue(ask, out var position))
        {
            oldestFirst.Remove(position);
            oldestFirst.AddLast(position);
            return false;
        }

        if (positions.Count >= options.Limits.MaxRememberedServices && oldestFirst.First?.Value is { } oldest)
        {
            // Nothing is published: a consumer that still runs keeps the list that it has.
            oldestFirst.RemoveFirst();
            positions.Remove(oldest);
            byInterface.RemoveFrom(oldest.Key.Interface, oldest);
            callbacks.Post(() => options.OnForgotten?.Invoke(oldest.ToString()));
        }

        positions[ask] = oldestFirst.AddLast(ask);
        byInterface.AddTo(ask.Key.Interface, ask);
        return true;
    }
}
