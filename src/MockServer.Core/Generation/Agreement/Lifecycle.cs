using System.Collections.Frozen;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Agreement;

/// <summary>Keeps an entity's times in step with its status: an order that is only created has no <c>paidAt</c>.</summary>
internal sealed class Lifecycle(NamedField status, IReadOnlyList<Code> codes, IReadOnlyList<(string Field, Lifecycle.Stage Stage)> events)
{
    private static readonly FrozenDictionary<string, Stage> StageOfWord = Name.Table(
        ("new created pending unpaid draft init initial submitted queued waiting open", Stage.New),
        ("paid pay payment", Stage.Paid),
        ("shipped ship shipping consign delivery dispatched delivering", Stage.Shipped),
        ("delivered received receive completed complete finished finish done signed settled", Stage.Done),
        ("cancelled canceled cancel closed close refunded refund rejected reject failed", Stage.Abandoned)
    );

    // The first that a label contains counts, so what waits for a step comes before that step.
    private static readonly (string Words, Stage Stage)[] ChineseStages =
    [
        ("取消 关闭 退款 失败 拒绝", Stage.Abandoned),
        ("待付 未付 待支付 未支付 新建 草稿", Stage.New),
        ("待发货 未发货 已付 已支付", Stage.Paid),
        ("已发货 待收货 派送中 配送中", Stage.Shipped),
        ("完成 成功 已收货 签收", Stage.Done),
    ];

    internal enum Stage
    {
        Unknown,
        New,
        Paid,
        Shipped,
        Done,
        Abandoned,
    }

    /// <summary>Null unless the type has a status, and a time or reason that belongs to a later stage.</summary>
    public static Lifecycle? Of(Layout layout, Func<NamedField, IReadOnlyList<Code>> codesOf)
    {
        var status = layout.Statuses.FirstOrDefault();
        var events = layout
            .Fields.Where(field => (Times.IsTime(field.Name) || field.Name.Last == "reason") && IsOptional(field))
            .Select(field => (field.Field.Name, Stage: StageOf(field.Name)))
            .Where(one => one.Stage > Stage.New)
            .ToList();
        return status is null || events.Count == 0 ? null : new Lifecycle(status, codesOf(status), events);
    }

    /// <summary>What the call or a template gives stays.</summary>
    public MapValue Apply(MapValue made, Hints hints)
    {
        var value = made[status.Field.Name]?.ToText() ?? "";
        var label = codes.FirstOrDefault(code => code.Value.ToText() == value)?.Label ?? value;
        var reached = StageOfLabel(label);
        var ahead = events.Where(one => !HasPassed(one.Stage, reached) && (hints.Suggested?[one.Field] ?? hints.Imposed?[one.Field]) is null);
        return made.Without([.. ahead.Select(one => one.Field)]);
    }

    /// <summary>Whether a status of this name is the one in which an entity starts.</summary>
    public static bool IsNew(string label) => StageOfLabel(label) == Stage.New;

    private static Stage StageOfLabel(string label)
    {
        var inChinese = Array.Find(ChineseStages, row => row.Words.Split(' ').Any(label.Contains)).Stage;
        return inChinese == Stage.Unknown ? StageOf(Name.Of(label)) : inChinese;
    }

    private static bool HasPassed(Stage stage, Stage reached)
    {
        // Abandoning is no later step, and does not tell which steps came before it.
        if (stage == Stage.Abandoned || reached == Stage.Abandoned)
        {
            return stage == reached;
        }

        return reached == Stage.Unknown || stage <= reached;
    }

    private static bool IsOptional(NamedField field) => !field.Field.Type.Facets.IsRequired && field.Type is not ScalarType { IsPrimitive: true };

    private static Stage StageOf(Name name) => name.Words.Select(word => StageOfWord.GetValueOrDefault(word)).FirstOrDefault(stage => stage > 0);
}
