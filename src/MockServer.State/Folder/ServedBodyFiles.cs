using MockServer.Core.Templates;
using MockServer.Importers.WireMock;

namespace MockServer.State.Folder;

/// <summary>The body files of stubs that arrive through the API: the <c>__files</c> of each served folder, of which the first wins.</summary>
public sealed class ServedBodyFiles(IReadOnlyList<string> folders, ReplySettings options) : IBodyFiles
{
    public byte[]? Read(string path) => folders.Select(home => FilesOf(home).Read(path)).FirstOrDefault(bytes => bytes is not null);

    public IEnumerable<string> Under(string folder) => folders.Where(Directory.Exists).SelectMany(home => FilesOf(home).Under(folder)).Distinct();

    private FolderFileReader FilesOf(string home) => new(new FolderPlace(Path.GetFullPath(home)), "", new HashSet<string>(), options);
}
