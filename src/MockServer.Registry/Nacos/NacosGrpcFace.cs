using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using MockServer.Core;
using MockServer.Registry.Discovery;
using MockServer.Registry.Listening;

namespace MockServer.Registry.Nacos;

/// <summary>The transport of Nacos 2 and 3: unary calls, and one stream for pushes, tied together by their TCP connection.</summary>
internal sealed class NacosGrpcFace(RegistryState state, NacosNaming naming, NacosConfigs configs)
{
    private const int InvalidArgument = 3;
    private const int ResourceExhausted = 8;
    private const int Unimplemented = 12;

    private readonly Dictionary<string, NacosConnection> _connections = [];

    public async Task ServeAsync(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var (status, message) = (0, "");
        try
        {
            switch (context.Request.Path.Value)
            {
                case "/Request/request":
                    var request = await ReadAsync(context) ?? throw new InvalidDataException("The call has no message.");
                    await context.Response.BodyWriter.WriteAsync(
                        await new NacosRequest(request, Open(context), state, naming, configs).AnswerAsync()
                    );
                    break;
                case "/BiRequestStream/requestBiStream":
                    await StreamAsync(context);
                    break;
                default:
                    (status, message) = (Unimplemented, "Nacos has no such method.");
                    break;
            }
        }
        catch (Exception error) when (error is InvalidDataException or LimitExceededException)
        {
            state.LogRefusal("nacos", error.Message);
            (status, message) = (error is InvalidDataException ? InvalidArgument : ResourceExhausted, error.Message);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The client has gone.
            return;
        }

        context.Response.AppendTrailer("grpc-status", status.ToString());
        if (status != 0)
        {
            context.Response.AppendTrailer("grpc-message", Uri.EscapeDataString(message));
        }
    }

    public void Close(string connectionId)
    {
        lock (state.Gate)
        {
            if (_connections.Remove(connectionId, out var connection))
            {
                connection.Close();
            }
        }
    }

    private async Task<NacosPayload?> ReadAsync(HttpContext context) =>
        await Frames.ReadAsync(context.Request.BodyReader, flagged: true, state.Limits) is { } message ? NacosPayload.Read(message) : null;

    private NacosConnection Open(HttpContext context)
    {
        lock (state.Gate)
        {
            // A call that outlived its connection must not bring it back.
            context.RequestAborted.ThrowIfCancellationRequested();
            var link = context.Connection;
            if (!_connections.TryGetValue(link.Id, out var connection))
            {
                var client = state.Clients.Open("nacos", ServiceUrl.JoinAddress(Clients.AddressOf(link.RemoteIpAddress), link.RemotePort));
                _connections[link.Id] = connection = new NacosConnection(
                    link.Id,
                    client,
                    Viewer.At(link.LocalIpAddress, state.Options),
                    state,
                    naming
                );
            }

            return connection;
        }
    }

    private async Task StreamAsync(HttpContext context)
    {
        context.Features.Get<IHttpMinRequestBodyDataRateFeature>()?.MinDataRate = null;
        var connection = Open(context);
        var outbox = new Outbox(state.Limits.MaxBodySize, context.Abort);
        await context.Response.BodyWriter.FlushAsync();
        lock (state.Gate)
        {
            connection.Attach(outbox);
        }

        var sending = outbox.PumpAsync(context.Response.BodyWriter);
        try
        {
            // Apart from the first message, the client sends only acknowledgements here.
            while (await ReadAsync(context) is { } message)
            {
                lock (state.Gate)
                {
                    connection.Client.Name(message.Body.Field("labels").Text("AppName"));
                }
            }
        }
        finally
        {
            Close(connection.Id);
            outbox.Complete();
            await sending;
        }
    }
}
