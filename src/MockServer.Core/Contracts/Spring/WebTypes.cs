using MockServer.Core.Types;
using MockServer.Core.Types.Java;

namespace MockServer.Core.Contracts.Spring;

/// <summary>
/// The classes of Spring, Feign and the servlet API that methods take and return. No API jar holds them, so they are known by name.
/// </summary>
internal static class WebTypes
{
    private static readonly string[] Wrappers =
    [
        .. "ResponseEntity HttpEntity RequestEntity Optional Mono CompletableFuture CompletionStage Future ListenableFuture Callable".Split(' '),
        .. "DeferredResult WebAsyncTask HystrixCommand Single Maybe ServerSentEvent".Split(' '),
    ];

    private static readonly string[] Binaries =
    [
        .. "Resource ByteArrayResource InputStreamResource FileSystemResource InputStream StreamingResponseBody DataBuffer Response File".Split(' '),
        .. "MultipartFile FilePart Part".Split(' '),
    ];

    private static readonly string[] FrameworkPackages =
    [
        .. "org.springframework. javax. jakarta. java. feign. reactor. io.reactivex. rx. com.netflix. kotlin.coroutines.".Split(' '),
    ];

    public static ScalarType Bytes { get; } = new(ScalarKind.Bytes);

    /// <summary>What a body of this type holds: without its futures and wrappers, a stream as a list, and a file as bytes.</summary>
    public static TypeRef BodyOf(TypeRef type)
    {
        if (FrameworkName(type) is not { } name)
        {
            return type;
        }

        var inner = ((NamedType)type).Arguments is [var first, ..] ? BodyOf(first) : AnyType.Instance;
        return name switch
        {
            "Flux" or "Flowable" or "Observable" => inner == Bytes ? Bytes : new ListType(inner),
            "Void" or "Completable" => VoidType.Instance,
            "SseEmitter" or "ResponseBodyEmitter" => AnyType.Instance,
            _ when Wrappers.Contains(name) => inner,
            _ when Binaries.Contains(name) => Bytes,
            _ => type,
        };
    }

    public static bool IsFile(TypeRef type) =>
        type is ListType list ? IsFile(list.Item) : FrameworkName(type) is "MultipartFile" or "FilePart" or "Part";

    public static bool IsPageable(TypeRef type) => FrameworkName(type) is "Pageable" or "PageRequest";

    public static bool IsEntity(TypeRef type) => FrameworkName(type) is "ResponseEntity" or "HttpEntity" or "RequestEntity";

    /// <summary>Whether the framework passes it itself, as it does an <c>HttpServletRequest</c> or a <c>BindingResult</c>.</summary>
    public static bool IsSupplied(TypeRef type) =>
        FrameworkName(type) is not (null or "Optional") || type is ScalarType { Kind: ScalarKind.Uri or ScalarKind.Locale };

    public static bool IsView(TypeRef type) => FrameworkName(type) is "ModelAndView" or "View" or "RedirectView";

    private static string? FrameworkName(TypeRef type) =>
        type is NamedType named && Array.Exists(FrameworkPackages, package => named.Name.StartsWith(package, StringComparison.Ordinal))
            ? JavaTypeNames.SimpleName(named.Name)
            : null;
}
