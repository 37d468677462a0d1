using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using MockServer.Core;
using MockServer.Core.Answering;
using MockServer.Core.Documents;
using MockServer.Core.Forwarding;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Dubbo;
using MockServer.Dubbo.Forwarding;
using MockServer.Java.Serializing;

namespace MockServer.Importers.Tests;

/// <summary>A real consumer's recorded request, answered by a rule of plain JSON, against what the real provider sent.</summary>
public class RecordedResultTests
{
    private const int HeaderSize = 16;

    [Theory]
    [InlineData("2.7.23-hessian2")]
    [InlineData("3.2.16-hessian2")]
    [InlineData("3.3.1-hessian2")]
    [InlineData("3.2.16-fastjson2")]
    [InlineData("3.3.1-fastjson2")]
    public async Task Reply_EachRecordedResultAsABody_DecodesLikeTheRealProviders(string recording)
    {
        var mock = new Mock(Load.Shop);
        var empty = mock.Engine.Snapshot;
        await using var client = new DubboClient(
            mock.Engine,
            new UpstreamGuard((_, _) => Task.FromResult<IPAddress[]>([]), (_, _) => false, _ => false)
        );
        var driver = new Driver(mock.Engine, new Forwarder([], (_, _) => Task.CompletedTask, Limits.Default), NullLogger.Instance);
        await using var server = new DubboServer(driver, client, NullLogger.Instance);
        await server.StartAsync(new ListenScope(IPAddress.Loopback), 0);
        using var socket = new TcpClient(AddressFamily.InterNetwork);
        await socket.ConnectAsync(IPAddress.Loopback, server.Port);
        var serialization = Serialization.Find(recording.Split('-')[1])!;

        // A real provider's fastjson2 leaves out every class that is declared, so the classes are taken from its Hessian reply to the same call.
        var inHessian = Lines(recording.Replace("fastjson2", "hessian2"))
            .Where(line => line["result"] is not null)
            .ToDictionary(line => line.At("case")!, line => line.At("responseHex"));
        var lines = Lines(recording)
            .Where(line => line["result"] is not (null or NullValue) && line["responseHex"] is TextValue && line.At("method") is [not '$', ..])
            .ToList();
        var differences = new List<string>();

        foreach (var line in lines)
        {
            mock.Engine.Snapshot = empty;
            Assert.Empty(
                mock.Add(Value.Map(("dubbo", $"{line.At("service")}/{line.At("method")}"), ("reply", Value.Map(("body", line["result"])))).ToString())
            );
            var reply = Decode(await ExchangeAsync(socket.GetStream(), Convert.FromHexString(line.At("requestHex")!)), serialization);
            var recorded = inHessian.GetValueOrDefault(line.At("case")!) is { } hessian
                ? Decode(Convert.FromHexString(hessian)[HeaderSize..], Serialization.Hessian2)
                : Decode(Convert.FromHexString(line.At("responseHex")!)[HeaderSize..], serialization);
            var (ours, real) = (Describe(reply, serialization, []), Describe(recorded, serialization, []));
            if (ours != real)
            {
                var from = Math.Max(0, ours.AsSpan().CommonPrefixLength(real) - 40);
                differences.Add($"{line.At("case")}:\n real {Wording.Shorten(real[from..])}\n ours {Wording.Shorten(ours[from..])}");
            }
        }

        Assert.InRange(lines.Count, 55, 71);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    private static IEnumerable<Value> Lines(string recording) =>
        File.ReadLines(Repository.Fixture($"dubbo/{recording}.jsonl")).Select(line => JsonReader.Read(line.Replace("\"@class\"", "\"$type\"")));

    private static async Task<byte[]> ExchangeAsync(NetworkStream stream, byte[] request)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        var header = new byte[HeaderSize];
        await stream.WriteAsync(request, patience.Token);
        await stream.ReadExactlyAsync(header, patience.Token);
        var body = new byte[BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(12))];
        await stream.ReadExactlyAsync(body, patience.Token);
        return body;
    }

    // The body starts with the kind of reply: one byte in Hessian, and a document behind its length in fastjson2.
    private static Typed Decode(byte[] body, Serialization serialization) =>
        serialization.Read(
            body.AsMemory(serialization == Serialization.Hessian2 ? 1 : 4 + BinaryPrimitives.ReadInt32BigEndian(body)),
            Limits.Default
        );

    /// <summary>Every class and value, whatever the order of fields and entries. A null field is the same as none.</summary>
    private static string Describe(Typed value, Serialization serialization, Typed[] open)
    {
        string Inner(Typed inner) => Describe(inner, serialization, [.. open, value]);
        string Entries(TypedMap map) => Sorted(map.Entries.Select(entry => $"{Inner(entry.Key)}={Inner(entry.Value)}"));
        static string Sorted(IEnumerable<string> parts) => string.Join(", ", parts.Order(StringComparer.Ordinal));

        return value switch
        {
            _ when Array.IndexOf(open, value) is var depth and >= 0 => $"^{depth}",

            // Hessian has no byte, short, char or float, and fastjson2 spells a Timestamp, UUID or Duration as a plain value.
            TypedScalar { Kind: ScalarKind.Byte or ScalarKind.Short } small => $"Int {small.Value}",
            TypedScalar { Kind: ScalarKind.Char } letter => $"String {letter.Value}",
            TypedScalar { Kind: ScalarKind.Float } single => $"Double {single.Value}",
            TypedScalar { Kind: ScalarKind.Timestamp or ScalarKind.Date } time when serialization == Serialization.Fastjson2 =>
                $"Long {Moment.Parse(time.Value.ToText())!.Value.EpochMillisecond}",
            TypedScalar { Kind: ScalarKind.Uuid } uuid when serialization == Serialization.Fastjson2 =>
                $"Bytes \"{Convert.ToBase64String(Guid.Parse(uuid.Value.ToText()).ToByteArray(bigEndian: true))}\"",
            TypedScalar { Kind: ScalarKind.Duration or ScalarKind.Period } span when serialization == Serialization.Fastjson2 =>
                $"String {span.Value}",

            // In a field, the declared type makes these the same to Java: a bare date for a Timestamp, and a float widened to a double.
            TypedScalar { Kind: ScalarKind.Timestamp } time when open is [.., TypedObject] => $"Date {time.Value}",
            TypedScalar { Kind: ScalarKind.Double, Value: NumberValue number } when (float)number.ToDouble() == number.ToDouble() =>
                $"Double {NumberValue.OfFloating((float)number.ToDouble())}",
            TypedScalar scalar => $"{scalar.Kind} {scalar.Value}",
            TypedEnum constant => $"{constant.ClassName}.{constant.Name}",
            TypedList list => $"{JavaCollections.Concrete(list.ClassName ?? "java.util.List")}[{string.Join(", ", list.Items.Select(Inner))}]",
            TypedMap map => $"{JavaCollections.Concrete(map.ClassName ?? "java.util.Map")}{{{Entries(map)}}}",
            TypedObject instance => instance.ClassName
                + "("
                + Sorted(
                    instance
                        .Fields.Select(field => field.Name)
                        .Distinct()
                        .Where(name => instance[name] is not TypedNull)
                        .Select(name => $"{name}={Inner(instance[name]!)}")
                )
                + ")",
            _ => "null",
        };
    }
}
