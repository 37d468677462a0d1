using MockServer.Core.Contracts;
using MockServer.Settings;
using MockServer.State;
using MockServer.State.Folder;
using MockServer.State.Libraries;

namespace MockServer.Commands;

/// <summary>Loads the files that a command names, as the server would.</summary>
internal static class LocalFiles
{
    public static ServerState LoadState(string? rulesFolder, IReadOnlyList<string> paths, ServerSettings settings)
    {
        var files = new ServedFiles(rulesFolder, paths, settings.ClassPath, settings.Engine);
        var empty = new ServerState(settings.Engine) { Dependencies = new DependencyJars(settings.LocalRepositories(), settings.Engine) };
        return FolderLoading.Apply(empty, files.Read(files.Scan()));
    }

    /// <param name="errors">Gets a line for each file that is missing, broken or no contract.</param>
    public static ContractSet LoadContracts(IReadOnlyList<string> paths, ServerSettings settings, List<string> errors)
    {
        errors.AddRange(paths.Where(path => !Path.Exists(path)).Select(path => $"{path}: there is no such file or folder"));
        if (paths.Count == 0 || errors.Count > 0)
        {
            return ContractSet.Empty;
        }

        var state = LoadState(rulesFolder: null, paths, settings);
        errors.AddRange(state.FileProblems().Where(found => !found.Problem.IsWarning).Select(found => found.Problem.Describe(found.File)));
        if (errors.Count == 0 && state.Snapshot.Contracts.All.All(contract => contract.IsLibrary))
        {
            errors.Add($"{string.Join(", ", paths)}: this is no contract; give a jar, an OpenAPI file or a .proto file");
        }

        return state.Snapshot.Contracts;
    }
}
