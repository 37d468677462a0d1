using CsCheck;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Lab;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Grpc.Protobuf;
using MockServer.Importers;

namespace MockServer.Grpc.Tests;

/// <summary>Our encoding against that of Google.Protobuf's generated code.</summary>
public class EncodingTests
{
    private static readonly NamedType SampleType = new("lab.Sample");
    private static readonly TypeRegistry Registry = TypeRegistry.FromFiles(LabReflection.Descriptor);
    private static readonly Gen<Sample> Samples = Gen.Int.Select(seed => Make(new Random(seed), 0));

    private static readonly TypeCatalog Types = new ContractSet([
        ContractReader.Read(
            "lab.proto",
            File.ReadAllBytes(Repository.Fixture("protos/lab.proto")),
            new Neighbours(),
            Limits.Default,
            new Problems()
        )!,
    ]).TypesOf(Protocol.Grpc);

    [Fact]
    public void GooglesJson_EncodesToGooglesBytes() =>
        Samples.ForAll(
            sample =>
            {
                var problems = new Problems();
                var json = JsonReader.Read(new JsonFormatter(new(false, Registry)).Format(sample));
                var typed = TypeBinder.Bind(new Node(json), SampleType, Types, TimeZoneInfo.Utc, problems);
                Assert.Empty(problems.All);
                Assert.Equal(sample.ToByteArray(), MessageWriter.Write(typed, SampleType, Types, Limits.Default));
            },
            count: 300
        );

    [Fact]
    public void GooglesBytes_DecodeToJsonThatGoogleReadsBack() =>
        Samples.ForAll(sample => Assert.Equal(sample, new JsonParser(new(100, Registry)).Parse<Sample>(Decode(sample.ToByteArray()))), count: 300);

    [Fact]
    public void JoinedMessages_MergeAsInGooglesParser()
    {
        byte[] bytes =
        [
            .. new Sample
            {
                Count = 1,
                Number = 2,
                Words = { "a" },
                Next = new() { Count = 3 },
            }.ToByteArray(),
            .. new Sample
            {
                Count = 4,
                Text = "",
                Words = { "b" },
                Next = new() { Flag = true },
            }.ToByteArray(),
        ];
        Assert.Equal(Sample.Parser.ParseFrom(bytes), JsonParser.Default.Parse<Sample>(Decode(bytes)));
    }

    [Fact]
    public void MutatedBytes_DecodeOrAreRefused()
    {
        var (random, refused) = (new Random(5), 0);
        for (var i = 0; i < Mutations.Runs(3000); i++)
        {
            var bytes = Make(random, 0).ToByteArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() => Decode(bytes));
            Assert.True(error is null or FormatException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Mutations.Runs(3000) - 1);
    }

    private static string Decode(byte[] bytes) =>
        PlainForm.Of(new MessageReader(Types, Limits.Default).Read(bytes, SampleType), Limits.Default, Types).ToString();

    private static Sample Make(Random random, int depth)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        long Long() => Pick(0, -1, long.MinValue, long.MaxValue, random.NextInt64(), -random.NextInt64(1000));
        int Int() => Pick(0, -1, int.MinValue, int.MaxValue, random.Next());
        string Text() => Pick("", "a", "中😀", new string('x', random.Next(300)));
        var sign = Pick(1, -1);
        var sample = new Sample
        {
            UserName = Text(),
            Count = Int(),
            Id = (ulong)Long(),
            Signed = Long(),
            Zig = Int(),
            Zag = Long(),
            Small = (uint)Int(),
            Large = (ulong)Long(),
            SmallSigned = Int(),
            LargeSigned = Long(),
            Unsigned = (uint)Int(),
            Ratio = Pick(0, 0.1f, float.MaxValue / 2, float.NegativeInfinity, random.NextSingle()),
            Weight = Pick(0, double.Epsilon, double.PositiveInfinity, random.NextDouble() * 1e20),
            Flag = Pick(true, false),
            Blob = ByteString.CopyFromUtf8(Text()),
            Mood = Pick(Mood.Unspecified, Mood.Glad, Mood.Grim, (Mood)77),
            Numbers = { Enumerable.Range(0, random.Next(20)).Select(_ => Long()) },
            Words = { Text(), Text() },
            Moods = { [true] = Mood.Grim },
            At = Pick(
                null,
                new Timestamp(),
                new Timestamp { Seconds = random.NextInt64(-62_135_596_800, 253_402_300_799), Nanos = random.Next(1_000_000_000) }
            ),
            Took = Pick(null, new Duration { Seconds = sign * random.Next(3), Nanos = sign * random.Next(1_000_000_000) }),
            Extra = Pick(null, new Struct(), Struct.Parser.ParseJson("""{"$type":"a","n":[1,2.5,null,{"b":true}],"z":null}""")),
            Boxed = Pick<long?>(null, 0, Long()),
            Mask = Pick(null, new FieldMask(), FieldMask.FromString("user_name,next.small_signed")),
            Payload = Pick(null, Any.Pack(new Old { Key = 1 }), Any.Pack(new Duration { Seconds = 3 }), Any.Pack(new Sample { Count = 2 })),
            Anything = Pick(null, Value.ForNull(), Value.ForNumber(0), Value.ForString(""), Value.ForList()),
            Old = Pick(
                null,
                new Old
                {
                    Key = 0,
                    Loose = { Int(), Int() },
                    Part = new() { Label = Text() },
                }
            ),
            Next = depth < 2 ? Make(random, depth + 1) : null,
        };
        Pick<Action>(
            () => sample.Number = Int(),
            () => sample.Text = Text(),
            () => sample.Limit = Int(),
            () => sample.Children[random.Next(1, 9)] = new() { Flag = true }
        )();
        return sample;
    }

    private sealed class Neighbours : IContractFiles
    {
        public IReadOnlySet<string> Names => new HashSet<string> { "legacy.proto" };

        public byte[]? Read(string name) => File.ReadAllBytes(Repository.Fixture($"protos/{name}"));
    }
}
