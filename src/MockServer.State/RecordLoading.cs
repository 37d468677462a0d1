using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Rules;
using MockServer.Core.Spaces;
using MockServer.Core.Templates;
using MockServer.Storage;

namespace MockServer.State;

/// <summary>
/// Puts stored records into force. A write, a restart and another replica's change all come through here,
/// so what is served is always what a restart would serve.
/// </summary>
public static class RecordLoading
{
    /// <param name="rehearsed">What the same changes made of an earlier state. What was compiled for it is not compiled again.</param>
    public static ServerState Apply(ServerState state, ChangeSet changes, ServerState? rehearsed = null)
    {
        state = (changes.IsEverything ? WithNothingStored(state) : state) with { Revision = changes.Revision };
        var contracts = changes.Records.Where(record => record.Kind == RecordKind.Contract).ToList();
        if (contracts.Count > 0 || changes.IsEverything)
        {
            state = ReadContracts(contracts.Aggregate(state, PutContract), rehearsed);
        }

        // Of several changes to one record, the last counts.
        var others = changes.Records.Where(record => record.Kind != RecordKind.Contract).Reverse().DistinctBy(KeyOf).Reverse().ToList();
        state = state with { Unloadable = state.Unloadable.IsEmpty ? state.Unloadable : state.Unloadable.RemoveRange(others.Select(KeyOf)) };
        foreach (var record in others.Where(record => record.Kind != RecordKind.Rule))
        {
            state = Remove(state, record);
            try
            {
                state = record.Content is null ? state : Add(state, record);
            }
            catch (Exception error)
            {
                state = SetAside(state, record, error);
            }
        }

        return ApplyRules(state, others.FindAll(record => record.Kind == RecordKind.Rule), new RuleCompiler(state.Options, rehearsed));
    }

    private static (RecordKind, string, string) KeyOf(Record record) => (record.Kind, record.Space, record.Name);

    // All at once, since each change of the rules copies a path through every index.
    private static ServerState ApplyRules(ServerState state, List<Record> records, RuleCompiler compiler)
    {
        var replaced = records.Select(record => state.Snapshot.RulesOf(record.Space).Find(record.Name)).OfType<Rule>();
        state = state.Without([.. replaced.Where(rule => rule.Origin.File is null)]);
        var rules = new List<Rule>();
        var size = state.Size;
        foreach (var record in records.Where(record => record.Content is not null))
        {
            try
            {
                if (WhyNotLoaded(size, record) is { } why)
                {
                    throw new FormatException(why);
                }

                var rule = compiler.Compile(record);

                // The rule keeps the result. Done here, a failure sets this rule aside, and not the whole batch.
                state.FitOf(rule);
                size += StoredSize.Of(rule);
                rules.Add(rule);
            }
            catch (Exception error)
            {
                state = SetAside(state, record, error);
            }
        }

        return state.With([.. rules.DistinctBy(rule => (rule.Space, rule.Id))]);
    }

    // Whatever is wrong with one record, the others load.
    private static ServerState SetAside(ServerState state, Record record, Exception error)
    {
        var reason = error switch
        {
            DocumentException => $"it is damaged: {error.Message}",
            FormatException => error.Message,
            _ => Failure.Of(error).Message,
        };
        return state with { Unloadable = state.Unloadable.SetItem(KeyOf(record), reason) };
    }

    private static string? WhyNotLoaded(StoredSize loaded, Record record)
    {
        var memory = StoredSize.Of(record.Kind, record.Content).Memory;
        var isTooMuch = memory > 0 && loaded.Memory + memory > LoadingCost.MaxLoaded;
        return record.WhyUnread ?? (isTooMuch ? $"there is no room for it; {LoadingCost.Advice("delete some uploads")}" : null);
    }

    private static ServerState Remove(ServerState state, Record record) =>
        record.Kind switch
        {
            RecordKind.Space => WithSpaces(state, state.Snapshot.Spaces.Without(record.Name)),
            _ => state with { Kept = state.Kept.Remove((record.Kind, record.Name)) },
        };

    private static ServerState Add(ServerState state, Record record) =>
        record.Kind switch
        {
            _ when record.WhyUnread is { } why => throw new FormatException(why),
            RecordKind.Space => WithSpaces(state, state.Snapshot.Spaces.With(SpaceDocuments.FromStored(record.Name, record.Content!))),
            _ => state with { Kept = state.Kept.SetItem((record.Kind, record.Name), record.Content!) },
        };

    private static ServerState WithSpaces(ServerState state, SpaceDirectory spaces) =>
        state with
        {
            Snapshot = state.Snapshot with { Spaces = spaces },
        };

    private static ServerState WithNothingStored(ServerState state)
    {
        var withoutRules = state.Without([.. state.Snapshot.AllRules.Where(rule => rule.Origin.File is null)]);
        return WithSpaces(withoutRules, SpaceDirectory.Empty) with { Uploads = [], Kept = [], Unloadable = [], Size = default };
    }

    private static ServerState PutContract(ServerState state, Record record)
    {
        var replaced = state.Uploads.GetValueOrDefault(record.Name)?.Size ?? default;
        state = state with { Uploads = state.Uploads.Remove(record.Name), Size = state.Size - replaced };
        if (record.Content is null)
        {
            return state;
        }

        var upload = WhyNotLoaded(state.Size, record) is { } why
            ? UploadedContract.Unread(record.Name, record.Sequence, why)
            : new UploadedContract(record.Name, record.Sequence, record.Content);
        return state with { Uploads = state.Uploads.Add(record.Name, upload), Size = state.Size + upload.Size };
    }

    private static ServerState ReadContracts(ServerState state, ServerState? rehearsed)
    {
        UploadedContract? Twin(UploadedContract upload) =>
            rehearsed?.Uploads.GetValueOrDefault(upload.Name) is { } twin && twin.Bytes == upload.Bytes ? twin : null;
        var isAllAsRehearsed = rehearsed?.Uploads.Count == state.Uploads.Count && state.Uploads.Values.All(upload => Twin(upload) is not null);

        UploadedContract Read(UploadedContract upload) =>
            Twin(upload) is { } twin && (isAllAsRehearsed || !twin.NeedsReading) ? twin with { Sequence = upload.Sequence } : upload.ReadAmong(state);
        var read = state.Uploads.Values.Where(upload => upload.NeedsReading).Select(upload => KeyValuePair.Create(upload.Name, Read(upload)));
        return (state with { Uploads = state.Uploads.SetItems(read) }).WithContractsRebuilt();
    }

    /// <summary>Keeps a reader for each space, so that rules share their targets.</summary>
    private sealed class RuleCompiler(ReplySettings options, ServerState? rehearsed)
    {
        private readonly Dictionary<string, (RuleReader Reader, Problems Problems)> _readers = [];

        /// <exception cref="FormatException">It is damaged, or no longer valid.</exception>
        public Rule Compile(Record record)
        {
            if (rehearsed?.Snapshot.RulesOf(record.Space).Find(record.Name) is { Origin.File: null } twin && twin.Json.SequenceEqual(record.Content!))
            {
                return twin with { Origin = new RuleOrigin(null, record.Sequence) };
            }

            if (!_readers.TryGetValue(record.Space, out var known))
            {
                var problems = new Problems();
                _readers[record.Space] = known = (new RuleReader(new RuleSource(Space: record.Space), options, problems), problems);
            }

            if (known.Reader.Read(new Node(JsonReader.ReadOwn(record.Content)), record.Sequence) is { } rule)
            {
                return rule;
            }

            _readers.Remove(record.Space);
            throw new FormatException(known.Problems.Errors[0].ToString());
        }
    }
}
