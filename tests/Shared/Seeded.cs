using CsCheck;

namespace MockServer.Testing;

/// <summary>Property tests that draw the same samples at every run. CsCheck's own <c>seed</c> fixes only the first.</summary>
internal static class Seeded
{
    public static void ForAll<T>(this Gen<T> generator, Action<T> holds, int count = 100)
    {
        var random = new PCG(1, 17);
        for (var sample = 0; sample < count; sample++)
        {
            holds(generator.Generate(random, null, out _));
        }
    }
}
