using CsCheck;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Dubbo.Tests.Rig;
using MockServer.Java.Forms;
using MockServer.Java.Jsonb;
using MockServer.Java.Serializing;

namespace MockServer.Dubbo.Tests;

public class CodecTests
{
    private static readonly Serialization[] Both = [Serialization.Hessian2, Serialization.Fastjson2];

    [Theory]
    [InlineData("byte", "-128")]
    [InlineData("short", "300")]
    [InlineData("float", "0.1")]
    [InlineData("double", "-0.0")]
    [InlineData("double", "\"NaN\"")]
    [InlineData("char", "\"中\"")]
    [InlineData("char[]", "\"ab\"")]
    [InlineData("java.math.BigDecimal", "-0.050")]
    [InlineData("java.math.BigDecimal", "1.5E+30")]
    [InlineData("java.math.BigDecimal", "1E-9")]
    [InlineData("java.math.BigInteger", "0")]
    [InlineData("java.math.BigInteger", "-340282366920938463463374607431768211456")]
    [InlineData("java.util.Date", "\"1969-12-31T23:59:59.999Z\"")]
    [InlineData("java.sql.Date", "\"2031-02-03T00:00:00Z\"")]
    [InlineData("java.sql.Time", "\"1970-01-01T04:05:06Z\"")]
    [InlineData("java.util.Calendar", "\"2031-02-03T04:05:06.007Z\"")]
    [InlineData("java.time.Instant", "\"+1000000000-12-31T23:59:59.999999999Z\"")]
    [InlineData("java.time.Instant", "\"-1000000000-01-01T00:00:00Z\"")]
    [InlineData("java.time.LocalDate", "\"+999999999-12-31\"")]
    [InlineData("java.time.LocalDate", "\"-0004-02-29\"")]
    [InlineData("java.time.OffsetTime", "\"04:05-03:30\"")]
    [InlineData("java.time.ZonedDateTime", "\"2031-02-03T04:05+08:00[GMT+08:00]\"")]
    [InlineData("java.time.Year", "\"2031\"")]
    [InlineData("java.time.MonthDay", "\"--02-29\"")]
    [InlineData("java.time.ZoneId", "\"Asia/Tokyo\"")]
    [InlineData("java.time.ZoneOffset", "\"+05:45\"")]
    [InlineData("java.time.Duration", "\"PT-0.5S\"")]
    [InlineData("java.util.Locale", "\"zh_CN\"")]
    [InlineData("java.util.Currency", "\"CNY\"")]
    [InlineData("java.net.URI", "\"urn:x\"")]
    [InlineData("java.lang.Class", "\"java.lang.String\"")]
    [InlineData("java.util.EnumSet<java.time.DayOfWeek>", "[\"MONDAY\"]")]
    [InlineData("java.lang.Long[][]", "[[1],[null]]")]
    public void JavaTypes_KeepTheirValue(string type, string json) => Assert.All(Both, serialization =>
        {
            var value = JavaValue.Bind($$"""{"$type":"{{type}}","$value":{{json}}}""");
            var read = new DeclaredForm(TypeCatalog.Empty, TimeZoneInfo.Utc, Limits.Default).Apply(
                RoundTrip(serialization, value),
                JavaTypeNames.Parse(type)
            );
            Assert.Equal(json, read.Plain().ToString());
            Assert.Equal(value.WithTypes().ToString(), read.WithTypes().ToString());
        });

    [Fact]
    public void AnyTree_SurvivesBothFormats()
    {
        var scalars = Gen.OneOf<Typed>(
            Gen.Int.Select(number => Scalars.Int(number)),
            Gen.Select(Gen.Long, Gen.Int[0, 63], (number, shift) => Scalars.Long(number >> shift)),
            Gen.Double.Select(Scalars.Double),
            Gen.Char[char.MinValue, char.MaxValue].Array.Select(text => TypedScalar.Of(new string(text))),
            Gen.Byte.Array[0, 1100].Select(bytes => Scalars.Binary(bytes)),
            Gen.Long.Select(Scalars.Date),
            Gen.Select(Gen.Long, Gen.Int[-30, 30], (unscaled, scale) => Scalars.Decimal(unscaled, scale))
        );
        var trees = Gen.Recursive<Typed>(
            (depth, child) =>
                depth > 2
                    ? scalars
                    : Gen.OneOf(
                        scalars,
                        child.List[0, 18].Select(Typed (items) => new TypedList(null) { Items = items }),
                        child
                            .List[0, 4]
                            .Select(Typed (items) => new TypedObject("t.Node") { Fields = [.. items.Select((item, i) => ($"f{i}", item))] })
                    )
        );
        var random = new PCG(1, 7);
        for (var round = 0; round < 300; round++)
        {
            var tree = trees.Generate(random, null, out _);
            Assert.All(Both, serialization => JavaValue.AssertSame(tree.WithTypes(), RoundTrip(serialization, tree).WithTypes(), $"round {round}"));
        }
    }

    [Theory]
    [InlineData("java.util.Date[]", "[Date")]
    [InlineData("java.util.Date[][]", "[java.util.Date[]")]
    [InlineData("java.time.LocalDate[]", "[java.time.LocalDate")]
    [InlineData("java.lang.Number[]", null)]
    [InlineData("java.util.ArrayList[]", null)]
    [InlineData("t.Order[][][]", "[t.Order[][]")]
    [InlineData("java.lang.Long[][]", "[[Long")]
    [InlineData("short[]", "[S")]
    [InlineData("t.Order[]", "[t.Order")]
    public void Fastjson2_Arrays_AreNamedOnlyAsConsumersKnowThem(string type, string? wire) => Assert.Equal(wire, JsonbClasses.ToWire(type));

    [Theory]
    [InlineData("char[]", "\"ab\"")]
    [InlineData("java.util.Date[]", "[]")]
    [InlineData("java.time.LocalDate[]", "[]")]
    [InlineData("t.Order[][]", "[]")]
    public void Fastjson2_Arrays_KeepTheirClassWhereNoneIsDeclared(string type, string json)
    {
        var value = JavaValue.Bind($$"""{"$type":"{{type}}","$value":{{json}}}""");
        Assert.Equal(value.WithTypes().ToString(), RoundTrip(Serialization.Fastjson2, value).WithTypes().ToString());
    }

    [Fact]
    public void Fastjson2_ItemsOfAnArray_TakeItsClassWithNoContract()
    {
        var value = JavaValue.Bind("""{"$type":"java.util.UUID[][]","$value":[["12345678-90ab-cdef-ffff-fffffffffffb"]]}""");
        var read = new DeclaredForm(TypeCatalog.Empty, TimeZoneInfo.Utc, Limits.Default).Apply(
            RoundTrip(Serialization.Fastjson2, value),
            AnyType.Instance
        );
        Assert.Equal(value.WithTypes().ToString(), read.WithTypes().ToString());
    }

    [Fact]
    public void Hessian_Emoji_IsTwoThreeByteSurrogates() =>
        Assert.Equal("0361EDA0BDEDB880", Convert.ToHexString(Serialization.Hessian2.Write(TypedScalar.Of("a😀"), Limits.Default)));

    [Fact]
    public void Hessian_Chunk_NeverEndsInsideAPair() =>
        Assert.Equal(
            "527FFF",
            Convert.ToHexString(Serialization.Hessian2.Write(TypedScalar.Of(new string('x', 32_767) + "😀y"), Limits.Default), 0, 3)
        );

    [Fact]
    public void Hessian_FloatFields_ComeFirst()
    {
        var product = JavaValue.Bind("""{"$type":"t.P","id":1,"weight":{"$type":"float","$value":2.5}}""");
        Assert.Equal("""{"weight":2.5,"id":1}""", RoundTrip(Serialization.Hessian2, product).Plain().ToString());
    }

    [Fact]
    public void Hessian_ClassWithOnlyAName_IsNoEnum()
    {
        var read = RoundTrip(Serialization.Hessian2, JavaValue.Bind("""[{"$type":"t.Tag","name":"tea"},{"$type":"t.Tag","name":"VIP"}]"""));
        var types = new TypeCatalog(new Dictionary<string, TypeDefinition> { ["t.Tag"] = new("t.Tag") });
        Assert.Equal("""[{"name":"tea"},"VIP"]""", read.Plain().ToString());
        Assert.Equal(
            """[{"name":"tea"},{"name":"VIP"}]""",
            new DeclaredForm(types, TimeZoneInfo.Utc, Limits.Default).Apply(read, AnyType.Instance).Plain().ToString()
        );
    }

    [Fact]
    public void Cycles_UnderAwkwardKeys_SurviveARecording() => Assert.All(Both, serialization =>
        {
            var inner = new TypedObject("t.Node");
            inner.Fields.Add(("self", inner));
            var root = new TypedMap(null) { Entries = [(TypedScalar.Of("a.b 'c"), new TypedList(null) { Items = [inner] })] };
            var read = (TypedObject)((TypedList)((TypedMap)RoundTrip(serialization, JavaValue.Bind(root.WithTypes()))).Entries[0].Value).Items[0];
            Assert.Same(read, read["self"]);
        });

    [Theory]
    [InlineData(2, "58497fffffff", "a length of 2147483647")]
    [InlineData(2, "5195", "unknown object 5")]
    [InlineData(2, "60", "unknown class 0")]
    [InlineData(2, "0261", "a length of 2")]
    [InlineData(23, "00000006a4487fffffff", "a length of 2147483647")]
    [InlineData(23, "00000005a907e80d01", "LocalDate that does not exist")]
    [InlineData(23, "000000027f05", "unknown symbol 5")]
    public void BadBytes_AreNamed(int serialization, string hex, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<FormatException>(() => Serialization.Find(serialization)!.Read(Convert.FromHexString(hex), Limits.Default)).Message
        );

    [Theory]
    [InlineData(2, "", 0x79)]
    [InlineData(23, "000186a0", 0x95)]
    public void DeepNesting_NamesTheLimit(int serialization, string prefix, byte listOfOne)
    {
        byte[] bytes = [.. Convert.FromHexString(prefix), .. Enumerable.Repeat(listOfOne, 100_000)];
        Assert.Contains(
            "max-depth",
            Assert.Throws<LimitExceededException>(() => Serialization.Find(serialization)!.Read(bytes, Limits.Default)).Message
        );
    }

    [Fact]
    public void ReferencesThatMultiply_NameTheLimit()
    {
        var limits = new Limits { MaxExpandedValues = 1000, MaxBodySize = 10_000 };
        var doubling = Enumerable.Range(0, 60).Aggregate(Typed.Null, (inner, _) => new TypedList(null) { Items = [inner, inner] });
        Assert.Contains(
            "max-expanded-values",
            Assert.Throws<LimitExceededException>(() => PlainForm.Of(RoundTrip(Serialization.Hessian2, doubling), limits)).Message
        );
        Assert.Contains("max-body-size", Assert.Throws<LimitExceededException>(() => Serialization.Fastjson2.Write(doubling, limits)).Message);
    }

    [Fact]
    public async Task Hessian_IsReadByAnIndependentReader()
    {
        Outside.NodePackage("hessian.js");
        var (text, bytes) = (new string('x', 32_767) + "😀y", Convert.ToBase64String([.. Enumerable.Range(0, 70_000).Select(i => (byte)i)]));
        var value = JavaValue.Bind(
            $$$"""
            {"$type":"t.Order","text":"{{{text}}}","bytes":{"$type":"byte[]","$value":"{{{bytes}}}"},
             "ints":{"$type":"int[]","$value":[-17,2048,262144]},
             "longs":{"$type":"long[]","$value":[16,-2049,9007199254740993]},"day":{"$type":"java.time.LocalDate","$value":"2031-02-03"},
             "at":{"$type":"java.util.Date","$value":1500},
             "items":[{"$type":"t.Item","price":{"$type":"java.math.BigDecimal","$value":1.10}},{"$ref":"$.items[0]"}],
             "map":{"中":1.5,"none":null,"yes":true}}
            """
        );
        var seen = await Outside.NodeAsync("dubbo-hessian.js", [], Convert.ToHexString(Serialization.Hessian2.Write(value, Limits.Default)));
        const string Item = """{"@":"t.Item","price":{"@":"java.math.BigDecimal","value":"1.10"}}""";
        var expected = $$$"""
            {"@":"t.Order","text":"{{{text}}}","bytes":"{{{bytes}}}","ints":[-17,2048,262144],"longs":[16,-2049,"9007199254740993"],
             "day":{"@":"com.alibaba.com.caucho.hessian.io.java8.LocalDateHandle","day":3,"month":2,"year":2031},
             "at":"1970-01-01T00:00:01.500Z","items":[{{{Item}}},{{{Item}}}],"map":{"中":1.5,"none":null,"yes":true}}
            """;
        JavaValue.AssertSame(JsonReader.Read(expected), JsonReader.Read(seen), "hessian.js");
    }

    private static Typed RoundTrip(Serialization serialization, Typed value) =>
        serialization.Read(serialization.Write(value, Limits.Default), Limits.Default);
}
