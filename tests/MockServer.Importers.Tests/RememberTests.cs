using MockServer.Core;
using MockServer.Core.Entities;
using MockServer.Core.Replies;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Importers.Tests;

/// <summary>What is saved through a Java method is read back, with no rule.</summary>
public class RememberTests
{
    private const string Source = """
        package notes;
        import java.util.*;
        class R<T> { int code; String msg; T data; }
        class PageResult<T> { List<T> list; long total; }
        enum NoteStatus { DRAFT, PUBLISHED, ARCHIVED }
        class Author { Long id; String name; String email; }
        class NoteRespVO { Long id; String title; Long authorId; NoteStatus status; Integer stars; Author author; boolean locked; }
        class NoteSimpleVO { Long noteId; String title; String colour; }
        class NoteCreateReq { String title; Long authorId; Integer stars; String colour; }
        class NoteUpdateReq { Long id; String title; Integer stars; }
        class NotePageReq { int pageNo; int pageSize; String title; NoteStatus status; Integer minStars; }
        class Head { String code; String msg; }
        class AddTagRequest { String label; }
        class AddTagResponse extends Head { Long tagId; }
        class TagDetailRequest { Long tagId; }
        class TagDetailResponse extends Head { Long id; String label; }
        class NoteDetail { Long id; Long noteId; }
        class Criterion { String condition; Object value; }
        class Criteria { List<Criterion> criteria; }
        class AuthorExample { List<Criteria> oredCriteria; }
        interface AuthorService {
            List<Author> selectByExample(AuthorExample e); int updateByExample(Author a, AuthorExample e); int deleteByExample(AuthorExample e);
            int insert(Author a); int saveOrUpdate(Author a); Author selectByPrimaryKey(Long id); Author findByEmail(String email);
            boolean existsByEmail(String email); void updateEmail(long id, String email); List<Long> saveAll(List<Author> all);
            boolean login(String name);
        }
        public interface NoteService {
            R<Long> createNote(NoteCreateReq r); R<Boolean> updateNote(NoteUpdateReq r); R<Boolean> deleteNote(Long id);
            R<NoteRespVO> getNote(Long id);
            NoteSimpleVO getSimpleNote(Long id); R<PageResult<NoteRespVO>> getNotePage(NotePageReq r); long getNoteCount();
            int deleteByIds(List<Long> ids);
            int deleteByAuthorId(Long id); void publish(Long id); void lockNote(Long id); void deleteNoteComment(Long id); NoteRespVO featured();
            NoteDetail getLine(Long id); void deleteNoteDetail(Long id);
        }
        """;

    private const string TagSource = """
        package notes;
        public interface TagService { AddTagResponse addTag(AddTagRequest r); TagDetailResponse tagDetail(TagDetailRequest r); int delTag(long id); }
        """;

    private static readonly Lazy<Task<Contract>> Notes = new(async () =>
        Load.Contract("notes.jar", Load.Zip(await Javac.CompileAsync([("NoteService.java", Source), ("TagService.java", TagSource)])))
    );

    [Theory]
    [InlineData("NoteService/createNote", """{"do":"create","type":"NoteRespVO"}""")]
    [InlineData("NoteService/getNotePage", """{"do":"list","type":"NoteRespVO"}""")]
    [InlineData("NoteService/getNoteCount", """{"do":"count","type":"NoteRespVO"}""")]
    [InlineData("NoteService/publish", """{"do":"update","type":"NoteRespVO","set":{"status":"PUBLISHED"}}""")]
    [InlineData("NoteService/lockNote", """{"do":"update","type":"NoteRespVO","set":{"locked":true}}""")]
    [InlineData("NoteService/deleteByIds", """{"do":"delete","type":"NoteRespVO"}""")]
    [InlineData("NoteService/deleteNoteComment", null)]
    [InlineData("NoteService/deleteNoteDetail", """{"do":"delete","type":"NoteDetail"}""")]
    [InlineData("AuthorService/saveOrUpdate", """{"do":"save","type":"Author"}""")]
    [InlineData("AuthorService/updateEmail", """{"do":"update","type":"Author","field":"email"}""")]
    [InlineData("AuthorService/existsByEmail", """{"do":"exists","type":"Author"}""")]
    [InlineData("AuthorService/login", null)]
    public async Task AMethod_IsTakenToDoWhatItsNameAndTypesSay(string target, string? expected)
    {
        var engine = (await NotesAsync()).Engine;
        var parts = target.Split('/');
        var operation = engine.Snapshot.Contracts.TypesOf(Protocol.Dubbo).OperationsOf("notes." + parts[0])![parts[1]].Single();
        var type = new ReplyType(Protocol.Dubbo, operation, engine.Snapshot.Contracts, engine.Options);
        Assert.Equal(expected, RememberedReplies.Describe(type)?.ToString());
    }

    [Theory]
    [InlineData("com.acme.OrderRespVO", "order")]
    [InlineData("CreateOrderRequest", "order")]
    [InlineData("TbOrder", "order")]
    [InlineData("orders", "order")]
    [InlineData("OrderWithBLOBs", "order")]
    [InlineData("OrderItem", "orderitem")]
    [InlineData("OrderV2", "orderv2")]
    [InlineData("UserAddresses", "useraddress")]
    [InlineData("订单", "订单")]
    public void AName_StandsForItsKind(string name, string kind) => Assert.Equal(kind, EntityKinds.Of(name));

    [Fact]
    public async Task ACreateThatReturnsOnlyTheId_IsReadBackThroughEveryClassOfItsKind()
    {
        var mock = await NotesAsync();
        var id = Create(mock, """{"title": "Tea", "authorId": 9007199254740993, "colour": "green"}""");

        Assert.Equal(["Tea", "9007199254740993", "DRAFT"], mock.Java("NoteService/getNote", $"[{id}]").Each("data['title','authorId','status']"));
        Assert.Equal($$"""{"noteId":{{id}},"title":"Tea","colour":"green"}""", mock.Java("NoteService/getSimpleNote", $"[{id}]").ToString());
    }

    [Fact]
    public async Task AnUpdate_ChangesWhatItGivesAndKeepsTheRest()
    {
        var mock = await NotesAsync();
        var id = Create(mock, """{"title": "Tea", "stars": 2}""");
        var before = (MapValue)mock.Java("NoteService/getNote", $"[{id}]")["data"]!;

        Assert.Equal("true", mock.Java("NoteService/updateNote", $$"""[{"id": {{id}}, "title": null, "stars": 5}]""").At("data"));
        Assert.Equal(before.With("stars", 5).ToString(), mock.Java("NoteService/getNote", $"[{id}]").At("data"));
    }

    [Fact]
    public async Task ADeletedEntity_IsNullInsideASuccess_AndItsIdIsNotReused()
    {
        var mock = await NotesAsync();
        var id = Create(mock, "{}");
        Assert.Equal("true", mock.Java("NoteService/deleteNote", $"[{id}]").At("data"));

        Assert.Equal("""{"code":0,"msg":"success","data":null}""", mock.Java("NoteService/getNote", $"[{id}]").ToString());
        Assert.Equal("false", mock.Java("NoteService/deleteNote", $"[{id}]").At("data"));
        Assert.NotEqual(id, Create(mock, "{}"));
    }

    [Fact]
    public async Task AnIdNeverSeen_IsGeneratedAsWithNoState_OrNotFoundUnderOnly()
    {
        var stateless = (await NotesAsync(Remember.False)).Java("NoteService/getNote", "[42]");
        Assert.Equal(stateless.ToString(), (await NotesAsync()).Java("NoteService/getNote", "[42]").ToString());
        Assert.Equal("null", (await NotesAsync(Remember.Only)).Java("NoteService/getNote", "[42]").At("data"));
    }

    [Fact]
    public async Task WithRememberOff_AWriteIsForgotten()
    {
        var mock = await NotesAsync(Remember.False);
        Assert.NotEqual("Tea", mock.Java("NoteService/getNote", $"[{Create(mock, """{"title": "Tea"}""")}]").At("data.title"));
    }

    [Fact]
    public async Task Pages_HaveTheWrittenNewestFirst_ThenTheGeneratedThatWereNotDeleted()
    {
        var mock = await NotesAsync();
        Value Page(int number) => mock.Java("NoteService/getNotePage", $$"""[{"pageNo": {{number}}, "pageSize": 30}]""")["data"]!;
        var generated = Page(1).Each("list[*].id");
        var (first, second) = (Create(mock, "{}"), Create(mock, "{}"));
        mock.Java("NoteService/deleteNote", $"[{generated[0]}]");

        var all = Enumerable.Range(1, 4).SelectMany(number => Page(number).Each("list[*].id")).ToList();
        Assert.Equal([second, first, generated[1]], all.Take(3));
        Assert.Equal((101, "101", "101"), (all.Distinct().Count(), Page(1).At("total"), mock.Java("NoteService/getNoteCount").ToText()));
    }

    [Theory]
    [InlineData("""{"title": "tea"}""", "Black tea|Green tea")]
    [InlineData("""{"minStars": 3}""", "Coffee|Black tea")]
    [InlineData("""{"status": "PUBLISHED"}""", "Coffee")]
    [InlineData("""{"status": "ARCHIVED"}""", "")]
    public async Task AList_HasOnlyWhatMatches(string query, string titles)
    {
        var mock = await NotesAsync(Remember.Only);
        Create(mock, """{"title": "Green tea", "stars": 1}""");
        Create(mock, """{"title": "Black tea", "stars": 3}""");
        mock.Java("NoteService/publish", $"[{Create(mock, """{"title": "Coffee", "stars": 5}""")}]");
        Assert.Equal(titles, string.Join('|', mock.Java("NoteService/getNotePage", $"[{query}]").Each("data.list[*].title")));
    }

    [Fact]
    public async Task WhatAListShowed_ALaterGetAgreesWith()
    {
        var mock = await NotesAsync();
        var listed = mock.Java("NoteService/getNotePage", """[{"title": "Only here", "status": "ARCHIVED"}]""").Find("data.list[3]")!;
        Assert.Equal(["Only here", "ARCHIVED"], listed.Each("['title','status']"));
        Assert.Equal(listed.ToString(), mock.Java("NoteService/getNote", $"[{listed["id"]}]").At("data"));
    }

    [Fact]
    public async Task AnEntityInsideAnother_OrInAReplyWithNoKnownVerb_IsAsItWasLastWritten()
    {
        var mock = await NotesAsync();
        var note = mock.Java("NoteService/featured");
        mock.Java("AuthorService/updateEmail", $"""[{note.At("author.id")}, "new@b.test"]""");
        Assert.Equal("new@b.test", mock.Java("NoteService/getNote", $"[{note["id"]}]").At("data.author.email"));
        Assert.Equal("new@b.test", mock.Java("NoteService/featured").At("author.email"));
    }

    [Fact]
    public async Task Batches_WriteAndDeleteEachItem()
    {
        var mock = await NotesAsync(Remember.Only);
        var authors = mock.Java("AuthorService/saveAll", """[[{"name": "Ann"}, {"id": 7, "name": "Bo"}]]""").Each("[*]");
        Assert.Equal(["Ann", "Bo"], authors.Select(id => mock.Java("AuthorService/selectByPrimaryKey", $"[{id}]").At("name")));

        var notes = Enumerable.Range(0, 4).Select(index => Create(mock, $$"""{"authorId": {{index / 3 + 1}}}""")).ToList();
        Assert.Equal("1", mock.Java("NoteService/deleteByIds", $"[[{notes[0]}, 5]]").ToText());
        Assert.Equal("2", mock.Java("NoteService/deleteByAuthorId", "[1]").ToText());
        Assert.Equal([notes[3]], mock.Java("NoteService/getNotePage", "[{}]").Each("data.list[*].id"));
    }

    [Fact]
    public async Task AMyBatisExample_SelectsByItsEqualities_AndChangesNothingWithOtherCriteria()
    {
        static string Where(string condition, string value) =>
            $$"""{"oredCriteria": [{"criteria": [{"condition": "{{condition}}", "value": {{value}} }]}]}""";

        var mock = await NotesAsync(Remember.Only);
        mock.Java("AuthorService/saveAll", """[[{"id": 1, "name": "Ann"}, {"id": 2, "name": "Anna"}, {"id": 3, "name": "Bo"}]]""");
        Assert.Equal("1", mock.Java("AuthorService/updateByExample", $$"""[{"name": "Cy"}, {{Where("id =", "3")}}]""").ToText());
        Assert.Equal("1", mock.Java("AuthorService/deleteByExample", $"[{Where("name =", "\"Ann\"")}]").ToText());
        mock.Java("AuthorService/deleteByExample", $"[{Where("id >", "5")}]");
        Assert.Equal(["Anna", "Cy"], mock.Java("AuthorService/selectByExample", $"[{Where("id in", "[1, 2, 3]")}]").Each("[*].name"));
    }

    [Fact]
    public async Task AFindByAField_GivesTheWrittenEntity()
    {
        var mock = await NotesAsync(Remember.Only);
        Assert.Equal("1", mock.Java("AuthorService/insert", """[{"name": "Ann", "email": "a@b.test"}]""").ToText());
        Assert.Equal("Ann", mock.Java("AuthorService/findByEmail", """["a@b.test"]""").At("name"));
        Assert.Equal("true", mock.Java("AuthorService/existsByEmail", """["a@b.test"]""").ToText());
        Assert.Equal("false", mock.Java("AuthorService/existsByEmail", """["c@b.test"]""").ToText());
    }

    [Fact]
    public async Task AReplyThatIsBothEnvelopeAndEntity_KeepsItsSuccess()
    {
        var mock = await NotesAsync();
        var id = mock.Java("TagService/addTag", """[{"label": "red"}]""").At("tagId");
        string Detail() => mock.Java("TagService/tagDetail", $$"""[{"tagId": {{id}}}]""").ToString();
        Assert.Equal($$"""{"code":"0","msg":"success","id":{{id}},"label":"red"}""", Detail());

        Assert.Equal("1", mock.Java("TagService/delTag", $"[{id}]").ToText());
        Assert.Equal("""{"code":"0","msg":"success"}""", Detail());
    }

    [Fact]
    public void TheShop_KeepsAnOrderThroughItsLife()
    {
        var mock = new Mock(new ReplySettings { Remember = Remember.True }, Load.Shop);
        var order = mock.Java("OrderService/createOrder", """[{"customerId": 5, "items": [{"sku": "A", "quantity": 2, "price": 1.50}]}]""")["data"]!;
        var id = order.At("id");
        Assert.Equal(("CREATED", "3.00", null), (order.At("status"), order.At("total"), order.At("paidAt")));
        Assert.Equal(order.ToString(), mock.Java("OrderService/getOrder", $"[{order["orderNo"]}]").ToString());

        mock.Java("OrderService/pay", $"[{id}, null]");
        Assert.NotNull(mock.Java("OrderService/batchGet", $"[[{id}]]")[id!]!["paidAt"]);
        Assert.Equal(id, mock.Java("OrderService/listOrders", """[5, "PAID"]""").At("[0].id"));
        Assert.Equal("101", mock.Java("OrderService/countOrders", """[["PAID", "SHIPPED"]]""").At("data"));

        mock.Java("OrderService/cancelOrder", $"""[{id}, "late"]""");
        Assert.Equal("CANCELLED", mock.Java("OrderService/getStatus", $"[{id}]").ToText());
    }

    [Theory]
    [InlineData(Remember.True)]
    [InlineData(Remember.Only)]
    public void EveryMethodOfTheShop_AnswersItsExampleTwice(Remember remember)
    {
        var mock = new Mock(new ReplySettings { Remember = remember }, Load.Shop);
        var contracts = mock.Engine.Snapshot.Contracts;
        var operations = mock.DubboOperations();
        Assert.All(operations.Concat(operations), operation =>
        {
            var arguments = Core.Generation.Examples.Arguments(new ReplyType(Protocol.Dubbo, operation, contracts, mock.Engine.Options));
            Assert.NotNull(mock.Reply(mock.Call($"{operation.Service}/{operation.Name}", arguments.ToString())).Typed);
        });
    }

    [Fact]
    public async Task ARule_SaysWhatACallDoes_WhateverRememberIs()
    {
        var mock = await NotesAsync(Remember.False);
        var problems = mock.Add(
            """
            - { dubbo: notes.NoteService/publish, reply: { entity: { do: update, type: Note, id: "{{ args[0] }}", set: { title: Out } } } }
            - { dubbo: notes.NoteService/getNotePage, reply: { entity: { do: list, type: Note, where: { title: { startsWith: O } } } } }
            """
        );
        Assert.Equal("", problems);
        mock.Java("NoteService/publish", "[7]");
        var page = mock.Java("NoteService/getNotePage", "[{}]");
        Assert.Equal(("1", "7", "Out"), (page.At("data.total"), page.At("data.list[0].id"), page.At("data.list[0].title")));
    }

    [Theory]
    [InlineData("{ do: update, type: Nute, id: 1, set: {} }", "no type 'Nute' with an id")]
    [InlineData("{ do: update, type: Note, id: 1, set: { status: GONE } }", "reply.entity.set.status: notes.NoteStatus has no constant")]
    [InlineData("{ do: update, type: Note, set: {} }", "it needs id")]
    [InlineData("{ do: fetch, type: Note }", "'fetch' is not one of create, get, list, update, delete")]
    [InlineData("{ do: get, type: Note, id: 1, where: {} }", "do: get takes no where")]
    [InlineData("{ do: list, type: Note, where: { stars: { over: 1 } } }", "over")]
    [InlineData("{ do: create, type: Note, set: [1] }", "expected an object")]
    public async Task ARuleThatCannotWork_IsRefused(string entity, string message) =>
        Assert.Contains(message, (await NotesAsync()).Add($"{{ dubbo: notes.NoteService/publish, reply: {{ entity: {entity} }} }}"));

    private static async Task<Mock> NotesAsync(Remember remember = Remember.True) =>
        new(new ReplySettings { Remember = remember }, await Notes.Value);

    private static string Create(Mock mock, string request) => mock.Java("NoteService/createNote", $"[{request}]").At("data")!;
}
