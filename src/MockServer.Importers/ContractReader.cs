using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Types;
using MockServer.Importers.Jars;
using MockServer.Importers.MiApi;
using MockServer.Importers.OpenApi;
using MockServer.Importers.Protos;
using MockServer.Importers.ServiceDefinitions;
using MockServer.Importers.YApi;

namespace MockServer.Importers;

/// <summary>Reads a contract file of any format into the type model.</summary>
public static class ContractReader
{
    // The first that recognizes a file reads it. The jar takes every zip, so other zipped formats go before it.
    private static readonly Format[] Formats =
    [
        new("a .proto file or a zip of them", ProtoReader.RecognizesSource, ProtoReader.ReadSource),
        new("a protobuf descriptor set", ProtoReader.RecognizesDescriptorSet, ProtoReader.ReadDescriptorSet),
        new("a jar", JarReader.Recognizes, JarReader.Read),
        new("a MiApi scan", ScanReader.Recognizes, ScanReader.Read),
        new("the schemas of a YApi import", YApiSchemas.Recognizes, YApiSchemas.Read),
        new("an OpenAPI document", OpenApiReader.Recognizes, OpenApiReader.Read),
        new("a Dubbo service definition", ServiceDefinitionReader.Recognizes, ServiceDefinitionReader.Read),
    ];

    private delegate bool Recognizer(string name, byte[] bytes);

    /// <summary>Whether the file is meant as a contract, even a broken one. A rule file never is.</summary>
    public static bool Recognizes(string name, byte[] bytes) => FormatOf(name, bytes) is not null;

    /// <summary>Null, with errors in <paramref name="problems"/>, if the file cannot be read. Warnings are in the contract.</summary>
    /// <param name="cacheFolder">Where to keep what makes the next reading quicker; null for nowhere.</param>
    public static Contract? Read(string name, byte[] bytes, IContractFiles files, Limits limits, Problems problems, string? cacheFolder = null)
    {
        if (FormatOf(name, bytes) is not { } format)
        {
            var cause = bytes.Length == 0 ? "the file is empty" : "the file is of no known format";
            var titles = string.Join(", ", Formats.Select(known => known.Title));
            problems.Error(OtherFormats.AdviceFor(name, bytes) ?? $"{cause}; a contract is one of: {titles}");
            return null;
        }

        var found = new Problems();
        try
        {
            if (format.Read(new ContractFile(name, bytes, files, limits, found, cacheFolder)) is { } contract && !found.HasErrors)
            {
                return contract with { Warnings = [.. contract.Warnings.Concat(found.Warnings).Distinct()] };
            }
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            found.Add((error as DocumentException)?.ToProblem() ?? new Problem("", default, error.Message));
        }

        problems.AddRange(found.Errors);
        return null;
    }

    private static Format? FormatOf(string name, byte[] bytes)
    {
        foreach (var format in Formats)
        {
            if (format.Recognizes(name, bytes))
            {
                return format;
            }
        }

        return null;
    }

    /// <param name="Read">Reports bad input in the file's problems, or throws <see cref="FormatException"/> or <see
    /// cref="LimitExceededException"/>.</param>
    private sealed record Format(string Title, Recognizer Recognizes, Func<ContractFile, Contract?> Read);
}

/// <summary>A file to read as a contract, and where to report on it.</summary>
internal sealed record ContractFile(string Name, byte[] Bytes, IContractFiles Files, Limits Limits, Problems Problems, string? CacheFolder);
