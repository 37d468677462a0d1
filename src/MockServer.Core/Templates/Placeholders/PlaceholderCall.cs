using Bogus;
using MockServer.Core.Fakes;
using MockServer.Core.Values;

namespace MockServer.Core.Templates.Placeholders;

/// <summary>One use of a placeholder, with its arguments.</summary>
/// <param name="Place">Stands for that use in the template.</param>
internal readonly record struct PlaceholderCall(Expansion Expansion, Value[] Arguments, object Place)
{
    public Dice Dice => Expansion.Dice;

    public Faker English => Fakers.For("en", Dice);

    public string? Text(int index) => Arguments.ElementAtOrDefault(index) is not (null or NullValue) and var value ? value.ToText() : null;

    public long? Number(int index) =>
        NumberValue.Parse(Text(index) ?? "") is { } number
            ? number.TryGetInt64(out var integer)
                ? integer
                : (long)number.ToDouble()
            : null;

    public bool Flag(int index) => Text(index) is not (null or "false" or "0" or "");

    /// <summary>A length from the arguments (), (length) or (least, most) that start at <paramref name="first"/>.</summary>
    public int Length(int least, int most, int sizeOfEach = 1, int first = 0) =>
        Expansion.Count(Number(first) ?? least, Number(first + 1) ?? Number(first) ?? most, sizeOfEach);

    /// <summary>The items of a list argument, or else all of the arguments.</summary>
    public IReadOnlyList<Value> Choices => Arguments is [ListValue list, ..] ? list.Items : Arguments;
}
