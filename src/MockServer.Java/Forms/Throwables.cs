using MockServer.Core.Replies;
using MockServer.Core.Types;

namespace MockServer.Java.Forms;

/// <summary>Between a rule's error and the object that a consumer throws.</summary>
public static class Throwables
{
    private const string Message = "detailMessage";
    private const string OldGenericException = "com.alibaba.dubbo.rpc.service.GenericException";
    private const string NewGenericException = "org.apache.dubbo.rpc.service.GenericException";

    /// <summary>An exception that every consumer accepts, and none retries.</summary>
    public static JavaError Plain(string? message) => new(new TypedObject(JavaError.DefaultType), message);

    /// <summary>A rule's error as Java knows it, whichever protocol it was written for.</summary>
    public static JavaError Of(ReplyError error) => error as JavaError ?? Plain(error.Message);

    /// <summary>The exception as a caller of that style takes it.</summary>
    public static TypedObject ToObject(JavaError error, GenericStyle style, bool isDubbo3) =>
        style == GenericStyle.None ? ToObject(error) : ToGenericObject(error, isDubbo3);

    public static TypedObject ToObject(JavaError error) =>
        new(error.Exception.ClassName) { Fields = [(Message, Scalars.Text(error.Message)), .. error.Exception.Fields] };

    /// <summary>The exception that a generic caller gets, which needs none of the API's classes.</summary>
    /// <param name="isDubbo3">Dubbo 3 may lack the <c>com.alibaba</c> class, and Dubbo 2.6 has no other.</param>
    private static TypedObject ToGenericObject(JavaError error, bool isDubbo3) =>
        new(isDubbo3 ? NewGenericException : OldGenericException)
        {
            Fields =
            [
                (Message, TypedScalar.Of(error.Message is null ? error.Exception.ClassName : $"{error.Exception.ClassName}: {error.Message}")),
                ("exceptionClass", TypedScalar.Of(error.Exception.ClassName)),
                ("exceptionMessage", Scalars.Text(error.Message)),
            ],
        };

    /// <summary>The class, message and own fields of what a provider threw. Its trace and cause are left behind.</summary>
    /// <exception cref="FormatException">It is no object.</exception>
    public static JavaError FromObject(Typed thrown) =>
        thrown switch
        {
            TypedObject { ClassName: OldGenericException or NewGenericException } wrapper when wrapper["exceptionClass"].AsText() is { } className =>
                new JavaError(new TypedObject(className), wrapper["exceptionMessage"].AsText()),
            TypedObject exception => new JavaError(
                new TypedObject(exception.ClassName)
                {
                    Fields = exception.Fields.FindAll(field => field.Name is not (Message or "stackTrace" or "cause" or "suppressedExceptions")),
                },
                exception[Message].AsText()
            ),
            _ => throw new FormatException("found an exception that is no object"),
        };
}
