using System.Security.Cryptography;
using System.Text;
using LiteDB;
using LiteDB.Engine;

namespace MockServer.Storage.Lite;

/// <summary>The layout of the LiteDB file: <c>meta</c> holds the format and revision, <c>records</c> one document for each piece of a record.</summary>
internal sealed class OpenDatabase : IDisposable
{
    // A document holds at most 16 MB, and a contract may be larger.
    private const int PieceSize = 1024 * 1024;
    private const int LongestLog = 8 * 1024 * 1024;
    private readonly FileStream _data;
    private readonly FileStream? _log;
    private readonly LiteDatabase? _database;

    public OpenDatabase(string path)
    {
        // The streams are ours so that each commit can be synced to disk; LiteDB itself syncs only at a checkpoint.
        _data = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        try
        {
            _log = new LogFile(Path.ChangeExtension(path, null) + "-log.db", _data);
            _database = new LiteDatabase(
                new LiteEngine(
                    new EngineSettings
                    {
                        DataStream = _data,
                        LogStream = _log,
                        Collation = Collation.Binary,
                    }
                )
            );
            var format = Meta.FindById(1)?["format"].AsInt64;
            if (format > IStore.FormatVersion)
            {
                throw StoreException.NewerFormat($"The data folder {Path.GetDirectoryName(path)}", format.Value);
            }

            // Checkpoints come before a commit, not inside one: one that fails must not fail a write that is already in the log.
            _database.CheckpointSize = 0;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public long Revision => Meta.FindById(1)?["revision"].AsInt64 ?? 0;

    private ILiteCollection<BsonDocument> Meta => _database!.GetCollection("meta");

    private ILiteCollection<BsonDocument> Records => _database!.GetCollection("records");

    public List<Record> ReadAll() =>
        [
            .. Records
                .FindAll()
                .GroupBy(piece => (Kind: piece["kind"].AsString, Space: piece["space"].AsString, Name: piece["name"].AsString))
                .Select(pieces => new Record(
                    Enum.Parse<RecordKind>(pieces.Key.Kind),
                    pieces.Key.Space,
                    pieces.Key.Name,
                    pieces.First()["sequence"].AsInt64,
                    Join(pieces)
                )),
        ];

    public void Commit(long revision, IReadOnlyList<Record> changes)
    {
        if (_log!.Length > LongestLog)
        {
            _database!.Checkpoint();
        }

        _database!.BeginTrans();
        var records = Records;
        foreach (var change in changes)
        {
            var pieces = change.Content is null ? [] : change.Content.Chunk(PieceSize).DefaultIfEmpty([]).ToList();
            foreach (var (index, piece) in pieces.Index())
            {
                records.Upsert(
                    IdOf(change, index),
                    new BsonDocument
                    {
                        ["kind"] = change.Kind.ToString(),
                        ["space"] = change.Space,
                        ["name"] = change.Name,
                        ["sequence"] = change.Sequence,
                        ["piece"] = index,
                        ["content"] = piece,
                    }
                );
            }

            var unused = pieces.Count;
            while (records.Delete(IdOf(change, unused)))
            {
                unused++;
            }
        }

        Meta.Upsert(1, new BsonDocument { ["format"] = IStore.FormatVersion, ["revision"] = revision });
        _database.Commit();
        _log.Flush(flushToDisk: true);
    }

    public void Dispose()
    {
        foreach (var part in new IDisposable?[] { _database, _log, _data })
        {
            try
            {
                part?.Dispose();
            }
            catch (Exception error) when (error is IOException or LiteException)
            {
                // Every acknowledged commit is already on disk, and the next open discards the rest.
            }
        }
    }

    // A hash, because an index key is short and by default ignores letter case.
    private static BsonValue IdOf(Record record, int piece) =>
        new(SHA256.HashData(Encoding.UTF8.GetBytes($"{record.Kind}\0{record.Space}\0{record.Name}\0{piece}"))[..16]);

    private static byte[] Join(IEnumerable<BsonDocument> pieces)
    {
        var whole = new MemoryStream();
        foreach (var piece in pieces.OrderBy(piece => piece["piece"].AsInt32))
        {
            whole.Write(piece["content"].AsBinary);
        }

        return whole.ToArray();
    }

    /// <summary>A checkpoint copies the log into the data file and then cuts the log. The copy has to be on disk before the cut.</summary>
    private sealed class LogFile(string path, FileStream data)
        : FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
    {
        public override void SetLength(long value)
        {
            if (value < Length)
            {
                data.Flush(flushToDisk: true);
            }

            base.SetLength(value);
        }
    }
}
