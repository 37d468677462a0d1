namespace MockServer.Admin.MiApi;

/// <summary>MiApi's templates are JavaScript, so each becomes the script of a rule, and runs in the same sandbox as any other.</summary>
internal static class MiApiScripts
{
    // Gson drops null members and escapes HTML, and a number that is no 32-bit integer is a Java double.
    private const string Writers = """
        const asJson = (data) => JSON.stringify(data, (key, value) => (value === null && key !== '' ? undefined : value))
          .replace(/[<>&='\u2028\u2029]/g, (c) => '\\u' + c.charCodeAt(0).toString(16).padStart(4, '0'));
        const asDouble = (n) =>
          (Math.abs(n) >= 1e-3 && Math.abs(n) < 1e7 ? String(n) : n.toExponential().replace(/^(-?\d)e/, '$1.0e').replace(/e\+?/, 'E'));
        const asBody = (data) => {
          if (typeof data === 'string') return data;
          return typeof data === 'number' && data !== (data | 0) ? asDouble(data) : asJson(data);
        };
        """;

    private const string Variables = """
        var header = call.headers, cookie = call.cookies, params = (call.method === 'GET' ? call.query : call.body) ?? {};
        """;

    /// <summary>The expanded template as a value.</summary>
    public static string ForValue(string template) => $"return Mock.mock(({Source(template)}\n));";

    /// <summary>The text of the body, after the row's script if there is one.</summary>
    public static string ForBody(string template, string? script)
    {
        var result = script is null
            ? "asBody(expanded)"
            : $$"""
                asBody((function (mockJson) {
                {{Variables}}
                {{script}}
                ;return typeof mockJson === 'string' ? JSON.parse(mockJson) : mockJson;
                })(asJson(expanded)))
                """;
        return $$"""
            {{Writers}}
            try {
              const expanded = Mock.mock(({{Source(template)}}
              ));
              return {{result}};
            } catch (error) {
              return { code: 500, message: String(error) };
            }
            """;
    }

    private static string Source(string template) => template.Replace("\n", "").TrimEnd().TrimEnd(';');
}
