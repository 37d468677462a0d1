using System.Collections.Frozen;
using System.Net;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <summary>The part that a field plays in saying how a call went.</summary>
internal enum OutcomeRole
{
    None,
    Flag,
    Code,
    Message,

    /// <summary>What is filled in only on failure.</summary>
    Error,
}

/// <summary>The fields by which a reply says how the call went: their names, and their values.</summary>
internal static class OutcomeFields
{
    private static readonly FrozenDictionary<string, OutcomeRole> Roles = Name.Table(
        ("success issuccess successful succeed succeeded succ ok isok", OutcomeRole.Flag),
        ("code status statuscode resultcode retcode ret returncode respcode responsecode rescode rspcode bizcode rtncode", OutcomeRole.Code),
        ("msg message resultmsg resultmessage resultdesc resultinfo retmsg retmessage retinfo returnmsg returnmessage rtnmsg", OutcomeRole.Message),
        ("respmsg respdesc responsemsg responsemessage resmsg rspmsg rspdesc statusmessage statusmsg", OutcomeRole.Message)
    );

    // These are common in entities too, so they have a role only beside a field that has one by its name.
    private static readonly FrozenDictionary<string, OutcomeRole> RolesInEnvelope = Name.Table(
        ("flag result state", OutcomeRole.Flag),
        ("info desc description reason tip tips", OutcomeRole.Message),
        ("detailmessage detailmsg subcode submsg submessage debugmessage developermessage", OutcomeRole.Error)
    );

    private static readonly FrozenSet<string> ErrorWords = Name.Set(
        "error errors err errno errcode errmsg exception throwable cause stacktrace fail failure"
    );

    public static OutcomeRole RoleOf(Name name) => name.HasAny(ErrorWords) ? OutcomeRole.Error : Roles.GetValueOrDefault(name.Key);

    public static OutcomeRole RoleInEnvelope(NamedField field)
    {
        var isBoolean = field.Type is ScalarType { Kind: ScalarKind.Boolean };
        var role = RoleOf(field.Name);
        if (role != OutcomeRole.None)
        {
            return role == OutcomeRole.Code && isBoolean ? OutcomeRole.Flag : role;
        }

        // A Result<Boolean> has its payload there, and that is true as well.
        var other = RolesInEnvelope.GetValueOrDefault(field.Name.Key);
        return other == OutcomeRole.Flag && !isBoolean ? OutcomeRole.None : other;
    }

    public static bool IsErrorCode(Name name) => name.HasAny(ErrorWords) && name.Last is "code" or "no" or "errno" or "errcode";

    public static bool IsErrorMessage(Name name) => name.HasAny(ErrorWords) && name.Last is "msg" or "message" or "errmsg" or "error";

    /// <summary>What the field holds when all is well and the contract says no more. Null for an ordinary field.</summary>
    public static Value? OnSuccess(NamedField field, OutcomeRole role, TypeCatalog types) =>
        (role, field.Type) switch
        {
            (OutcomeRole.Error, ScalarType { Kind: ScalarKind.Boolean }) => false,
            (OutcomeRole.Error, ScalarType { Kind.IsNumber: true }) => 0,
            (OutcomeRole.Error, ListType) => ListValue.Empty,
            (OutcomeRole.Error, _) => GoodConstant(field, types) ?? Hints.Absent,
            (OutcomeRole.Flag, ScalarType { Kind.IsNumber: true }) => 1,
            (OutcomeRole.Flag, ScalarType { Kind: ScalarKind.String }) => "true",
            (OutcomeRole.Flag, _) => true,
            (OutcomeRole.Code, _) when GoodConstant(field, types) is { } good => good,
            (OutcomeRole.Code, ScalarType { Kind: ScalarKind.String }) when field.Name.Key == "status" => "success",
            (OutcomeRole.Code, _) => 0,
            (OutcomeRole.Message, _) => "success",
            _ => null,
        };

    /// <summary>What the field holds in an HTTP error response. Null if it does not follow the status.</summary>
    public static Value? OnFailure(NamedField field, OutcomeRole role, int status)
    {
        var isError = role == OutcomeRole.Error;
        if (field.Type is ScalarType { Kind: ScalarKind.Boolean })
        {
            return isError || role == OutcomeRole.Flag ? isError : (Value?)null;
        }

        if (RoleOf(field.Name) == OutcomeRole.Code || (isError && (field.Type is ScalarType { Kind.IsNumber: true } || field.Name.Last == "code")))
        {
            return status;
        }

        var isMessage = role == OutcomeRole.Message || RoleOf(field.Name) == OutcomeRole.Message || IsErrorMessage(field.Name);
        return isMessage && !field.IsCompound ? string.Join(' ', Name.Of(((HttpStatusCode)status).ToString()).Words) : (Value?)null;
    }

    /// <summary>Of an enum or a list of choices, the one that says success.</summary>
    private static Value? GoodConstant(NamedField field, TypeCatalog types) =>
        field
            .DeclaredValues(types)
            .Where(constant => CodeNames.SaysSuccess(Name.Of(constant.ToText())) && !Health.IsBad(constant.ToText()))
            .MinBy(constant => constant.ToText().Length);
}
