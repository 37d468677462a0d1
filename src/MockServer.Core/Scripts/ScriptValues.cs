using System.Numerics;
using Jint;
using Jint.Native;
using Jint.Native.Function;
using Jint.Native.Object;
using Jint.Runtime;
using MockServer.Core.Values;

namespace MockServer.Core.Scripts;

/// <summary>
/// Carries values in and out of a script. An integer too large for a JavaScript number travels as a BigInt, so that ids keep their digits.
/// </summary>
internal sealed class ScriptValues(Engine engine, Limits limits)
{
    private const long Safe = (1L << 53) - 1;
    private long _size;

    public JsValue ToScript(Value value) =>
        value switch
        {
            TextValue text => text.Text,
            BoolValue flag => flag.IsTrue,
            NumberValue number
                when !number.Text.AsSpan().ContainsAny(".eE") && number.TryGetInteger(out var integer) && BigInteger.Abs(integer) > Safe =>
                new JsBigInt(integer),
            NumberValue number => number.ToDouble(),
            ListValue list => new JsArray(engine, [.. list.Items.Select(ToScript)]),
            MapValue map => ToObject(map),
            _ => JsValue.Null,
        };

    /// <summary>As <c>JSON.stringify</c> would, and BigInt as a number.</summary>
    public Value FromScript(JsValue value, int depth = 0)
    {
        _size += value.IsString() ? value.ToString().Length : 8;
        if (depth > limits.MaxDepth || _size > limits.MaxBodySize)
        {
            throw depth > limits.MaxDepth ? LimitExceededException.Depth(limits) : LimitExceededException.Body("The script's result", limits);
        }

        return value switch
        {
            JsString => value.ToString(),
            JsBoolean => value.AsBoolean(),
            JsNumber or JsBigInt => NumberValue.Parse(value.ToString()) ?? Value.Null,
            JsArray array => Value.List(array.Select(item => FromScript(item, depth + 1))),
            Function => Value.Null,
            _ when value.IsPromise() => FromScript(Settled(value), depth + 1),
            ObjectInstance instance when instance.Get("toJSON") is Function toJson => FromScript(engine.Invoke(toJson, instance, []), depth + 1),
            ObjectInstance instance => FromObject(instance, depth),
            _ => Value.Null,
        };
    }

    private static JsValue Settled(JsValue promise)
    {
        try
        {
            // A script has no timer or I/O, so there is nothing to wait for.
            return promise.UnwrapIfPromise(TimeSpan.FromMilliseconds(1));
        }
        catch (Exception error) when (error is PromiseRejectedException or InvalidOperationException)
        {
            throw new FormatException($"its promise gave no value: {Wording.Shorten(error.Message)}");
        }
    }

    private JsObject ToObject(MapValue map)
    {
        var result = new JsObject(engine);
        foreach (var (name, value) in map.Members)
        {
            // Defined, not assigned, so that a caller's "__proto__" is only a name.
            // A script cannot know a header's letter case, so it also gets lower case.
            result.CreateDataProperty(name, ToScript(value));
            if (map.IgnoresCase && name.ToLowerInvariant() is var lower && lower != name)
            {
                result.FastSetProperty(
                    lower,
                    new Jint.Runtime.Descriptors.PropertyDescriptor(result.Get(name), writable: true, enumerable: false, configurable: true)
                );
            }
        }

        return result;
    }

    private MapValue FromObject(ObjectInstance instance, int depth)
    {
        var members = new List<Member>();
        foreach (var key in instance.GetOwnPropertyKeys(Jint.Runtime.Types.String).Where(key => instance.GetOwnProperty(key).Enumerable))
        {
            if (instance.Get(key) is not (JsUndefined or Function) and var member)
            {
                _size += key.ToString().Length;
                members.Add(new Member(key.ToString(), FromScript(member, depth + 1)));
            }
        }

        return MapValue.Of(members);
    }
}
