using System.Numerics;
using System.Text;
using CsCheck;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class DocumentTests
{
    private static readonly Gen<string> Texts = Gen.OneOfConst(
            "a",
            "中",
            "😀",
            " ",
            "\n",
            "\r",
            "\t",
            "\"",
            "'",
            "\\",
            ":",
            "#",
            "- ",
            "null",
            "no",
            "1.10",
            "007",
            "@",
            "{{",
            "~",
            "<<",
            "\0",
            "\u0085",
            "\u2028",
            "*",
            "&",
            "|",
            "%"
        )
        .Array[0, 4]
        .Select(string.Concat);

    private static readonly Gen<Value> Values = Gen.Recursive<Value>(
        (depth, child) =>
            Gen.OneOf(
                Texts.Select(text => (Value)text),
                Gen.OneOfConst<Value>(Value.Null, true, false, 7, NumberValue.Parse("1.10")!, NumberValue.Parse("-12345678901234567890123e-5")!),
                child.Array[0, depth < 3 ? 4 : 0].Select(items => (Value)new ListValue(items)),
                Gen.Select(Texts, child)
                    .Array[0, depth < 3 ? 4 : 0]
                    .Select(members => (Value)MapValue.Of(members.Select(member => new Member(member.Item1, member.Item2))))
            )
    );

    [Fact]
    public void WhatIsWritten_ReadsBackTheSame() =>
        Values
            .Select(value => Value.List([value]))
            .ForAll(
                value =>
                {
                    Assert.Equal(value.ToString(), JsonReader.Read(JsonWriter.ToText(value, indented: true)).ToString());
                    var yaml = YamlWriter.ToText(value);
                    Assert.True(
                        DocumentReader.Read(Encoding.UTF8.GetBytes(yaml), "yaml", Limits.Default, new Problems()) is [var read]
                            && read.Value.ToString() == value.ToString(),
                        yaml
                    );
                },
                count: 20_000
            );

    [Fact]
    public void HalfASurrogatePair_IsKept() =>
        Assert.Equal("""{"\ud83d":"a\n/\ude00"}""", JsonReader.Read("""{"\uD83D":"a\n\/\uDE00"}""").ToString());

    [Fact]
    public void Numbers_CompareByExactValue()
    {
        var number = Gen.Select(Gen.OneOf(Gen.Long, Gen.Long[-20, 20]), Gen.Int[-3, 3], Gen.Int[0, 2]);
        Gen.Select(number, number)
            .ForAll(
                pair =>
                {
                    var (left, right) = pair;
                    static NumberValue Spell((long Digits, int Exponent, int Zeros) n) =>
                        NumberValue.Parse($"{n.Digits}{(n.Zeros > 0 ? "." + new string('0', n.Zeros) : "")}e{n.Exponent}")!;
                    static BigInteger Exact((long Digits, int Exponent, int) n) => n.Digits * BigInteger.Pow(10, n.Exponent + 3);
                    Assert.Equal(Exact(left).CompareTo(Exact(right)), Spell(left).Compare(Spell(right)));
                    Assert.Equal(Exact(left) == Exact(right), Spell(left).Canonical == Spell(right).Canonical);
                },
                count: 20_000
            );
    }

    [Theory]
    [InlineData("utf-8", true, 0)]
    [InlineData("utf-16le", true, 0)]
    [InlineData("utf-16be", true, 0)]
    [InlineData("utf-16le", false, 0)]
    [InlineData("utf-32", true, 0)]
    [InlineData("gbk", false, 1)]
    public void AFileAsPeopleSaveIt_GivesTheCleanResult(string charset, bool hasMark, int warnings)
    {
        foreach (var text in new[] { "a: |\r\n  中文\r\nb: 1.10\r\n", "/* 注释 */\r\n{ \"a\": \"中文\\n\", // x\r\n \"b\": 1.10, }" })
        {
            var problems = new Problems();
            var read = DocumentReader.Read(TextDecoding.Charset(charset)!.GetBytes((hasMark ? "\uFEFF" : "") + text), null, Limits.Default, problems);
            Assert.Equal("""{"a":"中文\n","b":1.10}""", read.Single().Value.ToString());
            Assert.Equal(warnings, problems.All.Count());
        }
    }

    [Theory]
    [InlineData("a: 1\nb: caf\u00e9\n", 2, "neither UTF-8 nor GB18030")]
    [InlineData("a: 1\na: 2", 2, "given twice")]
    [InlineData("a:\n  b: @name", 2, "quotes around a value that starts with @")]
    [InlineData("a:\n  b: {{ x }}", 2, "quotes around a value that starts with {{")]
    [InlineData("a: 1\nwhen: { args[0]: 1 }", 2, "args.0")]
    [InlineData("```yaml\na: 1\n```", 1, "Remove the ``` lines")]
    [InlineData("a:\u00c2\u00a01\nb: 2", 2, "The line before has a no-break")]
    [InlineData("a:\n\tb: 1", 2, "spaces, not tabs")]
    [InlineData("{\n\"a\": tru }", 2, "invalid JSON")]
    [InlineData("a: &a [x,x,x,x,x,x,x,x,x,x]\nb: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\nc: [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]", 3, "max-expanded-values")]
    [InlineData("a: &a [[[[[x]]]]]\nb: [[[[[*a]]]]]", 2, "max-depth")]
    public void BadText_NamesItsLineAndCause(string text, int line, string cause)
    {
        var problems = new Problems();
        Assert.Empty(DocumentReader.Read(Encoding.Latin1.GetBytes(text), null, new Limits { MaxExpandedValues = 1000, MaxDepth = 10 }, problems));
        Assert.Contains(cause, Assert.Single(problems.Errors).Message);
        Assert.Equal(line, problems.Errors[0].Position.Line);
    }

    [Theory]
    [InlineData("a.json", "[", "]")]
    [InlineData("a.yaml", "[", "]")]
    [InlineData("a.yaml", "- ", "")]
    public void Nesting_StopsAtTheLimit(string name, string open, string close)
    {
        Problems Read(int depth)
        {
            var problems = new Problems();
            DocumentReader.Read(
                Encoding.UTF8.GetBytes($"{string.Concat(Enumerable.Repeat(open, depth))}1{string.Concat(Enumerable.Repeat(close, depth))}"),
                name,
                Limits.Default,
                problems
            );
            return problems;
        }

        Assert.Empty(Read(128).Errors);
        Assert.Contains("max-depth (128)", Read(129).Errors.Single().Message);
        Assert.Contains("max-depth (128)", Read(200_000).Errors.Single().Message);
    }
}
