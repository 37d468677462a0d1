using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using LiteDB;
using LiteDB.Engine;

namespace MockServer.Storage.Lite;

/// <summary>
/// The layout of the LiteDB file: <c>meta</c> holds the format and revision, <c>records</c> one document for each piece of a record.
/// </summary>
internal sealed class OpenDatabase : IDisposable
{
    // A document holds at most 16 MB, and a contract may be larger.
    private const int PieceSize = 1024 * 1024;
    private const int LongestLog = 8 * 1024 * 1024;
    // LiteDB keeps every page that a query has read in memory until the query ends.
    private const int LargestQuery = 4 * 1024 * 1024;

    private readonly DataFiles _files;
    private readonly DataFile _data;
    private readonly LogFile? _log;
    private readonly LiteDatabase? _database;

    public OpenDatabase(DataFiles files)
    {
        _files = files;
        var expected = files.Inspect();

        // The streams are ours so that each commit can be synced to disk; LiteDB itself syncs only at a checkpoint.
        _data = new DataFile(files.Data);
        try
        {
            _log = new LogFile(files.Log, _data);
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
                throw StoreException.NewerFormat($"The data folder {files.Folder}", format.Value);
            }

            if (Revision < expected)
            {
                throw files.LostCommits(Revision, expected);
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

    /// <summary>Oldest first.</summary>
    public List<Record> ReadAll()
    {
        var pieces = new List<Piece>();
        var size = 0L;
        foreach (var piece in AllPieces())
        {
            size += piece.Size;
            pieces.Add(size <= Record.MaxReadSize ? piece : piece with { Content = null });
        }

        var records = new List<Record>();
        size = 0;
        foreach (var group in pieces.GroupBy(piece => piece.Record).OrderBy(group => group.Key.Sequence))
        {
            var record = group.Key;
            var own = group.OrderBy(piece => piece.Place).ToList();
            var ownSize = own.Sum(piece => (long)piece.Size);
            if (record.Kind is RecordKind.Rule or RecordKind.Contract && size + ownSize > Record.MaxReadSize)
            {
                records.Add(record.AsTooLarge());
                continue;
            }

            size += ownSize;
            var isHeld = own.TrueForAll(piece => piece.Content is not null);
            records.Add(record with { Content = isHeld ? Join(own.ConvertAll(piece => piece.Content!)) : ReadContent(record) });
        }

        return records;
    }

    public byte[]? ReadContent(Record record)
    {
        var pieces = new List<byte[]>();
        while (Records.FindById(IdOf(record, pieces.Count)) is { } piece)
        {
            pieces.Add(piece["content"].AsBinary);
        }

        return pieces.Count == 0 ? null : Join(pieces);
    }

    public void Commit(long revision, IReadOnlyList<Record> changes)
    {
        if (_log!.Length > LongestLog)
        {
            Checkpoint();
        }

        var lengthBefore = _log.Length;
        _database!.BeginTrans();
        // In the order of the index, which keeps its pages in the cache. The changes of one record keep their own order.
        var records = Records;
        foreach (var change in changes.OrderBy(change => BinaryPrimitives.ReadUInt64BigEndian(IdOf(change, 0).AsBinary)))
        {
            Write(records, change);
        }

        Meta.Upsert(1, new BsonDocument { ["format"] = IStore.FormatVersion, ["revision"] = revision });
        _database.Commit();
        try
        {
            _log.Sync();
        }
        catch (IOException)
        {
            // The caller is told that nothing changed, so the commit must not come back when the files are opened again.
            _log.CutTo(lengthBefore);
            throw;
        }

        _files.Note(revision);
    }

    /// <summary>Moves the log's commits into the main file.</summary>
    public void Checkpoint()
    {
        _data.IsInCheckpoint = true;
        _database!.Checkpoint();
        _data.IsInCheckpoint = false;
        _files.Note(Revision);
    }

    public void Dispose()
    {
        foreach (var part in new IDisposable?[] { _database, _log, _data })
        {
            try
            {
                part?.Dispose();
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Every acknowledged commit is already on disk, and the next open discards the rest.
            }
        }
    }

    private static void Write(ILiteCollection<BsonDocument> records, Record change)
    {
        var pieces = change.Content is null ? [] : change.Content.Chunk(PieceSize).DefaultIfEmpty([]).ToList();
        var mayHaveMore = true;
        foreach (var (index, piece) in pieces.Index())
        {
            var document = new BsonDocument
            {
                ["kind"] = change.Kind.ToString(),
                ["space"] = change.Space,
                ["name"] = change.Name,
                ["sequence"] = change.Sequence,
                ["piece"] = index,
                ["content"] = piece,
            };
            var wasNew = records.Upsert(IdOf(change, index), document);
            mayHaveMore = !wasNew;
        }

        for (var unused = pieces.Count; mayHaveMore; unused++)
        {
            mayHaveMore = records.Delete(IdOf(change, unused));
        }
    }

    // A hash, because an index key is short and by default ignores letter case.
    private static BsonValue IdOf(Record record, int piece) =>
        new(SHA256.HashData(Encoding.UTF8.GetBytes($"{record.Kind}\0{record.Space}\0{record.Name}\0{piece}"))[..16]);

    private static byte[] Join(List<byte[]> pieces)
    {
        if (pieces is [var only])
        {
            return only;
        }

        var whole = new byte[pieces.Sum(piece => piece.Length)];
        var stream = new MemoryStream(whole);
        pieces.ForEach(piece => stream.Write(piece));
        return whole;
    }

    private IEnumerable<Piece> AllPieces()
    {
        var query = BsonExpression.Create("_id >= @0", new BsonValue(new byte[16]));
        while (query is not null)
        {
            var documents = Records.Find(query);
            var size = 0L;
            query = null;
            foreach (var document in documents)
            {
                var kind = Enum.Parse<RecordKind>(document["kind"].AsString);
                var record = new Record(kind, document["space"].AsString, document["name"].AsString, document["sequence"].AsInt64, null);
                var content = document["content"].AsBinary;
                yield return new Piece(record, document["piece"].AsInt32, content.Length, content);
                size += content.Length;
                if (size > LargestQuery)
                {
                    query = BsonExpression.Create("_id > @0", document["_id"]);
                    break;
                }
            }
        }
    }

    private sealed record Piece(Record Record, int Place, int Size, byte[]? Content);

    /// <summary>Only a new database and a checkpoint may write it. LiteDB would also mark a damaged file's header.</summary>
    private sealed class DataFile(string path) : FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
    {
        public bool IsInCheckpoint { get; set; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (IsInCheckpoint || Length == 0)
            {
                base.Write(buffer, offset, count);
            }
        }
    }

    /// <summary>A checkpoint copies the log into the data file and then cuts the log. The copy has to be on disk before the cut.</summary>
    private sealed class LogFile(string path, FileStream data)
        : FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0)
    {
        public void CutTo(long length) => base.SetLength(length);

        public override void SetLength(long value)
        {
            if (value < Length)
            {
                data.Sync();
            }

            base.SetLength(value);
        }
    }
}
