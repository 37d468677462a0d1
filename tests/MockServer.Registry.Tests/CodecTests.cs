using CsCheck;
using MockServer.Registry.Discovery;
using MockServer.Registry.Nacos;
using MockServer.Registry.ZooKeeper;

namespace MockServer.Registry.Tests;

public sealed class CodecTests
{
    [Fact]
    public void Jute_RoundTrips() =>
        Gen.Select(Gen.Int, Gen.Long, Gen.Byte.Array, Gen.String[Gen.Char["ab/中\0"]].List)
            .ForAll(sample =>
            {
                var (number, big, bytes, texts) = sample;
                var reader = new JuteReader(new JuteWriter().Int(number).Long(big).Buffer(bytes).Buffer(null).Strings(texts).Written.ToArray());
                Assert.True(
                    reader.Int() == number
                        && reader.Long() == big
                        && reader.Buffer()!.SequenceEqual(bytes)
                        && reader.Buffer() is null
                        && reader.Strings().SequenceEqual(texts)
                );
            });

    [Fact]
    public void ServiceUrl_RoundTripsThroughANodeName()
    {
        var part = Gen.String[Gen.Char["a1.:/=?%+ 中"], 0, 12];
        Gen.Select(Gen.OneOfConst("192.0.2.1", "2001:db8::1", "host.test"), Gen.Int[1, 65535], part, part)
            .ForAll(sample =>
            {
                var (host, port, version, group) = sample;
                var key = new ServiceKey("demo.A$B", version, group);
                var name = new ServiceUrl("dubbo", host, port, key.Interface, new Dictionary<string, string>()).For(key).NodeName;
                Assert.True(
                    NodePath.IsValidName(name) && ServiceUrl.OfNodeName(name) is { } read && (read.Host, read.Port, read.Key) == (host, port, key),
                    name
                );
            });
    }

    [Fact]
    public void NacosPayload_Mutated_IsReadOrRefusedAsInvalid()
    {
        var valid = NacosPayload.Write("ServiceQueryRequest", new { serviceName = "名", cluster = "" })[5..];
        Assert.Equal("名", NacosPayload.Read(valid).Body.Text("serviceName"));
        var random = new Random(4);

        for (var round = 0; round < Mutations.Runs(3000); round++)
        {
            var message = valid[..(round % 4 == 0 ? random.Next(1, valid.Length) : valid.Length)];
            message[random.Next(message.Length)] = (byte)random.Next(256);
            Assert.True(
                Record.Exception(() => NacosPayload.Read(message).Body.TextMap()) is null or InvalidDataException,
                Convert.ToHexString(message)
            );
        }
    }
}
