using MockServer.Benchmarks;

// docs/performance.md has the method. The servers that ours is compared with are this same program, started with "baseline".
if (args is ["baseline", var kind, var port])
{
    await Baselines.ServeAsync(kind, int.Parse(port));
    return 0;
}

var parts = new Dictionary<string, Func<Bench, Task>>
{
    ["http"] = Throughput.HttpAsync,
    ["dubbo"] = Throughput.DubboAsync,
    ["grpc"] = Throughput.GrpcAsync,
    ["entities"] = Throughput.EntitiesAsync,
    ["start"] = Costs.StartAsync,
    ["rules"] = Costs.ManyRulesAsync,
    ["add"] = Costs.AddRuleAsync,
    ["scale"] = Costs.ScaleAsync,
    ["boot"] = Costs.BootJarAsync,
    ["bystander"] = Bystander.RunAsync,
    ["soak"] = Soak.RunAsync,
};
var chosen = args.Length > 0 ? args : [.. parts.Keys.Where(part => part is not ("boot" or "soak" or "bystander"))];
if (!chosen.All(parts.ContainsKey))
{
    Console.Error.WriteLine($"Name any of: {string.Join(", ", parts.Keys)}. With none, all but boot, soak and bystander run.");
    return 2;
}

using var bench = await Bench.PrepareAsync();
foreach (var part in chosen)
{
    Console.WriteLine($"\n== {part}");
    await parts[part](bench);
    bench.StopAll();
}

return 0;
