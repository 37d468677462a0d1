using System.Net;
using MockServer.Core;

namespace MockServer.Commands;

/// <summary>A file on its way to the server. A large one shows its progress on standard error.</summary>
internal sealed class UploadContent(string name, byte[] bytes) : HttpContent
{
    private const int Step = 256 * 1024;
    private const int SmallestWithProgress = 4 * Step;

    protected override bool TryComputeLength(out long length) => (length = bytes.Length) >= 0;

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
    {
        var showsProgress = bytes.Length >= SmallestWithProgress;
        for (var sent = 0; sent < bytes.Length; sent += Step)
        {
            if (showsProgress && !Console.IsErrorRedirected)
            {
                await Console.Error.WriteAsync($"{Wording.Printable(name)}: {100L * sent / bytes.Length}%\r");
            }

            await stream.WriteAsync(bytes.AsMemory(sent, Math.Min(Step, bytes.Length - sent)));
        }

        if (showsProgress)
        {
            await Console.Error.WriteLineAsync($"{Wording.Printable(name)}: sent {bytes.Length / 1048576.0:0.0} MiB; the server is reading it");
        }
    }
}
