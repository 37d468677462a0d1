using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Suites.Rows;
using MockServer.Suites.Steps;
using MockServer.Suites.Variables;

namespace MockServer.Suites.Reading;

/// <summary>Reads a suite, and reports all that is wrong with it.</summary>
internal static class SuiteReader
{
    private static readonly string[] SharedFields = ["$schema", "use", "vars", "defaults", "setup", "teardown"];
    private static readonly string[] CaseFields = ["name", "tags", "enabled", "each", "steps", "teardown"];

    public static Suite Read(string file, SuiteInputs inputs, FileProblems found)
    {
        var suite = new Suite(file);
        var own = new ReadingContext(suite, file, inputs, found);
        var parts = new List<(Node Root, ReadingContext Context)>();
        Gather(own, parts, []);
        own.Vars.UnionWith(parts.SelectMany(part => part.Root["vars"]?.Children ?? []).Select(variable => variable.Name));
        suite.Defaults.NamesDatabase = parts.Exists(part => part.Root["defaults"]?.Optional("database") is not null);

        parts.ForEach(part => ReadVars(part.Root.Optional("vars"), part.Context));
        parts.ForEach(part => suite.Setup.AddRange(StepsReader.Read(part.Root.Optional("setup"), part.Context)));
        if (parts is [.., var last] && last.Context == own)
        {
            ReadCases(last.Root, own);
        }

        parts.ForEach(part => suite.Teardown.AddRange(StepsReader.Read(part.Root.Optional("teardown"), part.Context)));

        // A default may name what any step saves, so the defaults are read last.
        parts.ForEach(part => ReadDefaults(part.Root.Optional("defaults"), part.Context));
        return suite;
    }

    /// <summary>Adds the files that it uses, and then the file itself.</summary>
    private static void Gather(ReadingContext context, List<(Node Root, ReadingContext Context)> parts, List<string> users)
    {
        if (SuiteFiles.ReadObject(context.File, context.Options, context.Problems) is not { } root)
        {
            return;
        }

        root.IsObjectOf(users.Count == 0 ? [.. SharedFields, "cases"] : SharedFields, context.Problems);
        List<string> chain = [.. users, Path.GetFullPath(context.File)];
        foreach (var use in root.Optional("use")?.OneOrMany ?? [])
        {
            var path = use.Parse(context.Beside, context.Problems);
            if (path is null || parts.Exists(part => part.Context.File == path))
            {
                continue;
            }

            if (!File.Exists(path) || chain.Contains(Path.GetFullPath(path)))
            {
                context.Problems.Error(
                    use,
                    File.Exists(path) ? "that file uses this one" : $"there is no file {path}; the path is relative to this file"
                );
                continue;
            }

            Gather(context with { File = path }, parts, chain);
        }

        parts.Add((root, context));
    }

    private static IEnumerable<Node> MembersOf(Node? node, Problems problems) => node is not null && node.IsObject(problems) ? node.Children : [];

    private static void ReadVars(Node? vars, ReadingContext context)
    {
        foreach (var variable in MembersOf(vars, context.Problems))
        {
            // What --var replaces is never worked out, so its environment variables need not be set.
            var isReplaced = context.Inputs.Vars[variable.Name] is not null;
            var reading = isReplaced ? context with { Inputs = context.Inputs with { Environment = null } } : context;
            context.Suite.Vars[variable.Name] = reading.Compile(variable, hasPlaceholders: true);
        }
    }

    private static void ReadDefaults(Node? node, ReadingContext context)
    {
        var problems = context.Problems;
        if (node is null || !node.IsObjectOf(["upstream", "headers", "database"], problems))
        {
            return;
        }

        var defaults = context.Suite.Defaults;
        var protocols = Enum.GetValues<Protocol>().ToDictionary(protocol => protocol.Name());
        if (node.Optional("upstream") is { } upstreams && upstreams.IsObjectOf(protocols.Keys, problems))
        {
            foreach (var upstream in upstreams.Children.Where(upstream => protocols.ContainsKey(upstream.Name)))
            {
                defaults.Upstreams[upstream.Name] = CallAction.ReadUpstream(upstream, protocols[upstream.Name], context);
            }
        }

        foreach (var header in MembersOf(node.Optional("headers"), problems))
        {
            defaults.Headers[header.Name] = (context with { Columns = new HashSet<string>() }).Compile(header);
        }

        if (node.Optional("database") is { } database)
        {
            defaults.Database = SqlAction.ReadDatabase(database, context);
        }
    }

    private static void ReadCases(Node root, ReadingContext context)
    {
        if (root["cases"] is not { Value: ListValue { Items.Count: > 0 } } cases)
        {
            context.Problems.Error(root["cases"] ?? root, "a suite needs cases, a list of one or more");
            return;
        }

        var objects = cases.Children.Where(node => node.IsObjectOf(CaseFields, context.Problems));
        context.Suite.Cases.AddRange(objects.Select((node, index) => ReadCase(node, index, context)));
    }

    private static Case ReadCase(Node node, int index, ReadingContext outer)
    {
        var problems = outer.Problems;
        var table = node["each"] is { } each ? RowFiles.Read(each, outer) : null;
        var context = node["each"] is null ? outer : outer with { Columns = table?.Columns ?? [] };
        if (node["steps"]?.Value is null or NullValue or ListValue { Items: [] })
        {
            problems.Error(node["steps"] ?? node, "a case needs steps, a list of one or more");
        }

        var name =
            node.Optional("name") is { } given && given.AsText(problems) is not null ? context.Compile(given) : Fillable.Literal($"case {index + 1}");
        return new Case(name, StepsReader.Read(node.Optional("steps"), context), table?.Rows)
        {
            Tags = node.Optional("tags")?.AsTexts(problems) ?? [],
            IsEnabled = node.Optional("enabled")?.AsBool(problems) ?? true,
            Teardown = StepsReader.Read(node.Optional("teardown"), context),
        };
    }
}
