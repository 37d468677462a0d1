using MockServer.Core;
using MockServer.Core.Types;
using MockServer.Importers.Archives;
using MockServer.Importers.Jars.Bytecode;

namespace MockServer.Importers.Jars.Libraries;

/// <summary>A jar that stays packed, and gives up one class at a time.</summary>
internal sealed class UnreadLibrary(byte[] jar, Limits limits)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, TypeDefinition?> _read = [];

    // It reads from memory, so it has nothing to close.
    private ZipReader Zip => field ??= new ZipReader(jar, limits);

    public UnreadType TypeOf(IndexedClass known) => new PackedClass(this, known);

    private TypeDefinition? Read(int entry)
    {
        lock (_lock)
        {
            if (!_read.TryGetValue(entry, out var type))
            {
                _read[entry] = type = Translate(entry);
            }

            return type;
        }
    }

    private TypeDefinition? Translate(int entry)
    {
        try
        {
            var file = ClassFileReader.Read(Zip.Read(Zip.Entries[entry]));
            var code = ClassCodeReader.Read(file, isLibrary: true, warn: _ => { });
            return new ClassTranslator(file with { IsNested = true, Code = code }, []).Translate();
        }
        catch (Exception error) when (error is FormatException or LimitExceededException)
        {
            // Whatever needs the class names it as missing.
            return null;
        }
    }

    private sealed class PackedClass(UnreadLibrary library, IndexedClass known) : UnreadType(known.Name, known.Supertypes, known.MayHoldCodes)
    {
        private readonly int _entry = known.Entry;

        public override TypeDefinition? Read() => library.Read(_entry);
    }
}
