using MockServer.Core;

namespace MockServer.Registry.Discovery;

/// <summary>Counts what clients have stored through any face.</summary>
internal sealed class Quota(Limits limits)
{
    private long _items;
    private long _bytes;

    public static LimitExceededException PacketTooLarge(string what, Limits limits) =>
        new(what, "max-registry-packet-size", $"{limits.MaxRegistryPacketSize} bytes");

    public static void CheckWatches(int held, Limits limits)
    {
        if (held >= limits.MaxRegistryWatches)
        {
            throw new LimitExceededException("The number of watches or subscriptions", "max-registry-watches", limits.MaxRegistryWatches);
        }
    }

    /// <summary>Takes room, or changes nothing and throws. Amounts may be negative.</summary>
    public void Take(int moreItems, long moreBytes)
    {
        if (moreItems > 0 && _items + moreItems > limits.MaxRegistryNodes)
        {
            throw new LimitExceededException("The number of nodes, instances and configs", "max-registry-nodes", limits.MaxRegistryNodes);
        }

        if (moreBytes > 0 && _bytes + moreBytes > limits.MaxRegistrySize)
        {
            throw new LimitExceededException("The size of the registry", "max-registry-size", $"{limits.MaxRegistrySize} bytes");
        }

        Release(-moreItems, -moreBytes);
    }

    public void Release(int fewerItems, long fewerBytes)
    {
        _items -= fewerItems;
        _bytes -= fewerBytes;
    }
}
