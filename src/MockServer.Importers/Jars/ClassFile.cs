using System.Text.RegularExpressions;
using MockServer.Core.Types.Java;
using MockServer.Core.Values;

namespace MockServer.Importers.Jars;

/// <summary>What a class file declares. Names have dots; descriptors and signatures are as the JVM spells them.</summary>
internal sealed partial record ClassFile(
    Declaration Self,
    IReadOnlyList<string> Supertypes,
    IReadOnlyList<Declaration> Fields,
    IReadOnlyList<Declaration> Methods
)
{
    public string Name => Self.Name;

    /// <summary>Whether it came from a jar inside the jar.</summary>
    public bool IsNested { get; init; }

    /// <summary>The bytecode, unread. It keeps the whole file in memory, so it is dropped once <see cref="Code"/> is made of it.</summary>
    public UnreadCode? Unread { get; init; }

    public ClassCode Code { get; init; } = ClassCode.None;

    public string Organization => JavaTypeNames.OrganizationOf(Name);

    /// <summary>Whether a signature can name it: it is no anonymous class, annotation or module.</summary>
    public bool IsNameable => !Self.IsAny(Access.Synthetic | Access.Annotation | Access.Module) && !LocalClass().IsMatch(Name);

    [GeneratedRegex(@"\$[0-9]|package-info\z")]
    private static partial Regex LocalClass();
}

/// <param name="Bodies">The Code attribute of each method that has one.</param>
internal sealed record UnreadCode(ConstantPool Pool, IReadOnlyList<(Declaration Method, ByteCursor Code)> Bodies);

/// <summary>A class, field or method.</summary>
internal sealed class Declaration(Access access, string name, string descriptor)
{
    public string Name => name;

    public string Descriptor => descriptor;

    public string? Signature { get; set; }

    /// <summary>Of a field that is a compile-time whole number or <c>String</c>.</summary>
    public Value? Constant { get; set; }

    public IReadOnlyList<Annotation> Annotations { get; set; } = [];

    public IReadOnlyList<string> Throws { get; set; } = [];

    public IReadOnlyList<string?> ParameterNames { get; set; } = [];

    public IReadOnlyList<IReadOnlyList<Annotation>> ParameterAnnotations { get; set; } = [];

    /// <summary>From debug information: the names of the variables that are live on entry, in order, without <c>this</c>.</summary>
    public IReadOnlyList<string> EntryVariables { get; set; } = [];

    public bool IsAny(Access flags) => (access & flags) != 0;
}

/// <param name="Elements">Only those that were written: defaults are in the annotation's own class. Enums and classes are their names.</param>
internal sealed record Annotation(string ClassName, MapValue Elements)
{
    public string SimpleName => ClassName[(ClassName.LastIndexOf('.') + 1)..];

    /// <summary>Whether it is Dubbo's annotation of this name, in any of its packages and with or without the prefix.</summary>
    public bool IsDubbos(string name) => ClassName.Contains(".dubbo.") && ClassName.EndsWith(name, StringComparison.Ordinal);

    public string? Text(string name) => Elements[name] is TextValue { Text.Length: > 0 } text ? text.Text : null;

    public decimal? Number(string name) =>
        decimal.TryParse(Elements[name]?.ToText(), System.Globalization.NumberStyles.Float, null, out var number) ? number : null;
}

[Flags]
internal enum Access
{
    Public = 0x1,
    Private = 0x2,
    Static = 0x8,
    Transient = 0x80,
    Interface = 0x200,
    Abstract = 0x400,
    Synthetic = 0x1000,
    Annotation = 0x2000,
    Enum = 0x4000,
    Module = 0x8000,
}
