using System.Xml;
using System.Xml.Linq;
using MockServer.Core.Types;
using MockServer.Core.Types.Java;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Generation;

/// <summary>Spells a value as XML, in the form that its schema gives. It is well-formed whatever the schema says.</summary>
internal sealed class XmlBodies(TypeCatalog types)
{
    // A union may hold itself.
    private const int MaxUnionDepth = 16;
    private static readonly XmlForm Plain = new();

    public string Write(Value value, TypeRef declared)
    {
        var (type, form) = Settle(value, declared);
        var root = AddElement(new XDocument(), form.Name ?? SchemaName(type) ?? "response", form);
        Fill(root, value, type, itemName: null);
        return root.ToString();
    }

    // Without the number that tells two forms of one schema apart.
    private static string? SchemaName(TypeRef type) => type is NamedType named ? JavaTypeNames.SimpleName(named.Name).Split('#')[0] : null;

    private static string Clean(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    /// <summary>The name, and the prefix to declare for it if it has a namespace of its own. A prefix alone must be declared further out.</summary>
    private static (XName Name, string? Prefix) Qualify(string name, XmlForm form, XElement? scope, XNamespace otherwise)
    {
        var (given, local) =
            form.Name?.Split(':') is [{ Length: > 0 } before, { Length: > 0 } after] && name == form.Name ? (before, after) : (form.Prefix, name);
        var (prefix, tag) = (XmlConvert.EncodeLocalName(given ?? ""), XmlConvert.EncodeLocalName(local.Length > 0 ? local : "item"));
        var own = XNamespace.Get(Clean(form.Namespace ?? ""));
        if (prefix == "xml" || own == XNamespace.Xml)
        {
            return (XNamespace.Xml + tag, null);
        }

        if (prefix == "xmlns" || own == XNamespace.Xmlns)
        {
            return (otherwise + tag, null);
        }

        var inherited = prefix.Length > 0 ? scope?.GetNamespaceOfPrefix(prefix) : null;
        return own != XNamespace.None ? (own + tag, prefix) : ((inherited ?? otherwise) + tag, null);
    }

    private static void Declare(XElement element, string prefix, XNamespace space)
    {
        var declaration = prefix.Length == 0 ? XName.Get("xmlns") : XNamespace.Xmlns + prefix;
        var known = prefix.Length == 0 ? element.GetDefaultNamespace() : element.GetNamespaceOfPrefix(prefix);
        if (known != space && element.Attribute(declaration) is null)
        {
            element.Add(new XAttribute(declaration, space.NamespaceName));
        }
    }

    private static XElement AddElement(XContainer parent, string name, XmlForm form)
    {
        var scope = parent as XElement;
        var (tag, prefix) = Qualify(name, form, scope, scope?.GetDefaultNamespace() ?? XNamespace.None);
        var element = new XElement(tag);
        parent.Add(element);
        if (prefix is not null)
        {
            Declare(element, prefix, tag.Namespace);
        }

        return element;
    }

    private static void AddAttribute(XElement owner, string name, XmlForm form, Value value)
    {
        var (tag, prefix) = Qualify(name, form, owner, XNamespace.None);

        // An attribute called xmlns would move its element to another namespace, and xml:space allows only two values.
        if (value is NullValue || tag.LocalName == "xmlns" || (tag == XNamespace.Xml + "space" && value.ToText() is not ("default" or "preserve")))
        {
            return;
        }

        // The element itself may be using a prefix that is taken; the writer then makes one up.
        if (prefix is { Length: > 0 } && owner.GetNamespaceOfPrefix(prefix) is null)
        {
            Declare(owner, prefix, tag.Namespace);
        }

        owner.SetAttributeValue(tag, Clean(value is ListValue list ? string.Join(' ', list.Items.Select(item => item.ToText())) : value.ToText()));
    }

    private void Add(XElement parent, string? name, Value value, TypeRef declared)
    {
        var (type, form) = Settle(value, declared);
        var own = form.Name ?? name ?? SchemaName(type) ?? "item";
        if (form.IsAttribute && value is not MapValue)
        {
            AddAttribute(parent, own, form, value);
        }
        else if (value is ListValue && !form.IsWrapped)
        {
            // With no element of its own, a list has no use for its own name.
            Fill(parent, value, type, name);
        }
        else
        {
            Fill(AddElement(parent, own, form), value, type, own);
        }
    }

    /// <param name="itemName">For items that have no name of their own; null for that of their schema.</param>
    private void Fill(XElement element, Value value, TypeRef type, string? itemName)
    {
        if (value is ListValue { Items: var items })
        {
            var list = type as ListType;
            foreach (var (index, item) in items.Index())
            {
                Add(element, itemName, item, list?.TypeAt(index) ?? AnyType.Instance);
            }
        }
        else if (value is MapValue { Members: var members })
        {
            var shape = ShapeOf(type);

            // The key of a map is data, so the name of its values' schema does not replace it.
            var other = (type as MapType)?.Item ?? shape?.Definition.OtherMembers ?? AnyType.Instance;
            var unnamed = other with { Facets = other.Facets with { Xml = (other.Facets.Xml ?? Plain) with { Name = null } } };
            foreach (var (name, member) in members)
            {
                Add(element, name, member, shape?.Find(name)?.Type ?? unnamed);
            }
        }
        else if (value is not NullValue)
        {
            element.Add(Clean(value.ToText()));
        }
    }

    /// <summary>Of a union, the branch that the value is of.</summary>
    private (TypeRef Type, XmlForm Form) Settle(Value value, TypeRef declared)
    {
        var (type, form) = (types.Resolve(declared), declared.Facets.Xml);
        for (var depth = 0; depth < MaxUnionDepth && type is UnionType { Branches: [_, ..] branches }; depth++)
        {
            var branch = branches.MaxBy(one => (IsTagged(value, one), SchemaFit.Holds(value, one, types)))!;
            (type, form) = (types.Resolve(branch), form ?? branch.Facets.Xml);
        }

        return (type, form ?? Plain);
    }

    private bool IsTagged(Value value, TypeRef branch) =>
        ShapeOf(types.Resolve(branch))?.Fields.Any(field => field.Type.Facets.Tag is { } tag && ValueComparison.Equal(value[field.Name], tag))
        == true;

    private ObjectShape? ShapeOf(TypeRef type) => type is NamedType named ? types.ShapeOf(named) : null;
}
