using System.Text;
using CsCheck;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Grpc.Tests.Rig;
using MockServer.Importers;

namespace MockServer.Grpc.Tests;

public class ProtoSyntaxTests
{
    private const string Lacking = """
        syntax = "proto3"; package p; import "q/gone.proto"; import "q/gone.proto";
        message M { optional q.Gone a = 1; map<string, q.Gone> b = 2; oneof c { q.Gone d = 3; } optional string name = 4; }
        service S { rpc Get(M) returns (M); rpc Lost(q.Gone) returns (q.Gone); }
        """;

    [Theory]
    [InlineData("message A { message B {} } message M { repeated A\n  /* long */ .B b = 1; optional . A c = 2; }")]
    [InlineData("option java_package = \"a\" '.b'; import weak \"google/protobuf/\" \"any.proto\";")]
    [InlineData("message M { optional int32 a = 0x10 [default = - 5]; optional double b = 017 [default = 1e+10]; } enum E { A = -0x1; }")]
    [InlineData(";; message M { ; enum E { ; A = 0;; } }; service S { ; rpc G(M) returns (M) { ; }; };")]
    [InlineData(
        "message map {} message message { optional map option = 1; optional message max = 2; } service service { rpc rpc(map) returns (map); }"
    )]
    [InlineData("enum E { reserved -5 to -1, 10 to max; reserved 'X'; A = 0; } message M { reserved 1, 3 to 5; extensions 10 to max; }")]
    [InlineData("message M { repeated group G = 1 [deprecated = true] { } oneof o { group H = 3 { } } }")]
    [InlineData("import 'google/api/annotations.proto'; message M {} service S { rpc G(M) returns (M) { "
        + "option (google.api.http) = { get: '/a' '/b'; additional_bindings: [] additional_bindings < get: '/c' > }; } }")]
    [InlineData("import 'google/api/httpbody.proto'; import 'google/type/decimal.proto'; message M { optional google.api.HttpBody b = 1; }")]
    [InlineData("edition = '2023'; option features.field_presence = IMPLICIT; message M { reserved old; int32 a = 1; }")]
    public void WhatProtocAccepts_LoadsWithNoWarning(string source) => Assert.Empty(Read(source).Warnings);

    [Fact]
    public void ADescriptor_IsTheOneThatProtocMakes()
    {
        FileDescriptor[] compiled =
        [
            Google.Api.ServiceReflection.Descriptor,
            Google.Api.ClientReflection.Descriptor,
            Google.Rpc.ErrorDetailsReflection.Descriptor,
        ];
        var ours = Read(string.Concat(compiled.Select(file => $"import '{file.Name}';")))
            .ProtoFiles.Select(FileDescriptorProto.Parser.ParseFrom)
            .ToList();
        foreach (var file in compiled)
        {
            // C#'s generator leaves the JSON names out.
            var own = System.Text.RegularExpressions.Regex.Replace(
                ours.Last(one => one.Name == file.Name).ToString(),
                ", \"jsonName\": \"\\w+\"",
                ""
            );
            Assert.Equal(file.ToProto().ToString(), own);
        }
    }

    [Fact]
    public void ACustomOption_IsKeptForReflection()
    {
        var contract = Read(
            "import 'google/api/annotations.proto'; message M {} service S { rpc G(M) returns (M) { option (google.api.http).get = '/a'; } }"
        );
        var parser = FileDescriptorProto.Parser.WithExtensionRegistry([Google.Api.AnnotationsExtensions.Http]);
        var method = contract.ProtoFiles.Select(parser.ParseFrom).Single(file => file.Name == "a.proto").Service[0].Method[0];
        Assert.Equal("/a", method.Options.GetExtension(Google.Api.AnnotationsExtensions.Http).Get);
    }

    [Fact]
    public void AnyMutationOfAFile_IsReadOrRefused()
    {
        var source = File.ReadAllText(Repository.Fixture("protos/legacy.proto")) + Lacking[Lacking.IndexOf("import", StringComparison.Ordinal)..];
        Gen.Select(Gen.Int[0, source.Length - 5], Gen.Int[0, 4], Gen.Char["{}<>[]();=\"'\\/*.-0x "]).ForAll(
            sample =>
            {
                var (at, length, other) = sample;
                var text = source.Remove(at, length).Insert(at, $"{other}");
                var problems = new Problems();
                var contract = ContractReader.Read("a.proto", Encoding.UTF8.GetBytes(text), IContractFiles.None, Limits.Default, problems);
                Assert.True(contract is null == problems.HasErrors, text);
            },
            count: 1000
        );
    }

    [Fact]
    public void AMissingImport_IsNamedOnce_AndLeavesADescriptorThatClientsCanBuild()
    {
        var contract = Read(Lacking);
        Assert.Single(contract.Warnings, warning => warning.Message.Contains("q/gone.proto", StringComparison.Ordinal));
        var built = FileDescriptor.BuildFromByteStrings([ByteString.CopyFrom(contract.ProtoFiles[^1])]).Single();
        Assert.Equal("_name", Assert.Single(built.MessageTypes[0].Fields.InDeclarationOrder()).ContainingOneof.Name);
    }

    [Theory]
    [InlineData("p.S/Get", "$.a")]
    [InlineData("p.S/Lost", "$")]
    public async Task AMissingImport_CostsOnlyItsFields_AndIsNamedAtTheCall(string method, string path)
    {
        await using var server = await TestServer.StartAsync(hasProtos: false);
        await server.UploadAsync("a.proto", Lacking);
        Assert.Equal(method == "p.S/Get", (await server.PostJsonAsync(method, "{}")).Body["name"] is not null);

        var call = new Core.Calls.RpcCall(Protocol.Grpc, Core.Calls.Transport.Grpc, "p.S", method.Split('/')[1]);
        var gap = (await server.Daemon.Engine.AnswerAsync(call)).Reply!.Gaps[0];
        Assert.Equal(path, gap.Path);
        Assert.Contains("no file defines q.Gone", gap.Reason);
    }

    private static Contract Read(string source)
    {
        var problems = new Problems();
        var contract = ContractReader.Read("a.proto", Encoding.UTF8.GetBytes(source), IContractFiles.None, Limits.Default, problems);
        Assert.Empty(problems.Errors);
        return contract!;
    }
}
