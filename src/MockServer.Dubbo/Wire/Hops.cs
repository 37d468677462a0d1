namespace MockServer.Dubbo.Wire;

/// <summary>
/// A forwarded frame keeps its body, so the count of mock servers that it has passed travels in its id: a mark, the count, a serial
/// number.
/// </summary>
internal static class Hops
{
    private const long Mark = 0x4d4f434b;
    private const int SerialBits = 28;
    private const int Most = 15;

    public static long ToId(int hops, int serial) =>
        (Mark << 32) | ((long)Math.Clamp(hops, 0, Most) << SerialBits) | (uint)(serial & ((1 << SerialBits) - 1));

    public static int OfId(long id) => id >> 32 == Mark ? (int)(id >> SerialBits) & Most : 0;
}
