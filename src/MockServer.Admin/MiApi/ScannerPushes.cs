using MockServer.Core.Documents;
using MockServer.Core.Matching;
using MockServer.Core.Types;
using MockServer.Core.Values;
using MockServer.Importers.MiApi;
using MockServer.State;
using MockServer.Storage;

namespace MockServer.Admin.MiApi;

/// <summary>Stores each module that a scanner pushes as a contract. A push has no token, so it never takes the place of another contract.</summary>
internal static class ScannerPushes
{
    public static IEnumerable<Record> Dubbo(Value push, ServerState state)
    {
        // Among borrowed types the later contract wins, and a service definition's types are borrowed too.
        var taken = OthersTypes(state).Where(type => type.IsBorrowed).Select(type => type.Name).ToHashSet();
        MapValue Yielding(string name, MapValue document)
        {
            var types = new UploadedContract(name, 0, JsonWriter.ToBytes(document)).ReadAmong(state).Contract?.Types ?? [];
            return document.With(ScanReader.LeftToOthers, Value.List(types.Select(type => type.Name).Where(taken.Contains)));
        }

        var modules = ScanDocuments.OfDubbo(push, state.Options.Limits);
        return Store(modules.Select(module => (module.Name, Yielding(module.Name, module.Document))), state);
    }

    public static IEnumerable<Record> Http(Value push, ServerState state)
    {
        var taken = OthersTypes(state)
            .SelectMany(type => type.Operations)
            .Where(operation => operation.Http is not null)
            .Select(operation => HttpTarget.ShapeOf($"{operation.Http!.Method} {operation.Http.Path}"))
            .ToHashSet();
        return Store(ScanDocuments.OfHttp(push, state.Options.Limits, target => !taken.Contains(HttpTarget.ShapeOf(target))), state);
    }

    private static IEnumerable<TypeDefinition> OthersTypes(ServerState state) =>
        state.Snapshot.Contracts.All.Where(contract => contract.Format != ScanReader.Format).SelectMany(contract => contract.Types);

    private static IEnumerable<Record> Store(IEnumerable<(string Name, MapValue Document)> modules, ServerState state)
    {
        foreach (var (name, document) in modules)
        {
            var upload = new UploadedContract(UploadedContract.CheckName(name), 0, JsonWriter.ToBytes(document));
            var known = state.Uploads.GetValueOrDefault(name);
            if (state.Files.ContainsKey(name) || (known is not null && known.Contract?.Format != ScanReader.Format))
            {
                throw new FormatException($"the contract {name} did not come from a scanner, and is kept");
            }

            if (upload.ReadAmong(state).Errors is [Problem first, ..])
            {
                throw new FormatException($"{name}: {first}");
            }

            if (known?.Bytes.SequenceEqual(upload.Bytes) != true)
            {
                yield return new Record(RecordKind.Contract, "", name, 0, upload.Bytes);
            }
        }
    }
}
