using System.Text;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Http.Requests;
using MockServer.State;

namespace MockServer.Admin.Api;

/// <summary>A request that has passed the access checks.</summary>
/// <param name="NamedSpace">The space of its <c>?space=</c>, its header or its token; null if it names none.</param>
/// <param name="TokenSpace">The only space that it may reach; null if it may reach all.</param>
internal sealed record ApiRequest(HttpContext Context, MapValue PathValues, string? NamedSpace, string? TokenSpace, Limits Limits)
{
    public string Space => NamedSpace ?? Core.Spaces.Space.Default;

    /// <summary>Counts its body until it has been answered.</summary>
    public BodyMemory.Lease? Lease { get; init; }

    public CancellationToken Aborted => Context.RequestAborted;

    public string Path(string name) => PathValues[name]!.ToText();

    /// <summary>An empty value counts as none, but not in a DELETE: there a script's unset variable would remove far more than was meant.</summary>
    public string? Query(string name) =>
        Context.Request.Query[name] switch
        {
            [{ Length: > 0 } value, ..] => value,
            { Count: > 0 } when HttpMethods.IsDelete(Context.Request.Method) => throw new RefusalException(
                RefusalKind.Invalid,
                $"Nothing was changed: the parameter '{name}' is empty."
            ),
            _ => null,
        };

    /// <exception cref="RefusalException">It does not parse.</exception>
    public T? Query<T>(string name, Func<string, T> parse) => Parse(name, Query(name), parse);

    /// <exception cref="RefusalException">It does not parse.</exception>
    public T? Header<T>(string name, Func<string, T> parse) => Parse(name, Context.Request.Headers[name].FirstOrDefault(), parse);

    /// <exception cref="RefusalException">It is negative, or no whole number.</exception>
    public int? WholeNumber(string name) => Query<int?>(name, text => ParseWholeNumber(text));

    public bool Accepts(string format) => Context.Request.Headers.Accept.ToString().Contains(format, StringComparison.OrdinalIgnoreCase);

    /// <summary>Its caller continues on a worker, since what is done with an upload may take seconds.</summary>
    public async Task<byte[]> ReadBytesAsync()
    {
        var excess = LimitExceededException.Upload("The upload", Limits);
        var raw = await BodyReading.ReadAsync(Context, Limits.MaxUploadSize, Lease) ?? throw excess;
        await Workers.Uploads.SwitchAsync(Space, Limits);
        var body = new HttpBody(raw, null, Context.Request.Headers.ContentEncoding, Limits with { MaxBodySize = Limits.MaxUploadSize });
        if (!body.IsUnpacked)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: {body.WhyNoText}.");
        }

        Lease?.GrowTo(body.Bytes.Length);
        var why = LoadingCost.WhyTooLarge(body.Bytes.Span);
        return why is null ? body.Bytes.ToArray() : throw new RefusalException(RefusalKind.TooLarge, $"Nothing was changed: {why}.");
    }

    /// <summary>The body as JSON or YAML documents.</summary>
    public async Task<IReadOnlyList<Node>> ReadDocumentsAsync(Problems problems) =>
        DocumentReader.Read(await ReadTextAsync(), MediaType, Limits, problems);

    public async Task<Node> ReadObjectAsync(Problems problems)
    {
        var node = DocumentReader.ReadObject(await ReadTextAsync(), MediaType, Limits, problems);
        RefusalException.ThrowIfAny(problems);
        return node;
    }

    private static int ParseWholeNumber(string text) =>
        int.TryParse(text, out var number) && number >= 0 ? number : throw new FormatException("expected a whole number");

    private static T? Parse<T>(string name, string? text, Func<string, T> parse)
    {
        var problems = new Problems();
        var value = text is null ? default : new Node(text, name).Parse(parse, problems);
        RefusalException.ThrowIfAny(problems);
        return value;
    }

    private string? MediaType => Context.Request.GetTypedHeaders().ContentType?.MediaType.Value;

    // A legacy charset that the client declares is not a guess, so it comes before detection.
    private async Task<byte[]> ReadTextAsync()
    {
        var bytes = await ReadBytesAsync();
        var charset = Context.Request.GetTypedHeaders().ContentType?.Charset.Value;
        var declared = charset is null || Utf8.IsValid(bytes) ? null : TextDecoding.Charset(charset);
        if (declared is null || declared.WebName.StartsWith("utf", StringComparison.Ordinal))
        {
            return bytes;
        }

        return Encoding.Convert(declared, Encoding.UTF8, bytes);
    }
}
