using System.Collections.Frozen;
using MockServer.Core.Generation;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Verbs that name the status in which they leave an entity, as <c>cancelOrder</c> does.</summary>
internal static class StatusVerbs
{
    private static readonly FrozenDictionary<string, Meaning> Meanings = Name.Table<Meaning>(
        ("cancel", new("cancelled canceled cancel", "取消")),
        ("pay", new("paid payed", "已支付 已付 支付成功 待发货")),
        ("ship", new("shipped dispatched", "已发货 待收货")),
        ("deliver", new("delivered shipped", "已发货 已送达")),
        ("complete finish", new("completed complete finished done", "完成")),
        ("close", new("closed close", "关闭")),
        ("confirm", new("confirmed", "已确认")),
        ("approve accept", new("approved accepted passed", "通过")),
        ("reject refuse", new("rejected refused", "拒绝 驳回")),
        ("refund", new("refunded", "已退款")),
        ("publish", new("published online", "已发布 上架")),
        ("archive", new("archived", "归档")),
        ("enable activate", new("enabled enable active activated normal ok", "启用 正常", "disabled")),
        ("disable deactivate", new("disabled disable inactive", "禁用 停用", "enabled active")),
        ("lock", new("locked lock", "锁定")),
        ("unlock", new("unlocked active normal ok", "正常", "locked")),
        ("suspend freeze", new("suspended frozen", "冻结 暂停"))
    );

    private static readonly FrozenSet<string> Negations = Name.Set("un not no wait waiting pending partially");

    public static bool IsOne(string verb) => Meanings.ContainsKey(verb);

    /// <summary>The field that the verb sets, with its value; null if the class has no such status or flag.</summary>
    public static MapValue? ChangeOf(string verb, EntityClass form)
    {
        var meaning = Meanings[verb];
        var names = meaning.Names.Split(' ');
        var inEnglish = names.Select(name => form.StatusCodes.FirstOrDefault(code => Says(code, name)));
        var inChinese = meaning.Chinese.Split(' ').Select(words => form.StatusCodes.FirstOrDefault(code => SaysInChinese(code, words)));
        if (inEnglish.Concat(inChinese).FirstOrDefault(code => code is not null) is { } found)
        {
            return Value.Map((form.Status!.Field.Name, found.Value));
        }

        var flag = Flag(form, names, true) ?? Flag(form, meaning.Clears.Split(' ', StringSplitOptions.RemoveEmptyEntries), false);
        var isFreeText = form.StatusCodes.Count == 0 && form.Status?.Type is ScalarType { Kind: ScalarKind.String };
        return flag ?? (isFreeText ? Value.Map((form.Status!.Field.Name, names[0].ToUpperInvariant())) : null);
    }

    private static bool Says(Code code, string word)
    {
        var label = Name.Of(code.Label);
        return label.Words.Contains(word) && !label.HasAny(Negations);
    }

    private static bool SaysInChinese(Code code, string words) =>
        code.Label.Contains(words, StringComparison.Ordinal) && !code.Label.Replace(words, "").AsSpan().ContainsAny("未不待");

    private static MapValue? Flag(EntityClass form, string[] names, bool value)
    {
        var fields = names.SelectMany(name => new[] { name, "is" + name }).Select(form.Layout.Find);
        return fields.FirstOrDefault(field => field?.Type is ScalarType { Kind: ScalarKind.Boolean }) is { } flag
            ? Value.Map((flag.Field.Name, value))
            : null;
    }

    /// <param name="Names">Of the status, or of a flag that becomes true.</param>
    /// <param name="Clears">The flags that become false.</param>
    private sealed record Meaning(string Names, string Chinese, string Clears = "");
}
