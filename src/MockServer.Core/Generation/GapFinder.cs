using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Makers;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Generation;

/// <summary>Walks a result type as the makers do, and notes each place where they have to guess or give up.</summary>
/// <param name="isSerialized">Whether the result travels as Java objects, and not as JSON.</param>
internal sealed class GapFinder(MakerFactory factory, bool isSerialized)
{
    // Nobody reads more, and a model may have thousands of types.
    private const int MaxGaps = 20;
    private const int MaxTypes = 2000;
    private const int MaxDepth = 12;
    private const string RelaxCheck = "dubbo.application.serialize-check-status=WARN";

    private readonly List<Gap> _gaps = [];
    private readonly HashSet<NamedType> _seen = [];

    public IReadOnlyList<Gap> In(TypeRef result)
    {
        Visit(JdkTypes.InsideOptional(result) ?? result, Name.Of("result"), "$", 0);
        return _gaps;
    }

    private void Add(string path, string reason)
    {
        if (_gaps.Count < MaxGaps)
        {
            _gaps.Add(new Gap(path, reason));
        }
    }

    private void Visit(TypeRef declared, Name name, string path, int depth)
    {
        if (depth > MaxDepth || declared.Facets.Example is not null)
        {
            return;
        }

        if (Obstacles.To(declared, name, factory) is { } obstacle)
        {
            Add(path, obstacle);
            return;
        }

        switch (factory.Types.Resolve(declared))
        {
            case ListType list:
                Visit(list.Item, Name.Of("data"), path + "[*]", depth + 1);
                break;
            case MapType { KnownKeys.Count: 0 } map:
                Visit(map.Item, name, path + ".*", depth + 1);
                break;
            case MapType map:
                foreach (var key in map.KnownKeys)
                {
                    Visit(key.Type, name, $"{path}.{key.Name}", depth + 1);
                }

                break;
            case NamedType named when _seen.Count < MaxTypes && _seen.Add(named with { Facets = Facets.None }):
                VisitClass(named, path, depth);
                break;
        }
    }

    private void VisitClass(NamedType type, string path, int depth)
    {
        if (factory.LayoutOf(type) is not { } layout)
        {
            return;
        }

        if (layout.Shape.Definition.IsAbstract)
        {
            VisitSubclasses(type, path, depth);
            return;
        }

        foreach (var loss in layout.Shape.Definition.Losses)
        {
            Add($"{path}.{loss.Path}".TrimEnd('.'), loss.Reason);
        }

        foreach (var missing in layout.Shape.MissingSupertypes)
        {
            Add(path, $"{type.Name} inherits from {missing}, which no contract defines, so inherited fields are left out; {Obstacles.AddItsJar}");
        }

        if (isSerialized && Obstacles.IsUnserializable(layout, factory))
        {
            Add(path, $"{type.Name} is not Serializable, so a consumer that checks refuses the whole reply; make it so, or set it to null in a rule");
        }

        var defaults = Adjustments.DefaultsOf(type, factory).Select(template => template.Expand(null, factory.Options)).ToList();
        foreach (var field in layout.Fields.Where(field => !defaults.Exists(given => given[field.Field.Name] is not null)))
        {
            var place = $"{path}.{field.Field.Name}";
            if (field == layout.Code && WhyCodeIsGuessed(layout, field) is { } reason)
            {
                Add(place, reason);
            }
            else if (isSerialized && Obstacles.UnserializableIn(field, layout, factory) is { } refused)
            {
                Add(
                    place,
                    $"{refused} is not Serializable, and would fail the whole reply; make it so, or if the consumer allows, give it in a rule"
                );
            }
            else if (layout.RoleOf(field) != OutcomeRole.Error)
            {
                Visit(field.Field.Type, field.Name, place, depth + 1);
            }
        }
    }

    private void VisitSubclasses(NamedType type, string path, int depth)
    {
        var subtypes = factory.SubtypesOf(type.Name);
        if (LibraryTypes.ImplementationOf(type.Name) is null && subtypes is [var first, ..])
        {
            Add(
                path,
                $"{type.Name} is abstract, so a subclass such as {first.Name} is sent; a Dubbo 3 consumer refuses it unless it sets {RelaxCheck}"
            );
        }

        foreach (var subtype in subtypes)
        {
            Visit(factory.Types.Specialize(subtype, type), Name.None, path, depth + 1);
        }
    }

    private string? WhyCodeIsGuessed(Layout envelope, NamedField code)
    {
        var success = factory.SuccessOf(envelope);
        var isDeclared = code.Field.Type.Facets is not { Example: null, Template: null, Choices: null };
        if (isDeclared || success.Fields[code.Field.Name] is not null || code.Type is not ScalarType)
        {
            return null;
        }

        var name = JavaTypeNames.SimpleName(envelope.Shape.Definition.Name);
        var remedy = factory.Protocol switch
        {
            Protocol.Http => "give the field an example",
            _ when success.MissingClasses is [var missing, ..] => $"add the jar of {missing}, or set defaults.{name}.{code.Field.Name}",
            Protocol.Dubbo => $"add the jar that has the constant, or the application's own, or set defaults.{name}.{code.Field.Name}",
            _ => $"set defaults.{name}.{code.Field.Name}",
        };
        return $"the success code was not found, so it is a guess; {remedy}";
    }
}
