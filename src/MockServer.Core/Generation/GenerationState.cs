using MockServer.Core.Fakes;
using MockServer.Core.Generation.Agreement;
using MockServer.Core.Generation.Paging;
using MockServer.Core.Generation.Vocabulary;
using MockServer.Core.Templates;

namespace MockServer.Core.Generation;

/// <summary>The state of generating one value. Its dice are the only source of chance, and it never reads the clock.</summary>
internal sealed class GenerationState(ReplySettings options, Lexicon lexicon, ulong seed)
{
    private const int MinCharge = 16;
    private long _size;
    private long _lastId;

    public ReplySettings Options => options;

    public Lexicon Lexicon => lexicon;

    public Dice Dice { get; } = new(seed);

    public bool IgnoresExamples { get; init; }

    /// <summary>An example of a request, which has the write-only fields.</summary>
    public bool IsRequest { get; init; }

    /// <summary>The reply travels as Java objects, and not as JSON.</summary>
    public bool IsSerialized { get; init; }

    /// <summary>The HTTP status of the reply, if that is a failure.</summary>
    public int? FailureStatus { get; init; }

    /// <summary>The reply's place in a stream. The first shows an entity as it is, and later ones show it changed.</summary>
    public int StreamIndex { get; init; }

    /// <summary>Null unless the call came by a URL.</summary>
    public CallLink? LinkToCall { get; init; }

    /// <summary>The id of the entity that the call created, if it is remembered.</summary>
    public string? NewId { get; init; }

    /// <summary>The page that the reply holds, once it is sketched.</summary>
    public PageRequest? Page { get; set; }

    /// <summary>Inside a later item of a collection, where an example would make a duplicate.</summary>
    public bool IsRepeat { get; set; }

    /// <summary>The usual values do not suffice, as for a large set, so any valid one will do.</summary>
    public bool NeedsVariety { get; set; }

    public int Depth { get; set; }

    /// <summary>The objects that are being made, outermost first.</summary>
    public List<Layout> Open { get; } = [];

    /// <summary>What the fields of the innermost object share.</summary>
    public Scene Scene { get; set; } = new(seed);

    /// <summary>Begins an object. What it gives back is for <see cref="Leave"/>.</summary>
    public Outside Enter(ulong objectSeed)
    {
        var outside = new Outside(Scene, Dice.State, _lastId, IsRepeat);
        Scene = new Scene(objectSeed);
        StartField(0);
        return outside;
    }

    public void StartField(ulong fieldSeed)
    {
        Dice.State = Dice.Mix(Scene.Seed + fieldSeed);
        _lastId = 0;
    }

    public void Leave(Outside outside)
    {
        Scene = outside.Scene;
        Dice.State = outside.DiceState;
        _lastId = outside.LastId;
        IsRepeat = outside.IsRepeat;
    }

    /// <summary>Never the same twice in one field, and so in one list.</summary>
    public long NextId() => _lastId = (_lastId == 0 ? Dice.Between(100_000, 899_999) : _lastId) + Dice.Between(1, 9);

    public void Charge(long size)
    {
        _size += Math.Max(size, MinCharge);
        if (_size > options.Limits.MaxBodySize)
        {
            throw LimitExceededException.Body("The generated reply", options.Limits);
        }
    }

    internal readonly record struct Outside(Scene Scene, ulong DiceState, long LastId, bool IsRepeat);
}

/// <summary>What one object's fields share, so that its e-mail fits its name, its city its province, and its times each other.</summary>
/// <param name="Seed">Each part is drawn from this on first use, so it does not matter which field asks first.</param>
internal readonly record struct Scene(ulong Seed)
{
    public Person? Person { get; init; }

    public Place? Place { get; init; }

    /// <summary>Set only when the call gives a time.</summary>
    public long? CreatedAt { get; init; }

    public bool IsJustCreated { get; init; }

    public Dice DiceFor(string part) => new(Seed + Seeds.Of(part));
}
