using System.Net;
using System.Net.Sockets;
using MockServer.Registry.Discovery;

namespace MockServer.Registry.Remote;

/// <summary>Calls the 1.x HTTP API of a real Nacos, logged in if the address has credentials.</summary>
internal sealed class NacosClient : IDisposable
{
    private readonly RegistryAddress _address;
    private readonly TimeProvider _time;
    private readonly HttpClient _http;
    private string? _token;
    private DateTimeOffset _renewTokenAt;

    public NacosClient(RegistryAddress address, (string Host, int Port) server, RegistryState state)
    {
        _address = address;
        _time = state.Time;

        // No redirect and no proxy: the credentials go to the named server alone.
        _http = new HttpClient(
            new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                UseProxy = false,
                ConnectCallback = ConnectAsync,
            }
        )
        {
            BaseAddress = new Uri($"http://{ServiceUrl.JoinAddress(server.Host, server.Port)}/nacos/v1/"),
            Timeout = TimeSpan.FromSeconds(5),
            MaxResponseContentBufferSize = state.Limits.MaxBodySize,
        };

        _http.DefaultRequestHeaders.UserAgent.ParseAdd("MockServer");
    }

    public IPAddress? LocalAddress { get; private set; }

    public async Task LogInIfDueAsync(CancellationToken cancellation)
    {
        if (_address["username"] is not { } username || _time.GetUtcNow() < _renewTokenAt)
        {
            return;
        }

        _token = null;
        var answer = LenientJson.TryParse(
            await CallAsync(HttpMethod.Post, "auth/users/login", [("username", username), ("password", _address["password"])], cancellation)
        );
        _token = answer.Text("accessToken");
        _renewTokenAt = _time.GetUtcNow() + TimeSpan.FromSeconds((answer.Number("tokenTtl") ?? 600) / 2);
    }

    /// <summary>Returns the body, or null for a 404. An error never quotes the answer, which could echo the token.</summary>
    public async Task<string?> CallAsync(
        HttpMethod method,
        string route,
        (string Name, string? Value)[] parameters,
        CancellationToken cancellation,
        params (string Name, string Value)[] headers
    )
    {
        var given = parameters.Where(one => one.Value is not null).Select(one => KeyValuePair.Create(one.Name, one.Value!)).ToList();
        var inForm = method == HttpMethod.Post || method == HttpMethod.Put;
        var query = (inForm ? [] : given).Concat(_token is { } known ? [KeyValuePair.Create("accessToken", known)] : []);
        using var request = new HttpRequestMessage(
            method,
            $"{route}?{string.Join('&', query.Select(one => $"{one.Key}={Uri.EscapeDataString(one.Value)}"))}"
        );
        request.Content = inForm ? new FormUrlEncodedContent(given) : null;
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await _http.SendAsync(request, cancellation);
        return response.StatusCode switch
        {
            HttpStatusCode.NotFound when method == HttpMethod.Get => null,
            HttpStatusCode.OK => await response.Content.ReadAsStringAsync(cancellation),
            var status => throw new IOException($"Nacos answered {(int)status} to {method} {route}"),
        };
    }

    public void Dispose() => _http.Dispose();

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(context.DnsEndPoint, cancellation);
            LocalAddress = (socket.LocalEndPoint as IPEndPoint)?.Address;
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
