using System.Text;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class LargeJsonTests
{
    [Fact]
    public void AnyText_IsReadAsTheWholeReaderDoes()
    {
        var items = string.Join(" ,\n", Enumerable.Range(0, 400).Select(n => $$"""{"id":{{n}}.50,"s":"\u4e2d],{{n}}","l":[[],{},null]}"""));
        var seed = $$""" {"a":[{{items}} ],"b":{"c":[[{{items}}],1]},"e":[],"a2":"\ud83d"} """;
        static string Outcome(Func<Value> read)
        {
            try
            {
                return read().ToString();
            }
            catch (DocumentException error)
            {
                return error.Message;
            }
        }

        foreach (var json in Mutations.OfText([seed], "{}[]:,\"1 ", inCi: 60).Prepend(seed).Select(Encoding.UTF8.GetBytes))
        {
            Assert.Equal(Outcome(() => JsonReader.Read(json, Limits.Default)), Outcome(() => LargeJson.Read(json, Limits.Default)));
        }
    }
}
