namespace MockServer.Core.Tests;

public class BodyMemoryTests
{
    [Fact]
    public void ALargeBody_IsRefusedBesideOthers_AndASmallOrLoneOneNever()
    {
        var memory = new BodyMemory(new Limits { MaxBodyMemory = 1_000_000 });
        using var small = memory.Open();
        using var late = memory.Open();
        using (var lone = memory.Open())
        {
            lone.GrowTo(2_000_000);
            small.GrowTo(1000);
            Assert.Contains("max-body-memory", Assert.Throws<FailureException>(() => late.GrowTo(500_000)).Message);
        }

        late.GrowTo(500_000);
        Assert.True(late.IsLarge);
    }

    [Fact]
    public void OfBodiesThatGrowTogether_TheLastIsTaken_BeforeTheRefusedOnesHaveEnded()
    {
        const int Step = BodyMemory.Large;
        var memory = new BodyMemory(new Limits { MaxBodyMemory = 2 * Step });
        using var first = memory.Open();
        using var second = memory.Open();
        first.GrowTo(Step);
        second.GrowTo(Step);

        Assert.Throws<FailureException>(() => first.GrowTo(2 * Step));
        second.GrowTo(3 * Step);

        Assert.True(second.IsLarge);
        Assert.False(first.IsLarge);
    }
}
