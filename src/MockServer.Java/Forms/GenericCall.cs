using MockServer.Core;
using MockServer.Core.Calls;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Java.Forms;

/// <summary>How a caller wants values, as its <c>generic</c> attachment says.</summary>
public enum GenericStyle
{
    /// <summary>Not a generic call.</summary>
    None,

    /// <summary>Maps both ways.</summary>
    Maps,

    /// <summary>Maps in, objects out.</summary>
    RawReturn,

    /// <summary>JSON text both ways.</summary>
    Json,
}

/// <summary>The real call inside <c>$invoke</c> or <c>$invokeAsync</c>.</summary>
/// <param name="ParameterTypes">Null when the caller named none.</param>
public sealed record GenericCall(string Method, IReadOnlyList<string>? ParameterTypes, IReadOnlyList<Typed> Arguments)
{
    public static bool Is(string method, IReadOnlyList<Typed> arguments) => method is ("$invoke" or "$invokeAsync") && arguments.Count == 3;

    /// <summary>The style of a call whose wire form is no longer at hand, by its <c>generic</c> attachment.</summary>
    public static GenericStyle StyleOfCall(Call call) =>
        call.Header("generic") is { } attachment and not "false" ? StyleOf(attachment) : GenericStyle.None;

    /// <summary>The three arguments of <c>$invoke</c> that make this call on a provider.</summary>
    public static Typed[] ArgumentsFor(RpcCall call, Limits limits)
    {
        var names = call.ParameterTypes ?? call.Operation?.ParameterTypes;
        var types = names is null ? Typed.Null : new TypedList("java.lang.String[]") { Items = [.. names.Select(TypedScalar.Of)] };
        var values = new TypedList("java.lang.Object[]") { Items = [.. call.TypedArguments ?? call.ArgumentsAsSent.Items.Select(Infer)] };
        return [TypedScalar.Of(call.Method), types, GenericForm.Generalize(values, limits)];
    }

    /// <exception cref="NotSupportedException">It is a style that we do not read, such as Java's native serialization.</exception>
    public static GenericStyle StyleOf(string? attachment) =>
        attachment?.ToLowerInvariant() switch
        {
            null or "true" or "false" => GenericStyle.Maps,
            "raw.return" => GenericStyle.RawReturn,
            "gson" or "protobuf-json" => GenericStyle.Json,
            _ => throw new NotSupportedException($"MockServer does not read generic={Wording.Shorten(attachment)}. Set generic=true on the consumer"),
        };

    /// <exception cref="FormatException">The three arguments are not a name, types and values.</exception>
    public static GenericCall Read(IReadOnlyList<Typed> arguments, GenericStyle style, Limits limits)
    {
        var method = arguments[0].AsText() ?? throw new FormatException("found a generic call with no method name");
        var names = (arguments[1] as TypedList)?.Items.ConvertAll(name => name.AsText() ?? "java.lang.Object");
        var values = (GenericForm.Realize(arguments[2], limits) as TypedList)?.Items ?? [];
        if (names is not null && names.Count != values.Count)
        {
            throw new FormatException($"found a generic call with {names.Count} parameter types and {values.Count} arguments");
        }

        return new GenericCall(method.Trim(), names, style == GenericStyle.Json ? values.ConvertAll(value => FromJson(value, limits)) : values);
    }

    /// <summary>A result as a caller of that style takes it.</summary>
    public static Typed ToResult(Typed value, GenericStyle style, TypeCatalog types, Limits limits) =>
        style switch
        {
            GenericStyle.Maps => GenericForm.Generalize(BeanForm.WithPropertyNames(value, types, limits), limits),
            GenericStyle.Json => TypedScalar.Of(PlainForm.Of(value, limits).ToString()),
            _ => value,
        };

    /// <summary>The opposite of <see cref="ToResult"/>, as far as the value itself tells.</summary>
    public static Typed FromResult(Typed value, GenericStyle style, Limits limits) =>
        style switch
        {
            GenericStyle.Maps => GenericForm.Realize(value, limits),
            GenericStyle.Json => FromJson(value, limits),
            _ => value,
        };

    /// <summary>A value typed by its JSON alone.</summary>
    public static Typed Infer(Value json) =>
        TypeBinder.Bind(new Node(json), new AnyType { IsJson = true }, TypeCatalog.Empty, TimeZoneInfo.Utc, new Problems());

    private static Typed FromJson(Typed value, Limits limits) => value.AsText() is { } json ? Infer(JsonReader.Read(json, limits)) : value;
}
