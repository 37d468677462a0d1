using System.Text.Json;

namespace MockServer.Tests.WholeProduct;

/// <summary>The <c>mockserver</c> command with every port open, known only by what it prints.</summary>
internal sealed class RunningMock : IDisposable
{
    private static readonly string[] Faces = ["http", "admin", "dubbo", "grpc", "zookeeper", "nacos", "eureka"];
    private static readonly HttpClient Client = new(new SocketsHttpHandler { UseProxy = false });

    private readonly string[] _flags;

    private RunningMock(TempFolder folder, ServerProcess server, string[] flags)
    {
        Folder = folder;
        Server = server;
        _flags = flags;
    }

    public TempFolder Folder { get; }

    public ServerProcess Server { get; private set; }

    public static async Task<RunningMock> StartAsync(params string[] flags)
    {
        var folder = new TempFolder();
        var server = await ServerProcess.ServeAsync(folder.Path, [.. Faces.Select(face => $"--{face}-port=0"), .. flags]);
        return new RunningMock(folder, server, flags);
    }

    public int Port(string face) => Server.Port(face);

    /// <summary>The address that an application would be given.</summary>
    public string Registry(string face) => face == "eureka" ? $"http://127.0.0.1:{Port(face)}/eureka/" : $"{face}://127.0.0.1:{Port(face)}";

    /// <summary>Stops it, and starts it again on the same ports and data.</summary>
    public async Task RestartAsync()
    {
        string[] flags = [.. Faces.Select(face => $"--{face}-port={Port(face)}"), .. _flags];
        await Server.SendSigtermAsync();
        await Server.ExitCodeAsync();
        Server.Dispose();
        Server = await ServerProcess.ServeAsync(Folder.Path, flags);
    }

    /// <summary>Posts a form to a route of Nacos's HTTP API, as a real provider's client does.</summary>
    public async Task PostToNacosAsync(string route, params (string Name, string Value)[] form)
    {
        using var content = new FormUrlEncodedContent(form.ToDictionary());
        using var response = await Client.PostAsync(new Uri($"http://127.0.0.1:{Port("nacos")}/nacos/v1/{route}"), content);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
    }

    public Task<string> GetFromNacosAsync(string route) => Client.GetStringAsync(new Uri($"http://127.0.0.1:{Port("nacos")}/nacos/v1/{route}"));

    public async Task<IEnumerable<int>> PortsInNacosAsync(string service)
    {
        var listed = JsonElement.Parse(await GetFromNacosAsync("ns/instance/list?serviceName=" + service));
        return listed.GetProperty("hosts").EnumerateArray().Select(host => host.GetProperty("port").GetInt32());
    }

    /// <summary>Registers another mock server's port, which then plays a real provider.</summary>
    public Task RegisterAsync(string name, int port, string metadata = "{}") =>
        PostToNacosAsync("ns/instance?ip=127.0.0.1&ephemeral=false", ("serviceName", name), ("port", $"{port}"), ("metadata", metadata));

    public void Dispose()
    {
        Server.Dispose();
        Folder.Dispose();
    }
}
