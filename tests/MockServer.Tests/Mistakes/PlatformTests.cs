using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MockServer.Core.Types;
using MockServer.Registry.Listening;

namespace MockServer.Tests.Mistakes;

public class PlatformTests
{
    [Fact]
    public void APortOnWhichAnotherProgramAnswers_IsNotFree()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port;

        Assert.Equal(SocketError.AddressAlreadyInUse, Assert.Throws<SocketException>(() => PortProbe.EnsureFree(null, port)).SocketErrorCode);
    }

    [Theory]
    [InlineData("Asia/Shanghai")]
    [InlineData("China Standard Time")]
    public void AZone_IsFoundByTheNameOfEitherSystem(string name) => Assert.Equal(TimeSpan.FromHours(8), TimeZones.Find(name)!.BaseUtcOffset);

    [Fact]
    public async Task TheSelfSignedCertificate_IsOneThatMacOsCanTrust()
    {
        await using var server = await new TestServer("--https-port=0").StartAsync();
        using var client = new TcpClient("127.0.0.1", server.Daemon.Ports.Https!.Value);
        await using var tls = new SslStream(client.GetStream(), false, (_, certificate, _, _) => certificate?.Subject == "CN=MockServer");

        await tls.AuthenticateAsClientAsync("localhost");

        var certificate = (X509Certificate2)tls.RemoteCertificate!;
        Assert.InRange((certificate.NotAfter - certificate.NotBefore).TotalDays, 365, 825);
        Assert.Equal("1.3.6.1.5.5.7.3.1", certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().Single().EnhancedKeyUsages[0].Value);
    }

    [Fact]
    public async Task TheHealthCommand_FindsTheAdminPortOfTheConfigFile()
    {
        await using var server = await new TestServer().StartAsync();
        server.Folder.Write("config/mockserver.yaml", $"adminPort: {server.AdminPort}");

        Assert.Equal(0, (await ServerProcess.RunAsync(server.Folder.Path, "health")).ExitCode);
    }

    [Fact]
    public async Task ManySmallHeaders_AreTaken()
    {
        await using var server = await TestServer.WithAsync("http: GET /x");

        Assert.Equal(200, (await server.CallAsync("GET /x", null, [.. Enumerable.Range(0, 500).Select(n => $"X-H{n}: 1")])).Status);
    }
}
