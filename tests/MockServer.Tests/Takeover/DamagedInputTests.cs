using System.Text;
using MockServer.Admin.MiApi;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using MockServer.State;

namespace MockServer.Tests.Takeover;

public class DamagedInputTests
{
    private const string Alphabet = "{}[]()'$@.#/?*~=|\\:, a1";
    private static readonly ServerState Empty = new(new ReplySettings());

    [Fact]
    public void ADamagedStubOrInterface_IsImportedOrNamed()
    {
        var cases = (ListValue)JsonReader.Read(WireMockFiles.Cases);
        const string Export = """
            [{"list":[{"method":"GET","path":"/a/:id","res_body_type":"json","res_body_is_json_schema":true,
            "res_body":"{type:'object',properties:{a:{type:'string',mock:{mock:'@integer(1,2)'}}}}"}]}]
            """;
        string[] seeds = [.. cases.Items.Select(one => one["stub"]!.ToString()), .. Enumerable.Repeat(Export, 10)];
        foreach (var text in Mutations.OfText(seeds, Alphabet, inCi: 1500))
        {
            var import = new Import("a.json", Encoding.UTF8.GetBytes(text), "default", mayChangeContracts: true);
            var error = Record.Exception(() => import.Plan(Empty));
            Assert.True(error is RefusalException || (error is null && import.Imported + import.Skipped.Count > 0), $"{text}\n{error}");
        }
    }

    [Fact]
    public void ADamagedExpectation_IsSavedOrRefused()
    {
        const string Row = """
            {"url":"/dubbo/mock/a:b","paramsMd5":"d41d8cd98f00b204e9800998ecf8427e","mockData":"{'a|1-3':['@id',/x/]}","mockExpID":"1",
            "useMockScript":"1","mockScript":"mockJson = {a: params.a}","proxyUrl":"/mock/a"}
            """;
        foreach (var text in Mutations.OfText([Row], Alphabet, inCi: 300))
        {
            var error = Record.Exception(() => Assert.True(ExpectationEdits.Save(JsonReader.Read(text), Empty).Count() >= 2));
            Assert.True(error is null or FormatException, $"{text}\n{error}");
        }
    }
}
