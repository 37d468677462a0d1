using MockServer.Core;
using MockServer.Core.Replies;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Dubbo.Tests.Rig;
using MockServer.Dubbo.Wire;
using MockServer.Java.Forms;
using MockServer.Java.Serializing;

namespace MockServer.Dubbo.Tests;

/// <summary>The codecs against the traffic of real consumers and providers.</summary>
public class RecordingTests
{
    public static TheoryData<string> Files => [.. Exchange.All.Select(exchange => exchange.File).Distinct()];

    public static TheoryData<string> HessianFiles =>
        [.. Exchange.All.Select(exchange => exchange.File).Distinct().Where(file => file.Contains("hessian"))];

    [Theory]
    [MemberData(nameof(Files))]
    public void Requests_WithTheirTypes_DecodeToTheirArguments(string file) => Assert.All(Exchange.Calls(file), exchange =>
        {
            var invocation = Invocation.Read(exchange.Request, Limits.Default);
            Assert.Equal(exchange.Line["method"]!.ToText(), invocation.Method);
            JavaValue.AssertSame(exchange.Line["parameterTypes"]!, Value.List(invocation.Signature.Names), exchange.Case);
            var arguments = invocation.Arguments.Zip(invocation.Signature.Types, Declared().Apply);
            JavaValue.AssertSame(exchange.Line["args"]!, Value.List(arguments.Select(JavaValue.Plain)), exchange.Case);
            Assert.All(((MapValue)exchange.Line["attachments"]!).Members, sent =>
                Assert.Equal(sent.Value.ToText(), invocation.Header(sent.Name.ToUpper()))
            );
        });

    [Theory]
    [MemberData(nameof(HessianFiles))]
    public void HessianRequests_WithNoContract_DecodeToTheirArguments(string file) =>
        Assert.All(Exchange.Calls(file).Where(exchange => !exchange.Case.StartsWith("generic", StringComparison.Ordinal)), exchange =>
        {
            var call = Invocation
                .Read(exchange.Request, Limits.Default)
                .ToCall(Serialization.Hessian2, TypeCatalog.Empty, TimeZoneInfo.Utc, Limits.Default);
            var expected = exchange.Line["args"]!.ToString().Replace("\"weight\":0.1,", "\"weight\":0.10000000149011612,");
            JavaValue.AssertSame(Core.Documents.JsonReader.Read(expected), call.Arguments, exchange.Case);
            Assert.Equal(exchange.Line["service"]!.ToText(), call.Service);
            Assert.Equal(((exchange.Line["version"] as TextValue)?.Text, (exchange.Line["group"] as TextValue)?.Text), (call.Version, call.Group));
        });

    [Theory]
    [MemberData(nameof(Files))]
    public void Replies_WithTheirTypes_DecodeToTheirResultOrException(string file) => Assert.All(Answered(file), exchange =>
        {
            var reply = Decode(exchange);
            if (exchange.Line["exception"] is not { } exception)
            {
                JavaValue.AssertSame(exchange.Line["result"]!, reply.Body!, exchange.Case);
            }
            else if (exception["class"]!.ToText().EndsWith("GenericException", StringComparison.Ordinal))
            {
                Assert.Equal(
                    """{"type":"java.lang.IllegalArgumentException","message":"orderId must be positive"}""",
                    reply.Error!.ToDocument().ToString()
                );
            }
            else
            {
                var error = Assert.IsType<JavaError>(reply.Error);
                Assert.Equal((exception["class"]!.ToText(), exception["message"]!.ToText()), (error.Exception.ClassName, error.Message));
                Assert.All((exception["fields"] as MapValue)?.Members ?? [], field =>
                    JavaValue.AssertSame(field.Value, error.Exception[field.Name]!.Plain(), exchange.Case)
                );
            }
        });

    [Theory]
    [MemberData(nameof(Files))]
    public void Results_AsRecordedRules_GoOutWithTheSameClassesAndValues(string file) =>
        Assert.All(Answered(file).Where(exchange => exchange.Line["exception"] is null), exchange =>
        {
            var recorded = Decode(exchange).Typed!.WithTypes();
            foreach (var serialization in new[] { Serialization.Hessian2, Serialization.Fastjson2 })
            {
                var sent = serialization.Read(serialization.Write(JavaValue.Bind(recorded), Limits.Default), Limits.Default);
                JavaValue.AssertSame(recorded, Declared().Apply(sent, ResultOf(exchange)).WithTypes(), $"{exchange.Case} in {serialization.Name}");
            }
        });

    [Theory]
    [MemberData(nameof(Files))]
    public void Frames_SplitAnywhere_AreJoinedAgain(string file)
    {
        foreach (
            var bytes in Exchange
                .Calls(file)
                .SelectMany(exchange => new[] { exchange.Request, exchange.Response })
                .OfType<Frame>()
                .Select(frame => frame.Bytes)
        )
        {
            var frames = new FrameAssembler(Limits.Default.MaxBodySize);
            for (var split = 0; split < bytes.Length; split += split < 2000 ? 1 : 499)
            {
                ReadOnlySpan<byte> head = bytes.AsSpan(0, split),
                    tail = bytes.AsSpan(split);
                Assert.False(frames.TryRead(ref head, out _));
                Assert.True(frames.TryRead(ref tail, out var frame) && head.IsEmpty && tail.IsEmpty && frame.Bytes.AsSpan().SequenceEqual(bytes));
            }
        }
    }

    [Fact]
    public void MutatedFrames_DecodeOrAreRefused()
    {
        var random = new Random(7);
        var seeds = Exchange
            .All.SelectMany(exchange => new[] { exchange.Request, exchange.Response })
            .OfType<Frame>()
            .Where(frame => frame.Bytes.Length < 3000)
            .ToList();
        var (rounds, refused) = (Mutations.Runs(30_000), 0);
        for (var round = 0; round < rounds; round++)
        {
            var frame = new Frame([.. seeds[random.Next(seeds.Count)].Bytes]);
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                frame.Bytes[random.Next(Frame.HeaderSize, frame.Bytes.Length)] = (byte)random.Next(256);
            }

            try
            {
                var values = frame.IsRequest
                    ? Invocation
                        .Read(frame, Limits.Default)
                        .ToCall(frame.Serialization!, ShopTypes.Catalog, TimeZoneInfo.Utc, Limits.Default)
                        .TypedArguments!
                    : [ReplyForm.Decode(frame, Limits.Default, value => Declared().Apply(value, AnyType.Instance)).Typed ?? Typed.Null];
                Serialization.Hessian2.WriteAll([.. values], Limits.Default);
                Serialization.Fastjson2.WriteAll([.. values], Limits.Default);
            }
            catch (Exception error) when (error is FormatException or LimitExceededException or NotSupportedException or FailureException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, rounds / 10, rounds * 9 / 10);
    }

    private static DeclaredForm Declared() => new(ShopTypes.Catalog, TimeZoneInfo.Utc, Limits.Default);

    private static IEnumerable<Exchange> Answered(string file) => Exchange.Calls(file).Where(exchange => exchange.Response is { Status: Status.Ok });

    private static TypeRef ResultOf(Exchange exchange) =>
        JavaTypeNames.Parse(exchange.Line["returnType"]!.ToText()) switch
        {
            NamedType { Name: "java.util.concurrent.CompletableFuture" } future => future.Arguments[0],
            var type => type,
        };

    private static Reply Decode(Exchange exchange) =>
        ReplyForm.Decode(exchange.Response!.Value, Limits.Default, value => Declared().Apply(value, ResultOf(exchange)));
}
