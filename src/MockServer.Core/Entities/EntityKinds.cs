using System.Collections.Frozen;
using MockServer.Core.Generation;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Entities;

/// <summary>Tells which names stand for one kind of entity, as <c>Order</c>, <c>TbOrder</c> and <c>CreateOrderRequest</c> do.</summary>
public static class EntityKinds
{
    private static readonly FrozenSet<string> Prefixes = Name.Set(
        "t tb sys remote rpc new create add save update get query find list delete all my one by"
    );

    private static readonly FrozenSet<string> Suffixes = Name.Set(
        "dto vo do po bo pojo entity bean response resp res rsp req request cmd create add save update edit simple brief with blob by id"
    );

    // An OrderDetail may be the order, or one of its lines.
    private static readonly FrozenSet<string> VagueSuffixes = Name.Set(
        "model info detail data view reply result command form input param patch summary base page list controller"
    );

    /// <param name="typeName">A class, a schema, a message, or any word that a rule or a seed uses.</param>
    public static string Of(string typeName) => Of(typeName, keepsVagueSuffix: false);

    /// <summary>The kind of a class that is an entity of its own, although its name ends as another's view would.</summary>
    internal static string OwnOf(string typeName) => Of(typeName, keepsVagueSuffix: true);

    internal static string SimpleName(string typeName) => JavaTypeNames.SimpleName(typeName.Split('#')[0]);

    internal static Name Essence(Name name, bool keepsVagueSuffix = false)
    {
        bool IsSuffix(string word) => Suffixes.Contains(word) || (!keepsVagueSuffix && VagueSuffixes.Contains(word));

        var rest = name;
        while (rest.Words.Length > 1 && Prefixes.Contains(rest.First))
        {
            rest = rest.Skip(1);
        }

        // WithBLOBs and WithDetails are suffixes too.
        while (rest.Words.Length > 1 && (IsSuffix(rest.Last) || IsSuffix(Name.Of(rest.Last).Singular.Last)))
        {
            rest = rest.Take(rest.Words.Length - 1);
        }

        return rest.Singular;
    }

    private static string Of(string typeName, bool keepsVagueSuffix)
    {
        var simpleName = SimpleName(typeName);
        var kind = Essence(Name.Of(simpleName), keepsVagueSuffix).Key;

        // Names do not keep their digits, and OrderV2 is no OrderV1.
        return kind.Length == 0 ? simpleName : kind + string.Concat(simpleName.Where(char.IsAsciiDigit));
    }
}
