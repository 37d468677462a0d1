using MockServer.Core.Answering;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class RecordingTests
{
    [Fact]
    public async Task Recording_OfACallWithASet_AnswersItInAnyOrder()
    {
        static RpcCall Find(params string[] levels) =>
            new(Protocol.Dubbo, Transport.Dubbo, "t.Shop", "find")
            {
                TypedArguments = [new TypedList("java.util.HashSet") { Items = [.. levels.Select(level => new TypedEnum("t.Level", level))] }],
            };
        var proxying = Rig.Serving("{ dubbo: t.Shop/find, reply: { proxy: 'dubbo://provider.test:1', record: true } }");
        var recorded = "";
        var forwarder = new Forwarder([], (_, rule) => Task.FromResult(recorded = rule.ToString()), Limits.Default);
        await forwarder.RecordAsync(await proxying.AnswerAsync(Find("HIGH", "MID")), () => Value.Map(("body", 7)));

        var replaying = Rig.Serving(recorded);
        Assert.Equal("7", await replaying.ResultAsync(Find("MID", "HIGH")));
        Assert.Null(await replaying.WinnerAsync(Find("MID", "LOW")));
    }

    [Theory]
    [InlineData("java.lang.Object")]
    [InlineData("java.util.Map<java.lang.Long, java.util.List<java.lang.Long>>")]
    public void ATeamsOwnListAndMapClasses_SurviveTheRecordedForm(string declared)
    {
        var id = new TypedScalar(ScalarKind.Long, 7);
        var sent = new TypedMap("t.Index") { Entries = [(id, new TypedList("t.Page") { Items = [id] })] };
        var problems = new Problems();

        var replayed = (TypedMap)
            TypeBinder.Bind(
                new Node(PlainForm.WithTypes(sent, Limits.Default)),
                JavaTypeNames.Parse(declared),
                TypeCatalog.Empty,
                TimeZoneInfo.Utc,
                problems
            );

        Assert.Empty(problems.All);
        var (key, page) = ((TypedScalar)replayed.Entries[0].Key, (TypedList)replayed.Entries[0].Value);
        Assert.Equal(
            ("t.Index", ScalarKind.Long, "t.Page", ScalarKind.Long),
            (replayed.ClassName, key.Kind, page.ClassName, ((TypedScalar)page.Items[0]).Kind)
        );
    }
}
