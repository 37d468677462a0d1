using System.Collections.Frozen;
using MockServer.Core.Types;

namespace MockServer.Core.Generation.Agreement;

/// <summary>What a method's name says that it does.</summary>
internal sealed class MethodName
{
    private static readonly FrozenSet<string> Reads = Name.Set("get find query list load fetch select search read");
    private static readonly FrozenSet<string> Questions = Name.Set("is has get check query");
    private static readonly FrozenSet<string> Creations = Name.Set("create register submit place");
    private static readonly FrozenSet<string> Saves = Name.Set("save add insert");
    private static readonly FrozenSet<string> Quantities = Name.Set("count num amount total stock points score balance");
    private static readonly FrozenSet<string> Changes = Name.Set(
        """
        update delete del remove modify edit alter change set reset cancel batch clear clean logout bind unbind enable disable lock unlock
        approve reject audit confirm deliver close stop start increase decrease reduce deduct incr decr upsert mark move sync import
        """
    );

    public MethodName(Operation operation)
    {
        // An HTTP operation with no operationId is named after its path, of which only the end says what it returns.
        var isPath = operation.Http is not null && operation.Name.Contains('/');
        Words = Name.Of(isPath ? operation.Http!.Path.Split('/').LastOrDefault(segment => segment is [not '{', ..], "") : operation.Name);
        var beforeCriteria = Words.Before("by");
        Topic = Reads.Contains(Words.First) ? beforeCriteria.Skip(1) : beforeCriteria;
    }

    public Name Words { get; }

    /// <summary>What it calls its result: <c>email</c> for <c>getEmailById</c>.</summary>
    public Name Topic { get; }

    public bool IsRead => Reads.Contains(Words.First);

    public bool IsQuestion => Questions.Contains(Words.First);

    /// <summary>A long or a text from any method that adds; an Integer only from one that creates, since <c>int insert</c> counts rows.</summary>
    public bool ReturnsNewId(ScalarType type)
    {
        if (type.Kind == ScalarKind.Boolean || Quantities.Contains(Words.Last))
        {
            return false;
        }

        var creates = Creations.Contains(Words.First);
        return type.Kind == ScalarKind.Int ? creates && !type.IsPrimitive : creates || Saves.Contains(Words.First);
    }

    public bool ReturnsRowCount(ScalarType type)
    {
        if (IsRead || Words.First == "count" || ReturnsNewId(type))
        {
            return false;
        }

        return type.Kind switch
        {
            ScalarKind.Int => Words.HasAny(Creations) || Words.HasAny(Saves) || Words.HasAny(Changes),
            ScalarKind.Long => Changes.Contains(Words.First),
            _ => false,
        };
    }
}
