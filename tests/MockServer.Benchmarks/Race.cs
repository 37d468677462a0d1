namespace MockServer.Benchmarks;

internal readonly record struct Rate(double PerSecond, double P99Milliseconds);

/// <summary>Loads several servers in turn, round after round, so that a slow minute of the machine hits them all alike. The median round counts.</summary>
internal sealed class Race
{
    private const int Rounds = 3;
    private const int SecondsInRound = 3;
    private readonly List<(string Name, int WarmUpSeconds, Func<int, Task<Rate>> Run)> _runners = [];
    private readonly Dictionary<string, Rate> _medians = [];

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public static void Report(string what, double value, string unit, bool isMet, string target) =>
        Console.WriteLine($"{(isMet ? "met   " : "MISSED")} {what}: {value:0.##}{unit} (target {target})");

    public Race Add(string name, Func<int, Task<Rate>> run, int warmUpSeconds = 5)
    {
        _runners.Add((name, warmUpSeconds, run));
        return this;
    }

    public async Task RunAsync()
    {
        var rates = new List<(string Name, Rate Rate)>();
        for (var round = 0; round <= Rounds; round++)
        {
            foreach (var (name, warmUpSeconds, run) in _runners)
            {
                var rate = await run(round == 0 ? warmUpSeconds : SecondsInRound);
                rates.AddRange(round == 0 ? [] : [(name, rate)]);
            }
        }

        foreach (var runs in rates.GroupBy(rate => rate.Name, rate => rate.Rate))
        {
            var median = _medians[runs.Key] = runs.OrderBy(rate => rate.PerSecond).ElementAt(Rounds / 2);
            Console.WriteLine(
                $"{runs.Key,-34} {median.PerSecond,9:N0}/s  p99 {median.P99Milliseconds,7:0.00} ms  ({runs.Min(rate => rate.PerSecond):N0} to {runs.Max(rate => rate.PerSecond):N0})"
            );
        }
    }

    public void Expect(string ours, double times, string other)
    {
        var ratio = _medians[ours].PerSecond / _medians[other].PerSecond;
        Report($"{ours} / {other}", ratio, "x", ratio >= times, $"{times}x");
    }
}
