using CsCheck;
using MockServer.Registry.Discovery;
using MockServer.Registry.Nacos;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class CodecTests
{
    private const string Seed = "0000000004Rg";

    [Fact]
    public void Jute_RoundTrips() => Gen.Select(Gen.Int, Gen.Long, Gen.Byte.Array, Gen.String[Gen.Char["ab/中\0"]].List).Sample(
        (number, big, bytes, texts) =>
        {
            var reader = new JuteReader(new JuteWriter().Int(number).Long(big).Buffer(bytes).Buffer(null).Strings(texts).Written.ToArray());
            return reader.Int() == number && reader.Long() == big && reader.Buffer()!.SequenceEqual(bytes) && reader.Buffer() is null
                && reader.Strings().SequenceEqual(texts);
        },
        seed: Seed);

    [Fact]
    public void ServiceUrl_RoundTripsThroughANodeName()
    {
        var part = Gen.String[Gen.Char["a1.:/=?%+ 中"], 0, 12];
        Gen.Select(Gen.OneOfConst("192.0.2.1", "2001:db8::1", "host.test"), Gen.Int[1, 65535], part, part).Sample(
            (host, port, version, group) =>
            {
                var key = new ServiceKey("demo.A$B", version, group);
                var name = new ServiceUrl("dubbo", host, port, key.Interface, new Dictionary<string, string>()).For(key).NodeName;
                return NodePath.IsValidName(name) && ServiceUrl.OfNodeName(name) is { } read && (read.Host, read.Port, read.Key) == (host, port, key);
            },
            seed: Seed);
    }

    [Fact]
    public void NacosPayload_Mutated_IsReadOrRefusedAsInvalid()
    {
        var valid = NacosPayload.Write("ServiceQueryRequest", new { serviceName = "名", cluster = "" })[5..];
        Assert.Equal("名", NacosPayload.Read(valid).Body.Text("serviceName"));
        var random = new Random(4);

        for (var round = 0; round < 3000; round++)
        {
            var message = valid[..(round % 4 == 0 ? random.Next(1, valid.Length) : valid.Length)];
            message[random.Next(message.Length)] = (byte)random.Next(256);
            Assert.True(
                Record.Exception(() => NacosPayload.Read(message).Body.TextMap()) is null or InvalidDataException, Convert.ToHexString(message));
        }
    }
}
