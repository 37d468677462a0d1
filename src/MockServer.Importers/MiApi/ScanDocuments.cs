using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.MiApi;

/// <summary>Splits a scanner's push into one document for each interface or controller, which <see cref="ScanReader"/> reads.</summary>
public static class ScanDocuments
{
    /// <exception cref="FormatException">It is no such push.</exception>
    public static IEnumerable<(string Name, MapValue Document)> OfDubbo(Value push, Limits limits) =>
        Modules(push, "apiParamsResponseInfo", limits)
            .Select(module =>
                (
                    $"miapi/dubbo/{module.Key}.json",
                    Value.Map(
                        (ScanReader.Mark, "dubbo"),
                        ("service", module.Key),
                        ("title", Embedded(push, "apiModuleInfo", limits)?[module.Key]?["moduleDocName"]),
                        ("methods", Value.List(module))
                    )
                )
            );

    /// <param name="isFree">Whether the push may define a verb and path.</param>
    /// <exception cref="FormatException">It is no such push.</exception>
    public static IEnumerable<(string Name, MapValue Document)> OfHttp(Value push, Limits limits, Func<string, bool> isFree) =>
        Modules(push, "httpApiParamsResponseInfo", limits)
            .Select(module =>
                (
                    $"miapi/http/{module.Key}.json",
                    Value.Map(
                        (ScanReader.Mark, "http"),
                        ("openapi", "3.0.3"),
                        ("info", Value.Map(("title", Embedded(push, "httpApiModuleInfo", limits)?[module.Key]?["httpModuleDocName"] ?? module.Key))),
                        ("paths", ScannedController.PathsOf(module, isFree))
                    )
                )
            );

    private static MapValue? Embedded(Value push, string field, Limits limits) =>
        (push[field] is TextValue json ? JsonReader.Read(json.Text, limits) : push[field]) as MapValue;

    // The details are keyed by class and method.
    private static IEnumerable<IGrouping<string, Value>> Modules(Value push, string field, Limits limits) =>
        (Embedded(push, field, limits) ?? throw new FormatException($"{field} must hold a JSON object")).Members.GroupBy(
            detail => ClassOf(detail.Name),
            detail => detail.Value
        );

    private static string ClassOf(string key) =>
        key.LastIndexOf('.') is > 0 and var dot && key[..dot].All(c => char.IsLetterOrDigit(c) || c is '.' or '_' or '$')
            ? key[..dot]
            : throw new FormatException($"'{Wording.Shorten(key)}' is not a class and a method");
}
