using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Importers.OpenApi;

/// <summary>A place in one of the files of an OpenAPI document.</summary>
internal sealed record Spot(Node Node, string File, References References)
{
    // The specification allows no $ref at these, and real documents have them all the same. None of them is a schema, whose $ref names a type.
    private static readonly HashSet<string> Followed =
    [
        .. "info servers tags paths components schemas definitions parameters requestBody responses headers content examples produces".Split(' '),
        .. "properties required enum allOf oneOf anyOf discriminator mapping".Split(' '),
    ];

    public Value Value => Node.Value;

    public IEnumerable<Spot> Children => Node.Children.Select(child => this with { Node = child });

    /// <summary>The members of an object, without its <c>x-</c> extensions.</summary>
    public IEnumerable<Spot> Entries => Value is MapValue ? Children.Where(child => !child.Node.Name.StartsWith("x-", StringComparison.Ordinal)) : [];

    public Spot? this[string name] => Followed.Contains(name) ? References.Resolve(Written(name)) : Written(name);

    /// <summary>A member as it stands, even if it is a reference.</summary>
    public Spot? Written(string name) => Node[name] is { } member ? this with { Node = member } : null;

    public string? Text(string name) => (Value[name] as TextValue)?.Text;
}

/// <summary>Follows <c>$ref</c>s, within the document and to the files beside it, and nowhere else.</summary>
internal sealed class References
{
    private const int MaxHops = 32;
    private readonly ContractFile _contract;
    private readonly Dictionary<string, Spot?> _files = [];
    private readonly Dictionary<(string File, string Reference), Spot?> _targets = [];
    private int _depth;

    public References(ContractFile contract, Node root)
    {
        _contract = contract;
        _files[contract.Name] = Root = new Spot(root, contract.Name, this);
    }

    public Spot Root { get; }

    /// <summary>Null, with errors, if it does not parse. A name that is given twice is only a warning, as most tools let it pass.</summary>
    public static Node? Parse(byte[] bytes, string name, Limits limits, Problems problems)
    {
        var found = new Problems();
        var documents = DocumentReader.Read(bytes, name, limits, found);
        if (documents.Count > 1)
        {
            found.Error(documents[1], "expected one document, found a second");
        }

        if (found.Errors is [var error] && error.Message.Contains("is given twice") && ReadLeniently(bytes, limits) is { } lenient)
        {
            problems.Add(error with { Message = error.Message + "; the last counts", IsWarning = true });
            return lenient;
        }

        problems.AddRange(found.All);
        return found.HasErrors ? null : documents.ElementAtOrDefault(0) ?? new Node(MapValue.Empty);
    }

    public void Warn(Spot at, string message)
    {
        if (at.File == _contract.Name)
        {
            _contract.Problems.Warn(at.Node, message);
        }
        else
        {
            _contract.Problems.Warn($"{at.File}: {at.Node.Path}: {message}");
        }
    }

    /// <summary>The object itself, or the end of its chain of references; null, with a warning, if that is broken.</summary>
    public Spot? Resolve(Spot? spot)
    {
        for (var hops = 0; spot?.Text("$ref") is not null; hops++)
        {
            if (hops == MaxHops)
            {
                Warn(spot, "its $ref leads back to itself, so it is skipped");
                return null;
            }

            spot = Follow(spot, spot.Text("$ref")!);
        }

        return spot;
    }

    /// <summary>One hop; null, with a warning, if it leads nowhere.</summary>
    public Spot? Follow(Spot from, string reference)
    {
        if (!_targets.TryGetValue((from.File, reference), out var target))
        {
            try
            {
                target = ++_depth <= MaxHops ? Find(from.File, reference) : throw new FormatException("it leads back to itself");
            }
            catch (FormatException error)
            {
                Warn(from, $"$ref '{Wording.Shorten(reference)}' is skipped: {error.Message}");
            }

            _depth--;
            _targets[(from.File, reference)] = target;
        }

        return target;
    }

    /// <summary>The file that an <c>externalValue</c> names, as JSON, YAML or else text. Null, with a warning, if it fails.</summary>
    public Value? External(Spot address)
    {
        try
        {
            var file = Beside(address.File, RelativePath(address.Value.ToText()));
            if (FileFormats.HasKnownExtension(file))
            {
                return Load(file).Value;
            }

            return TextDecoding.Decode(
                _contract.Files.Read(file) ?? throw new FormatException($"there is no file {Wording.Shorten(file)}"),
                new Problems()
            );
        }
        catch (FormatException error)
        {
            Warn(address, $"the externalValue is skipped: {error.Message}");
            return null;
        }
    }

    /// <summary>Asks for every file that is referred to, even by a description or an <c>x-</c> key, so that none is taken for a rule file.</summary>
    public void ClaimSideFiles()
    {
        var claimed = _files.Keys.ToHashSet();
        var pending = new Stack<(string File, Value Value)>(_files.Values.OfType<Spot>().Select(root => (root.File, root.Value)));
        while (pending.TryPop(out var next))
        {
            var (file, value) = next;
            foreach (var child in (value as MapValue)?.Members.Select(member => member.Value) ?? (value as ListValue)?.Items ?? [])
            {
                pending.Push((file, child));
            }

            if (SideFileOf(file, value["$ref"] ?? value["externalValue"]) is { } side && claimed.Add(side) && _contract.Files.Read(side) is { } bytes)
            {
                pending.Push((side, Parse(bytes, side, _contract.Limits, new Problems())?.Value ?? Value.Null));
            }
        }
    }

    private static string? SideFileOf(string file, Value? reference)
    {
        try
        {
            return reference is TextValue { Text: [not '#', ..] text } ? Beside(file, RelativePath(text.Split('#')[0])) : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static string RelativePath(string address)
    {
        var path = Uri.UnescapeDataString(address);
        return path.Contains(':') || path is ['/' or '\\', ..]
            ? throw new FormatException("only files in the rules folder are read, by a relative path; save a copy there")
            : path;
    }

    private static Spot? Step(Spot? spot, string name)
    {
        var item = spot?.Value is ListValue && int.TryParse(name, out var index) ? spot.Children.ElementAtOrDefault(index) : null;
        return item ?? spot?.Written(name) ?? spot?.Written(Uri.UnescapeDataString(name));
    }

    private static Node? ReadLeniently(byte[] bytes, Limits limits)
    {
        var text = TextDecoding.Decode(bytes, new Problems());
        Node Read() =>
            text.AsSpan().TrimStart() is ['{', ..]
                ? new Node(JsonReader.Read(text, limits))
                : YamlReader.Read(text, limits, refusesRepeats: false)[0];

        return new Node(Value.Null).Attempt(Read, new Problems());
    }

    private static string Beside(string file, string relative)
    {
        var parts = file.Split('/').SkipLast(1).ToList();
        foreach (var part in relative.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            if (part != "..")
            {
                parts.Add(part);
            }
            else if (parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
            else
            {
                throw new FormatException("it leads out of the rules folder");
            }
        }

        return string.Join('/', parts);
    }

    private Spot Find(string file, string reference)
    {
        var parts = reference.Split('#', 2);
        var path = RelativePath(parts[0]);
        var spot = path.Length == 0 ? _files[file]! : Load(Beside(file, path));
        var pointer = parts.ElementAtOrDefault(1) ?? "";
        if (pointer is [not '/', ..])
        {
            return (spot["components"]?["schemas"]?.Children ?? []).FirstOrDefault(schema => schema.Text("$anchor") == pointer)
                ?? throw new FormatException("no schema has that $anchor");
        }

        foreach (var step in pointer.Split('/').Skip(1))
        {
            var name = step.Replace("~1", "/").Replace("~0", "~");

            // The way may lead through another reference.
            spot = Step(spot, name) ?? Step(Resolve(spot), name) ?? throw new FormatException($"there is no '{Wording.Shorten(name)}'");
        }

        return spot;
    }

    private Spot Load(string file)
    {
        if (!_files.TryGetValue(file, out var root))
        {
            var problems = new Problems();
            var bytes = _contract.Files.Read(file) ?? throw new FormatException($"there is no file {Wording.Shorten(file)}");
            _files[file] = root = Parse(bytes, file, _contract.Limits, problems) is { } node ? new Spot(node, file, this) : null;
            _contract.Problems.AddRange(
                problems.All.Select(problem => new Problem("", default, (problem with { IsWarning = false }).Describe(file), IsWarning: true))
            );
        }

        return root ?? throw new FormatException($"{file} cannot be read");
    }
}
