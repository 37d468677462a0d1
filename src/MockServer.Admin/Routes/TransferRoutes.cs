using Microsoft.AspNetCore.WebUtilities;
using MockServer.Admin.Api;
using MockServer.Core;
using MockServer.Core.Values;
using MockServer.Http.Responses;
using MockServer.State;

namespace MockServer.Admin.Routes;

/// <summary>Moves rules and contracts between servers, stores and tools.</summary>
internal sealed class TransferRoutes(StateKeeper keeper)
{
    public IEnumerable<ApiRoute> All =>
        [
            new(
                "GET /api/export",
                Access.Space,
                "The space's uploaded rules and the uploaded contracts, as a zip that works as a rules folder",
                ExportAsync
            )
            {
                Gives = "application/zip",
            },
            new("POST /api/import", Access.Space, "Import WireMock mappings, a YApi export or our own, as a file or a zip", ImportAsync)
            {
                Takes = "application/octet-stream",
                Gives = "ImportResult",
                Parameters = ["name", "prefix"],
            },
        ];

    // Through a file, so that an export needs no memory of its size.
    private async Task<EncodedReply?> ExportAsync(ApiRequest request)
    {
        await Workers.Uploads.SwitchAsync(request.Space, request.Limits);
        await using var zip = new FileBufferingWriteStream(memoryThreshold: 1024 * 1024);
        await new Export(keeper, request.Space).WriteAsync(zip);
        var response = request.Context.Response;
        response.ContentType = "application/zip";
        response.ContentLength = zip.Length;
        response.Headers.ContentDisposition = "attachment; filename=mockserver-export.zip";
        await zip.DrainBufferAsync(response.Body, request.Aborted);
        return null;
    }

    private async Task<EncodedReply?> ImportAsync(ApiRequest request)
    {
        var bytes = await request.ReadBytesAsync();
        var import = new Import(request.Query("name") ?? "upload", bytes, request.Space, mayChangeContracts: request.TokenSpace is null)
        {
            Prefix = request.Query("prefix") ?? "",
        };
        await keeper.WriteAsync(import.Plan);
        return ApiReplies.Json(
            Value.Map(
                ("imported", import.Imported),
                ("skipped", Value.List(import.Skipped.Select(skipped => Value.Map(("source", skipped.Source), ("reason", skipped.Reason))))),
                ("warnings", ApiReplies.Problems(import.Warnings))
            )
        );
    }
}
