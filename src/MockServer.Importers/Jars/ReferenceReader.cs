using System.Text.RegularExpressions;
using MockServer.Core;
using MockServer.Core.Types.Java;

namespace MockServer.Importers.Jars;

/// <summary>Reads a consumer's <c>@DubboReference</c> and <c>@Reference</c>, with the placeholders that its own configuration fills.</summary>
internal sealed partial class ReferenceReader(SpringProperties properties, ContractFile jar)
{
    public static bool HasAny(ClassFile file) => file.Fields.Concat(file.Methods).Any(member => member.Annotations.Any(IsReference));

    public List<ServiceReference> In(ClassFile file, string place)
    {
        var references = new List<ServiceReference>();
        foreach (var member in file.Fields.Concat(file.Methods))
        {
            foreach (var annotation in member.Annotations.Where(IsReference))
            {
                // The type of a field, or of a setter's parameter.
                var declared = FirstClass().Match(member.Descriptor).Groups[1].Value.Replace('/', '.');
                var service = annotation.Text("interfaceName") ?? annotation.Text("interfaceClass") ?? declared;
                references.Add(new ServiceReference(service, Setting(annotation, "version", place), Setting(annotation, "group", place)));
            }
        }

        return references;
    }

    private static bool IsReference(Annotation annotation) => annotation.IsDubbos("Reference");

    private string? Setting(Annotation annotation, string name, string place)
    {
        var written = annotation.Text(name) ?? properties[$"dubbo.consumer.{name}"] ?? "";
        var text = properties.TryFill(written);
        if (text is null)
        {
            var shown = Wording.Printable(Wording.Shorten(written));
            jar.Problems.Warn($"{place}: the {name} {shown} of a reference is set outside the jar; give it in the setting dubbo-services");
            return null;
        }

        return text is "" or "*" ? null : text;
    }

    [GeneratedRegex(@"\A(?>[^L]*)L(?>([^;]+));")]
    private static partial Regex FirstClass();
}
