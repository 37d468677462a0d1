using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Entities;

/// <summary>Checks what a rule or a seed gives an entity.</summary>
internal static class EntityChecks
{
    public const string IdExpectation = "a number or text";

    /// <summary>Reports each field that the class lacks or cannot hold.</summary>
    public static void Check(Node fields, EntityClass form, Problems problems)
    {
        var factory = form.Factory;
        TypeBinder.Bind(fields, form.Layout.Type, factory.Types, factory.Options.TimeZone, problems, Template.IsUnknownYet);
        foreach (var field in fields.Children.Where(field => !Template.IsUnknownYet(field.Value) && field.Value is not NullValue))
        {
            if (form.Layout.Find(field.Name)?.Field.Type.Facets.Choices is { } choices && !choices.Any(one => LooseFields.Agree(one, field.Value)))
            {
                field.Expected<bool>($"one of {Value.List(choices).ToExcerpt()}", problems);
            }
        }
    }

    public static bool IsId(Value id) => id is NumberValue or TextValue { Text.Length: > 0 };
}
