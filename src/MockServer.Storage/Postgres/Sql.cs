using Npgsql;

namespace MockServer.Storage.Postgres;

/// <summary>Statements with positional parameters (<c>$1</c>).</summary>
internal static class Sql
{
    public static async Task<int> ExecuteAsync(this NpgsqlConnection connection, string sql, params object[] arguments)
    {
        await using var command = Command(connection, sql, arguments);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task<List<T>> QueryAsync<T>(
        this NpgsqlConnection connection,
        Func<NpgsqlDataReader, T> read,
        string sql,
        params object[] arguments
    )
    {
        await using var command = Command(connection, sql, arguments);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    /// <summary>The first column of the first row; the default if there is none.</summary>
    public static async Task<T?> ScalarAsync<T>(this NpgsqlConnection connection, string sql, params object[] arguments) =>
        (await connection.QueryAsync(row => row.GetFieldValue<T>(0), sql, arguments)).FirstOrDefault();

    /// <summary>Waits until no other replica's transaction holds the name.</summary>
    public static Task LockAsync(this NpgsqlConnection connection, string name) =>
        connection.ExecuteAsync("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", "mockserver " + name);

    private static NpgsqlCommand Command(NpgsqlConnection connection, string sql, object[] arguments)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(arguments.Select(argument => new NpgsqlParameter { Value = argument }).ToArray());
        return command;
    }
}
