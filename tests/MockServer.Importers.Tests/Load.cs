using System.Text;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Types;

namespace MockServer.Importers.Tests;

/// <summary>Contracts, read as the server reads them.</summary>
internal static class Load
{
    public static byte[] ShopJar { get; } = File.ReadAllBytes(Repository.Fixture("shop-api.jar"));

    public static Contract Shop { get; } = Contract("shop-api.jar", ShopJar);

    public static Contract Contract(string name, byte[] bytes, params (string Name, string Text)[] others)
    {
        var problems = new Problems();
        var contract = ContractReader.Read(name, bytes, new Files(others), Limits.Default, problems);
        Assert.True(contract is not null, $"{name}: {string.Join("\n", problems.Errors)}");
        return contract;
    }

    public static Contract Text(string name, string text, params (string Name, string Text)[] others) =>
        Contract(name, Encoding.UTF8.GetBytes(text), others);

    public static Contract Path(string path) => Contract(System.IO.Path.GetFileName(path), File.ReadAllBytes(path));

    /// <summary>The errors; empty if the file loads.</summary>
    public static string Errors(string name, byte[] bytes, Limits? limits = null)
    {
        var problems = new Problems();
        var contract = ContractReader.Read(name, bytes, new Files([]), limits ?? Limits.Default, problems);
        Assert.Equal(problems.HasErrors, contract is null);
        return string.Join("\n", problems.Errors.Select(problem => problem.Describe(name)));
    }

    public static TypeCatalog Types(params Contract[] contracts) => new ContractSet(contracts).TypesOf(Protocol.Dubbo);

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Bytes)> entries) => Zips.Of(entries);

    public static List<(string Name, byte[] Bytes)> Classes(byte[] jar)
    {
        using var zip = new Archives.ZipReader(jar, Limits.Default);
        return [.. zip.Entries.Where(entry => entry.HasExtension(".class")).Select(entry => (entry.Name, zip.Read(entry)))];
    }

    private sealed class Files((string Name, string Text)[] files) : IContractFiles
    {
        public IReadOnlySet<string> Names => files.Select(file => file.Name).ToHashSet();

        public byte[]? Read(string name) => files.Where(file => file.Name == name).Select(file => Encoding.UTF8.GetBytes(file.Text)).FirstOrDefault();
    }
}
