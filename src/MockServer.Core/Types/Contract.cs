using MockServer.Core.Documents;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Types;

/// <summary>The language in which a contract names its types. It is no protocol: Java's types answer Dubbo calls and HTTP routes alike.</summary>
public enum TypeSystem
{
    JsonSchema,
    Java,
    Protobuf,
}

/// <summary>What one file says about an API.</summary>
/// <param name="Format">A word for users, such as <c>jar</c> or <c>openapi</c>.</param>
public sealed record Contract(string Name, string Format, TypeSystem TypeSystem, IReadOnlyList<TypeDefinition> Types)
{
    public IReadOnlyList<Problem> Warnings { get; init; } = [];

    /// <summary>Further types, which it only borrows. Any type of <see cref="Types"/>, in any contract, wins over one of these.</summary>
    public IReadOnlyList<UnreadType> UnreadTypes { get; init; } = [];

    /// <summary>Serialized protobuf <c>FileDescriptorProto</c>s, imports included, for server reflection.</summary>
    public IReadOnlyList<byte[]> ProtoFiles { get; init; } = [];

    /// <summary>A jar's own <c>pom.xml</c> files, which lead to the classes that it lacks.</summary>
    public IReadOnlyList<(string Place, byte[] Bytes)> Poms { get; init; } = [];

    /// <summary>The configuration in a Spring Boot application's jar, which gives its name and the placeholders in its paths.</summary>
    public SpringProperties SpringProperties { get; init; } = SpringProperties.None;

    /// <summary>It supplies types, and offers no services.</summary>
    public bool IsLibrary { get; private init; }

    public Contract AsLibrary() =>
        this with { IsLibrary = true, Types = [.. Types.Select(type => type with { IsBorrowed = true, IsService = false, MayHaveRoutes = false })] };
}

public static class TypeSystems
{
    extension(Protocol protocol)
    {
        /// <summary>The types in which a protocol's rules and replies are written.</summary>
        public TypeSystem TypeSystem =>
            protocol switch
            {
                Protocol.Dubbo => TypeSystem.Java,
                Protocol.Grpc => TypeSystem.Protobuf,
                _ => TypeSystem.JsonSchema,
            };
    }
}
