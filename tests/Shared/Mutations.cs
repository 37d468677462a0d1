namespace MockServer.Testing;

/// <summary>Seeded damage to valid inputs. <c>FUZZ_RUNS</c> in the environment makes the short run of CI a long one.</summary>
internal static class Mutations
{
    private static readonly int? Asked = int.TryParse(Environment.GetEnvironmentVariable("FUZZ_RUNS"), out var runs) ? runs : null;

    public static int Runs(int inCi) => Asked ?? inCi;

    public static IEnumerable<string> OfText(IReadOnlyList<string> seeds, string alphabet, int inCi = 3000) =>
        Of([.. seeds.Select(seed => seed.ToCharArray())], random => alphabet[random.Next(alphabet.Length)], inCi).Select(text => new string(text));

    public static IEnumerable<T[]> Of<T>(IReadOnlyList<T[]> seeds, Func<Random, T> any, int inCi)
    {
        var random = new Random(17);
        for (var run = Runs(inCi); run > 0; run--)
        {
            var items = seeds[random.Next(seeds.Count)].ToList();
            for (var edits = random.Next(1, 4); edits > 0 && items.Count > 0; edits--)
            {
                var at = random.Next(items.Count);
                var length = Math.Min(random.Next(1, 12), items.Count - at);
                switch (random.Next(4))
                {
                    case 0:
                        items[at] = any(random);
                        break;
                    case 1:
                        items.Insert(at, any(random));
                        break;
                    case 2:
                        items.RemoveRange(at, length);
                        break;
                    default:
                        items.InsertRange(random.Next(items.Count), items.GetRange(at, length));
                        break;
                }
            }

            yield return [.. items];
        }
    }
}
