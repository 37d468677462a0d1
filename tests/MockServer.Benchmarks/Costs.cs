using System.Diagnostics;
using System.IO.Compression;
using System.Text;

namespace MockServer.Benchmarks;

/// <summary>The time and memory of everything but a call.</summary>
internal static class Costs
{
    public static async Task StartAsync(Bench bench)
    {
        var (ours, wireMock, idle) = (new List<double>(), new List<double>(), 0.0);
        for (var round = 0; round < 5; round++)
        {
            Server? server = null;
            ours.Add(await MillisecondsAsync(() => Bench.AnswersAsync(server = bench.LaunchOurs(Bench.HttpRules(1)))));
            await Task.Delay(TimeSpan.FromSeconds(round == 4 ? 10 : 0));
            idle = server!.Megabytes;
            bench.StopAll();
            wireMock.Add(await MillisecondsAsync(() => Bench.AnswersAsync(bench.WireMock(1))));
            bench.StopAll();
        }

        Console.WriteLine($"start to first reply: ours {Race.Median(ours):0} ms, WireMock {Race.Median(wireMock):0} ms");
        Race.Report(
            "ours / WireMock",
            Race.Median(ours) / Race.Median(wireMock),
            "x",
            Race.Median(ours) <= Race.Median(wireMock) * 0.3,
            "0.3x or less"
        );
        Race.Report("memory after 10 s idle", idle, " MB", idle < 90, "90 MB");
    }

    public static async Task BootJarAsync(Bench bench)
    {
        var jar = Environment.GetEnvironmentVariable("BOOT_JAR") ?? throw new InvalidOperationException("Set BOOT_JAR to a Spring Boot jar.");
        using var data = new TempFolder();
        async Task<double> StartAsync(string what, params string[] paths)
        {
            Server? server = null;
            var time = await MillisecondsAsync(() =>
                Bench.AnswersAsync(server = bench.LaunchOurs(Bench.HttpRules(1), [$"--data={data.Path}", .. paths]))
            );
            Console.WriteLine($"{what}: {time:0} ms, {server!.PeakMegabytes:0} MB at the peak");
            bench.StopAll();
            return time;
        }

        await StartAsync("the jar, for the first time", jar);
        List<double> without = [];
        List<double> seen = [];
        for (var round = 0; round < 5; round++)
        {
            without.Add(await StartAsync("no jar"));
            seen.Add(await StartAsync("the jar, once seen", jar));
        }

        var ratio = Race.Median(seen) / Race.Median(without);
        Race.Report("once seen / no jar", ratio, "x", ratio <= 3, "3x or less");
    }

    public static async Task ManyRulesAsync(Bench bench)
    {
        async Task ReportAsync(string what, Server server, double milliseconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(5));
            Console.WriteLine($"100,000 rules {what}: {milliseconds / 1000:0.0} s");
            Race.Report("its peak", server.PeakMegabytes, " MB", server.PeakMegabytes <= 450, "450 MB");
            Race.Report("afterwards", server.Megabytes, " MB", server.Megabytes <= 250, "250 MB");
            bench.StopAll();
        }

        var rules = Bench.HttpRules(100_000);
        var server = await bench.OursAsync("[]");
        await ReportAsync("uploaded at once", server, await MillisecondsAsync(() => Bench.PostAsync(server, "/api/rules", rules)));
        var start = await MillisecondsAsync(() => Bench.AnswersAsync(server = bench.LaunchOurs(rules)));
        await ReportAsync("in a file at the start", server, start);
    }

    public static async Task AddRuleAsync(Bench bench)
    {
        Server[] servers = [await bench.OursAsync(Bench.HttpRules(100)), await bench.OursAsync(Bench.HttpRules(100_000))];
        List<double>[] times =
        [
            [],
            [],
        ];
        for (var round = 0; round < 1200; round++)
        {
            var rule = $$$"""{"id":"added","http":"GET /added/{{{round}}}","reply":{"body":1}}""";
            times[round % 2].Add(await MillisecondsAsync(() => Bench.PostAsync(servers[round % 2], "/api/rules", rule)));
            await Bench.Client.DeleteAsync($"http://127.0.0.1:{servers[round % 2].Admin}/api/rules/added");
        }

        var (few, many) = (Race.Median(times[0].Skip(300)), Race.Median(times[1].Skip(300)));
        Console.WriteLine($"adding one rule: {few:0.00} ms to 100, {many:0.00} ms to 100,000");
        Race.Report("100,000 / 100", many / few, "x", many <= 2 * few, "2x or less");
    }

    /// <summary>Each kind of input at one size, and at ten times that, in a fresh server.</summary>
    public static async Task ScaleAsync(Bench bench)
    {
        (string What, Func<Server, int, Task<Func<Task>>> Prepare)[] works =
        [
            ("upload of 10,000 rules", (server, times) =>
                Prepared(Bench.HttpRules(10_000 * times), rules => Bench.PostAsync(server, "/api/rules", rules))
            ),
            ("jar of 2,300 classes", (server, times) =>
                Prepared(JarOf(100 * times), jar => Bench.PostAsync(server, "/api/contracts?name=a.jar", jar))
            ),
            ("JSON body of 1.5 MB", (server, times) =>
                Prepared(Bench.Rules(50_000 * times, number => $$"""{"id":{{number}},"name":"Adaline"}"""), async body =>
                    (await Bench.Client.PostAsync($"http://127.0.0.1:{server.Http}/body", new StringContent(body))).EnsureSuccessStatusCode()
                )
            ),
            ("verify over 20,000 calls", async (server, times) =>
            {
                await Parallel.ForAsync(0, 20_000 * times, async (_, cancellation) =>
                    await Bench.Client.GetAsync($"http://127.0.0.1:{server.Http}/body", cancellation)
                );
                return () => Bench.PostAsync(server, "/api/calls/verify", "{ http: GET /body, when: { query.a: null } }");
            }),
        ];
        foreach (var (what, prepare) in works)
        {
            var results = new List<string>();
            foreach (var times in new[] { 1, 10 })
            {
                var server = await bench.OursAsync("[{ http: POST /body, when: { body.0.id: 0 } }, { http: GET /body }]");
                var before = server.Megabytes;
                results.Add($"{await MillisecondsAsync(await prepare(server, times)):N0} ms, +{server.Megabytes - before:N0} MB");
                bench.StopAll();
            }

            Console.WriteLine($"{what,-26} {results[0],-20} ten times: {results[1]}");
        }
    }

    private static Task<Func<Task>> Prepared<T>(T input, Func<T, Task> work) => Task.FromResult(() => work(input));

    private static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>Copies of the sample API, each in a package of its own. The package's name keeps its length, so the class files stay valid.</summary>
    private static byte[] JarOf(int copies)
    {
        using var sample = ZipFile.OpenRead(Repository.Fixture("shop-api.jar"));
        var jar = new MemoryStream();
        using (var archive = new ZipArchive(jar, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in sample.Entries.Where(entry => entry.Name.EndsWith(".class", StringComparison.Ordinal)))
            {
                var original = new StreamReader(entry.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false).ReadToEnd();
                for (var copy = 0; copy < copies; copy++)
                {
                    using var output = archive.CreateEntry(entry.FullName.Replace("acme", $"p{copy:000}")).Open();
                    output.Write(Encoding.Latin1.GetBytes(original.Replace("acme", $"p{copy:000}")));
                }
            }
        }

        return jar.ToArray();
    }
}
