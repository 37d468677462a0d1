using System.Reflection;
using ArchUnitNET.Loader;

namespace MockServer.Tests;

public class ArchitectureTests
{
    // The empty name is Core's root.
    private static readonly string[] Layers =
    [
        "",
        .. "Values Documents Paths Fakes Types Calls Matching Contracts Spaces Scenarios Journal Templates Replies Forwarding".Split(' '),
        .. "Scripts Handlebars Steps Generation Entities Rules Answering".Split(' '),
    ];

    [Theory]
    [InlineData("Core", "")]
    [InlineData("Java", "Core")]
    [InlineData("Dubbo", "Core Java")]
    [InlineData("Http", "Core")]
    [InlineData("Grpc", "Core Java")]
    [InlineData("Registry", "Core")]
    [InlineData("Importers", "Core")]
    [InlineData("Storage", "Core")]
    [InlineData("Suites", "Core Importers")]
    [InlineData("State", "Core Importers Storage")]
    [InlineData("Admin", "Core Http Importers State Storage")]
    public void AProject_UsesOnlyThoseThatItMay(string project, string allowed) =>
        Assert.Equal(
            allowed,
            string.Join(
                ' ',
                ReferencesOf(project)
                    .Where(name => name.StartsWith("MockServer.", StringComparison.OrdinalIgnoreCase))
                    .Select(name => name.Split('.')[1])
                    .Order()
            )
        );

    [Fact]
    public void ALayerOfCore_UsesOnlyThoseBeforeIt()
    {
        static bool IsCore(string name) => name.StartsWith("MockServer.Core", StringComparison.Ordinal);
        static int LayerOf(string name) => Array.IndexOf(Layers, name.Split('.').ElementAtOrDefault(2) ?? "");
        var types = new ArchLoader().LoadAssembly(typeof(Core.Limits).Assembly).Build().Types.Where(type => IsCore(type.Namespace.FullName)).ToList();

        Assert.Equal(Enumerable.Range(0, Layers.Length), types.Select(type => LayerOf(type.Namespace.FullName)).Distinct().Order());
        var upwards =
            from type in types
            from used in type.Dependencies.Select(dependency => dependency.Target)
            where IsCore(used.Namespace?.FullName ?? "") && LayerOf(used.Namespace!.FullName) > LayerOf(type.Namespace.FullName)
            select $"{type.FullName} uses {used.FullName}";
        Assert.Empty(upwards.Distinct());
    }

    [Fact]
    public void Core_HasNoSocketAndNoDatabase()
    {
        Assert.DoesNotContain(ReferencesOf("Core"), name =>
            name is "System.Net.Sockets" or "System.Net.Http"
            || name.Split('.')[0] is "DotNetty" or "Grpc" or "LiteDB" or "Npgsql"
            || name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Core_TouchesNoFile()
    {
        using var image = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(typeof(Core.Limits).Assembly.Location));
        var metadata = System.Reflection.Metadata.PEReaderExtensions.GetMetadataReader(image);
        Assert.Empty(
            metadata
                .TypeReferences.Select(type => metadata.GetString(metadata.GetTypeReference(type).Name))
                .Intersect(["File", "FileStream", "FileInfo", "Directory", "DirectoryInfo"])
        );
    }

    private static IEnumerable<string> ReferencesOf(string project) =>
        Assembly.Load("MockServer." + project).GetReferencedAssemblies().Select(reference => reference.Name!);
}
