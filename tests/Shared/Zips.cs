using System.IO.Compression;
using System.Text;

namespace MockServer.Testing;

internal static class Zips
{
    public static byte[] Of(params IEnumerable<(string Name, byte[] Bytes)> entries)
    {
        var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return output.ToArray();
    }

    public static byte[] OfTexts(params IEnumerable<(string Name, string Text)> files) =>
        Of(files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))));
}
