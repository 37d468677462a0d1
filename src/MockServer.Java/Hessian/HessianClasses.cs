using System.Buffers.Binary;
using System.Collections.Frozen;
using System.Numerics;
using System.Text.RegularExpressions;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;
using MockServer.Java.Forms;

namespace MockServer.Java.Hessian;

/// <summary>The objects that stand for Java's scalars in Hessian. Folding gives the scalar; unfolding gives the object back.</summary>
internal static partial class HessianClasses
{
    public const string Package = "com.alibaba.com.caucho.hessian.io.";
    private const string EnumSetHandler = Package + "EnumSetHandler";
    private const string CalendarHandle = Package + "CalendarHandle";

    // Classes whose one field holds the scalar's text.
    private static readonly TextClass[] Texts =
    [
        new(ScalarKind.BigDecimal, "java.math.BigDecimal", "value"),
        new(ScalarKind.Uuid, "java.util.UUID", "value"),
        new(ScalarKind.Locale, Package + "LocaleHandle", "value"),
        new(ScalarKind.ZoneId, Package + "java8.ZoneIdHandle", "zoneId"),
        new(ScalarKind.Currency, "java.util.Currency", "currencyCode"),
        new(ScalarKind.Uri, "java.net.URI", "string"),
        new(ScalarKind.Class, "java.lang.Class", "name"),
    ];

    private static readonly FrozenDictionary<string, TextClass> TextOfClass = Texts.ToFrozenDictionary(text => text.Class);
    private static readonly FrozenDictionary<ScalarKind, TextClass> TextOfKind = Texts.ToFrozenDictionary(text => text.Kind);

    public static string FromWire(string type) => type is ['[', ..] ? ClassNames.FromWire(type, ExpandElement) : type;

    public static string ToWire(string type) => ClassNames.ToWire(type, ShortenElement);

    /// <summary>The scalar, enum or set that an object stands for; else the object.</summary>
    public static Typed Fold(TypedObject instance) =>
        instance.ClassName switch
        {
            var name when TextOfClass.TryGetValue(name, out var form) && instance[form.Field].AsText() is { } text => Scalars.Parse(form.Kind, text),
            "java.util.UUID" when (instance["mostSigBits"].AsInteger(), instance["leastSigBits"].AsInteger()) is ({ } most, { } least) =>
                Scalars.Parse(ScalarKind.Uuid, $"{most:x16}{least:x16}"),
            "java.math.BigInteger" when instance["mag"] is TypedList words => FoldBigInteger(words, instance["signum"].AsInteger() ?? 0),
            "java.sql.Date" => FoldDate(instance, "value", ScalarKind.SqlDate),
            "java.sql.Time" => FoldDate(instance, "value", ScalarKind.SqlTime),
            "java.sql.Timestamp" => FoldDate(instance, "value", ScalarKind.Timestamp),
            CalendarHandle => FoldDate(instance, "date", ScalarKind.Calendar),
            EnumSetHandler when instance["objects"] is TypedList constants => new TypedList(ClassNames.EnumSet) { Items = constants.Items },
            var name when TimeHandles.KindOf(name) is { } kind => TimeHandles.Fold(kind, instance),
            _ when instance.Fields is [("_value", TypedScalar number)]
                    && instance.ClassName.Contains(".caucho.hessian.io.", StringComparison.Ordinal) => number,
            _ when instance.Fields is [("name", var field)] && field.AsText() is { } constant && IsLikelyEnum(instance.ClassName, constant) =>
                new TypedEnum(instance.ClassName, constant),
            _ => instance,
        };

    /// <summary>Null for a scalar that travels as a string.</summary>
    public static TypedObject? Unfold(TypedScalar scalar) =>
        scalar.Kind switch
        {
            var kind when TextOfKind.TryGetValue(kind, out var form) => new(form.Class)
            {
                Fields = [(form.Field, TypedScalar.Of(scalar.Value.ToText()))],
            },
            ScalarKind.BigInteger => UnfoldBigInteger(scalar.ToBigInteger()),
            ScalarKind.SqlDate or ScalarKind.SqlTime or ScalarKind.Timestamp => new(JavaTypeNames.ClassOf(scalar.Kind))
            {
                Fields = [("value", new TypedScalar(ScalarKind.Date, scalar.Value))],
            },
            ScalarKind.Calendar => new(CalendarHandle) { Fields = [("date", new TypedScalar(ScalarKind.Date, scalar.Value))] },
            { IsJavaTime: true } => TimeHandles.Unfold(scalar),
            _ => null,
        };

    /// <summary>Only a constant tells the enum's class, without which Java cannot build the set; an empty one goes as null.</summary>
    public static Typed UnfoldEnumSet(TypedList set) =>
        set.Items is [TypedEnum first, ..]
            ? new TypedObject(EnumSetHandler)
            {
                Fields =
                [
                    ("type", new TypedScalar(ScalarKind.Class, first.ClassName)),
                    ("objects", new TypedList("java.lang.Object[]") { Items = set.Items }),
                ],
            }
            : Typed.Null;

    private static string ExpandElement(string name) =>
        name switch
        {
            "string" => "java.lang.String",
            "object" => "java.lang.Object",
            "date" => "java.util.Date",
            _ => name,
        };

    private static string ShortenElement(string name) =>
        name switch
        {
            "java.lang.String" => "string",
            "java.lang.Object" => "object",
            "java.util.Date" => "date",
            _ => name,
        };

    // An enum and a class whose only field is "name" are the same bytes. Names decide here; a contract corrects them later.
    private static bool IsLikelyEnum(string className, string name) =>
        ConstantName().IsMatch(name) || (EnumClassName().IsMatch(className) && Identifier().IsMatch(name));

    private static Typed FoldDate(TypedObject instance, string field, ScalarKind kind) =>
        instance[field] is TypedScalar { Kind: ScalarKind.Date } date ? new TypedScalar(kind, date.Value) : instance;

    private static TypedScalar FoldBigInteger(TypedList words, long sign)
    {
        var magnitude = new byte[words.Items.Count * 4];
        for (var i = 0; i < words.Items.Count; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(magnitude.AsSpan(i * 4), (int)(words.Items[i].AsInteger() ?? 0));
        }

        return new TypedScalar(ScalarKind.BigInteger, NumberValue.Of(Scalars.Magnitude(magnitude, isUnsigned: true) * Math.Sign(sign)));
    }

    private static TypedObject UnfoldBigInteger(BigInteger number)
    {
        var words = new TypedList("int[]");
        for (var rest = BigInteger.Abs(number); !rest.IsZero; rest >>= 32)
        {
            words.Items.Add(Scalars.Int((int)(uint)(rest & uint.MaxValue)));
        }

        words.Items.Reverse();
        return new TypedObject("java.math.BigInteger") { Fields = [("signum", Scalars.Int(number.Sign)), ("mag", words)] };
    }

    [GeneratedRegex(@"\A[A-Z_][A-Z0-9_]*\z")]
    private static partial Regex ConstantName();

    [GeneratedRegex(@"\A[\p{L}_$][\w$]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"Enum|\.enums?\.|(Type|Status|State|Kind|Mode|Level|Gender|Sex)\z")]
    private static partial Regex EnumClassName();

    private sealed record TextClass(ScalarKind Kind, string Class, string Field);
}
