using System.Text.Json;
using MockServer.Core.Matching;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.MiApi;

/// <summary>One row of MiApi's table. It is stored as it came, beside the rules that are made from it.</summary>
internal sealed record Expectation(string Url, string Hash, int Id, string Template, bool IsEnabled, string? ProxyUrl, string? Script)
{
    private const string Prefix = "miapi:";

    public static string KeyOf(string url, string hash) => Prefix + MiApiHash.Of($"{url} {hash}");

    public static Expectation? Find(ServerState state, string url, string hash) =>
        state.Kept.TryGetValue((RecordKind.Setting, KeyOf(url, hash)), out var json) ? Read(json) : null;

    public static IEnumerable<Expectation> All(ServerState state) =>
        state
            .Kept.Where(kept => kept.Key.Kind == RecordKind.Setting && kept.Key.Name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(kept => Read(kept.Value));

    public Record ToRecord() => new(RecordKind.Setting, "", KeyOf(Url, Hash), 0, JsonSerializer.SerializeToUtf8Bytes(this));

    private static Expectation Read(byte[] json) => JsonSerializer.Deserialize<Expectation>(json)!;
}
