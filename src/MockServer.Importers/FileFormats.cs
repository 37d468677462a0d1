using System.Text;
using System.Text.Unicode;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Importers.WireMock;
using MockServer.Importers.YApi;

namespace MockServer.Importers;

/// <summary>What a user's file is meant as, even if it is broken.</summary>
public enum FileKind
{
    Contract,
    Rules,
    WireMockStubs,
    YApiExport,
    Seeds,
}

/// <param name="Documents">Its parsed text; empty for a contract, which <see cref="ContractReader"/> parses.</param>
public sealed record DetectedFile(FileKind Kind, IReadOnlyList<Node> Documents);

/// <summary>The one place that tells what a file is, for the rules folder, imports and the command line alike.</summary>
public static class FileFormats
{
    private static readonly string[] TextExtensions = [".yaml", ".yml", ".json"];
    private static readonly string[] ContractExtensions = [".jar", ".war", ".zip", ".proto", ".pb", ".desc", ".protoset", ".binpb"];

    /// <summary>Whether a folder's file is worth opening.</summary>
    public static bool HasKnownExtension(string name) => HasContractExtension(name) || HasAny(TextExtensions, name);

    /// <summary>Whether a file among others is worth a word. A README or a picture is not.</summary>
    public static bool MayHoldMocks(string name) => !IsSuite(name) && (HasKnownExtension(name) || OtherFormats.AdviceByName(name) is not null);

    /// <summary>Whether its name alone says that it can be nothing but a contract.</summary>
    public static bool HasContractExtension(string name) => HasAny(ContractExtensions, name);

    /// <summary>Whether it is named as a file of entities is, such as <c>shop.entities.yaml</c>.</summary>
    public static bool IsSeeds(string name) =>
        HasAny(TextExtensions, name) && Path.GetFileNameWithoutExtension(name).EndsWith(".entities", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is named as a suite is, such as <c>orders.suite.yaml</c>.</summary>
    public static bool IsSuite(string name) =>
        IsQianmiSuite(name)
        || (HasAny(TextExtensions, name) && Path.GetFileNameWithoutExtension(name).EndsWith(".suite", StringComparison.OrdinalIgnoreCase));

    public static bool IsQianmiSuite(string name) => HasAny([".json", ".js"], name) && HasAny([".ts"], Path.GetFileNameWithoutExtension(name));

    public static bool IsJar(string name) => HasAny([".jar", ".war"], name);

    /// <summary>Whether an entry of a jar is one of the files in which Spring Boot finds an application's name and paths.</summary>
    public static bool IsSpringConfig(string entry)
    {
        var name = entry.Replace("BOOT-INF/classes/", "").Replace("WEB-INF/classes/", "").Replace("config/", "");
        return name.Split('.') is ["application" or "bootstrap" or "dubbo", "yml" or "yaml" or "properties"];
    }

    /// <summary>Parses nothing, so it is cheap.</summary>
    public static bool IsContract(string name, byte[] bytes) =>
        !IsSeeds(name) && (ContractReader.Recognizes(name, bytes) || HasContractExtension(name));

    /// <param name="problems">Gets the syntax errors of a file that is no contract.</param>
    public static DetectedFile Detect(string name, byte[] bytes, Limits limits, Problems problems)
    {
        if (IsSuite(name))
        {
            problems.Error("this is a suite; run it with mockserver test");
            return new DetectedFile(FileKind.Rules, []);
        }

        if (IsContract(name, bytes))
        {
            return new DetectedFile(FileKind.Contract, []);
        }

        if (!IsSeeds(name) && OtherFormats.AdviceFor(name, bytes) is { } advice)
        {
            problems.Error(advice);
            return new DetectedFile(FileKind.Rules, []);
        }

        var syntax = new Problems();
        var documents = DocumentReader.Read(bytes, name, limits, syntax);
        if (syntax.HasErrors && Utf8.IsValid(bytes) && WireMockReader.ReadLoosely(Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF')) is { } stubs)
        {
            var slip = syntax.Errors[0];
            problems.Add(slip with { Message = $"{slip.Message.TrimEnd('.')}; the file was read as WireMock reads it", IsWarning = true });
            return new DetectedFile(FileKind.WireMockStubs, [stubs]);
        }

        problems.AddRange(syntax.All);
        return new DetectedFile(IsSeeds(name) ? FileKind.Seeds : KindOf(documents), documents);
    }

    private static FileKind KindOf(IReadOnlyList<Node> documents)
    {
        if (YApiExport.Recognizes(documents))
        {
            return FileKind.YApiExport;
        }

        return WireMockReader.Recognizes(documents) ? FileKind.WireMockStubs : FileKind.Rules;
    }

    private static bool HasAny(string[] extensions, string name) => extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
}
