using System.Buffers;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using MockServer.Core;

namespace MockServer.Http.Requests;

public static class BodyReading
{
    /// <summary>
    /// The whole body; null if it is longer than <paramref name="maxLength"/>. Memory grows with the bytes that arrive, not with the declared length.
    /// </summary>
    /// <exception cref="FailureException">Other bodies hold the memory.</exception>
    public static async ValueTask<ReadOnlyMemory<byte>?> ReadAsync(HttpContext context, int maxLength, BodyMemory.Lease? lease = null)
    {
        if (context.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == false)
        {
            return ReadOnlyMemory<byte>.Empty;
        }

        if (context.Request.ContentLength > maxLength)
        {
            return null;
        }

        var reader = context.Request.BodyReader;
        var longest = (int)(context.Request.ContentLength ?? maxLength);
        var body = Array.Empty<byte>();
        var length = 0;
        while (true)
        {
            var result = await reader.ReadAsync();
            try
            {
                var needed = length + result.Buffer.Length;
                if (needed > longest)
                {
                    return null;
                }

                lease?.GrowTo(needed);
                if (needed > body.Length)
                {
                    Array.Resize(ref body, (int)Math.Clamp(4L * body.Length, needed, longest));
                }

                result.Buffer.CopyTo(body.AsSpan(length));
                length = (int)needed;
            }
            finally
            {
                reader.AdvanceTo(result.Buffer.End);
            }

            if (result.IsCompleted)
            {
                return (ReadOnlyMemory<byte>)body.AsMemory(0, length);
            }
        }
    }
}
