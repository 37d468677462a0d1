using MockServer.Storage.Postgres;

namespace MockServer.Tests.Mistakes;

public class DatabaseTroubleTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Theory]
    [InlineData("postgresql://u:p%40ss@db:6543/shop?connect_timeout=10", "Timeout=10", "Password=p@ss", "Port=6543")]
    [InlineData("postgres://db/shop?application_name=mock&channel_binding=prefer", "Application Name=mock", "Channel Binding=Prefer")]
    [InlineData("postgresql://[::1]:5433/shop?sslmode=verify-full&sslrootcert=ca.pem", "SSL Mode=VerifyFull", "Root Certificate=ca.pem", "Host=::1")]
    [InlineData("jdbc:postgresql://a:1,b:2/shop?user=u&target_session_attrs=read-write", "Host=a:1,b:2", "Username=u")]
    [InlineData("postgresql:///shop?host=%2Frun%2Fpostgresql&options=-c%20x%3D1&keepalives=1", "Host=/run/postgresql", "TCP Keepalive=True")]
    public void AUrl_TakesTheStandardOptions(string url, params string[] expected) =>
        Assert.All(expected, setting => Assert.Contains(setting, PostgresUrl.Parse(url).ConnectionString));

    [Theory]
    [InlineData("DROP TABLE mockserver_replicas", "its tables are gone")]
    [InlineData("ALTER TABLE mockserver_calls ADD CONSTRAINT closed CHECK (false)", "closed")]
    [InlineData(
        """
            DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET default_transaction_read_only = on', current_database()); END $$;
            SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()
            """,
        "it is read-only"
    )]
    public async Task Health_NamesADatabaseThatAnswersAndCannotBeWritten(string sql, string cause)
    {
        var url = await postgres.NewDatabaseAsync();
        await using var server = await new TestServer("--database=" + url).StartAsync();

        await Postgres.SqlAsync(url, sql);
        await server.CallAsync("GET /x");

        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /health")).Text.Contains(cause), $"health says '{cause}'");
        Assert.Equal("degraded", (await server.AdminAsync("GET /health"))["status"]);
    }

    [Fact]
    public async Task ADatabaseThatHangs_FailsWaitingRoutes_AndLetsTheServerStop()
    {
        var url = new UriBuilder(await postgres.NewDatabaseAsync());
        using var relay = new PortForward(url.Port);
        url.Port = relay.Port;
        await using var server = await new TestServer("--database=" + url).StartAsync();

        relay.IsFrozen = true;

        Assert.Equal(503, (await server.AdminAsync("POST /api/rules", "http: GET /x")).Status);
        await Eventually.TrueAsync(async () => (await server.AdminAsync("GET /health"))["status"] == "degraded", "health is degraded");
        await server.StopAsync().WaitAsync(TimeSpan.FromSeconds(25));
    }
}
