using System.Collections.Frozen;
using MockServer.Core.Types;

namespace MockServer.Core.Generation.Agreement;

/// <summary>Most jars keep no parameter names. This guesses them from the method's name and the parameters' types.</summary>
internal sealed class ParameterNames
{
    private static readonly FrozenSet<string> TextCriteria = Name.Set(
        "name username nickname email mail phone phonenumber mobile title token openid keyword account city url path"
    );
    private static readonly FrozenSet<string> Rankings = Name.Set("top latest recent hot");

    private readonly Name _method;
    private readonly TypeRef[] _types;
    private readonly string?[] _names;

    private ParameterNames(Operation operation, TypeCatalog types)
    {
        _method = Name.Of(operation.Name);
        _types = [.. operation.Parameters.Select(parameter => types.Resolve(parameter.Type))];
        _names = [.. operation.Parameters.Select(parameter => parameter.Name)];
    }

    public static string?[] Of(Operation operation, bool returnsMany, TypeCatalog types)
    {
        var guess = new ParameterNames(operation, types);
        guess.NameCriteria();
        if (returnsMany)
        {
            guess.NamePageNumbers();
            guess.NameLimit();
        }

        return guess._names;
    }

    // findByCityAndStatus(String, int). Each criterion goes to the first parameter that can hold it.
    private void NameCriteria()
    {
        var words = _method.Words.SkipWhile(word => word != "by").Skip(1).TakeWhile(word => word is not ("with" or "for"));
        foreach (var criterion in string.Join(' ', words).Split(" and ").Where(criterion => criterion is not ("" or "page")))
        {
            var name = Name.Of(criterion is "primary key" or "pk" ? "id" : criterion);
            var open = Enumerable.Range(0, _names.Length).Where(index => _names[index] is null && CanHold(_types[index], name));
            if (open.Take(1).ToList() is [var first])
            {
                _names[first] = name.ToString();
            }
        }
    }

    // The last two ints of search(String, int, int).
    private void NamePageNumbers()
    {
        var second = Enumerable.Range(0, _names.Length).LastOrDefault(index => IsUnnamedInt(index) && IsUnnamedInt(index - 1));
        if (second > 0)
        {
            _names[second - 1] = _method.Words.Contains("offset") ? "offset" : "pageNo";
            _names[second] = "pageSize";
        }
    }

    // search(String, int), or hotProducts(int).
    private void NameLimit()
    {
        var isSearch = _types is [ScalarType { Kind: ScalarKind.String }, _];
        if (IsUnnamedInt(_names.Length - 1) && (isSearch || _method.HasAny(Rankings)))
        {
            _names[^1] = "limit";
        }
    }

    private bool IsUnnamedInt(int index) => index >= 0 && _names[index] is null && _types[index] is ScalarType { Kind: ScalarKind.Int };

    private static bool CanHold(TypeRef type, Name criterion) =>
        type switch
        {
            ScalarType { Kind.IsNumber: true } => !TextCriteria.Contains(criterion.Last),

            // The object of queryById(request) holds the id, and is not it.
            NamedType => criterion.Last != "id" && !TextCriteria.Contains(criterion.Last),
            _ => true,
        };
}
