using System.Text.RegularExpressions;
using MockServer.Core.Types;
using MockServer.Core.Types.Protobuf;
using MockServer.Core.Values;

namespace MockServer.Grpc.Protobuf;

/// <summary>Between the messages that have a JSON form of their own, such as <c>Timestamp</c>, and that form.</summary>
internal static partial class WellKnownTypes
{
    private const string Timestamp = "google.protobuf.Timestamp";
    private const string Duration = "google.protobuf.Duration";
    private const string FieldMask = "google.protobuf.FieldMask";
    private const long FirstSecond = -62_135_596_800;
    private const long LastSecond = 253_402_300_799;
    private const decimal NanosInSecond = 1_000_000_000;

    /// <exception cref="FormatException">A time is out of protobuf's range.</exception>
    public static Typed Fold(TypedObject message, TypeDefinition type) =>
        (type.Name, type.AliasOf) switch
        {
            (Timestamp, _) => FoldTimestamp(message),
            (Duration, _) => FoldDuration(message),
            (FieldMask, _) => FoldFieldMask(message),
            (_, AnyType) => FoldJsonValue(message),
            _ when message.Fields is [var only] => only.Value,
            (_, ScalarType wrapped) => new TypedScalar(wrapped.Kind, type.Fields[0].Proto!.Zero ?? Value.Null),
            (_, ListType) => new TypedList(null),
            _ => new TypedMap(null),
        };

    public static TypedObject Unfold(Typed value, TypeDefinition type) =>
        new(type.Name)
        {
            Fields = (type.Name, value) switch
            {
                (Timestamp, TypedScalar time) when Moment.Parse(time.Value.ToText()) is { } moment => SecondsAndNanos(
                    moment.EpochSecond,
                    moment.Nano
                ),
                (Duration, TypedScalar span) when JavaDuration.Parse(span.Value.ToText()) is { TotalSeconds: var total } => SecondsAndNanos(
                    (long)total,
                    (long)(total % 1 * NanosInSecond)
                ),
                (FieldMask, TypedScalar mask) => [("paths", PathsOf(mask.Value.ToText()))],
                (ProtoJson.JsonValue, TypedScalar { Value: NumberValue }) => [("numberValue", value)],
                (ProtoJson.JsonValue, TypedScalar { Value: BoolValue }) => [("boolValue", value)],
                (ProtoJson.JsonValue, TypedScalar) => [("stringValue", value)],
                (ProtoJson.JsonValue, TypedList) => [("listValue", value)],
                (ProtoJson.JsonValue, TypedMap) => [("structValue", value)],
                (ProtoJson.JsonValue, _) => [("nullValue", new TypedEnum("google.protobuf.NullValue", "NULL_VALUE"))],
                (_, TypedNull) => [],
                _ => [(type.Fields[0].Name, value)],
            },
        };

    private static TypedScalar FoldTimestamp(TypedObject message)
    {
        var seconds = Integer(message, "seconds");
        var nanos = Integer(message, "nanos");
        if (seconds is < FirstSecond or > LastSecond || nanos < 0 || nanos >= NanosInSecond)
        {
            throw OutOfRange(Timestamp);
        }

        return new TypedScalar(ScalarKind.Instant, Moment.OfEpochSecond(seconds, (int)nanos).Format(ScalarKind.Instant));
    }

    private static TypedScalar FoldDuration(TypedObject message)
    {
        var seconds = Integer(message, "seconds") + (Integer(message, "nanos") / NanosInSecond);
        var text = ScalarConversion.Convert($"{seconds}s", ScalarKind.ProtoDuration, TimeZoneInfo.Utc) ?? throw OutOfRange(Duration);
        return new TypedScalar(ScalarKind.ProtoDuration, text);
    }

    private static TypedScalar FoldFieldMask(TypedObject message)
    {
        var paths = (message["paths"] as TypedList)?.Items.Select(path => ((TypedScalar)path).Value.ToText()) ?? [];
        var camelCase = Underscored().Replace(string.Join(',', paths), letter => letter.Value[1..].ToUpperInvariant());
        return new TypedScalar(ScalarKind.FieldMask, camelCase);
    }

    private static Typed FoldJsonValue(TypedObject message)
    {
        // JSON has one kind of number, so the double 1.0 is the 1 that was sent.
        if (message.Fields is [("numberValue", TypedScalar { Value: NumberValue { Text: [.. var whole, '.', '0'] } })])
        {
            return new TypedScalar(ScalarKind.Double, NumberValue.Parse(whole)!);
        }

        return message.Fields is [(not "nullValue", var value)] ? value : Typed.Null;
    }

    private static FormatException OutOfRange(string type) => new($"found a {type} that is out of range");

    private static long Integer(TypedObject message, string name) => message[name] is TypedScalar scalar ? ProtoNumbers.Integer(scalar.Value) : 0;

    private static List<(string, Typed)> SecondsAndNanos(long seconds, long nanos) =>
        [("seconds", new TypedScalar(ScalarKind.ProtoInt64, seconds)), ("nanos", new TypedScalar(ScalarKind.Int, nanos))];

    private static TypedList PathsOf(string mask)
    {
        var snakeCase = Capital().Replace(mask, letter => "_" + letter.Value.ToLowerInvariant());
        var paths = snakeCase.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return new TypedList(null) { Items = [.. paths.Select(TypedScalar.Of)] };
    }

    [GeneratedRegex("_[a-z]")]
    private static partial Regex Underscored();

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();
}
