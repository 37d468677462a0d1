namespace MockServer.Registry.Tests.Rig;

/// <summary>What a real provider of <c>demo.Hello</c> 1.0 registers.</summary>
internal static class Samples
{
    public const string Real = "dubbo://192.0.2.1:20880 1.0/";
    public const string Mock = $"dubbo://{TestRegistry.MockAddress} 1.0/";
    public const string MappingPath = "/dubbo/mapping/demo.Hello";
    public const string Dubbo2MappingPath = "/dubbo/config/mapping/demo.Hello";
    public const string InstancePath = "/services/shop/192.0.2.1:20880";
    public const string DefinitionPath = "/dubbo/metadata/demo.Hello/1.0/provider/shop";
    public const string NacosName = "providers:demo.Hello:1.0:";
    public const string NacosRegistration = $$"""ns/instance?serviceName={{NacosName}}&ip=192.0.2.1&port=20880&metadata={"application":"shop"}""";
    public const string Definition = """{"canonicalName":"demo.Hello","methods":[],"types":[],"parameters":{"version":"1.0"}}""";

    public const string Instance = """
        {"name":"shop","address":"192.0.2.1","port":20880,
         "payload":{"metadata":{"dubbo.metadata.revision":"r1","dubbo.endpoints":"[{\"port\":20880,\"protocol\":\"dubbo\"}]"}}}
        """;

    public static string ProviderPath { get; } = Wire.NodeOf("providers", "dubbo://192.0.2.1:20880/demo.Hello?version=1.0&application=shop");
}
