using System.CommandLine;
using System.Net.Http.Headers;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Settings;

namespace MockServer.Commands;

/// <summary>The management API of a running server, for the commands that use it.</summary>
internal sealed class RemoteServer(HttpClient client, string? space, bool printsJson)
{
    /// <summary>Whether to print the API's JSON in place of text for people.</summary>
    public bool PrintsJson => printsJson;

    /// <summary>Gives the command the flags that find a server, and runs it against that server.</summary>
    public static Command Define(Command command, Func<ParseResult, RemoteServer, Task<int>> run)
    {
        var url = new Option<string>("--url")
        {
            Description = $"The server's admin address [default: ${SettingsReader.UrlVariable}, or http://localhost:8889]",
        };
        var token = new Option<string>("--token") { Description = $"The server's token or a space's [default: ${Setting.VariablePrefix}TOKEN]" };
        var space = new Option<string>("--space") { Description = $"The space to use [default: ${SettingsReader.SpaceVariable}, or the token's]" };
        var json = new Option<bool>("--json") { Description = "Print JSON, one value a line" };
        foreach (var option in new Option[] { url, token, space, json })
        {
            command.Options.Add(option);
        }

        command.SetAction(
            (parsed, _) =>
            {
                var address = parsed.GetValue(url) ?? Variable(SettingsReader.UrlVariable) ?? $"localhost:{AdminPortHere()}";
                var bearer = parsed.GetValue(token) ?? Variable(Setting.VariablePrefix + "TOKEN");
                var spaceName = parsed.GetValue(space) ?? Variable(SettingsReader.SpaceVariable);
                return RunAsync(address, bearer, spaceName, parsed.GetValue(json), server => run(parsed, server));
            }
        );
        return command;
    }

    /// <summary>Prints a line that holds other people's text, which must not steer the terminal.</summary>
    public static void Print(string text) =>
        Console.WriteLine(string.Join('\n', text.Split('\n').Select(line => Wording.Printable(line.TrimEnd('\r').Replace('\t', ' ')))));

    /// <summary>Control characters are escaped as JSON escapes them, so it stays the same value.</summary>
    public static void PrintJson(Value value) => Console.WriteLine(Wording.Printable(value.ToString()));

    public static async Task<Value> ReadAsync(HttpResponseMessage response)
    {
        try
        {
            return JsonReader.ReadOwn(await response.Content.ReadAsByteArrayAsync());
        }
        catch (DocumentException)
        {
            throw new HttpRequestException($"it answered {(int)response.StatusCode} with something that is not JSON");
        }
    }

    public string WhyUnreachable(Exception error) =>
        $"No MockServer answers at {client.BaseAddress}: {error.GetBaseException().Message}. Give its admin address with --url.";

    public Task<HttpResponseMessage> OpenAsync(
        HttpMethod method,
        string path,
        HttpContent? content = null,
        params (string Name, string? Value)[] query
    )
    {
        var given = query
            .Append((Name: "space", Value: space))
            .Where(item => item.Value is not null)
            .Select(item => $"{item.Name}={Uri.EscapeDataString(item.Value!)}");
        return client.SendAsync(
            new HttpRequestMessage(method, $"{path}?{string.Join('&', given)}") { Content = content },
            HttpCompletionOption.ResponseHeadersRead
        );
    }

    public async Task<(bool IsSuccess, Value Body)> SendAsync(
        HttpMethod method,
        string path,
        HttpContent? content = null,
        params (string Name, string? Value)[] query
    )
    {
        using var response = await OpenAsync(method, path, content, query);
        return (response.IsSuccessStatusCode, await ReadAsync(response));
    }

    /// <summary>Reports a refusal: each error at its line of <paramref name="source"/>, or else the problem's detail.</summary>
    public int Refused(Value problem, string? source = null)
    {
        if (printsJson)
        {
            PrintJson(problem);
        }

        var errors = source is null ? [] : ProblemsIn(problem["errors"]).Select(error => error.Describe(source)).ToList();
        if (errors.Count == 0)
        {
            var detail = problem["detail"]?.ToText() ?? problem.ToExcerpt();
            errors.Add(source is null ? detail : $"{source}: {detail}");
        }

        return CommandLine.Fail(errors, ExitCode.Failure);
    }

    public static IEnumerable<Problem> ProblemsIn(Value? list) =>
        ((list as ListValue)?.Items ?? []).Select(problem => new Problem(
            problem["path"]?.ToText() ?? "",
            new SourcePosition(int.Parse(problem["line"]?.ToText() ?? "0"), int.Parse(problem["column"]?.ToText() ?? "0")),
            problem["message"]?.ToText() ?? ""
        ));

    private static async Task<int> RunAsync(string address, string? token, string? space, bool printsJson, Func<RemoteServer, Task<int>> run)
    {
        var url = address.Contains("://") ? address : "http://" + address;
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var root) || root.Scheme is not ("http" or "https"))
        {
            return CommandLine.Fail([$"--url: '{address}' is not an HTTP address"], ExitCode.Usage);
        }

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = !root.IsLoopback, ConnectTimeout = TimeSpan.FromSeconds(10) });
        client.BaseAddress = root;
        client.Timeout = Timeout.InfiniteTimeSpan;
        if (token is not null)
        {
            client.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Wording.Printable(token.Trim()));
        }

        var server = new RemoteServer(client, space, printsJson);
        try
        {
            return await run(server);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
        {
            return CommandLine.Fail([server.WhyUnreachable(error)], ExitCode.Unreachable);
        }
    }

    /// <summary>The port that a server started in this folder would have, by its variables and its config file.</summary>
    private static int AdminPortHere()
    {
        string[] names = [SettingsReader.ConfigVariable, Setting.VariablePrefix + "ADMIN_PORT"];
        var variables = names.Where(name => Variable(name) is not null).ToDictionary(name => name, name => Variable(name)!);
        var read = new SettingsReader(new Dictionary<Setting, string>(), variables, config: null);
        return read.Settings.AdminPort.Number ?? new ServerSettings().AdminPort.Number!.Value;
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value && !value.StartsWith("tcp://", StringComparison.Ordinal) ? value : null;
}
