using System.IO.Compression;
using MockServer.Core;
using MockServer.Core.Contracts;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Types;
using MockServer.Importers;
using MockServer.Importers.Maven;
using MockServer.State.Folder;

namespace MockServer.State.Libraries;

/// <summary>Finds the jars that hold the classes which a user's jars lack, by following their poms. Only the one writer may use it.</summary>
public sealed class DependencyJars(LocalRepositories repositories, ReplySettings options)
{
    // Each round finds the classes that those of the last round need. Real chains are three or four long.
    private const int MaxRounds = 12;

    // What was opened is kept, so that an unchanged jar stays the same contract. Only what the last search used is kept.
    private Dictionary<FileStamp, Contract> _opened = [];

    /// <summary>The contracts together with the jars that they need.</summary>
    /// <param name="given">Weakest first.</param>
    public ContractSet Complete(IReadOnlyList<Contract> given, ContractSet previous)
    {
        var style = options.JsonStyle with { Zone = options.TimeZone };
        var contracts = new ContractSet(given, previous, style);
        var search = new Search(repositories, options.Limits, _opened);
        var tried = new HashSet<string>();
        for (var round = 0; round < MaxRounds && !repositories.IsEmpty; round++)
        {
            var missing = contracts.MissingClasses.Where(tried.Add).ToHashSet();
            if (missing.Count == 0)
            {
                break;
            }

            foreach (var contract in given)
            {
                search.Find(missing, contract);
            }

            contracts = new ContractSet([.. search.Found.Values.Reverse(), .. given], previous, style, search.Warnings);
        }

        _opened = search.Found.ToDictionary();
        return contracts;
    }

    private sealed class Search(LocalRepositories repositories, Limits limits, Dictionary<FileStamp, Contract> opened)
    {
        public OrderedDictionary<FileStamp, Contract> Found { get; } = [];

        public HashSet<(Contract, string)> Warnings { get; } = [];

        /// <summary>Opens the jars that hold any of the missing classes, and takes those out of the set.</summary>
        public void Find(HashSet<string> missing, Contract needing)
        {
            void Warn(string warning) => Warnings.Add((needing, warning));
            var resolver = new PomResolver(ReadPom, Warn);
            foreach (var (place, pom) in needing.Poms.TakeWhile(_ => missing.Count > 0))
            {
                foreach (var artifact in resolver.DependenciesOf(pom, place).SelectMany(level => level))
                {
                    if (repositories.Find(artifact, "jar") is { } jar && !Found.ContainsKey(jar))
                    {
                        Open(jar, artifact, missing, Warn);
                    }

                    if (missing.Count == 0)
                    {
                        return;
                    }
                }
            }
        }

        private static HashSet<string> ClassesIn(FileStamp jar, HashSet<string> wanted)
        {
            using var zip = ZipFile.OpenRead(jar.RealPath);
            return [.. wanted.Where(name => zip.GetEntry(name.Replace('.', '/') + ".class") is not null)];
        }

        private byte[]? ReadPom(Artifact artifact)
        {
            try
            {
                return repositories.Find(artifact, "pom") is { Length: > 0 and <= Pom.MaxSize } file ? File.ReadAllBytes(file.RealPath) : null;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The classes that it would have led to are then reported as missing.
                return null;
            }
        }

        private void Open(FileStamp jar, Artifact artifact, HashSet<string> missing, Action<string> warn)
        {
            var name = Path.GetFileName(jar.RealPath);
            try
            {
                var held = jar.Length == 0 ? [] : ClassesIn(jar, missing);
                if (held.Count == 0)
                {
                    return;
                }

                Found[jar] = opened.GetValueOrDefault(jar) ?? Read(jar, name);
                missing.ExceptWith(held);
                if (artifact.Version is null)
                {
                    warn(
                        $"its poms do not tell the version of {artifact.Key}, so {name}, the highest at hand, is used; "
                            + "to choose, put a jar on classpath"
                    );
                }
            }
            catch (Exception error) when (error is FormatException or IOException or InvalidDataException or UnauthorizedAccessException)
            {
                warn($"its dependency {name} cannot be read: {error.Message}");
            }
        }

        private Contract Read(FileStamp jar, string name)
        {
            if (jar.Length > limits.MaxUnpackedSize)
            {
                throw new FormatException(LimitExceededException.Unpacked("The jar", limits).Message);
            }

            var problems = new Problems();
            var contract = ContractReader.Read(name, File.ReadAllBytes(jar.RealPath), IContractFiles.None, limits, problems);
            return contract?.AsLibrary() ?? throw new FormatException(problems.Errors[0].ToString());
        }
    }
}
