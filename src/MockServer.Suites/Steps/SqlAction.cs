using System.Diagnostics;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using MockServer.Suites.Reading;
using MockServer.Suites.Running;
using MockServer.Suites.Sql;
using MockServer.Suites.Variables;

namespace MockServer.Suites.Steps;

/// <summary>One SQL statement. Values reach it only as parameters.</summary>
internal sealed class SqlAction(string statement, Fillable? arguments, Fillable? database) : IStepAction
{
    public static SqlAction Read(Node node, ReadingContext context)
    {
        var problems = context.Problems;
        var sql = node["sql"]!;
        var statement = sql.AsText(problems) ?? "";
        var args = node.Optional("args");
        if (statement.Contains("{{", StringComparison.Ordinal) && SqlText.NamesAVariable(statement))
        {
            problems.Error(sql, "a value is never put into SQL as text; write ? here, and the value in args");
        }
        else if (args?.Value is null or ListValue)
        {
            var given = args?.Children.Count() ?? 0;
            var wanted = Enum.GetValues<Dialect>().Select(dialect => SqlText.Prepare(statement, dialect).Parameters).ToList();
            if (!wanted.Contains(given))
            {
                problems.Error(args ?? sql, $"the statement has {wanted[0]} of ?, and args has {Wording.Count(given, "value")}");
            }
        }
        else if (args.Value is not TextValue { Text: ['{', '{', ..] })
        {
            args.Expected<bool>("a list", problems);
        }

        if (node.Optional("database") is null && !context.Suite.Defaults.NamesDatabase)
        {
            problems.Error(sql, "there is no database; give its URL as database, here or in defaults");
        }

        var database = node.Optional("database") is { } url ? ReadDatabase(url, context) : null;
        return new SqlAction(statement, args is null ? null : context.Compile(args), database);
    }

    public static Fillable ReadDatabase(Node node, ReadingContext context)
    {
        var database = context.Compile(node);
        database.Check((given, problems) => given.Parse(Databases.DialectOf, problems), context.Problems);
        return database;
    }

    public async Task RunAsync(FileRun run, StepLog log, CancellationToken cancellation)
    {
        var values = (arguments?.Fill(run.Scope) ?? ListValue.Empty) as ListValue ?? throw new StepException("args must be a list");
        log.Request = Value.Map(("sql", statement), ("args", values));
        var url = (database ?? run.Suite.Defaults.Database!).Fill(run.Scope).ToText().Trim();
        var watch = Stopwatch.StartNew();
        var result = await run.Databases.RunAsync(url, statement, values.Items, cancellation);
        log.Reply = result;
        log.Result = result.With("durationMs", watch.ElapsedMilliseconds);
    }
}
