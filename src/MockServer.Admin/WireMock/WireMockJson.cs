using MockServer.Admin.Api;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.WireMock;

/// <summary>The shapes that WireMock's routes share.</summary>
internal static class WireMockJson
{
    // Its Java client turns this code into an InvalidInputException that shows the title.
    private const int InvalidInputCode = 10;

    public static EncodedReply Done { get; } = new(200, [], default);

    public static EncodedReply Error(int status, string message) =>
        EncodedReply.Json(
            status == 400 ? 422 : status,
            Value.Map(("errors", Value.List([Value.Map(("code", InvalidInputCode), ("title", message))])))
        );

    public static async Task<Value> ReadAsync(ApiRequest request)
    {
        var bytes = await request.ReadBytesAsync();
        return bytes.Length == 0 ? MapValue.Empty : Accept(() => JsonReader.Read(bytes, request.Limits));
    }

    /// <exception cref="RefusalException">The reading met bad input.</exception>
    public static T Accept<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException error)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: {error.Message}");
        }
    }

    public static Guid IdIn(ApiRequest request) => ParseId(request.Path("id"));

    public static Guid ParseId(string text) =>
        Guid.TryParse(text, out var id) ? id : throw new RefusalException(RefusalKind.Invalid, $"'{Core.Wording.Shorten(text)}' is not a UUID.");

    public static MapValue Page(string name, IEnumerable<Value> items, long total) =>
        Value.Map((name, Value.List(items)), ("meta", Value.Map(("total", total))));
}
