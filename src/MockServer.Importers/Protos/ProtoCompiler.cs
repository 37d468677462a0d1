extern alias Parser;

using System.Text;
using Google.Protobuf.Reflection;
using MockServer.Core;
using MockServer.Core.Documents;
using MockServer.Core.Values;
using ParsedSet = Parser::Google.Protobuf.Reflection.FileDescriptorSet;
using ParseError = Parser::ProtoBuf.Reflection.Error;

namespace MockServer.Importers.Protos;

/// <summary>Turns .proto files, with all that they import, into descriptors.</summary>
/// <param name="contractName">A problem in any other file names that file.</param>
internal sealed class ProtoCompiler(ProtoSources sources, string contractName, Limits limits, Problems problems)
{
    private readonly ParsedSet _set = new();
    private readonly Queue<string> _pending = [];
    private readonly HashSet<string> _seen = [];

    public Dictionary<string, string> Comments { get; } = [];

    public bool LacksImports { get; private set; }

    /// <summary>Empty if there are errors.</summary>
    public IReadOnlyList<FileDescriptorProto> Compile(IEnumerable<string> names)
    {
        names.ToList().ForEach(Enqueue);
        while (_pending.TryDequeue(out var name))
        {
            Parse(name);
        }

        Report(_set.GetErrors().Where(error => error.IsError));
        if (problems.HasErrors || _seen.Count == 0)
        {
            return [];
        }

        _set.Process();

        // What an absent file defines cannot be found, which is no fault of this one.
        Report(_set.GetErrors().Where(error => error.IsError && !LacksImports));
        using var bytes = new MemoryStream();
        _set.Serialize(ParsedSet.Serializer, bytes, includeImports: true);
        return problems.HasErrors ? [] : FileDescriptorSet.Parser.ParseFrom(bytes.ToArray()).File;
    }

    // The parser takes any name with two dots for a path that leaves its folder.
    public static string DescriptorName(string name) => name.Replace("..", "__").Replace('"', '_').Replace(':', '_').TrimStart('/');

    private void Enqueue(string name)
    {
        if (_seen.Add(name))
        {
            _pending.Enqueue(name);
        }
    }

    private void Parse(string name)
    {
        try
        {
            var text = TextDecoding.Decode(sources.Read(name) ?? throw new DocumentException("the file cannot be read"), problems).ReplaceLineEndings("\n");
            var outline = new ProtoOutline(text, limits);
            foreach (var (symbol, comment) in outline.Comments)
            {
                Comments[symbol] = comment;
            }

            _set.Add(DescriptorName(name), includeInOutput: true, new StringReader(WithFoundImports(name, text, outline.Imports)));
        }
        catch (DocumentException error)
        {
            Add(name, error.Position, error.Message);
        }
    }

    /// <summary>The text with each import spelled as the file that was found, so that one file is never read under two names.</summary>
    private string WithFoundImports(string name, string text, List<ProtoImport> imports)
    {
        var (result, copied, line) = (new StringBuilder(), 0, 1);
        foreach (var import in imports)
        {
            line += text.AsSpan(copied, import.Start - copied).Count('\n');
            result.Append(text, copied, import.Start - copied);
            if (sources.Find(import.Path, name) is { } found)
            {
                Enqueue(found);
                result.Append($"import {(import.IsPublic ? "public " : "")}\"{DescriptorName(found)}\";");
            }
            else
            {
                LacksImports = true;
                var message = $"the import '{Wording.Shorten(import.Path)}' is missing, or several files have that name; add it under that path";
                Add(name, new SourcePosition(line, 1), message, isWarning: true);
            }

            var lineBreaks = text.AsSpan(import.Start, import.End - import.Start).Count('\n');
            result.Append('\n', lineBreaks);
            (copied, line) = (import.End, line + lineBreaks);
        }

        return result.Append(text, copied, text.Length - copied).ToString();
    }

    private void Report(IEnumerable<ParseError> errors)
    {
        foreach (var error in errors)
        {
            // Custom options change nothing on the wire.
            var isWarning = error.Message.Contains("custom option", StringComparison.Ordinal);
            Add(error.File, new SourcePosition(error.LineNumber, error.ColumnNumber), error.Message, isWarning);
        }
    }

    private void Add(string file, SourcePosition position, string message, bool isWarning = false) => problems.Add(file == contractName
        ? new Problem("", position, message, isWarning)
        : new Problem(position.IsKnown ? $"{file}:{position.Line}:{position.Column}" : file, default, message, isWarning));
}
