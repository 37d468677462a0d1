using System.Xml;
using System.Xml.XPath;
using MockServer.Core.Values;

namespace MockServer.Core.Documents;

/// <summary>An XPath 1.0 expression. A prefix that the rule does not declare means what it means in the document.</summary>
public sealed class XmlQuery
{
    private static readonly XmlBody Probe = XmlBody.Parse("<a/>", Limits.Default);
    private readonly XPathExpression _expression;
    private readonly IReadOnlyDictionary<string, string>? _namespaces;

    /// <exception cref="FormatException">It is no XPath.</exception>
    public XmlQuery(string xpath, IReadOnlyDictionary<string, string>? namespaces)
    {
        _namespaces = namespaces;
        try
        {
            _expression = XPathExpression.Compile(xpath);

            // Unknown functions and variables show only when it runs.
            Evaluate(Probe);
        }
        catch (XPathException error)
        {
            throw new FormatException($"'{Wording.Shorten(xpath)}' is not XPath 1.0: {error.Message}");
        }
    }

    /// <summary>Whether an element gives its XML, laid out as Java prints it, and not its text.</summary>
    public bool GivesMarkup { get; init; }

    public IReadOnlyList<Value> Select(XmlBody xml)
    {
        try
        {
            return Evaluate(xml);
        }
        catch (XPathException)
        {
            // A type error inside a predicate shows only when a node reaches it.
            return [];
        }
    }

    private string TextOf(XPathNavigator node) =>
        GivesMarkup && node.NodeType is (XPathNodeType.Element or XPathNodeType.Root) ? XmlBody.Print(node, isIndented: true) : node.Value.Trim();

    private IReadOnlyList<Value> Evaluate(XmlBody xml)
    {
        var expression = _expression.Clone();
        expression.SetContext(new Prefixes(_namespaces, xml.Prefixes));
        return new TimedNavigator(xml.Navigate()).Evaluate(expression) switch
        {
            XPathNodeIterator nodes => [.. nodes.Cast<XPathNavigator>().Select(node => new LooseText(TextOf(node)))],
            bool flag => [flag],
            double number => [NumberValue.Parse(number.ToString("R")) ?? Value.Null],
            var text => [new LooseText((string)text)],
        };
    }

    private sealed class Prefixes(IReadOnlyDictionary<string, string>? declared, IReadOnlyDictionary<string, string> inDocument)
        : IXmlNamespaceResolver
    {
        public string LookupNamespace(string prefix)
        {
            if (prefix.Length == 0)
            {
                return "";
            }

            if (prefix == "xml")
            {
                return "http://www.w3.org/XML/1998/namespace";
            }

            return declared?.GetValueOrDefault(prefix) ?? inDocument.GetValueOrDefault(prefix) ?? "urn:undeclared";
        }

        public string? LookupPrefix(string namespaceName) => null;

        public IDictionary<string, string> GetNamespacesInScope(XmlNamespaceScope scope) => new Dictionary<string, string>();
    }
}
