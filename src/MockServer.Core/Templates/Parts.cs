using System.Text;
using MockServer.Core.Calls;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Templates;

/// <summary>A piece of a compiled template.</summary>
internal abstract class Part
{
    public abstract Value Expand(Expansion expansion);
}

internal sealed class ConstantPart(Value value) : Part
{
    public Value Value => value;

    public override Value Expand(Expansion expansion) => expansion.Charged(value);
}

internal sealed class ComputedPart(Func<Expansion, Value> compute) : Part
{
    public override Value Expand(Expansion expansion) => expansion.Charged(compute(expansion));
}

/// <summary>Picks one of several parts.</summary>
internal sealed class ChoicePart(Func<Expansion, Part> choose) : Part
{
    public override Value Expand(Expansion expansion) => choose(expansion).Expand(expansion);
}

/// <summary>Text with placeholders, repeated.</summary>
internal sealed class TextPart(IReadOnlyList<Part> pieces, (long Least, long Most) repeats) : Part
{
    public override Value Expand(Expansion expansion)
    {
        var text = new StringBuilder();
        var isUnknown = false;
        for (var left = expansion.Count(repeats.Least, repeats.Most, pieces.Count); left > 0; left--)
        {
            foreach (var piece in pieces)
            {
                var value = piece is CallPart fromCall ? fromCall.Plain(expansion) : piece.Expand(expansion);
                isUnknown |= Template.IsUnknownYet(value);
                text.Append(value is NullValue ? "" : value.ToText());
            }
        }

        return isUnknown ? Template.UnknownYet : text.ToString();
    }
}

internal sealed class ListPart(IReadOnlyList<Part> items, (long Least, long Most) repeats) : Part
{
    public override Value Expand(Expansion expansion)
    {
        var values = new Value[expansion.Count(repeats.Least, repeats.Most, items.Count * 8L) * items.Count];
        var frame = new Frame(expansion, items, values.Length, slotOfName: null);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = frame.Member(i)!;
        }

        return new ListValue(values);
    }
}

/// <param name="source">The object in the template, whose places the result takes over for the sake of error messages.</param>
/// <param name="names">Each is a <see cref="ConstantPart"/> unless it has a <c>{{ path }}</c>.</param>
/// <param name="picks">How many members to keep; null for all.</param>
internal sealed class MapPart(
    MapValue source,
    IReadOnlyList<Part> names,
    IReadOnlyList<Part> values,
    IReadOnlyDictionary<string, int> slots,
    (long Least, long Most)? picks
) : Part
{
    private readonly bool _hasFixedNames = slots.Count == names.Count && names.All(name => name is ConstantPart);

    public override Value Expand(Expansion expansion)
    {
        var frame = new Frame(expansion, values, values.Count, slots);
        var members = new Member[values.Count];
        for (var i = 0; i < members.Length; i++)
        {
            members[i] = new Member(names[i].Expand(expansion).ToText(), frame.Member(i)!);
        }

        if (picks is var (least, most))
        {
            expansion.Dice.Shuffle(members);
            return MapValue.Of(members.Take((int)Math.Clamp(expansion.Between(least, most), 0, members.Length)));
        }

        if (_hasFixedNames)
        {
            return new MapValue(members) { Positions = source.Positions };
        }

        if (expansion.Trial is null)
        {
            return MapValue.Of(members);
        }

        return MapValue.Of(members.Where((_, index) => names[index] is ConstantPart));
    }
}

/// <summary><c>{{ path }}</c>. What it copies is data, and is never read as a template.</summary>
internal sealed class CallPart(CallPath path) : Part
{
    public override Value Expand(Expansion expansion)
    {
        if (
            expansion.KeepsJavaTypes
            && path is { Key: "args", IsDirect: true }
            && expansion.Call?.Call is RpcCall { TypedArguments: { } arguments }
            && path.Path.Steps.Skip(1).Aggregate((Typed?)new TypedList(null) { Items = [.. arguments] }, TypedGraph.Child) is { } typed
        )
        {
            return expansion.Charged(PlainForm.WithTypes(typed, expansion.Options.Limits));
        }

        return Plain(expansion);
    }

    public Value Plain(Expansion expansion)
    {
        if (expansion.Call is not { } call)
        {
            return Template.UnknownYet;
        }

        var results = path.Select(call);
        var givesOneValue = (path.IsDirect || path.IsXPath) && results.Count <= 1;
        return expansion.Charged(givesOneValue ? results.ElementAtOrDefault(0) ?? Value.Null : Value.List(results));
    }
}

/// <summary>A caller's text inside a URL, where it must not add a segment or a parameter.</summary>
internal sealed class PercentEncodedPart(CallPart inner) : Part
{
    public override Value Expand(Expansion expansion)
    {
        var value = inner.Plain(expansion);
        return value is NullValue || Template.IsUnknownYet(value) ? value : Uri.EscapeDataString(value.ToText());
    }
}

/// <summary><c>@sibling</c>, <c>@/a/b</c> or <c>@../a</c>.</summary>
/// <param name="otherwise">What the text means when it leads nowhere.</param>
internal sealed class ReferencePart(string reference, Part otherwise) : Part
{
    private readonly string[] _names = reference.Split('/', StringSplitOptions.RemoveEmptyEntries);

    public override Value Expand(Expansion expansion)
    {
        var frame = expansion.Frame;
        var names = _names.AsSpan();
        while (reference[0] == '/' && frame?.Parent is not null)
        {
            frame = frame.Parent;
        }

        for (; names is [".." or ".", ..]; names = names[1..])
        {
            frame = names[0] == "." ? frame : frame?.Parent;
        }

        // A name cannot be in a list, so it is sought in the object around the list.
        while (frame is { IsList: true } && names is [var name, ..] && !int.TryParse(name, out _))
        {
            frame = frame.Parent;
        }

        return frame?.Find(names, expansion.Frame!) is { } found ? expansion.Charged(found) : otherwise.Expand(expansion);
    }
}
