using System.Net;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Reflection.V1;
using Lab;
using MockServer.Core;
using MockServer.Grpc.Tests.Rig;

namespace MockServer.Grpc.Tests;

public class ProtoContractTests
{
    private const string Shop = """
        syntax = "proto3";
        package shop;
        import "shop/v1/money.proto";
        service Shop { rpc Price(Money) returns (Money); }
        """;

    private const string Money = """syntax = "proto3"; package shop; message Money { int64 cents = 1; }""";

    [Fact]
    public async Task MissingImport_IsNamed_AndWorksOnceItArrives()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        var (status, body) = await server.UploadAsync("shop.proto", Shop);
        Assert.True(status < HttpStatusCode.BadRequest, body.ToString());
        Assert.Contains("shop/v1/money.proto", body.ToString());
        await server.UploadAsync("money.proto", Money);
        Assert.NotNull((await server.PostJsonAsync("shop.Shop/Price", "{}")).Body["cents"]);
    }

    [Fact]
    public async Task ImportThatOnlyOptionsNeed_MayStayMissing()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        await server.UploadAsync(
            "a.proto",
            """
            syntax = "proto3"; import "validate/validate.proto";
            message M { string name = 1 [(validate.rules).string.min_len = 1]; } service S { rpc Get(M) returns (M); }
            """
        );
        Assert.NotNull((await server.PostJsonAsync("S/Get", "{}")).Body["name"]);
    }

    [Theory]
    [InlineData("message A {\n  string name = ;\n}", "\"line\":3,\"column\":17")]
    [InlineData("message A {\n  Nope name = 1;\n}", "\"line\":3")]
    [InlineData("/* a\n */ message A { ]; }", "\"line\":3,\"column\":17")]
    [InlineData("message A { int32 a = 1; int32 b = 1; }", "field")]
    [InlineData("message A { int32 a = 1;", "\"errors\"")]
    public async Task BrokenFile_IsRefusedWithItsPlace(string text, string place)
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        var (status, body) = await server.UploadAsync("a.proto", "syntax = \"proto3\";\n" + text);
        Assert.InRange((int)status, 400, 499);
        Assert.Contains(place, body.ToString());
    }

    [Fact]
    public async Task DeepSource_IsRefusedByTheLimitsName()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        Assert.Contains("max-depth", (await server.UploadAsync("a.proto", string.Concat(Enumerable.Repeat("message A {", 50_000)))).Body.ToString());
    }

    [Fact]
    public async Task MutatedSource_IsReadOrRefused()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);

        var random = new Random(3);
        var source = File.ReadAllText(Repository.Fixture("protos/legacy.proto")) + Shop[Shop.IndexOf("import", StringComparison.Ordinal)..];
        for (var i = 0; i < 150; i++)
        {
            var at = random.Next(source.Length - 5);
            var text = source.Remove(at, random.Next(5)).Insert(at, "{}<>;=\"/*.-0 "[random.Next(13)].ToString());
            Assert.True((await server.UploadAsync("a.proto", text)).Status < HttpStatusCode.InternalServerError, text);
        }
    }

    [Theory]
    [InlineData("message A { option }")]
    [InlineData("message A { oneof o { option x = } }")]
    [InlineData("message A { reserved 1 }")]
    [InlineData("message A { optional group G = 1 { option } };")]
    public async Task BrokenBlock_RepeatedManyTimes_IsRefused(string block)
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        Assert.InRange((int)(await server.UploadAsync("a.proto", string.Concat(Enumerable.Repeat(block, 10_000)))).Status, 400, 499);
    }

    [Fact]
    public async Task PublicImports_PassTypesOn_EvenInACircle()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        await server.UploadAsync("a.proto", """syntax = "proto3"; import public "b.proto"; service S { rpc Get(C) returns (C); }""");
        await server.UploadAsync("b.proto", """syntax = "proto3"; import public "a.proto"; import public "c.proto";""");
        await server.UploadAsync("c.proto", """syntax = "proto3"; message C { string name = 1; }""");
        Assert.NotNull((await server.PostJsonAsync("S/Get", "{}")).Body["name"]);
    }

    [Fact]
    public async Task TypeNames_AreCaseSensitive()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        await server.UploadAsync(
            "a.proto",
            """
            syntax = "proto3"; package p;
            message Status { string text = 1; } message A { enum STATUS { X = 0; } Status outer = 1; STATUS inner = 2; }
            service S { rpc Get(A) returns (A); }
            """
        );
        var reply = (await server.PostJsonAsync("p.S/Get", "{}")).Body;
        Assert.NotNull(reply["outer"]!["text"]);
        Assert.Equal("X", reply["inner"]!.ToText());
    }

    [Fact]
    public async Task Comments_BecomeDescriptions()
    {
        await using var server = await TestServer.StartAsync();
        var types = server.Daemon.Engine.Snapshot.Contracts.TypesOf(Protocol.Grpc);
        Assert.Equal("Every kind of call.", Assert.Single(types.Services).Description);
        Assert.Equal(["One for one.", null], types.Find("lab.Bench")!.Operations.Take(2).Select(operation => operation.Description));
        Assert.Equal(["Who asks.", null], types.Find("lab.Sample")!.Fields.Take(2).Select(field => field.Type.Facets.Description));
    }

    [Fact]
    public async Task DescriptorSet_WithoutGooglesFiles_Answers()
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        await server.UploadAsync(
            "lab",
            new FileDescriptorSet { File = { LabReflection.Descriptor.ToProto(), LegacyReflection.Descriptor.ToProto() } }.ToByteArray()
        );
        Assert.NotNull((await server.Bench.UnaryAsync(new Sample())).At);
    }

    [Theory]
    [InlineData("google/pubsub/v1", "google.pubsub.v1.Publisher")]
    [InlineData("google/spanner/v1", "google.spanner.v1.Spanner")]
    [InlineData("google/firestore/v1", "google.firestore.v1.Firestore")]
    [InlineData("google/cloud/dialogflow/v2", "google.cloud.dialogflow.v2.Agents")]
    public async Task GooglesApis_AnswerEveryMethod_AsReflectionDescribesIt(string folder, string service)
    {
        var root = Outside.NodePackage("google-proto-files");
        await using var server = await TestServer.StartAsync(hasProtos: false);
        var (status, body) = await server.UploadAsync(
            "api.zip",
            Zip(root, folder, "google/protobuf", "google/api", "google/type", "google/rpc", "google/longrunning")
        );
        Assert.True(status < HttpStatusCode.BadRequest, body.ToString());

        using var reflection = new ServerReflection.ServerReflectionClient(server.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { FileContainingSymbol = service });
        await reflection.ResponseStream.MoveNext();
        var files = reflection
            .ResponseStream.Current.FileDescriptorResponse.FileDescriptorProto.Select(FileDescriptorProto.Parser.ParseFrom)
            .ToDictionary(file => file.Name);
        IEnumerable<string> ImportsFirst(string name) => files[name].Dependency.SelectMany(ImportsFirst).Append(name).Distinct();
        var built = FileDescriptor.BuildFromByteStrings(ImportsFirst(files.Keys.First()).Select(name => files[name].ToByteString()));
        Assert.Contains(service, built[^1].Services.Select(known => known.FullName));

        var types = server.Daemon.Engine.Snapshot.Contracts.TypesOf(Protocol.Grpc);
        foreach (var operation in types.Services.SelectMany(known => types.OperationsOf(known.Name)!.SelectMany(overloads => overloads)))
        {
            using var call = server.StreamRaw(operation.Service, operation.Name);
            await call.RequestStream.WriteAsync([]);
            await call.RequestStream.CompleteAsync();
            Assert.NotEmpty(await TestServer.ReadAllAsync(call.ResponseStream));
        }
    }

    private static byte[] Zip(string root, params string[] folders)
    {
        var files = folders.SelectMany(folder => Directory.GetFiles(Path.Combine(root, folder), "*.proto"));
        return Zips.Of(files.Select(file => ("protos/" + Path.GetRelativePath(root, file), File.ReadAllBytes(file))));
    }
}
