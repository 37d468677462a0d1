using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace MockServer.Registry.Discovery;

/// <summary>What a real provider publishes about one service.</summary>
/// <param name="Fingerprint">Of the methods and types alone: the parameters change with every start of the provider.</param>
internal sealed record ServiceDefinition(ServiceKey Key, string Application, IReadOnlyDictionary<string, string> Parameters, string Fingerprint)
{
    public static ServiceDefinition? Parse(string service, string application, string json)
    {
        var document = LenientJson.TryParse(json);
        if (document.Field("methods").ValueKind != JsonValueKind.Array)
        {
            return null;
        }

        var parameters = document.Field("parameters").TextMap();
        var key = new ServiceKey(service, parameters.GetValueOrDefault("version", ""), parameters.GetValueOrDefault("group", ""));
        var shape = Encoding.UTF8.GetBytes($"{document.Field("methods")}{document.Field("types")}");
        return new ServiceDefinition(key, application, parameters, Convert.ToHexString(SHA256.HashData(shape)));
    }
}
