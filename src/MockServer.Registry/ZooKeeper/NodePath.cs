namespace MockServer.Registry.ZooKeeper;

internal static class NodePath
{
    public static string Parent(string path) => path.LastIndexOf('/') is > 0 and var slash ? path[..slash] : "/";

    public static string Name(string path) => path[(path.LastIndexOf('/') + 1)..];

    public static string Child(string path, string name) => path == "/" ? "/" + name : $"{path}/{name}";

    /// <summary>From the top down, without the root and the path itself.</summary>
    public static IEnumerable<string> Ancestors(string path)
    {
        for (var slash = path.IndexOf('/', 1); slash > 0; slash = path.IndexOf('/', slash + 1))
        {
            yield return path[..slash];
        }
    }

    public static bool IsValid(string path) => path == "/" || (path.StartsWith('/') && path[1..].Split('/').All(IsValidName));

    public static bool IsValidName(string name) =>
        name is not ("" or "." or "..")
        && !name.Any(letter => char.IsControl(letter) || letter is '/' or (>= '\ud800' and <= '\uf8ff') or >= '\ufff0');
}
