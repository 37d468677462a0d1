using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Values;
using MockServer.Importers;
using MockServer.Importers.Archives;
using MockServer.Importers.WireMock;
using MockServer.Importers.YApi;
using MockServer.State.Folder;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>Turns a file or zip into records. Unlike an upload, it takes what it can, and names each thing that it skips.</summary>
public sealed class Import(string name, byte[] bytes, string space, bool mayChangeContracts) : IBodyFiles
{
    private readonly List<(string Source, string Reason)> _skipped = [];
    private readonly List<Problem> _warnings = [];
    private readonly Dictionary<string, (string Place, int Count)> _idUses = [];
    private ILookup<string, byte[]>? _bodyFiles;
    private (object Grounds, List<Record> Records)? _plan;

    /// <summary>What goes before each path of a YApi export.</summary>
    public string Prefix { get; init; } = "";

    public int Imported { get; private set; }

    public IReadOnlyList<(string Source, string Reason)> Skipped => _skipped;

    /// <summary>Each has its file as its path.</summary>
    public IReadOnlyList<Problem> Warnings => _warnings;

    /// <exception cref="RefusalException">Nothing in it can be read.</exception>
    public IEnumerable<Record> Plan(ServerState state)
    {
        // Translating is slow, and other uploads of rules do not change its result.
        var grounds = (state.Snapshot.Contracts, state.Files, state.Uploads);
        if (_plan?.Grounds.Equals(grounds) != true)
        {
            _plan = (grounds, [.. Translate(state)]);
        }

        return _plan.Value.Records;
    }

    private IEnumerable<Record> Translate(ServerState state)
    {
        _skipped.Clear();
        _warnings.Clear();
        _idUses.Clear();
        var unpacked = Unpack(state);
        _bodyFiles = unpacked.Where(file => WireMockReader.IsBodyFile(file.Name)).ToLookup(file => file.Name, file => file.Bytes);
        var files = unpacked.Where(file => !_bodyFiles.Contains(file.Name)).ToLookup(file => FileFormats.IsContract(file.Name, file.Bytes));
        var sources = files[false]
            .Where(file => file.Bytes == bytes || FileFormats.MayHoldMocks(file.Name))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => Translate(file.Name, file.Bytes, state))
            .ToList();
        var given = PlanContracts(files[true], state);
        List<Record> contracts = [.. given, .. PlanContracts(sources.SelectMany(source => source.Contracts), state)];
        var withContracts = RecordLoading.Apply(
            state,
            new ChangeSet(state.Revision, [.. contracts.Select(record => record with { Sequence = long.MaxValue })], false)
        );
        var rules = sources.SelectMany(source => Compile(source.File, withContracts, source.Rules)).ToList();
        RuleEdits.CheckRoomFor(state, rules.Select(rule => rule.Space));
        Imported = given.Count + rules.Count;
        return [.. contracts, .. rules.Select(RuleEdits.RecordOf)];
    }

    byte[]? IBodyFiles.Read(string path) => _bodyFiles![path].FirstOrDefault();

    IEnumerable<string> IBodyFiles.Under(string folder) =>
        _bodyFiles!.Select(file => file.Key).Where(path => path.StartsWith(folder + "/", StringComparison.Ordinal));

    private List<(string Name, byte[] Bytes)> Unpack(ServerState state)
    {
        if (!ZipReader.IsZip(bytes))
        {
            return bytes.AsSpan().Trim(" \t\r\n"u8).IsEmpty
                ? throw new RefusalException(RefusalKind.Invalid, "Nothing was changed: the file is empty.")
                : [(name, bytes)];
        }

        try
        {
            using var zip = new ZipReader(bytes, state.Options.Limits);
            var files = new List<(string Name, byte[] Bytes)>();
            var size = 0L;
            foreach (var entry in zip.Entries.Where(entry => !entry.IsResourceFork && entry.Name != ContractOrder.FileName))
            {
                var content = zip.Read(entry);
                size += content.Length;
                var why =
                    size > LoadingCost.MaxAccepted ? $"the zip is too large; {LoadingCost.Advice("split it")}" : LoadingCost.WhyTooLarge(content);
                if (why is not null)
                {
                    throw new FormatException($"{entry.Name}: {why}");
                }

                files.Add((entry.Name, content));
            }

            return files;
        }
        catch (FormatException error)
        {
            throw new RefusalException(RefusalKind.Invalid, $"Nothing was changed: {error.Message}");
        }
    }

    private List<Record> PlanContracts(IEnumerable<(string Name, byte[] Bytes)> files, ServerState state)
    {
        var records = new List<Record>();
        foreach (var file in files)
        {
            var problems = new Problems();
            new Node(file.Name).Parse(UploadedContract.CheckName, problems);
            if (mayChangeContracts && !problems.HasErrors)
            {
                records.Add(new Record(RecordKind.Contract, "", file.Name, 0, file.Bytes));
            }
            else if (state.Uploads.GetValueOrDefault(file.Name)?.Bytes.SequenceEqual(file.Bytes) != true)
            {
                _skipped.Add((file.Name, mayChangeContracts ? problems.Errors[0].Message : "a space's token cannot change contracts"));
            }
        }

        var read = RecordLoading.Apply(state, new ChangeSet(state.Revision, records, IsEverything: false)).Uploads;
        _skipped.AddRange(
            records.Where(record => read[record.Name].Errors.Count > 0).Select(record => (record.Name, string.Join("; ", read[record.Name].Errors)))
        );
        return records.FindAll(record => read[record.Name].Errors.Count == 0);
    }

    private Source Translate(string file, byte[] content, ServerState state)
    {
        var parsing = new Problems();
        var (kind, documents) = FileFormats.Detect(file, content, state.Options.Limits, parsing);
        if (parsing.HasErrors)
        {
            var isTheOnlyFile = content == bytes;
            if (isTheOnlyFile)
            {
                RefusalException.ThrowIfAny(parsing);
            }

            _skipped.Add((file, parsing.Errors[0].Describe(file)));
        }

        if (kind == FileKind.Seeds)
        {
            _skipped.Add((file, "seeds are not imported; put the file in the rules folder, or send it to POST /api/entities"));
            return new Source(file, [], []);
        }

        _warnings.AddRange(parsing.Warnings.Select(warning => warning with { Path = file }));
        if (kind == FileKind.YApiExport)
        {
            var export = new YApiExport(documents[0], Prefix);
            return new Source(file, export.Rules, export.Contract is { } schemas ? [schemas] : []);
        }

        // An id from its place, so that importing the same file again replaces the rule and does not repeat it.
        var rules = kind == FileKind.WireMockStubs
            ? WireMockReader.Translate(documents[0], file, this, state.Options)
            : documents.SelectMany(document => document.OneOrMany).Select((node, index) => new Translation(node, null, $"{file}:{index + 1}"));
        return new Source(file, rules, []);
    }

    private IEnumerable<Rule> Compile(string file, ServerState state, IEnumerable<Translation> translations)
    {
        foreach (var (index, translation) in translations.Index())
        {
            var (source, translated, madeId, whyNot) = translation;
            var place = $"{file}:{source.Position.Line}";
            if (whyNot is not null)
            {
                _skipped.Add((place, whyNot));
                continue;
            }

            void Warn(string message) => _warnings.Add(new Problem(file, source.Position, message, IsWarning: true));
            var node = translated is null ? source : source.Holding(translated);
            if (node.Value is MapValue && (node.Optional("id")?.Value ?? madeId) is (TextValue or NumberValue) and var id)
            {
                node = node.WithMember("id", Unused(id.ToText(), place, Warn));
            }

            var problems = new Problems();
            var rule = new RuleReader(new RuleSource(Space: space), state.Options, problems).Read(node, index);
            if (rule is not null)
            {
                problems.AddRange(RuleEdits.WhyRefused(state, rule));
            }

            if (rule is null || problems.HasErrors)
            {
                _skipped.Add((place, string.Join("; ", problems.Errors)));
                continue;
            }

            translation.Warnings.ToList().ForEach(Warn);
            yield return rule;
        }
    }

    /// <summary>An id that comes again in one import is numbered, so that no rule replaces another.</summary>
    private string Unused(string id, string place, Action<string> warn)
    {
        var (first, count) = _idUses.GetValueOrDefault(id, (place, 0));
        _idUses[id] = (first, count + 1);
        if (count == 0)
        {
            return id;
        }

        var numbered = $"{id}~{count + 1}";
        var isMade = id.StartsWith(WireMockReader.MadeIdPrefix, StringComparison.Ordinal);
        warn(
            isMade
                ? $"it matches the same requests as {first}, which therefore never answers"
                : $"{first} has the same id, so this one is '{numbered}'"
        );
        return numbered;
    }

    private sealed record Source(string File, IEnumerable<Translation> Rules, IReadOnlyList<(string Name, byte[] Bytes)> Contracts);
}
