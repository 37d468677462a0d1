using MockServer.Core.Journal;
using MockServer.Importers.Jars.Bytecode;

namespace MockServer.Importers.Jars.Libraries;

/// <summary>What classes a library has. That is all that a start needs of it.</summary>
/// <param name="Organizations">Those of its classes.</param>
internal sealed record LibraryIndex(IReadOnlyList<string> Organizations, IReadOnlyList<IndexedClass> Classes)
{
    /// <param name="files">Each with its place among the zip's entries.</param>
    public static LibraryIndex Of(IEnumerable<(int Entry, ClassFile File)> files)
    {
        static IndexedClass Describe(int entry, ClassFile file) =>
            new(entry, file.Name, [.. file.Supertypes.Where(name => name != "java.lang.Object")], ClassCodeReader.MayHoldCodes(file));
        var named = files.Where(found => found.File.IsNameable).ToList();
        var organizations = named.Select(found => found.File.Organization).Distinct();
        return new LibraryIndex([.. organizations], [.. named.Select(found => Describe(found.Entry, found.File))]);
    }

    public static LibraryIndex FromBytes(ReadOnlyMemory<byte> bytes)
    {
        var record = new RecordCursor(bytes);
        var organizations = ReadNames(record);
        var classes = new List<IndexedClass>();
        while (!record.IsAtEnd)
        {
            classes.Add(new IndexedClass((int)record.Number(), record.Text(), ReadNames(record), MayHoldCodes: record.Number() == 1));
        }

        return new LibraryIndex(organizations, classes);
    }

    public byte[] ToBytes()
    {
        var record = new RecordBuffer();
        WriteNames(record, Organizations);
        foreach (var known in Classes)
        {
            record.Number(known.Entry).Text(known.Name);
            WriteNames(record, known.Supertypes);
            record.Number(known.MayHoldCodes ? 1 : 0);
        }

        return record.Written.ToArray();
    }

    private static string[] ReadNames(RecordCursor record)
    {
        var names = new string[record.Number()];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = record.Text();
        }

        return names;
    }

    private static void WriteNames(RecordBuffer record, IReadOnlyList<string> names)
    {
        record.Number(names.Count);
        foreach (var name in names)
        {
            record.Text(name);
        }
    }
}

/// <param name="Entry">Its place among the zip's entries.</param>
internal sealed record IndexedClass(int Entry, string Name, IReadOnlyList<string> Supertypes, bool MayHoldCodes);
